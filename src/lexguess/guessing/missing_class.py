"""The hypothesis that none of the candidates is right, because the grammar lacks the word's class.

Its prior is the Good-Turing estimate of an unseen class: the share of the project's words that are
alone in theirs. Such a word mostly resembles some candidate, and differs from it in a few cells.
So the hypothesis is a mixture of near misses. Each dies when one of its cells is confirmed.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from math import exp
from typing import NamedTuple

from lexguess.grammar.entries import Form, by_cell
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.model_words import Deviation
from lexguess.ranking.model import Tables

_AUTHORS_WORDS = 200
"""Whoever writes a grammar knows more words than its lexicon shows. They count as so many."""
_MOST = 0.9
_COINCIDENCE = 0.15
"""How likely a cell that differs from one candidate's is to have a given rival's form. Chosen."""


def novelty(tables: Tables, exceptions: int, is_learned: bool) -> float:
    """Return the prior: how often one of the words would lack a class if it were left out."""
    unlisted = 1 if is_learned else _AUTHORS_WORDS
    return min(
        (tables.lone_words + exceptions + 0.5)
        / (sum(tables.classes.values()) + exceptions + unlisted),
        _MOST,
    )


def stretched(prior: float, pattern_weight: float) -> float:
    """Return the prior for a word whose best candidate comes from a pattern of some weight."""
    return min(prior / (prior + (1 - prior) * exp(-pattern_weight)), max(prior, _MOST))


class Base(NamedTuple):
    """A candidate as it stood before any answer."""

    table: Sequence[Form]
    probability: float
    word_cells: frozenset[str]
    """The cells that can be the word itself."""


class _NearMiss(NamedTuple):
    base: int
    cells: frozenset[str]
    mass: float


class MissingClass:
    """The near misses of some candidates that the answers leave."""

    def __init__(
        self,
        bases: Sequence[Base],
        deviations: Callable[[frozenset[str]], Iterable[Deviation]],
        right: Sequence[Form],
        wrong: Sequence[Form],
    ) -> None:
        self._forms = [frozenset(base.table) for base in bases]
        self._answered = {*right, *wrong}
        self._misses: list[_NearMiss] = []
        for number, base in enumerate(bases):
            cells = frozenset(tags for tags, _ in base.table)
            said = [(form, True) for form in right] + [(form, False) for form in wrong]
            answers = [(_cells_with(base.table, f), f.tags, is_right) for f, is_right in said]
            own = list(_sparing(deviations(cells), base.word_cells)) if cells else []
            total = sum(share for _, share in own)
            for differing, share in own:
                mass = base.probability * share / total
                for having, tags, is_right in answers:
                    mass *= _likelihood(differing, having, tags, is_right)
                if mass:
                    self._misses.append(_NearMiss(number, differing, mass))
        self.likelihood = sum(miss.mass for miss in self._misses)
        """The probability of the answers, if no candidate is right."""

    def doubt(self, form: Form) -> float:
        """Return the part of the `likelihood` that would go if this form were confirmed."""
        if form in self._answered:
            return 0.0
        left: dict[tuple[bool, bool], float] = defaultdict(float)
        for base, cells, mass in self._misses:
            left[form in self._forms[base], form.tags in cells] += mass
        return left[True, True] + left[False, False] + (1 - _COINCIDENCE) * left[False, True]


def _sparing(deviations: Iterable[Deviation], word_cells: frozenset[str]) -> Iterator[Deviation]:
    """Leave the word itself alone: it is a form, whatever else is wrong."""
    spared = word_cells if len(word_cells) == 1 else frozenset()
    return ((cells - spared, share) for cells, share in deviations if cells - spared)


def _cells_with(table: Sequence[Form], form: Form) -> set[str]:
    return {tags for tags, own in table if own == form.form and form.tags in ("", tags)}


def _likelihood(differing: frozenset[str], having: set[str], tags: str, is_right: bool) -> float:
    """Return how likely an answer is, on a form that the candidate has in the cells `having`."""
    if having:
        chance = float(not having <= differing)
    else:
        chance = _COINCIDENCE * (not tags or tags in differing)
    return chance if is_right else 1 - chance


def amended(
    table: Sequence[Form],
    right: Collection[Form],
    wrong: Collection[Form],
    syncretisms: Mapping[str, Sequence[str]],
) -> list[Form] | None:
    """Return a table whose refuted cells have taken the form of another cell, as in some word.

    This serves where a class has the word's forms and only deals them out wrongly, like an
    accusative that equals the nominative instead of the genitive. Otherwise the result is None.
    """
    cells, confirmed, found = by_cell(table), by_cell(right), []
    refuted = {f for f in table if f in wrong or f.form not in confirmed.get(f.tags, f)}
    kept = {form.form for form in table if form not in refuted}
    for form in table:
        others = (x for tags in syncretisms.get(form.tags, ()) for x in cells.get(tags, ()))
        options = (x for x in others if x in kept and x in confirmed.get(form.tags, [x]))
        news = (Form(form.tags, x) for x in options if form.form in kept)
        if new := next((x for x in news if x not in wrong), None) if form in refuted else form:
            found.append(new)
    return found if len(found) == len(table) and set(right) <= set(found) else None


def doubtful_forms(old: Sequence[Form], new: Sequence[Form]) -> list[Form]:
    """Return the amended forms, and those that the same cause may have made wrong."""
    changed = [form for form in new if form not in old]
    lost = {form.form for form in old if form not in new}
    counts = Counter(tag for tags, _ in new for tag in split_tags(tags))
    rarest = {min(split_tags(tags), key=counts.__getitem__) for tags, _ in changed}
    alike = (f for f in new if f.form in lost or not rarest.isdisjoint(split_tags(f.tags)))
    return list(dict.fromkeys([*changed, *alike]))
