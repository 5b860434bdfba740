"""The candidates of a word, best first."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import exp, log
from typing import TYPE_CHECKING, NamedTuple

from lexguess.faults import LexguessError, did_you_mean
from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import Reading, TaggedGuesser
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.known import Exemplars, LastParts
from lexguess.guessing.model import Model
from lexguess.guessing.sameness import TableKeys
from lexguess.reading.words import case_variants

if TYPE_CHECKING:
    from lexguess.guessing.evidence import Corpus

_TRUST = 0.8
"""The model is surer than held-out words bear out, so its weights count for only this much."""
_KNOWN = 8.0
"""The weight that an entry loses for being in the lexicon, or more if it needs that to lead."""
_KNOWN_LEAD = 1.0
_COMPOUND = 2.0
"""The weight of a new word's ending in a known one, before the choice of the two parts."""
_OTHER_CASE = 1.0
_FARTHEST = 500.0
_CACHE = 2**15
_BRACKETED = re.compile(r"<[^<>]+>|\[[^][]+\]")


@dataclass(frozen=True, slots=True)
class Guess:
    """A candidate with all that the guesser knows of it."""

    entry: Entry
    lemma: str
    probability: float
    """Its share among the candidates of the same words."""
    known: bool
    attested: tuple[str, ...] = ()
    """Its core forms that the corpus has, where one was given."""
    last_part: str = ""
    """The lemma of the known word that it ends in and inflects like, if there is one."""


class _Rival(NamedTuple):
    """An entry before those with the same forms are joined. Of these, the least one is shown."""

    is_new: bool
    is_split: bool
    weight: float
    entry: Entry
    lemma: str
    last_part: str


_Splits = dict[Entry, tuple[str, str]]
"""The first part and the last part's lemma of the entries that end in a known word."""


