"""Read a monodix as `lt-comp` does without options, each entry with its line."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from lexguess import limits
from lexguess.dix.regexes import RegexError, as_expression
from lexguess.faults import Fault, LexguessError, Origin, did_you_mean
from lexguess.grammar.cells import read_weight
from lexguess.grammar.symbols import CONTROL
from lexguess.reading.text import read_bytes, read_text
from lexguess.reading.xml_events import parse_xml

METADIX = "this is a metadix, which is not read. Name the .dix that its build makes, with --dix."

_SIGNS = {"b": " ", "j": "+", "a": "", "m": ""}
"""What the empty elements spell. The post-generator's mark and a morph boundary are no letters."""
_TEXT = {*_SIGNS, "s", "g"}
_CHILDREN = {
    "": {"dictionary"},
    "dictionary": {"alphabet", "sdefs", "pardefs", "section"},
    "sdefs": {"sdef"},
    "pardefs": {"pardef"},
    "pardef": {"e"},
    "section": {"e"},
    "e": {"i", "ig", "p", "par", "re"},
    "p": {"l", "r"},
    **dict.fromkeys(["i", "ig", "l", "r", "g"], _TEXT),
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


class Pair(NamedTuple):
    """A piece of a word, and of its analysis, in which a tag is `<n>`."""

    left: str
    right: str


@dataclass(frozen=True, slots=True)
class Par:
    """Any entry of a paradigm."""

    name: str


@dataclass(frozen=True, slots=True)
class Regex:
    """A regular expression, in HFST's notation."""

    expression: str


Piece = Pair | Par | Regex
Direction = Literal["", "LR", "RL"]


class DixEntry(NamedTuple):
    """An element `<e>`. No two pairs follow one another in its pieces."""

    pieces: tuple[Piece, ...]
    origin: Origin
    direction: Direction = ""
    """`LR` is for analysis only, and `RL` for generation only."""
    lemma: str = ""
    weight: float = 0.0


@dataclass
class Dictionary:
    """What a monodix holds."""

    tags: dict[str, str] = field(default_factory=dict)
    """Each tag, as `<n>`, with what its `<sdef>` calls it."""
    paradigms: dict[str, list[DixEntry]] = field(default_factory=dict)
    alphabet: str = ""
    sections: list[tuple[str, list[DixEntry]]] = field(default_factory=list)

    def is_bilingual(self) -> bool:
        """Tell whether most entries have tags on their left side too."""
        tagged = [
            any(isinstance(x, Pair) and re.search("<[^<>]+>", x.left) for x in entry.pieces)
            for _, entries in self.sections
            for entry in entries[:100]
        ]
        return 2 * sum(tagged) > len(tagged)


def declared_encoding(path: Path) -> str | None:
    """Return the encoding that a file's XML declaration names, unless it is one of Unicode's."""
    match = _DECLARED.match(read_bytes(path))
    return match[1].decode() if match and not match[1].lower().startswith(b"utf") else None


def read_dix(path: Path, encoding: str | None, faults: list[Fault]) -> Dictionary:
    """Read a file. One that is not XML, or is a metadix, raises an error."""
    reader = _Reader(str(path), faults)
    parse_xml(read_text(path, encoding), str(path), reader.start, reader.text, reader.end)
    return reader.found


def parse_elements(text: str, file: str, known: Dictionary, faults: list[Fault]) -> Dictionary:
    """Read a whole dictionary, or some `<e>` that use the tags and paradigms of a `known` one."""
    is_whole = "<dictionary" in text
    reader = _Reader(file, faults, None if is_whole else Dictionary(known.tags, known.paradigms))
    xml = text if is_whole else f"<dictionary><section>{text}</section></dictionary>"
    parse_xml(xml, file, reader.start, reader.text, reader.end)
    return reader.found


class _Reader:
    def __init__(self, file: str, faults: list[Fault], found: Dictionary | None = None) -> None:
        self.found, self._faults, self._origin = found or Dictionary(), faults, Origin(file)
        self._open = [""]
        self._skipped = 0
        """How deep the reader is in an element that it passes over."""
        self._paradigm, self._entries = "", list[DixEntry]()
        self._entry, self._pieces = DixEntry((), Origin()), list[Piece]()
        self._text, self._sides = "", list[tuple[str, str]]()

    def _fail(self, message: str) -> None:
        self._faults.append(self._origin.error(message))

    def start(self, tag: str, attributes: Mapping[str, str], line: int) -> None:
        self._origin, parent = Origin(self._origin.file, line), self._open[-1]
        if tag in ("prm", "sa") or (tag == "par" and attributes.keys() & {"prm", "sa", "prms"}):
            raise LexguessError(self._origin.error(METADIX))
        if not self._skipped and tag not in _CHILDREN.get(parent, ()):
            where = f"inside <{parent}>" if parent else "first: a monodix begins with <dictionary>"
            self._fail(f"<{tag}> cannot stand {where}.")
            self._skipped = 1
        elif self._skipped or (tag == "e" and not self._start_entry(attributes)):
            self._skipped += 1
        else:
            self._open.append(tag)
            self._start_part(tag, attributes)

    def _start_entry(self, attributes: Mapping[str, str]) -> bool:
        """Begin an entry, unless it is turned off. One of a variant is analyzed, not generated."""
        get = attributes.get
        if get("r", "") not in ("", "LR", "RL"):
            message = f'r="{get("r")}" is neither LR nor RL, so the entry is left out.'
            self._faults.append(self._origin.warning(message))
        analyzes = get("r", "") in ("", "LR") and not get("vr")
        generates = get("r", "") in ("", "RL") and not (get("v") or get("vl"))
        weight = read_weight(attributes["w"], self._origin, self._faults) if get("w") else 0.0
        direction: Direction = "RL" if not analyzes else "" if generates else "LR"
        self._entry, self._pieces = DixEntry((), self._origin, direction, get("lm", ""), weight), []
        return (analyzes or generates) and get("i") != "yes" and not get("alt")

    def _start_part(self, tag: str, attributes: Mapping[str, str]) -> None:
        found, name = self.found, attributes.get("n", "")
        if tag in ("i", "l", "r", "ig", "re"):
            self._text = ""
        elif tag in _SIGNS or tag == "g":
            self._text += _SIGNS.get(tag, "#")
        elif tag == "p":
            self._sides = []
        elif tag == "section":
            self._paradigm, self._entries = "", []
            found.sections.append((attributes.get("id", ""), self._entries))
        elif tag in ("s", "par", "sdef", "pardef"):
            if name and not CONTROL.search(name):
                self._start_named(tag, name, attributes)
            else:
                self._fail(f'<{tag}> needs a name, as in n="name".')

    def _start_named(self, tag: str, name: str, attributes: Mapping[str, str]) -> None:
        found = self.found
        if tag == "sdef":
            found.tags[f"<{name}>"] = " ".join(attributes.get("c", "").split())
        elif tag == "s":
            self._text += f"<{name}>"
            if f"<{name}>" not in found.tags:
                hint = did_you_mean(name, (known[1:-1] for known in found.tags))
                self._fail(f'no <sdef> declares the tag "{name}".{hint}')
        elif tag == "pardef":
            if name in found.paradigms:
                message = f'the paradigm "{name}" is defined again, so it has the forms of both.'
                self._faults.append(self._origin.warning(message))
            self._paradigm, self._entries = name, found.paradigms.setdefault(name, [])
        elif name == self._paradigm:
            self._fail(f'the paradigm "{name}" refers to itself.')
        elif name not in found.paradigms:
            hint = did_you_mean(name, found.paradigms)
            self._fail(f'no paradigm above this line is called "{name}".{hint}')
        else:
            self._pieces.append(Par(name))

    def text(self, text: str) -> None:
        inside = self._open[-1]
        if self._skipped:
            return
        if inside == "alphabet":
            self.found.alphabet += "".join(text.split())
        elif inside == "re" or _CHILDREN.get(inside) is _TEXT:
            self._text += text
        elif text.strip():
            self._fail(f'"{text.strip()[:30]}" stands outside <i>, <l> and <r>.')

    def end(self, tag: str) -> None:
        if self._skipped:
            self._skipped -= 1
            return
        self._open.pop()
        if tag in ("i", "ig"):
            self._add(self._text, "#" * (tag == "ig") + self._text)
        elif tag in ("l", "r"):
            self._sides.append((tag, self._text))
        elif tag == "p":
            if [side for side, _ in self._sides] == ["l", "r"]:
                self._add(self._sides[0][1], self._sides[1][1])
            else:
                self._fail("<p> must hold one <l> and then one <r>.")
        elif tag == "re":
            try:
                self._pieces.append(Regex(as_expression(self._text)))
            except RegexError as error:
                self._fail(f"<re>: {error}")
        elif tag == "e":
            self._entries.append(self._entry._replace(pieces=tuple(self._pieces)))

    def _add(self, left: str, right: str) -> None:
        pieces = self._pieces
        if pieces and isinstance(last := pieces[-1], Pair):
            pieces.pop()
            left, right = last.left + left, last.right + right
        if len(left) > limits.WORD_LENGTH:
            self._fail(f"the text is past the limit of {limits.WORD_LENGTH} characters.")
        elif CONTROL.search(left + right):
            message = "the text holds a line break or a tab, which is left out."
            self._faults.append(self._origin.warning(message))
            left, right = (re.sub(f" *(?:{CONTROL.pattern} *)+", "", s) for s in (left, right))
        pieces += [Pair(left, right)] if left or right else []
