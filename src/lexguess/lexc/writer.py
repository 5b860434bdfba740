"""Write the converter, analyzer and guesser LEXC from the same rows."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import PurePath

from lexguess.faults import Origin
from lexguess.grammar.entries import Entry
from lexguess.grammar.expressions import is_open, spell
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Morphotactics, Sublexicons, trim
from lexguess.grammar.patterns import Pattern, Patterns
from lexguess.grammar.symbols import CONTROL, FLAG, Splitter, Symbols, is_letter
from lexguess.grammar.tables import pattern_symbols
from lexguess.lexc.escaping import (
    entry_line,
    escape,
    escape_name,
    escape_symbol,
    expression_text,
    regex_symbol,
    with_bare_zeros,
)
from lexguess.reading.words import DIACRITIC, letters

STEMS = "Root-entries"
"""LEXC begins a word at Root. Where prefixes begin it, the entries move here."""

_ANALYZER = "The analyzer: from a lemma and its tags to a morphophonemic form."
NOTHING = "< [a - a] > # ; ! No entries. LEXC needs a line, and this one matches nothing."
LETTER, _SYMBOL = "AnyLetterOfAWord", "AnySymbolOfAPattern"


@dataclass(frozen=True)
class Vocabulary:
    """The multicharacter symbols that a file may use: the rules', and the tags."""

    symbols: frozenset[str]
    tags: frozenset[str] = frozenset()

    @cached_property
    def _inside_tag(self) -> re.Pattern[str]:
        tags = sorted(tag for tag in self.tags - self.symbols if not is_letter(tag))
        places = (f"(?<={re.escape(tag[0])})(?={re.escape(tag[1:])})" for tag in tags)
        return re.compile("|".join(places) or "(?!)")

    @cached_property
    def _tag(self) -> re.Pattern[str]:
        return re.compile("|".join(map(re.escape, sorted(self.tags))) or "(?!)")

    @cached_property
    def split(self) -> Splitter:
        """What cuts a text into these symbols."""
        return Splitter(self.symbols | self.tags)

    def escape_lower(self, text: str) -> str:
        """Escape morphophonemes. Letters that happen to spell a tag are parted by a 0."""
        pieces = self._inside_tag.split(text) if self._tag.search(text) else [text]
        return "0".join(escape(piece, self.symbols) for piece in pieces)


def entries_lexc(
    entries: Iterable[tuple[Entry, str]], morphophonemes: Collection[str], title: str
) -> str:
    """Write entries, each with a comment, as a file that can go in `lexc/`."""
    entries = list(entries)
    lines = [_commented(entry_line(entry, morphophonemes), note) for entry, note in entries]
    symbols = _used(morphophonemes, [entry.stem for entry, _ in entries])
    return _file(title, symbols, [], {ROOT: lines})


def closed_classes(classes: Iterable[str]) -> str:
    """Write sublexicons that end each entry at once, so that a file of entries compiles alone."""
    note = "\n! Only to let this file compile alone. The real entry classes are in analyzer.lexc.\n"
    return note + "".join(f"LEXICON {escape_name(name)}\n# ;\n" for name in sorted(set(classes)))


def converter_lexc(patterns: Patterns) -> str:
    """Write the LEXC that maps a headword, a space and a class code to an entry."""
    names, open_rows = definition_names(patterns), _open_rows(patterns)
    sublexicons: dict[str, list[str]] = {ROOT: []}
    for row in patterns.rows:
        name = _after_pattern(row, ",".join(row.codes), row.classes)
        guard = f"{_SYMBOL}* .o. " * (row.origin in open_rows)
        text = guard + expression_text(row.expression, names)
        sublexicons[ROOT].append(_pattern_line(row, text, name))
        sublexicons[name] = [
            f"{escape(f' {code}')}:{escape(f' {entry_class}')} #{_weight(row.weight)} ;"
            for code in row.codes
            for entry_class in row.classes
        ]
    title = "The converter: from a headword and its class code to an entry."
    definitions = _definitions(patterns)
    if open_rows:
        definitions.append(f"{_SYMBOL} = {_any_symbol(patterns)} ;")
    return _file(_generated(title), pattern_symbols(patterns), definitions, sublexicons)


def _open_rows(patterns: Patterns) -> set[Origin]:
    """Return the places of the patterns that can match symbols which they do not name."""
    open_names: set[str] = set()
    for definition in patterns.definitions:
        if is_open(definition.expression, open_names):
            open_names.add(definition.name)
    return {row.origin for row in patterns.rows if is_open(row.expression, open_names)}


def _any_symbol(patterns: Patterns) -> str:
    """Spell `?` for LEXC, where it misses the symbols that only other lines' expressions name."""
    return f"[{'|'.join(['?', *map(regex_symbol, sorted(pattern_symbols(patterns)))])}]"


