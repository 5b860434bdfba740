"""Write an entry as an element `<e>`, in the layout of another."""

import re
from typing import NamedTuple
from xml.sax.saxutils import escape

from lexguess.dix.classes import Stem
from lexguess.grammar.symbols import split_tags

_CHILD = re.compile(r"(\s*)(<par\b[^>]*>|<(i|p)>.*?</\3>)", re.DOTALL)


class Layout(NamedTuple):
    """How a file's entries are spaced."""

    indent: str = ""
    first: str = ""
    """The space before an entry's first part."""
    between: str = ""
    last: str = ""
    columns: tuple[int, ...] = ()
    """Where the parts begin, if spaces pad them."""
    slash: str = "/>"
    quote: str = '"'

    @classmethod
    def of(cls, text: str) -> "Layout":
        """Return the layout of an `<e>` with its indent."""
        children = list(_CHILD.finditer(text))
        gaps = [child[1] for child in children] or [""]
        inside = text[: text.rindex("</e")]
        return cls(
            text[: text.index("<")],
            gaps[0],
            gaps[-1] if gaps[1:] or "\n" in gaps[0] else "",
            inside[len(inside.rstrip()) :],
            tuple(c.start(2) if re.fullmatch("  +", c[1]) else 0 for c in children),
            " />" if " />" in text else "/>",
            "'" if "='" in text and '="' not in text else '"',
        )


_TIGHT = Layout()


def entry_element(lemma: str, stem: Stem, layout: Layout = _TIGHT, weight: float = 0.0) -> str:
    """Return `<e lm="city"><i>cit</i><par n="bab/y__n"/></e>`."""

    def quoted(text: str) -> str:
        entity = {'"': "&quot;"} if layout.quote == '"' else {"'": "&apos;"}
        return layout.quote + escape(text, entity) + layout.quote

    def empty(tag: str, name: str) -> str:
        return f"<{tag} n={quoted(name)}{layout.slash}"

    left, root = (escape(side).replace(" ", f"<b{layout.slash}") for side in stem[:2])
    before, tags, after = stem.frame
    root += "".join(empty("s", tag[1:-1]) for tag in split_tags(tags))
    own = f"<i>{left}</i>" if left == root else f"<p><l>{left}</l><r>{root}</r></p>"
    parts = [*(empty("par", n) for n in before), own, *(empty("par", n) for n in after)]
    text = f"{layout.indent}<e lm={quoted(lemma)}{f' w={quoted(str(weight))}' if weight else ''}>"
    for place, part in enumerate(parts):
        gap = layout.between if place else layout.first
        if any(column := layout.columns[place : place + 1]):
            gap = " " * max(column[0] - len(text), 1)
        text += gap + part
    return f"{text}{layout.last}</e>"


def with_comment(element: str, comment: str) -> str:
    """Put a comment after an element, if there is one. XML allows no `--` in it."""
    safe = re.sub("-(?=-)", "- ", comment)
    return f"{element} <!-- {safe} -->".lstrip(" " * (not element)) if comment else element
