"""Add and remove lines in a LEXC file that people edit too, and leave its other lines alone."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile

from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.symbols import without_escapes
from lexguess.lexc.escaping import escape_name
from lexguess.reading.text import compose

_HEADING = re.compile(r"\s*(?:LEXICON|Lexicon)\s+((?:%.|[^\s!])+)")
_END = re.compile(r"\s*END\s*(?:!|$)")
_WORD = re.compile(r'(?:%.|[^\s!;"%])+|[!;"]')
_SYMBOLS = "Multichar_Symbols"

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


def respelt(line: str, old: tuple[str, str], new: str) -> str | None:
    """Replace a stem and its class by those of the `new` line. None if the line lacks them."""
    words = list(takewhile(lambda word: word[0] != "!", _WORD.finditer(line)))
    for first, second in pairwise(words):
        stem, name = (compose(without_escapes(word[0])) for word in (first, second))
        if (stem, name) == old or (first[0], "", name) == ("0", *old):
            return line[: first.start()] + new.removesuffix(" ;") + line[second.end() :]
    return None


def entry_lines(text: str) -> list[tuple[str, str]]:
    """Return the lines that end an entry, each after its sublexicon."""
    lines = text.split("\n")
    return [pair for pair in zip(_sublexicons(lines), lines, strict=False) if _is_entry(pair[1])]


def without_entries(text: str, is_unwanted: Callable[[str, str], bool]) -> str:
    """Take out those of the `entry_lines` that a test picks."""
    lines = text.split("\n")
    places = enumerate(zip(_sublexicons(lines), lines, strict=False))
    gone = {n for n, (name, line) in places if _is_entry(line) and is_unwanted(name, line)}
    return "\n".join(line for number, line in enumerate(lines) if number not in gone)


def with_symbols_of(text: str, other: str) -> str:
    """Declare the multicharacter symbols of another file too, if the text has a place for them."""
    lines, known = text.split("\n"), set(_declared(text))
    missing = " ".join(symbol for symbol in _declared(other) if symbol not in known)
    first = next((number for number, line in enumerate(lines) if _words(line)), None)
    if missing and first is not None:
        if _words(lines[first])[0] == _SYMBOLS:
            lines[first] = lines[first].replace(_SYMBOLS, f"{_SYMBOLS} {missing}", 1)
        elif _HEADING.match(lines[first]):
            lines[first:first] = [_SYMBOLS, missing, ""]
    return "\n".join(lines)


def has_sublexicon(text: str) -> bool:
    """Tell whether a text is LEXC by its headings."""
    return any(map(_HEADING.match, text.split("\n")))


def _declared(text: str) -> list[str]:
    head = takewhile(lambda line: not _HEADING.match(line), text.split("\n"))
    words = [word for line in head for word in _words(line)]
    return words[1:] if words[:1] == [_SYMBOLS] else []


def _is_entry(line: str) -> bool:
    return ";" in line and ";" in _words(line)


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
