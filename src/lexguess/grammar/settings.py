"""Read `lexguess.toml`."""

import codecs
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import regex

from lexguess import limits
from lexguess.faults import LexguessError, Origin, did_you_mean, raise_errors
from lexguess.reading.codes import normalise_code
from lexguess.reading.loose_spelling import nfc, nfd
from lexguess.reading.text import compose, encoding_problem, read_text
from lexguess.reading.words import letters

_KEY = r"""[\w-]+|"[^"]*"|'[^']*'"""
_DOTTED = rf"(?:{_KEY})(?:\s*\.\s*(?:{_KEY}))*"
_KEY_LINE = re.compile(
    rf"\s*(?:\[+\s*(?P<header>{_DOTTED})\s*\]+\s*(?:#|$)|(?P<key>{_DOTTED})\s*=)"
)


@dataclass(frozen=True)
class Compounds:
    """How a compound takes the inflection of its last part."""

    boundary: str = ""
    shortest: int = 3
    last_part: tuple[str, ...] = ()
    """The class codes that, like no code at all, mean that the last part inflects."""
    both_parts: tuple[str, ...] = ()
    agreement: str = ""
    """A regular expression for the tags that both parts then share."""
    free: bool = False
    """The analyzer also knows the words that the tables of word formation describe."""
    never_joined: tuple[tuple[str, ...], ...] = ()
    """The pairs of letters that do not meet where the parts of a free compound do."""


@dataclass(frozen=True)
class Adopted:
    """The grammar that an adopted project refers to. docs/adopting.md describes each setting."""

    lexc: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    lexicons: tuple[str, ...] = ()
    """The open stem lexicons. Where none is named, they are detected."""
    delete: tuple[str, ...] = ()
    boundary: str = ""
    """What stands between the parts of a compound in a stem."""
    first_parts: str = "any"
    """What a guess can have before the boundary: "words" of the lexicon, or "any" letters."""
    marks: tuple[str, ...] = ()
    """Comments that keep a line out of the core table."""
    dix: str = ""
    """An Apertium monodix, which takes the place of all the others."""
    analyzer: str = ""
    """The grammar's own compiled analyzer, which then decides what is known."""


@dataclass(frozen=True)
class Conflicts:
    """Which conflicts between two-level rules are resolved. The defaults are `hfst-twolc`'s."""

    resolve_right_conflicts: bool = True
    """Rules with `=>` for one pair allow it in the contexts of any of them. `-D` turns it off."""
    resolve_left_conflicts: bool = False
    """Of two rules with `<=` for one symbol, the more specific wins. `-R` turns it on."""


@dataclass(frozen=True)
class Spelling:
    """How texts may spell a word otherwise than the grammar does."""

    ignore: tuple[str, ...] = ()
    """Marks that the grammar writes and texts may leave out, such as stress."""
    same: tuple[tuple[str, ...], ...] = ()
    """Groups of spellings that count as one."""


@dataclass(frozen=True)
class Settings:
    """A project's settings. docs/tables.md describes each."""

    styles: tuple[str, ...] = ()
    zero: str = "Ø"
    core: tuple[str, ...] = ()
    encoding: str | None = None
    time_limit: float = limits.COMPILE_SECONDS
    parts_of_speech: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    compounds: Compounds | None = None
    grammar: Adopted | None = None
    rules: Conflicts = field(default_factory=Conflicts)
    spelling: Spelling = field(default_factory=Spelling)
    tag_names: Mapping[str, str] = field(default_factory=dict, repr=False)
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False, repr=False)
    """The line of each setting that the file has. One in a section is named as `grammar.lexc`."""

    @property
    def forms_freely(self) -> bool:
        """The analyzer knows more than the lexicon's words. An adopted grammar has its own ways."""
        return bool(self.compounds and self.compounds.free and not self.grammar)

    @property
    def deleted(self) -> frozenset[str]:
        """The symbols that are deleted after the rules."""
        return frozenset({self.zero, *(self.grammar.delete if self.grammar else ())} - {""})


