"""The words of a lexicon with their tables, made a few at a time on all cores."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from lexguess.grammar.entries import Form, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.protocols import Analyzer, Inflector
from lexguess.grammar.symbols import split_tags
from lexguess.workers import Meter, in_parallel

T = TypeVar("T")

_BATCH, _BATCH_OF_ALL_FORMS = 250, 10
_ERROR_TAG = re.compile(r"\+Err/|<err[_>]")
"""How GiellaLT and Apertium mark a misspelling that the analyzer is to know."""
_BEFORE_KIND = re.compile(r".*\+|\+(?:[A-Z][a-z]+/.*|v\d+|Hom\d+)")
_TAG = re.compile(r"<[^<>]+>|\[[^\[\]]+\]|\+(?!<[^<>]+>)[^+]+?(?=\+|<[^<>]+>|$)|[^+<\[]+\+?")


class Word(NamedTuple):
    """A lemma with its table. A listed word may have no entry."""

    lemma: str
    forms: Sequence[Form]
    lexeme: Lexeme | None = None


class Words:
    """The entries in the lexicon's order, each once, and then the listed words.

    A listed form joins the table of an entry that has its lemma and its part of speech. Given an
    `analyzer`, a table keeps only the forms which that knows.
    """

    def __init__(
        self,
        lexemes: Lexemes,
        inflector: Inflector,
        listed: Iterable[tuple[str, Form]],
        everything: bool,
        analyzer: Analyzer | None,
        meter: Meter,
    ) -> None:
        self._lexemes, self._inflector, self._analyzer = lexemes, inflector, analyzer
        self._everything, self._meter = everything, meter
        self.is_core = inflector.is_core
        self._added: dict[str, list[Form]] = {}
        firsts: dict[str, int] = {}
        for place, entry in enumerate(lexemes.entries):
            firsts.setdefault(entry, place)
        self._items: list[int | Word] = [*firsts.values(), *self._without_entry(listed)]

    def _without_entry(self, listed: Iterable[tuple[str, Form]]) -> Iterator[Word]:
        groups: dict[tuple[str, str], dict[Form, None]] = defaultdict(dict)
        for lemma, form in listed:
            groups[lemma, first_tag(form.tags)][form] = None
        for (lemma, kind), forms in groups.items():
            tables = {x.entry: self._table(x) for x in self._lexemes.with_lemma(lemma)}
            kin = [e for e in tables if any(first_tag(tags) == kind for tags, _ in tables[e])]
            if kin:
                had = {form for entry in kin for form in tables[entry]}
                self._added.setdefault(str(kin[0]), []).extend(f for f in forms if f not in had)
            else:
                yield Word(lemma, list(forms))

    def _table(self, lexeme: Lexeme) -> Sequence[Form]:
        table = self._inflector.table(lexeme.entry, self._everything)
        return list(known_forms(self._analyzer, table)) if self._analyzer else table

    def _word(self, item: int | Word) -> Word:
        if isinstance(item, Word):
            return item
        lexeme, added = self._lexemes[item], self._added.get(self._lexemes.entries[item], ())
        return Word(lexeme.lemma, [*self._table(lexeme), *added], lexeme)

    def map(self, work: Callable[[Iterator[Word]], T]) -> Iterator[T]:
        """Yield what `work` makes of each batch of words, in order. The results must pickle."""
        size = _BATCH_OF_ALL_FORMS if self._everything else _BATCH

        def batch(start: int) -> T:
            return work(map(self._word, self._items[start : start + size]))

        starts = range(0, len(self._items), size)
        return in_parallel(batch, starts, self._meter, "Inflecting the words")

    def standard(self, words: Iterable[Word]) -> Iterator[Word]:
        """Leave out words with no form and, unless all are wanted, those tagged as misspelt."""
        for word in words:
            marked = word.lexeme is not None and _ERROR_TAG.search(word.lexeme.entry.stem)
            forms = word.forms
            if not self._everything and word.lexeme is None:
                forms = [form for form in forms if not _ERROR_TAG.search(form.tags)]
            if forms and (self._everything or not marked):
                yield word._replace(forms=forms)


def known_forms(analyzer: Analyzer, forms: Iterable[Form]) -> Iterator[Form]:
    """Yield the forms that have an analysis with all their tags."""
    analyses: dict[str, list[str]] = {}
    for tags, form in forms:
        if form not in analyses:
            analyses[form] = analyzer.analyze(form)
        if any(x.endswith(tags) or all(t in x for t in split_tags(tags)) for x in analyses[form]):
            yield Form(tags, form)


@lru_cache(2**14)
def first_tag(tags: str) -> str:
    """Return the first tag that is no prefix's and no label. It is mostly the part of speech."""
    return next((tag for tag in separate_tags(tags) if not _BEFORE_KIND.fullmatch(tag)), "")


def separate_tags(tags: str) -> list[str]:
    """Cut tags apart in any of their notations: `NEG++V+PAST`, `<v><past>` or `[POS=V]`."""
    return _TAG.findall(tags)