class Guesser:
    """Proposes entries for word forms."""

    def __init__(
        self,
        tagged: TaggedGuesser,
        inflector: Inflector,
        lexicon: Lexemes,
        tags: Collection[str],
        model: Model,
        last_parts: LastParts | None = None,
    ) -> None:
        self.tagged = tagged
        self.inflector = inflector
        self.lexicon = lexicon
        self.model = model
        self._tags = tags
        self._last_parts = last_parts
        self._exemplars = Exemplars(lexicon)
        self._table_keys = TableKeys(inflector)
        self._prior = lru_cache(_CACHE)(self._lemma_and_weight)
        cells = model.tables.cells
        numbers = {tags: number for number, tags in enumerate(cells.values())}
        self._cell_sets = {name: numbers[tags] for name, tags in cells.items()}

    def readings(self, word: str) -> dict[Entry, list[Reading]]:
        """Return each entry that can give the word, or what its capitals stand for, and how."""
        found = defaultdict(list)
        for variant in case_variants(word):
            for reading in self._readings(variant, {}):
                found[reading.entry].append(reading)
        return found

    def _readings(self, word: str, splits: _Splits) -> list[Reading]:
        """Return the readings of one spelling, and note the splits among them."""
        found = self.tagged.readings(word)
        if not self._last_parts or self.tagged.unknown_letters(word):
            return found
        guessed = None
        for first, lemma, reading in self._last_parts.readings(word):
            guessed = guessed or {(entry, tags) for entry, tags, _ in found}
            entry = reading.entry
            if first:
                entry = Entry(first + self._last_parts.boundary + entry.stem, entry.entry_class)
                if self._prior(entry)[0] != first + lemma:
                    continue
                splits.setdefault(entry, (first, lemma))
            if (entry, reading.tags) not in guessed:
                found.append(Reading(entry, reading.tags, 0.0))
        return found

    def exemplar(self, entry: Entry) -> str | None:
        """Return the lemma of another entry in the lexicon that inflects alike, if there is one."""
        lemma = self._prior(entry)[0]
        return None if lemma is None else self._exemplars.find(entry, lemma)

    def parse_tags(self, text: str) -> frozenset[str]:
        """Read tags as a user gives them, `+V+PAST`. One that the grammar lacks is an error."""
        items = text.replace(",", " ").replace(";", " ").split()
        tags = [
            next((t for t in (tag, f"<{tag[1:]}>") if t in self._tags), tag)
            for item in items
            for tag in _BRACKETED.findall(item)
            or split_tags(item if item[0] == "+" or item[-1] == "+" else f"+{item}")
        ]
        for tag in tags:
            if tag not in self._tags:
                raise LexguessError(f"no affix has the tag {tag}.{did_you_mean(tag, self._tags)}")
        return frozenset(tags)

    def guess(
        self,
        words: Sequence[str],
        wrong: Sequence[str] = (),
        lemma: bool = False,
        tags: frozenset[str] = frozenset(),
        top: int = 0,
        corpus: "Corpus | None" = None,
    ) -> list[Guess]:
        """Return the `top` entries, or all, that give each of `words` and none of `wrong`.

        `lemma` says that the first word is the base form, and `tags` that its analysis has those.
        """
        splits: _Splits = {}
        weights = self._form_weights(words[0], tags, splits, is_lemma=lemma)
        for word in dict.fromkeys(words[1:]):
            others = self._form_weights(word, (), splits)
            weights = {e: weight + others[e] for e, weight in weights.items() if e in others}
        for word in wrong:
            barred = self.readings(word)
            weights = {entry: weight for entry, weight in weights.items() if entry not in barred}
        rivals = self._rivals(weights, splits)
        if lemma:
            lemmas = case_variants(words[0])
            rivals = [rival for rival in rivals if rival.lemma in lemmas]
        if not rivals:
            return []
        if corpus is None:
            return self._distinct(_known_first(rivals), top)
        return self._weighed(self._distinct(_known_first(rivals), 0), corpus, words, top)

    def _form_weights(
        self, word: str, wanted: Collection[str], splits: _Splits, is_lemma: bool = False
    ) -> dict[Entry, float]:
        """Return the weight of each entry's giving this word, with the tables' own weights."""
        weights: dict[Entry, float] = {}
        tag_weight = self.model.tag_weight
        # A name keeps its capital, but so does any word that begins a sentence.
        for place, variant in enumerate(case_variants(word)):
            extra = _OTHER_CASE if place else 0.0
            readings = self._readings(variant, splits)
            if is_lemma:
                readings = readings + getattr(self.tagged, "lemma_readings", lambda _: [])(variant)
            for entry, tags, weight in readings:
                if wanted and not all(_has_tag(tags, tag) for tag in wanted):
                    continue
                weight += extra if is_lemma else extra + _TRUST * tag_weight(entry[1], tags)
                if (other := weights.get(entry)) is not None:
                    weight = min(weight, other) if is_lemma else _either(weight, other)
                weights[entry] = weight
        return weights

    def _lemma_and_weight(self, entry: Entry) -> tuple[str | None, float, bool]:
        """Return an entry's one lemma, its weight as a new word, and whether it is known."""
        lemmas = self.inflector.lemmas(entry)
        if len(lemmas) != 1:
            return None, 0.0, False
        return lemmas[0], self.model.entry_weight(entry, lemmas[0]), entry in self.lexicon

    def _rivals(self, weights: dict[Entry, float], splits: _Splits) -> list[_Rival]:
        rivals = []
        for entry, weight in weights.items():
            lemma, prior, known = self._prior(entry)
            if lemma is None:
                continue
            last = ""
            if entry in splits:
                first, last = splits[entry]
                prior = _COMPOUND + self.model.lemma_weight(first) + log(len(self.lexicon))
            rivals.append(
                _Rival(not known, bool(last), weight + _TRUST * prior, entry, lemma, last)
            )
        return rivals

    def _distinct(self, rivals: Sequence[_Rival], top: int) -> list[Guess]:
        """Join the rivals that have the same forms. Only those near the top are compared."""
        lightest = min([rival.weight for rival in rivals])
        groups: dict[tuple[str, int | None], list[tuple[_Rival, float]]] = defaultdict(list)
        bounds: dict[tuple[str, int | None], float] = defaultdict(float)
        for rival in rivals:
            share = exp(max(lightest - rival.weight, -_FARTHEST))
            key = rival.lemma, self._cell_sets.get(rival.entry[1])
            groups[key].append((rival, share))
            bounds[key] += share
        total = sum(bounds.values())
        guesses: list[Guess] = []
        for key in sorted(bounds, key=bounds.__getitem__, reverse=True):
            if top and len(guesses) >= top:
                guesses.sort(key=_order)
                if bounds[key] / total < guesses[top - 1].probability:
                    break
            guesses += (_joined(same, total) for same in self._by_table(groups[key]))
        return sorted(guesses, key=_order)[: top or None]

    def _by_table(self, group: list[tuple[_Rival, float]]) -> Iterable[list[tuple[_Rival, float]]]:
        if len(group) == 1:
            return [group]
        tables = defaultdict(list)
        for rival, share in group:
            tables[self._table_keys.key(rival.entry, rival.lemma)].append((rival, share))
        return tables.values()

    def _weighed(
        self, guesses: Sequence[Guess], corpus: "Corpus", words: Sequence[str], top: int
    ) -> list[Guess]:
        from lexguess.guessing.evidence import attested, weigh

        weights = weigh(corpus, {g.entry: -log(g.probability) for g in guesses}, words)
        rivals = _known_first(
            [_Rival(not g.known, False, weights[g.entry], g.entry, g.lemma, "") for g in guesses]
        )
        lightest = min(rival.weight for rival in rivals)
        shares = {rival.entry: exp(max(lightest - rival.weight, -_FARTHEST)) for rival in rivals}
        total = sum(shares.values())
        best = sorted(
            (replace(g, probability=shares[g.entry] / total) for g in guesses), key=_order
        )
        return [replace(g, attested=tuple(attested(corpus, g.entry))) for g in best[: top or None]]


def _known_first(rivals: list[_Rival]) -> list[_Rival]:
    """Make each known entry likelier than all the new ones together."""
    known = [rival.weight for rival in rivals if not rival.is_new]
    if not known or len(known) == len(rivals):
        return rivals
    new = [rival.weight for rival in rivals if rival.is_new]
    gain = max(_KNOWN, max(known) - min(new) + log(len(new)) + _KNOWN_LEAD)
    return [
        rival if rival.is_new else rival._replace(weight=rival.weight - gain) for rival in rivals
    ]


def _joined(same: list[tuple[_Rival, float]], total: float) -> Guess:
    shown, share = same[0]
    last_part = shown.last_part
    if len(same) > 1:
        shown, share = min(same)[0], sum(share for _, share in same)
        last_part = max(same, key=lambda item: item[1])[0].last_part
    return Guess(shown.entry, shown.lemma, min(share / total, 1.0), not shown.is_new, (), last_part)


def _order(guess: Guess) -> tuple[float, Entry]:
    return -guess.probability, guess.entry


def _either(weight: float, other: float) -> float:
    """Return the weight of one of two things' happening."""
    return min(weight, other) - log(1 + exp(-abs(weight - other)))


def _has_tag(tags: str, tag: str) -> bool:
    # Only the next tag's plus sign, or the end, tells +N from +NOM.
    return tag in tags if tag[-1] in "+>]" else f"{tag}+" in f"{tags}+"
