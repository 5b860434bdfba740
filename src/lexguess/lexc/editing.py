"""Add and remove lines in a LEXC file that people edit too, and leave its other lines alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.symbols import without_escapes
from lexguess.lexc.escaping import escape_name
from lexguess.reading.text import compose

_HEADING = re.compile(r"\s*(?:LEXICON|Lexicon)\s+((?:%.|[^\s!])+)")
_END = re.compile(r"\s*END\s*(?:!|$)")
_WORD = re.compile(r'(?:%.|[^\s!;"%])+|[!;"]')

LineKey = tuple[str, ...]
"""A line's sublexicon, its stem and its entry class, however spaced, escaped or composed."""


@lru_cache(2**17)  # A file is read anew for each entry that is added to it.
def line_key(sublexicon: str, line: str) -> LineKey:
    """Return the key of a line in a sublexicon."""
    return compose(sublexicon), *(compose(without_escapes(word)) for word in _words(line)[:2])


def line_keys(text: str) -> frozenset[LineKey]:
    """Return the keys of a file's lines."""
    lines = text.split("\n")
    return frozenset(map(line_key, _sublexicons(lines), lines))


def with_lines(text: str, new: Iterable[tuple[str, str]]) -> str:
    """Put each line at the end of the sublexicon given before it, which is begun if need be."""
    sections: dict[str, list[str]] = {}
    for sublexicon, line in new:
        sections.setdefault(sublexicon, []).append(line)
    lines = text.rstrip("\n").split("\n")
    for sublexicon, section in sections.items():
        names = list(_sublexicons(lines))
        own = [number for number, name in enumerate(names) if name == sublexicon]
        if any(_HEADING.match(lines[number]) for number in own):
            end = next(number for number in reversed(own) if _words(lines[number])) + 1
            lines[end:end] = section
        else:
            lines[len(names) : len(names)] = ["", f"LEXICON {escape_name(sublexicon)}", *section]
    return "\n".join(lines) + "\n"


def without_line(text: str, key: LineKey) -> str:
    """Take out the lines with this key, unless they hold another entry too."""
    lines = text.split("\n")
    gone = {
        number
        for number, found in enumerate(map(line_key, _sublexicons(lines), lines))
        if found == key and _words(lines[number]).count(";") == 1
    }
    return "\n".join(line for number, line in enumerate(lines) if number not in gone)


def _words(line: str) -> list[str]:
    words = _WORD.findall(line)
    return words[: words.index("!")] if "!" in words else words


def _sublexicons(lines: Sequence[str]) -> Iterator[str]:
    """Yield the sublexicon that each line stands in, as far as LEXC reads."""
    sublexicon = ROOT
    for line in lines:
        if "END" in line and _END.match(line):
            return
        if "L" in line and (heading := _HEADING.match(line)):
            sublexicon = without_escapes(heading[1])
        yield sublexicon
