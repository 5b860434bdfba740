"""The dictionaries of field linguists: LIFT, which FieldWorks exports, and Toolbox."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lexguess.faults import Origin, raise_errors
from lexguess.reading.text import compose, file_error

_LIFT = re.compile(
    r"\s*(?:<\?[^>]*>\s*|<!--.{0,5000}?-->\s*|<!DOCTYPE[^>]*>\s*){0,9}+<lift\b", re.S
)
_TOOLBOX = re.compile(r"\s*\\_sh\s|(?:.*\n){0,20}?[ \t]*\\lx[ \t]")
_MARKER = re.compile(r"[ \t]*\\(\S+)(.*)")
_AFFIX = re.compile(r"(?:pre|suf|in|circum|af|simul|supra|inter)fix(?:ing.*)?|[psia]fx", re.I)
_NO_SPELLING = re.compile(r"-(?:fonipa|zxxx|x-audio)", re.I)
_CLASS_TRAIT = re.compile(r"infl(?:ection)?[- ]?class$", re.I)
_HEADWORD_MARKERS = ("lx", "lexeme", "lex", "hw", "w")
_GLOSS_MARKERS = ("ge", "g", "gl", "gn", "gr", "de", "d", "dn")
_CLASS_MARKERS = ("pd", "cl", "class")


class Listed(NamedTuple):
    """A headword in one part of speech. What the dictionary does not say is ""."""

    line: int
    word: str
    pos: str
    gloss: str
    code: str
    """Its inflection class."""


@dataclass
class _Sense:
    pos: str = ""
    code: str = ""
    glosses: dict[str, list[str]] = field(default_factory=dict)
    """By language, or by marker."""


@dataclass
class _Entry:
    line: int
    spellings: list[tuple[str, str]] = field(default_factory=list)
    """Each writing system with its text. Citation forms come first."""
    senses: list[_Sense] = field(default_factory=list)
    is_word: bool = True
    code: str = ""
    """The class of the senses that name none."""


def is_field_lexicon(text: str) -> bool:
    """Return whether a text begins as LIFT or Toolbox does."""
    return bool(_LIFT.match(text) or _TOOLBOX.match(text))


def read_field_lexicon(text: str, name: str, class_field: str | None = None) -> list[Listed]:
    """Return the words of a dictionary in its order, without affixes and deleted entries.

    `class_field` names the marker, trait or field with the inflection class, if it is no usual one.
    """
    is_lift = _LIFT.match(text)
    wanted = class_field and class_field.lstrip("\\").lower()
    entries = (_lift_entries if is_lift else _toolbox_entries)(text, name, wanted)
    if wanted and not any(e.code or any(sense.code for sense in e.senses) for e in entries):
        raise file_error(name, f'--class-column: no entry has a field "{class_field}".')
    entries = [entry for entry in entries if entry.is_word and entry.spellings]
    if not entries:
        sought = "<entry> has a <lexical-unit>" if is_lift else "line has \\lx and a headword"
        raise file_error(name, f"the dictionary has no words: no {sought}.")
    systems = Counter(system for entry in entries for system in dict(entry.spellings))
    system = max(systems, key=lambda one: (not _NO_SPELLING.search(one), systems[one]))
    # One language of glosses comes before another, and any gloss before a definition.
    languages = Counter(key for e in entries for sense in e.senses for key in sense.glosses)
    order = sorted(languages, key=lambda key: (key.startswith("?"), -languages[key]))
    if not is_lift:
        order.sort(key=_GLOSS_MARKERS.index)
    return [listed for entry in entries for listed in _listed(entry, system, order)]


def _listed(entry: _Entry, system: str, order: list[str]) -> Iterator[Listed]:
    word = next((text for own, text in entry.spellings if own == system), entry.spellings[0][1])
    kinds: dict[tuple[str, str], list[str]] = {}
    last = next((sense for sense in entry.senses if sense.pos), _Sense())
    for sense in entry.senses or [last]:
        # A part of speech holds until the next one.
        last = sense if sense.pos else last
        glosses = next((sense.glosses[key] for key in order if key in sense.glosses), [])
        kinds.setdefault((last.pos, sense.code or last.code or entry.code), []).extend(glosses)
    for (pos, code), glosses in kinds.items():
        if not _AFFIX.fullmatch(pos):
            yield Listed(entry.line, word, pos, "; ".join(dict.fromkeys(glosses)), code)


class _Lift:
    """Collects entries from the parser's events."""

    def __init__(self, class_field: str | None) -> None:
        self._class_field = class_field
        self._field = ""
        self.entries: list[_Entry] = []
        self.text: list[str] = []
        self._path: list[str] = []
        self._senses: list[_Sense] = []
        self._language = ""
        self._citations = 0

    def start(self, tag: str, attributes: Mapping[str, str], line: int) -> None:
        self._path.append(tag)
        key, value = attributes.get("name", ""), attributes.get("value", "").strip()
        match self._path[1:]:
            case ["entry"]:
                self.entries.append(_Entry(line, is_word="dateDeleted" not in attributes))
                self._citations = 0
            case ["entry", "trait"] if key.replace("-", "").lower() == "morphtype":
                self.entries[-1].is_word &= not _AFFIX.fullmatch(value)
            case ["entry", *_, "sense" | "subsense"]:
                self._senses.append(_Sense())
                self.entries[-1].senses.append(self._senses[-1])
            case ["entry", *_, "sense" | "subsense", "grammatical-info"]:
                self._senses[-1].pos = value
            case ["entry", *_, "trait"]:
                self._keep_class(key, value)
            case [*_, "field"]:
                self._field = attributes.get("type", key)
            case [*_, "form" | "gloss"]:
                self._language = attributes.get("lang", "")
            case [*_, "text"]:
                self.text.clear()

    def end(self, tag: str) -> None:
        if tag == "text" and (text := compose(" ".join("".join(self.text).split()))):
            self._keep(text)
        elif tag in ("sense", "subsense") and self._senses:
            self._senses.pop()
        self._path.pop()

    def _keep(self, text: str) -> None:
        match self._path[1:-1]:
            case ["entry", "citation" | "lexical-unit", "form"] if "audio" in self._language:
                pass
            case ["entry", "citation", "form"]:
                self.entries[-1].spellings.insert(self._citations, (self._language, text))
                self._citations += 1
            case ["entry", "lexical-unit", "form"]:
                self.entries[-1].spellings.append((self._language, text))
            case ["entry", *_, "sense" | "subsense", "gloss"]:
                self._senses[-1].glosses.setdefault(self._language, []).append(text)
            case ["entry", *_, "sense" | "subsense", "definition", "form"]:
                self._senses[-1].glosses.setdefault(f"?{self._language}", []).append(text)
            case ["entry", *_, "field", "form"]:
                self._keep_class(self._field, text)

    def _keep_class(self, key: str, code: str) -> None:
        if key.lower() == self._class_field if self._class_field else _CLASS_TRAIT.search(key):
            (self._senses or self.entries)[-1].code = code


