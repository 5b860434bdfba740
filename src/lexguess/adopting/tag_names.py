"""Take the names of a grammar's tags from the comments on their declarations."""

import re
from collections.abc import Collection, Iterable

from lexguess.grammar.symbols import without_escapes

_DECLARATION = re.compile(r"^[ \t]*((?:%.|[^\s!])+)[ \t]*!(.*)", re.MULTILINE)
_SECTION = re.compile(r"^\s*LEXICON\s", re.MULTILINE)
_MARKUP = re.compile(r"@CODE@|[*`]|__|^!?[=≈]")
"""That of GiellaLT's documentation comments: `!!= * **@CODE@** Singular`."""
_LONGEST = 40


def tag_names(texts: Iterable[str], tags: Collection[str]) -> dict[str, str]:
    """Return a name for each of the tags that has a line of its own with a short comment."""
    names: dict[str, str] = {}
    for text in texts:
        for symbol, comment in _DECLARATION.findall(_SECTION.split(text, 1)[0]):
            if (tag := without_escapes(symbol)) in tags and (name := _name(comment, tag)):
                names.setdefault(tag, name)
    return names


def _name(comment: str, tag: str) -> str:
    words = _MARKUP.sub(" ", comment.replace(tag, " ")).strip(" \t\r!:=-–")
    # What follows the name explains it.
    name = " ".join(re.split(r"[!;(:]|,? e\.g\.|\. | - ", words)[0].split()).rstrip(".,")
    return (
        name if len(name) <= _LONGEST and name.isprintable() and any(map(str.isalpha, name)) else ""
    )
