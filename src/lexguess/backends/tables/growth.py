"""Add taught classes to a learned grammar, in files beside those that `learn` wrote."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from lexguess.backends.compiled import CompiledGrammar
from lexguess.backends.growth import Extension, OpenLines, OpenTable, Relearned
from lexguess.backends.tables.sources import TableSources
from lexguess.fst.inflector import Variant
from lexguess.grammar.entries import Entry, Form, Lexeme, word_class
from lexguess.grammar.lexicon import END
from lexguess.grammar.rules import XFST_SUFFIXES
from lexguess.grammar.symbols import MORPHOPHONEME, escape_cell, split_tags
from lexguess.learning.provenance import AFFIXES, PATTERNS, RULES, WEIGHTS
from lexguess.learning.taught_class import VOWEL, TaughtClass, morphophoneme, taught_class, trigger
from lexguess.lexc.escaping import entry_line, regex_symbol
from lexguess.ranking.features import START, syllable_counter
from lexguess.reading.codes import normalise_code
from lexguess.reading.words import letters

_AFFIX_COLUMNS = ("ID", "NEXT", "MPHON", "FEAT", "BASE", "FLAG", "COMMENT")
_PATTERN_COLUMNS = ("CONT", "ICLASS", "MPHON", "COMMENT")
_WEIGHT_COLUMNS = ("FEATURE", "VALUE", "STEM", "CLASS", "SYLLABLES", "COUNT")
_RULES_TITLE = """\
! The changes in the stems of taught words. A morphophoneme lists its letter in each grade.
! A suffix that begins with {~2} chooses the second, and one without such a trigger the first."""


class TableGrowth:
    """The `Growth` of a learned project."""

    def __init__(self, grammar: CompiledGrammar[TableSources]) -> None:
        self._grammar, self._sources = grammar, grammar.sources

    @cached_property
    def _vowels(self) -> str:
        return self._grammar.counts().vowels

    def extension(self, with_rules: bool) -> Extension:
        is_cascade = any(p.suffix in XFST_SUFFIXES for p in self._sources.layout.rule_files())
        return _Extension(self._sources, self._vowels, with_rules and not is_cascade)

    def count(self, tables: OpenTable, lexemes: Iterable[Lexeme]) -> None:
        syllables = syllable_counter(self._vowels)
        rows = [
            (
                "ending",
                START + x.lemma,
                START + x.entry[0],
                x.entry[1],
                str(syllables(x.lemma)),
                "1",
            )
            for x in lexemes
        ]
        # Where there is no table of weights, the headwords count, and a first one would oust them.
        if rows and self._sources.layout.tables("weights"):
            table = tables(WEIGHTS, _WEIGHT_COLUMNS)
            table.append(dict(zip(_WEIGHT_COLUMNS, row, strict=True)) for row in rows)

    def forget(self, tables: OpenTable, gone: Collection[Lexeme], new: Iterable[Entry]) -> None:
        root, entries = self._sources.layout.root, {str(lexeme.entry) for lexeme in gone}
        if gone and (root / WEIGHTS).exists():
            table = tables(WEIGHTS, _WEIGHT_COLUMNS)
            rows = ((n, f"{row['stem'][1:]} {row['class']}") for n, row in table.rows())
            table.delete([line for line, entry in rows if entry in entries])
        others = (entry for entry in self._grammar.lexemes.entries if entry not in entries)
        unused = {lexeme.entry.entry_class for lexeme in gone}
        unused -= {e.rpartition(" ")[2] for e in others}
        unused -= {entry.entry_class for entry in new}
        unused -= {name for row in self._sources.affixes.rows for name in row.next}
        own = [row for row in self._sources.affixes.rows if row.sublexicon in unused]
        own = [row for row in own if row.origin.file == str(root / AFFIXES)]
        if names := {row.sublexicon for row in own}:
            tables(AFFIXES, _AFFIX_COLUMNS).delete(row.origin.line for row in own)
            table = tables(PATTERNS, _PATTERN_COLUMNS)
            table.delete([line for line, row in table.rows() if row["cont"] in names])

    def relearned(
        self, read: Callable[[str], str], generated: Mapping[str, bytes], classes: Collection[str]
    ) -> Relearned:
        from lexguess.backends.tables.edits import with_edits

        return with_edits(self._sources, read, generated, classes)


class _Extension:
    def __init__(self, sources: TableSources, vowels: str, with_rules: bool) -> None:
        self._sources, self._vowels, self._with_rules = sources, vowels, with_rules
        self._alphabet = sources.realiser.alphabet
        self._classes: dict[str, list[dict[str, str]]] = {}
        self._patterns: dict[tuple[str, str], dict[str, str]] = {}
        self._rules: dict[tuple[str, ...], str] = {}
        self._letters: set[str] = set()

    @cached_property
    def _names(self) -> dict[object, str]:
        """The taught classes, by their base and their suffixes."""
        rows, file = defaultdict(list), str(self._sources.layout.root / AFFIXES)
        for row in self._sources.affixes.active:
            if row.origin.file == file:
                rows[row.sublexicon].append(row)
        return {
            (own[0].base, frozenset(("".join(row.tags), row.mphon) for row in own)): name
            for name, own in rows.items()
        }

    @cached_property
    def _codes(self) -> set[str]:
        names = (row.sublexicon.rpartition("/")[0] for row in self._sources.affixes.rows)
        codes = (code for row in self._sources.patterns.rows for code in row.codes)
        return set(map(normalise_code, (*names, *codes)))

    @cached_property
    def _flags(self) -> str:
        """The flags that keep the grammar's prefixes off a suffix."""
        inflector = self._sources.inflector
        paths = (p for name in inflector.classes for p, _ in inflector.paths(Variant(name)))
        bare = next((p.flags for p in paths if not p.lower + p.tags), frozenset())
        values = {feature: value for feature, value, _ in bare}
        flags = (f for part in inflector.affixes.prefixes.values() for m in part for f in m.flags)
        features = sorted({flag.strip("@").split(".")[1] for flag in flags})
        return " ".join(f"R.{f}.{values[f]}" if f in values else f"D.{f}" for f in features)

    def entry(self, lemma: str, table: Sequence[Form], is_model: bool = True) -> Entry | None:
        zero = self._sources.settings.zero
        made = taught_class(lemma, table, zero, self._vowels, self._with_rules)
        if not made:
            return None
        key = made.base, frozenset(made.suffixes)
        if key not in self._names:
            name = self._names[key] = self._new_name(lemma, table)
            self._classes[name] = list(self._affix_rows(name, made, table))
        name = self._names[key]
        for text, weight in made.patterns if is_model else ():
            mphon = f"<{text}> {weight:g}" if weight else f"<{text}>"
            row = (
                name,
                name.rpartition("/")[0],
                mphon,
                f"{lemma}; for odd words" if weight else lemma,
            )
            self._patterns.setdefault((name, mphon), dict(zip(_PATTERN_COLUMNS, row, strict=True)))
        for grades in made.morphophonemes:
            if morphophoneme(grades) not in self._alphabet:
                self._rules.setdefault(grades, f"{made.stem} : {lemma}")
            self._letters.update(*(letters(form) for _, form in table))
        return Entry(made.stem, name)

    def _new_name(self, lemma: str, table: Sequence[Form]) -> str:
        code = word = "".join(x for x in letters(lemma) if x[0].isalpha())[:30] or "word"
        for number in range(2, len(self._codes) + 3):
            if normalise_code(code) in self._codes:
                code = f"{word}_{number}"
        self._codes.add(normalise_code(code))
        return f"{code}/{''.join(filter(str.isalnum, word_class(table))).lower() or 'x'}"

    def _affix_rows(
        self, name: str, made: TaughtClass, table: Sequence[Form]
    ) -> Iterator[dict[str, str]]:
        zero = self._sources.settings.zero
        for place, ((tags, suffix), (_, form)) in enumerate(zip(made.suffixes, table, strict=True)):
            features = " ".join(tag.removeprefix("+") for tag in split_tags(tags))
            head, base = ("", "") if place else (name, escape_cell(made.base, zero) or "0")
            row = head, END, escape_cell(suffix, zero), features, base, self._flags, form
            yield dict(zip(_AFFIX_COLUMNS, row, strict=True))

    def line(self, entry: Entry) -> str:
        return entry_line(entry, MORPHOPHONEME.findall(entry.stem))

    def is_new(self, entry: Entry) -> bool:
        return entry.entry_class in self._classes

    def may_change(self, lexeme: Lexeme) -> bool:
        """A letter that the rules did not know has blocked their contexts, and no longer does."""
        return any(letter in lexeme.entry.stem for letter in self._letters - self._alphabet)

    def write(self, tables: OpenTable, lines: OpenLines) -> None:
        if self._classes:
            rows = (row for own in self._classes.values() for row in own)
            tables(AFFIXES, _AFFIX_COLUMNS).append(rows)
        if self._patterns:
            table = tables(PATTERNS, _PATTERN_COLUMNS)
            old = {(row["cont"], row["mphon"]) for _, row in table.rows()}
            if all(row.name != VOWEL for row in self._sources.patterns.definitions):
                vowels = "|".join(map(regex_symbol, self._vowels or "a"))
                table.append([{"CONT": "Define", "ICLASS": VOWEL, "MPHON": f"[{vowels}]"}])
            table.append(row for key, row in self._patterns.items() if key not in old)
        if self._rules or self._letters - self._alphabet:
            text = lines(RULES)
            text[-1:] = [text[-1] or ("" if text[1:] else _RULES_TITLE), *self._twolc(), ""]

    def _twolc(self) -> Iterator[str]:
        zero, grades = self._sources.settings.zero, range(1, max(map(len, self._rules), default=0))
        pairs = [*map(regex_symbol, sorted(self._letters - self._alphabet))]
        pairs += (_pair(morphophoneme(own), x) for own in self._rules for x in dict.fromkeys(own))
        pairs += (_pair(trigger(n), zero) for n in grades if trigger(n) not in self._alphabet)
        yield f"Alphabet {' '.join(pairs)} ;"
        yield from ["Rules"] * bool(self._rules)
        for own, example in self._rules.items():
            for letter in dict.fromkeys(x for x in own if x != own[0]):
                triggers = [trigger(n) for n, x in enumerate(own) if x == letter]
                yield f"! {example}"
                yield f'"{morphophoneme(own)} is {letter} before {" or ".join(triggers)}"'
                context = " | ".join(f"{regex_symbol(one)}:" for one in triggers)
                yield f"{_pair(morphophoneme(own), letter)} <=> _ ?* [{context}] ;"


def _pair(upper: str, lower: str) -> str:
    return f"{regex_symbol(upper)}:{regex_symbol(lower)}"