def _lift_entries(text: str, name: str, class_field: str | None) -> list[_Entry]:
    from lexguess.reading.xml_events import parse_xml

    lift = _Lift(class_field)
    parse_xml(text, name, lift.start, lift.text.append, lift.end)
    return lift.entries


def _toolbox_fields(text: str) -> list[tuple[int, str, str]]:
    """Return each field's line, marker and text. A field runs on until the next marker."""
    fields: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if marked := _MARKER.match(line):
            fields.append((number, marked[1].lower(), marked[2].split()))
        elif fields:
            fields[-1][2].extend(line.split())
    return [(number, marker, " ".join(words)) for number, marker, words in fields]


def _toolbox_entries(text: str, name: str, class_field: str | None) -> list[_Entry]:
    fields = _toolbox_fields(text)
    markers = {marker for _, marker, _ in fields}
    headword = next((marker for marker in _HEADWORD_MARKERS if marker in markers), "lx")
    entries = [_Entry(0, senses=[_Sense()])]
    faults = []
    for line, marker, value in fields:
        entry, sense = entries[-1], entries[-1].senses[-1]
        if marker == headword or (marker == "se" and value):
            entries.append(_Entry(line, [("", value)] * bool(value), [_Sense()]))
            if re.search(r"\s\\[a-z]{2}\s", value):
                message = "this headword has another field on its line. Give each marker a line."
                faults.append(Origin(name, line).error(message))
        elif marker == "sn" or (marker == "ps" and value and sense.pos):
            entry.senses.append(_Sense(value if marker == "ps" else ""))
        elif not value or not entry.line:
            continue
        elif marker == "lc":
            entry.spellings.insert(0, ("", value))
        elif marker == "ps":
            sense.pos = value
        elif marker in _GLOSS_MARKERS:
            # A gloss of several words is joined by underscores, for interlinear texts.
            sense.glosses.setdefault(marker, []).append(value.replace("_", " "))
        if value and marker in ((class_field,) if class_field else _CLASS_MARKERS):
            sense = entries[-1].senses[-1]
            sense.code = sense.code or value
    raise_errors(faults)
    return entries