def analyzer_lexc(sublexicons: Sublexicons, vocabulary: Vocabulary, title: str = _ANALYZER) -> str:
    """Write the LEXC that maps a lemma and its tags to a morphophonemic form."""
    first = START if START in sublexicons else ROOT
    alive = trim(sublexicons, [first], END)
    renamed = {ROOT: STEMS} if first == START else {}
    lines: dict[str, list[str]] = {ROOT: [f"{START} ;"] if renamed and alive else []}
    lines |= _morph_lines(alive, renamed, vocabulary)
    return _file(_generated(title), _morph_symbols(alive, vocabulary), [], lines)


def guesser_lexc(
    patterns: Patterns,
    rows: Sequence[Pattern],
    affixes: Morphotactics,
    vocabulary: Vocabulary,
    not_letters: Collection[str],
) -> str:
    """Write the LEXC that maps any entry of the patterns `rows`, with tags, to its forms.

    Where a pattern takes any letter, that leaves out `not_letters` and multicharacter symbols.
    """
    names, open_rows = definition_names(patterns), _open_rows(patterns)

    def stems(row: Pattern) -> str:
        guard = f"{LETTER}* .o. " * (row.origin in open_rows)
        return f"[{guard}{expression_text(row.expression, names)}].l"

    root = STEMS if affixes.prefixes else ROOT
    renamed = {name: f"{name}-prefix" for name in affixes.prefixes if name in affixes.suffixes}
    lines: dict[str, list[str]] = {ROOT: []}
    lines |= _morph_lines(affixes.prefixes, renamed | {ROOT: root}, vocabulary)
    lines[root] = []
    for row in rows:
        if classes := [name for name in row.classes if name in affixes.suffixes]:
            name = _after_pattern(row, "Guess", classes)
            lines[root].append(_pattern_line(row, stems(row), name))
            weight = _weight(row.weight)
            lines[name] = [f"{escape(f' {c}')}:0 {escape_name(c)}{weight} ;" for c in classes]
    if not lines[root]:
        return _file(_generated("The guesser. No pattern is on."), [], [], {ROOT: []})
    if affixes.prefixes:
        lines[ROOT] = [f"{renamed.get(START, START)} ;"]
    used = {name for row in rows for name in row.classes}
    suffixes = trim(affixes.suffixes, used, END)
    lines |= _morph_lines(suffixes, {}, vocabulary)
    symbols = pattern_symbols(patterns) | used | _morph_symbols(affixes.prefixes, vocabulary)
    symbols |= _morph_symbols(suffixes, vocabulary)
    definitions = _definitions(patterns)
    if any(row.origin in open_rows for row in rows):
        special = {s for s in symbols | vocabulary.symbols if not s.isalpha() and not is_letter(s)}
        excluded = "|".join(map(regex_symbol, sorted(special | set(not_letters))))
        definitions.append(f"{LETTER} = [{_any_symbol(patterns)} - [{excluded}]] ;")
        # LEXC forgets an undeclared symbol that no arc has, and then `?` matches it again.
        symbols |= {symbol for symbol in special if symbol[0] == "{" and symbol[1:]}
    title = "The guesser: from any entry and its tags to a morphophonemic form."
    return _file(_generated(title), symbols, definitions, lines)


def definition_names(patterns: Patterns) -> dict[str, str]:
    """Return the name that each definition has in LEXC: its own, unless HFST would misread it."""
    symbols = pattern_symbols(patterns)

    def is_safe(name: str) -> bool:
        is_plain = re.fullmatch(r"[A-Za-z][A-Za-z1-9]+", name) and escape_name(name) == name
        return bool(is_plain) and name not in symbols

    return {
        row.name: row.name
        if is_safe(row.name)
        else f"Defined{'x'.join(str(ord(c)) for c in row.name)}".replace("0", "o")
        for row in patterns.definitions
    }


def place(origin: Origin) -> str:
    """Name a row by its folder, file and line, which stay the same when the project moves."""
    return f"{_folder_and_name(origin.file)}:{origin.line}"


@lru_cache
def _folder_and_name(file: str) -> str:
    return "/".join(PurePath(file).parts[-2:])


def _generated(title: str) -> str:
    return f"{title}\nGenerated by lexguess. Edit the rows that the comments name, not this file."


def _commented(line: str, comment: str) -> str:
    return f"{line} ! {CONTROL.sub(' ', comment)}".rstrip() if comment else line


def _weight(weight: float) -> str:
    return f' "weight: {f"{weight:f}".rstrip("0").rstrip(".")}"' if weight else ""


def _definitions(patterns: Patterns) -> list[str]:
    names = definition_names(patterns)
    return [
        _commented(
            f"{names[row.name]} = {expression_text(row.expression, names)} ;",
            f"{place(row.origin)} {row.name}",
        )
        for row in patterns.definitions
    ]


