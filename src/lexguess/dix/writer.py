"""Write an entry as an element `<e>`, in the layout of another."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from xml.sax.saxutils import escape

from lexguess.dix.classes import Stem
from lexguess.dix.reader import Pair

_CHILD = re.compile(r"(\s*)(<par\b[^>]*>|<(i|p)>.*?</\3>)", re.DOTALL)
_ROW = re.compile(
    r"^([ \t]*<e>\s*<p>\s*)(?:<l\s*/>|<l>[^<]*</l>)(\s*)<r>(?:(?!</r>).)*</r>(\s*</p>\s*</e>)",
    re.MULTILINE,
)
"""A plain entry of a paradigm: what stands before its sides, between them and after them."""
_TAG = re.compile(r"<([^<>]+)>")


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

    def quoted(self, text: str) -> str:
        """Return the value of an attribute."""
        entity = {'"': "&quot;"} if self.quote == '"' else {"'": "&apos;"}
        return self.quote + escape(text, entity) + self.quote

    def empty(self, tag: str, name: str) -> str:
        """Return an element that has only a name."""
        return f"<{tag} n={self.quoted(name)}{self.slash}"


_TIGHT = Layout()


def entry_element(lemma: str, stem: Stem, layout: Layout = _TIGHT, weight: float = 0.0) -> str:
    """Return `<e lm="city"><i>cit</i><par n="bab/y__n"/></e>`."""
    quoted, empty, (before, tags, after) = layout.quoted, layout.empty, stem.frame
    left, root = _text(stem.left, layout), _text(stem.root + tags, layout)
    own = f"<i>{left}</i>" if left == root else f"<p><l>{left}</l><r>{root}</r></p>"
    parts = [*(empty("par", n) for n in before), own, *(empty("par", n) for n in after)]
    text = f"{layout.indent}<e lm={quoted(lemma)}{f' w={quoted(str(weight))}' if weight else ''}>"
    for place, part in enumerate(parts):
        gap = layout.between if place else layout.first
        if any(column := layout.columns[place : place + 1]):
            gap = " " * max(column[0] - len(text), 1)
        text += gap + part
    return f"{text}{layout.last}</e>"


def paradigm_element(name: str, rows: Iterable[Pair], model: str = "") -> str:
    """Return a `<pardef>` with these endings, laid out as another with its indent is."""
    layout = Layout(slash=" />" if " />" in model else "/>")
    indent = model[: len(model) - len(model.lstrip())]
    found = _ROW.search(model)
    start, middle, end = found.groups() if found else (f"{indent}  <e><p>", "", "</p></e>")
    middle = middle if "\n" in middle else middle[:1]
    lines = (
        f"{start}<l>{_text(left, layout)}</l>{middle}<r>{_text(right, layout)}</r>{end}"
        for left, right in rows
    )
    return "\n".join([f"{indent}<pardef n={layout.quoted(name)}>", *lines, f"{indent}</pardef>"])


def _text(side: str, layout: Layout) -> str:
    """Write letters and tags. A plus sign after a tag joins two analyses."""
    pieces = []
    for place, piece in enumerate(_TAG.split(side)):
        letters = escape(piece).replace(" ", f"<b{layout.slash}")
        letters = letters.replace("+", f"<j{layout.slash}") if place else letters
        pieces.append(layout.empty("s", piece) if place % 2 else letters)
    return "".join(pieces)


def with_comment(element: str, comment: str) -> str:
    """Put a comment after an element, if there is one. XML allows no `--` in it."""
    safe = re.sub("-(?=-)", "- ", comment)
    return f"{element} <!-- {safe} -->".lstrip(" " * (not element)) if comment else element


def read_comment(text: str) -> str:
    """Return the comment after the first entry in a text, as `with_comment` was given it."""
    found = re.match(r"(?s:.*?)</e\s*>[ \t]*(?:<!--(.*?)-->)?", text)
    return re.sub("- (?=-)", "-", found[1].strip()) if found and found[1] else ""
