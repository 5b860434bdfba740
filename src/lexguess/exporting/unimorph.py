"""Forms as UniMorph lists them: lemma, form and features, with a blank line after each word."""

import re
from collections.abc import Iterator
from functools import lru_cache

from lexguess.exporting.words import Word, Words, separate_tags

COLUMNS = ("lemma", "form", "features")

_JOINED = re.compile(r"(?!LGSPEC)[A-Z0-9]+(?:_[A-Z0-9]+)+")
_UNTAGGED = "_"


@lru_cache(2**16)
def features(tags: str) -> str:
    """Undo `reading.features.tags`: `+N+IN_ALL+SG` is `N;IN+ALL;SG`, and `<n><pl>` is `n;pl`."""
    bare = (tag[1:-1] if tag[0] in "<[" else tag.strip("+") for tag in separate_tags(tags))
    names = (name.replace("_", "+") if _JOINED.fullmatch(name) else name for name in bare)
    return ";".join(names) or _UNTAGGED


def unimorph_text(words: Words) -> Iterator[tuple[str, int, int]]:
    """Yield the text in pieces, each with the number of its words and of its forms."""

    def piece(batch: Iterator[Word]) -> tuple[str, int, int]:
        tables = list(map(_lines, words.standard(batch)))
        text = "".join("".join(lines) + "\n" for lines in tables)
        return text, len(tables), sum(map(len, tables))

    return words.map(piece)


def _lines(word: Word) -> list[str]:
    lemma = _quoted(word.lemma)
    return [f"{lemma}\t{_quoted(form)}\t{features(tags)}\n" for tags, form in word.forms]


def _quoted(cell: str) -> str:
    """Only a quotation mark that begins a cell means anything to a reader."""
    return '"' + cell.replace('"', '""') + '"' if cell[:1] == '"' else cell


def unimorph_rows(words: Words) -> Iterator[tuple[str, str, str]]:
    """Yield the cells of each line that has a form."""

    def rows(batch: Iterator[Word]) -> list[tuple[str, str, str]]:
        return [(w.lemma, f, features(tags)) for w in words.standard(batch) for tags, f in w.forms]

    return (row for some in words.map(rows) for row in some)