def _after_pattern(row: Pattern, role: str, classes: Iterable[str]) -> str:
    """Name the sublexicon that follows a pattern. Its lines carry the pattern's weight.

    HFST drops the weight of a regular expression's own line, unless that ends the word.
    """
    return f"{role}={','.join(classes)}" + f"={row.weight}" * bool(row.weight)


def _pattern_line(row: Pattern, expression: str, continuation: str) -> str:
    line = f"< {expression} > {escape_name(continuation)} ;"
    return _commented(line, f"{place(row.origin)} {row.comment}")


def _morph_lines(
    sublexicons: Sublexicons, renamed: Mapping[str, str], vocabulary: Vocabulary
) -> dict[str, list[str]]:
    lines = defaultdict(list)
    for name, morphs in sublexicons.items():
        for morph in morphs:
            target = escape_name(renamed.get(morph.next, morph.next))
            line = f"{_morph_text(morph, vocabulary)} {target}{_weight(morph.weight)} ;"
            lines[renamed.get(name, name)].append(_commented(line.lstrip(), place(morph.origin)))
    return lines


def _morph_text(morph: Morph, vocabulary: Vocabulary) -> str:
    if morph.expression:
        return f"< {morph.expression} >"
    if max(morph.upper.count("@"), morph.lower.count("@")) > 1:
        # LEXC marks its own symbols with @ on both sides, and mixes them up with such a word.
        symbols = tuple(
            symbol for piece in morph.pieces for symbol in _cut(piece, morph, vocabulary)
        )
        sides = morph.flags + vocabulary.split(morph.upper), symbols
        upper, lower = (expression_text(spell(side), {}) for side in sides)
        return f"< {upper}:{lower} >"
    flags = "".join(map(escape_symbol, morph.flags))
    upper = flags + escape(morph.upper, vocabulary.symbols)
    if morph.parts:
        lower = _lower_in_parts(morph, vocabulary)
    else:
        lower = flags + vocabulary.escape_lower(morph.lower)
    return upper if upper == lower else f"{upper or 0}:{lower or 0}"


def _cut(piece: str, morph: Morph, vocabulary: Vocabulary) -> Symbols:
    return (piece,) if piece in morph.flags else vocabulary.split(piece)


def _lower_in_parts(morph: Morph, vocabulary: Vocabulary) -> str:
    """Spell the flags in their places, and a 0 between strings that would run into one symbol."""
    text, split = "", vocabulary.split
    for is_flag, group in groupby(morph.parts, morph.flags.__contains__):
        pieces = list(group)
        if is_flag:
            text += "".join(map(escape_symbol, pieces))
        elif split("".join(pieces)) == tuple(symbol for p in pieces for symbol in split(p)):
            text += vocabulary.escape_lower("".join(pieces))
        else:
            text += "0".join(map(vocabulary.escape_lower, pieces))
    return text


def _morph_symbols(sublexicons: Sublexicons, vocabulary: Vocabulary) -> set[str]:
    morphs = [morph for lines in sublexicons.values() for morph in lines]
    texts = [text for morph in morphs for text in (morph.upper, morph.lower)]
    flags = {flag for morph in morphs for flag in morph.flags}
    return _used(vocabulary.symbols | vocabulary.tags, texts) | flags


def _used(symbols: Collection[str], texts: Iterable[str]) -> set[str]:
    """Return those symbols that occur in the texts, and the letters with combining marks.

    A mark that is one of the symbols by itself is no part of a letter.
    """
    text, split = "\n".join(texts), Splitter(filter(DIACRITIC.fullmatch, symbols))
    found = {part for letter in set(letters(text)) for part in split(letter.lstrip("\n"))}
    return {symbol for symbol in symbols if symbol in text} | found


def _file(
    title: str,
    symbols: Collection[str],
    definitions: Sequence[str],
    sublexicons: Mapping[str, Sequence[str]],
) -> str:
    return with_bare_zeros("\n".join(_sections(title, symbols, definitions, sublexicons)), symbols)


def _sections(
    title: str,
    symbols: Collection[str],
    definitions: Sequence[str],
    sublexicons: Mapping[str, Sequence[str]],
) -> Iterator[str]:
    yield "".join(_commented("", line).lstrip() + "\n" for line in title.splitlines())
    multichars = sorted((s for s in symbols if len(s) > 1), key=lambda s: (bool(FLAG.match(s)), s))
    if multichars:
        # A NUL holds an escaped space together while the lines are filled.
        declared = " ".join(escape_symbol(symbol).replace(" ", "\0") for symbol in multichars)
        filled = textwrap.fill(declared, 100, break_long_words=False, break_on_hyphens=False)
        yield "Multichar_Symbols\n" + filled.replace("\0", " ") + "\n"
    if definitions:
        yield "\n".join(["Definitions", *definitions, ""])
    for name, lines in sublexicons.items():
        yield "\n".join([f"LEXICON {escape_name(name)}", *(lines or [NOTHING]), ""])