def read_settings(path: Path) -> Settings:
    """Read the settings, or return the defaults where there is no such file."""
    if not path.exists():
        return Settings()
    text = read_text(path)
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = re.search(r" \(at (?:line (\d+).*|end of document)\)", str(error))
        line = int(place[1]) if place and place[1] else len(text.splitlines())
        reason = str(error)[: place.start() if place else None]
        hint = " Put a regular expression in 'single quotes'." if "\\" in reason else ""
        if "\xa0" in "".join(text.split("\n")[line - 1 : line]):
            hint += " The line has a no-break space (U+00A0): type a plain one."
        message = f"this is not valid TOML: {reason}.{hint}"
        raise LexguessError(Origin(str(path), line).error(message)) from None
    origins = {name: Origin(str(path), line) for name, line in _lines(table, text).items()}
    values, faults = {}, []
    for key, value in table.items():
        if key not in _READERS:
            message = f'no setting is called "{key}".{did_you_mean(key, _READERS)}'
            faults.append(origins[key].error(message))
            continue
        try:
            values[key] = _READERS[key](value)
        except ValueError as error:
            name = f"{key}.{error.key}" if isinstance(error, _KeyFault) else key
            faults.append(origins[name].error(f"{key}: {error}"))
    raise_errors(faults)
    if "grammar" in values:
        values.setdefault("zero", "")  # To someone else's grammar, Ø may well be a letter.
    return Settings(**values, origins=origins)


def _lines(table: Mapping[str, object], text: str) -> dict[str, int]:
    """Return the line of each setting. One inside an inline table has the line of that."""
    found: dict[str, int] = {}
    section: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        if match := _KEY_LINE.match(line):
            keys = [key.strip("\"'") for key in re.findall(_KEY, match["header"] or match["key"])]
            if match["header"]:
                section, keys = keys, []
            for size in (1, 2):
                found.setdefault(".".join([*section, *keys][:size]), number)
    lines = {key: found.get(key, 0) for key in table}
    for key, value in table.items():
        for name in (f"{key}.{inner}" for inner in (value if isinstance(value, dict) else ())):
            lines[name] = found.get(name, lines[key])
    return lines


