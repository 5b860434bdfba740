"""Tell the formats that people may take for LEXC or a monodix, to name them in one line."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from lexguess.dix.reader import METADIX
from lexguess.faults import Fault, Origin
from lexguess.reading.text import open_bytes

_HEAD = 2**16
_LEXD = "this is lexd, which is not read. lexguess adopts LEXC and Apertium's monodix."
_HUNSPELL = (
    "this is a Hunspell dictionary, which is not read. lexguess adopts LEXC and Apertium's monodix."
)
_DIX = "this is an Apertium monodix (.dix). Name it with --dix, and nothing else."
_LEXC = "this is LEXC, not a monodix. Name it with --lexc."

_BY_SUFFIX = {".lexd": _LEXD, ".metadix": METADIX, ".aff": _HUNSPELL, ".dix": _DIX}
_BY_CONTENT = (
    (r"\A\s*<(?=[?!]|dictionary)(?s:.*)(?:<prm\b|<sa\s*/>|<par\b[^>]*\s(?:prm|sa)=)", METADIX),
    (r"\A\s*<(?=[?!]|dictionary)(?s:.*)\bdictionary\b", _DIX),
    (r"^(?:PATTERNS|PATTERN \w+)[ \t\r]*(?:#.*)?$", _LEXD),
    (r"^[SP]FX\s+\S+\s+[YN]\s+\d+|\A\d+[ \t\r]*\n(?![^;]*;[ \t\r]*$)", _HUNSPELL),
    (r"^LEXICON[ \t]", _LEXC),
)


def other_formats(
    lexc: Iterable[Path], dix: Iterable[Path], rules: Iterable[Path]
) -> Iterator[Fault]:
    """Yield an error for each file that is not what it has been named as."""
    for paths, own in (lexc, _LEXC), (dix, _DIX), (rules, _LEXC):
        for path in paths:
            if path.is_file() and (message := _message(path)) not in ("", own):
                yield Origin(str(path)).error(message)


def _message(path: Path) -> str:
    with open_bytes(path) as stream:
        head = stream.read(_HEAD).decode(errors="replace").lstrip("\ufeff")
    found = (text for pattern, text in _BY_CONTENT if re.search(pattern, head, re.MULTILINE))
    suffix = path.suffix.lower()
    return _BY_SUFFIX[suffix] if suffix in _BY_SUFFIX else next(found, "")