class _KeyFault(ValueError):
    """What is wrong with one key of a section."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"expected text in quotes, and got {value!r}.")
    return value


def _texts(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list) else [value]))


def _table(value: object) -> dict[str, object]:
    if not isinstance(value, dict):
        raise ValueError("expected a [section] of names and values.")
    return value


def _symbol(value: object) -> str:
    if re.search(r"\s", symbol := _text(value)):
        raise ValueError("a symbol holds no space.")
    return symbol


def _expressions(value: object) -> tuple[str, ...]:
    for expression in _texts(value):
        try:
            regex.compile(expression)
        except regex.error as error:
            raise ValueError(f"'{expression}' is no regular expression: {error}.") from None
    return _texts(value)


def _encoding(value: object) -> str:
    if problem := encoding_problem(_text(value)):
        raise ValueError(problem)
    return codecs.lookup(_text(value)).name


def _seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 10**6:
        raise ValueError(f"expected a number of seconds, up to a million, and got {value!r}.")
    return value


def _parts_of_speech(value: object) -> dict[str, tuple[str, ...]]:
    if wrong := [key for key in _table(value) if not key.startswith("/")]:
        raise ValueError(f'"{wrong[0]}" should be the end of an entry class\'s name, like "/n".')
    return {key: tuple(map(str.lower, _texts(names))) for key, names in _table(value).items()}


def _letter_count(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise ValueError(f"expected a number of letters, and got {value!r}.")
    return value


def _letter_pairs(value: object) -> tuple[tuple[str, ...], ...]:
    pairs = tuple(tuple(letters(nfc(text))) for text in _texts(value))
    if wrong := [pair for pair in pairs if len(pair) != 2]:
        raise ValueError(f'expected two letters, such as "aa", and got "{"".join(wrong[0])}".')
    return pairs


def _compounds(value: object) -> Compounds:
    readers: dict[str, Callable[[object], Any]] = {
        "boundary": _symbol,
        "shortest": _letter_count,
        "last_part": lambda codes: tuple(map(normalise_code, _texts(codes))),
        "both_parts": lambda codes: tuple(map(normalise_code, _texts(codes))),
        "agreement": lambda expression: _expressions(_text(expression))[0],
        "free": _switch,
        "never_joined": _letter_pairs,
    }
    compounds = Compounds(**_section(value, readers))
    if compounds.both_parts and not (compounds.agreement and compounds.boundary):
        raise ValueError("both_parts needs a boundary and an agreement too.")
    return compounds


def _adopted(value: object) -> Adopted:
    lists = dict.fromkeys(["lexc", "rules", "lexicons", "delete", "marks"], _texts)
    texts = dict.fromkeys(["dix", "analyzer", "first_parts"], _text)
    grammar = Adopted(**_section(value, {**lists, **texts, "boundary": _symbol}))
    if grammar.first_parts not in ("words", "any"):
        raise ValueError(f'first_parts must be "words" or "any", not "{grammar.first_parts}".')
    if grammar.dix and (grammar != Adopted(dix=grammar.dix) or "\0" in grammar.dix):
        raise ValueError("dix must name a file, and then the section takes no other setting.")
    if not (grammar.lexc or grammar.dix):
        raise ValueError("lexc must name the grammar's LEXC files.")
    if any("\0" in name for name in (*grammar.lexc, *grammar.rules, grammar.analyzer)):
        raise ValueError("a file's name holds a NUL.")
    return grammar


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"expected true or false, without quotes, and got {value!r}.")
    return value


def _conflicts(value: object) -> Conflicts:
    if isinstance(value, str | list):
        raise ValueError("expected a section [rules]. A list of rule files belongs in [grammar].")
    return Conflicts(**_section(value, dict.fromkeys(vars(Conflicts()), _switch)))


def _spellings(value: object) -> tuple[str, ...]:
    if not all(texts := _texts(value)):
        raise ValueError("a spelling cannot be empty. A mark that may be left out goes in ignore.")
    return tuple(map(compose, texts))


def _marks(value: object) -> tuple[str, ...]:
    for mark in (marks := _spellings(value)):
        if re.search(r"(?i)(\\u|u\+)[0-9a-f]{4}|\w[\u0300-\u036f]", nfd(mark)):
            raise ValueError(f'ignore takes a mark alone, as in ["\\u0301"], and not "{mark}".')
    return marks


def _groups(value: object) -> tuple[tuple[str, ...], ...]:
    if not isinstance(value, list) or not all(isinstance(x, list) and x[1:] for x in value):
        raise ValueError('same is a list of groups of two or more, such as [["е", "ё"]].')
    return tuple(map(_spellings, value))


def _section(value: object, readers: Mapping[str, Callable[[object], Any]]) -> dict[str, Any]:
    values = {}
    for key, inner in _table(value).items():
        if key not in readers:
            raise _KeyFault(key, f'no setting is called "{key}".{did_you_mean(key, readers)}')
        try:
            values[key] = readers[key](inner)
        except ValueError as error:
            raise _KeyFault(key, str(error)) from None
    return values


_READERS: dict[str, Callable[[object], Any]] = {
    "styles": lambda value: tuple(map(str.lower, _texts(value))),
    "zero": _symbol,
    "core": _expressions,
    "encoding": _encoding,
    "time_limit": _seconds,
    "parts_of_speech": _parts_of_speech,
    "compounds": _compounds,
    "grammar": _adopted,
    "rules": _conflicts,
    "spelling": lambda value: Spelling(**_section(value, {"ignore": _marks, "same": _groups})),
    "tag_names": lambda value: {tag: _text(name) for tag, name in _table(value).items()},
}
