"""The candidates of a word, best first.

By Bayes' rule, P(entry | form) is proportional to P(entry) * P(tags | class), summed over the ways
in which the entry gives the form. A weight is minus a log, and a softmax gives the probabilities.
"""

import copy
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import exp, log
from operator import itemgetter
from typing import TYPE_CHECKING

from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Entry
from lexguess.grammar.phrases import MARK, split_phrase
from lexguess.grammar.protocols import Inflector, LookUp, Proposing, Reading, Search
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.heads import Heads
from lexguess.guessing.known_words import KnownWords
from lexguess.guessing.last_parts import LastParts
from lexguess.guessing.model_words import ModelWords
from lexguess.guessing.shortcuts import Shortcuts, Tail
from lexguess.parameters import fitted
from lexguess.ranking.model import Model
from lexguess.reading.features import typed_features
from lexguess.reading.loose_spelling import LooseSpelling, nfc
from lexguess.reading.orthography import Orthography

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus

# These say what users mostly ask about, which no dictionary shows. They are chosen, not fitted.
KNOWN = 8.0
"""The weight that an entry loses for being in the lexicon, or more if it needs that to lead."""
KNOWN_LEAD = 1.0
_COMPOUND = 2.0
"""The weight of a new word's ending in a known one, before the choice of the two parts."""
_DOUBTFUL_PART = 8.0
"""The weight of a first part that is no word, where another split has one that is."""
_OTHER_CASE, _OTHER_LEMMA = 1.0, 6.0
"""The weight of a word's standing for one in other capitals, and what a lemma adds to that."""
LEAST = 1e-200
_ENTRY_AND_TAGS = itemgetter(0, 1)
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


_Rival = tuple[float, Entry, str, Tail, str]
"""An entry before those with the same forms are joined: its weight, the entry, its lemma, its
tail, and the known word that it ends in. A tuple, since each word has dozens of them."""

Splits = dict[Entry, tuple[str, str, Tail]]
"""The first part, the last part's lemma and the tail of the entries that end in a known word."""


class Guesser:
    """Proposes entries for word forms."""

    def __init__(
        self,
        tagged: Search,
        spelling: Orthography,
        inflector: Inflector,
        lexicon: KnownWords,
        tags: Collection[str],
        model: Model,
        last_parts: LastParts | None = None,
    ) -> None:
        self.tagged = tagged
        self._proposing = tagged if isinstance(tagged, Proposing) else None
        self.spelling = spelling
        self.inflector = inflector
        self.lexicon = lexicon
        self.model = model
        self.scale = fitted("adopted_ranking" if self._proposing else "ranking")["scale"]
        """What the model's weights are multiplied by."""
        self._known_root = fitted("ranking")["known_root"]
        self._tags = tags
        self.last_parts = last_parts
        self._ahead: Callable[[str], list[Reading]] = lambda _: []
        self.heads = Heads(inflector, lexicon, model)
        self.has_phrases = False
        """An entry may have words after its head. Whoever knows the project sets it."""
        self.shortcuts = Shortcuts(inflector)
        cells = model.tables.cells
        self.models = ModelWords(inflector, lexicon, lambda name: cells.get(name, ()))
        self.novelty = 0.0
        """How likely a new word is to lack a class. Whoever knows the project sets it."""
        numbers = {tags: number for number, tags in enumerate(cells.values())}
        self.cell_sets = {name: numbers[tags] for name, tags in cells.items()}

    def thorough(self) -> "Guesser":
        """Return a guesser that spares no time, where the search finds only likely entries."""
        if not self._proposing:
            return self
        other = copy.copy(self)
        other.tagged = self._proposing.thorough()
        return other

    def read_ahead(self, words: Iterable[str], look_up: LookUp, others: Sequence[str] = ()) -> None:
        """Look up the words that will be guessed next, all at once. Earlier ones are forgotten.

        Of the `others`, only the known words that they end in are sought.
        """
        from lexguess.guessing.reading_ahead import ReadAhead

        # A loose search, or one with exceptions, has other readings than the transducer.
        if not (self.spelling.is_loose or self.inflector.exceptions):
            spelt = list({variant: None for word in words for variant in self.spelling.cases(word)})
            self._ahead = ReadAhead(spelt, look_up(spelt)).readings
            if self.last_parts:
                self.last_parts.read_ahead([*spelt, *others])

    def is_plain(self, word: str) -> bool:
        """Tell whether a word's readings are just those of the search and the `known_readings`."""
        is_usual = self.spelling.is_exact and not (self._proposing or self.inflector.exceptions)
        return is_usual and word.islower() and word.replace("-", "").isalpha()

    def readings(self, word: str) -> dict[Entry, list[Reading]]:
        """Return each entry that can give the word, or what its capitals stand for, and how."""
        found = defaultdict(list)
        for variant in self.spelling.cases(word):
            for reading in self._readings(variant, {}):
                found[reading.entry].append(reading)
        return found

    def _readings(self, word: str, splits: Splits) -> list[Reading]:
        """Return the readings of one spelling, and note the splits among them."""
        found = self._ahead(word) or self.tagged.readings(word)
        if self.spelling.has_free_marks:
            others = (r for x in self.spelling.equivalents(word) for r in self.tagged.readings(x))
            found = found + [r for r in others if nfc(r.entry.stem) == r.entry.stem]
        if self.has_phrases and " " in word:
            found = [*found, *self.heads.readings(word, self.tagged.readings)]
        if self.last_parts and not self.tagged.unknown_letters(word):
            for reading, is_new in self.known_readings(word, splits):
                if is_new or reading[:2] not in map(_ENTRY_AND_TAGS, found):
                    found.append(reading)
        return found

    def known_readings(self, word: str, splits: Splits) -> Iterator[tuple[Reading, bool]]:
        """Yield the readings that the known words at a word's end give, and note the splits.

        With each comes whether it has a boundary, and so is none that the search gives.
        """
        assert self.last_parts
        boundary = self.last_parts.boundary
        for first, lemma, reading in self.last_parts.readings(word):
            if not first:
                yield reading, False
                continue
            last, tags, _ = reading
            head, tail = self.shortcuts.split_compound(first, boundary, last)
            if tail.lemma is not None and head + tail.lemma == first + lemma:
                entry = Entry(first + boundary + last.stem, last.entry_class)
                splits.setdefault(entry, (first, lemma, tail))
                yield Reading(entry, tags, 0.0), bool(boundary)

    def givers(self, word: str, entries: Iterable[Entry]) -> set[Entry]:
        """Return those of the entries that can give a word."""
        if self._proposing:
            entries = list(entries)
            readings = {r.entry for x in self.spelling.cases(word) for r in self._among(x, entries)}
        else:
            readings = set(self.readings(word))
        return {entry for entry in entries if entry in readings or self._gives_loosely(entry, word)}

    def _among(self, word: str, entries: Iterable[Entry]) -> list[Reading]:
        """Return the readings of some entries, which a search for the likeliest may pass over."""
        return self._proposing.readings_among(word, entries) if self._proposing else []

    def _gives_loosely(self, entry: Entry, word: str) -> bool:
        """Tell whether a stem gives a word that leaves out its marks. No search puts those in."""
        return self.spelling.is_loose and any(
            self.spelling.stands_for(word, form) for _, form in self.inflector.table(entry)
        )

    def _lemma(self, entry: Entry) -> str | None:
        head, tail = self.shortcuts.split(entry)
        return None if tail.lemma is None else head + tail.lemma

    def exemplar(self, entry: Entry) -> str | None:
        """Return the lemma of another entry in the lexicon that inflects alike, if there is one."""
        entry = split_phrase(entry)[0]
        lemma = self._lemma(entry)
        return None if lemma is None else self.lexicon.alike(entry, lemma)

    def pattern_weight(self, entry: Entry, lemma: str) -> float:
        """Return the weight of the lightest pattern that makes an entry of its lemma."""
        return self._form_weights(lemma, (), {}, is_lemma=True).get(entry, 0.0)

    def parse_tags(self, text: str) -> frozenset[str]:
        """Read tags as a user gives them, `+V+PAST`. One that the grammar lacks is an error."""
        tags = [
            next((t for t in (tag, f"<{tag[1:]}>", tag.replace(",_", ",")) if t in self._tags), tag)
            for item in typed_features(text)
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
        rivals = self.rivals(words, wrong, lemma, tags)
        if not rivals:
            return []
        if corpus is None:
            return self._distinct(rivals, top)
        return _with_corpus(self._distinct(rivals, 0), corpus, words, top)

    def rivals(
        self, words: Sequence[str], wrong: Sequence[str], lemma: bool, tags: frozenset[str]
    ) -> list[_Rival]:
        """Return the entries that `guess` chooses among, with their weights."""
        splits: Splits = {}
        pool: dict[Entry, object] = {}
        for word in words if self._proposing and words[1:] else ():
            pool |= self.readings(word)
        weights = self._form_weights(words[0], tags, splits, lemma, pool)
        for word in dict.fromkeys(words[1:]):
            others = self._form_weights(word, (), splits, False, weights)
            if self.spelling.is_loose:
                self._share_stems(weights, others, words[: words.index(word, 1)], word)
            weights = {e: weight + others[e] for e, weight in weights.items() if e in others}
        for word in wrong:
            barred = self.givers(word, weights)
            weights = {entry: weight for entry, weight in weights.items() if entry not in barred}
        if proposing := self._proposing:
            weights = {
                e: weight + proposing.entry_weight(e, lemma) for e, weight in weights.items()
            }
        return self.with_priors(weights, splits, self.spelling.cases(words[0]) if lemma else ())

    def _share_stems(
        self, old: dict[Entry, float], new: dict[Entry, float], earlier: Sequence[str], word: str
    ) -> None:
        """Let words that have typed a stem's marks lend their entries to words that have not."""

        def twin(entry: Entry) -> Entry:
            return Entry(self.spelling.loose.fold(entry.stem), entry.entry_class)

        for own, others, words in (old, new, earlier), (new, old, [word]):
            twins = {twin(entry): weight for entry, weight in own.items()}
            for entry in [e for e in others if e not in own and twin(e) in twins]:
                if all(self._gives_loosely(entry, form) for form in words):
                    own[entry] = twins[twin(entry)]

    def _form_weights(
        self,
        word: str,
        wanted: Collection[str],
        splits: Splits,
        is_lemma: bool,
        pool: Collection[Entry] = (),
    ) -> dict[Entry, float]:
        """Return the weight of each entry's giving this word, with the tables' own weights.

        The `pool` has the entries that other words have proposed.
        """
        weights: dict[Entry, float] = {}
        tag_weight = self.model.tag_weight
        # A name keeps its capital, but so does any word that begins a sentence.
        for place, variant in enumerate(self.spelling.cases(word)):
            extra = _OTHER_CASE * min(place, 2) + _OTHER_LEMMA * (is_lemma and place > 0)
            readings = self.tagged.lemma_readings(variant) if is_lemma else []
            if is_lemma and self.has_phrases and " " in variant:
                readings = [*readings, *self.heads.readings(variant, self.tagged.lemma_readings)]
            # Where each look-up is a search, the one for a lemma is enough.
            own = (r for r in readings if self._lemma(r.entry) == variant)
            if not (self._proposing and any(_has_tags(r.tags, wanted) for r in own)):
                readings = self._readings(variant, splits) + readings
            if pool and self._proposing:
                found = {reading.entry for reading in readings}
                readings = readings + self._among(variant, (e for e in pool if e not in found))
            for entry, tags, weight in readings:
                if wanted and not _has_tags(tags, wanted):
                    continue
                weight += extra if is_lemma else extra + self.scale * tag_weight(entry[1], tags)
                if (other := weights.get(entry)) is not None:
                    weight = min(weight, other) if is_lemma else _log_add(weight, other)
                weights[entry] = weight
        return weights

    def with_priors(
        self, weights: dict[Entry, float], splits: Splits, lemmas: Collection[str]
    ) -> list[_Rival]:
        """Add each entry's own weight. If there are `lemmas`, keep the entries of those."""
        rivals = []
        split, weigh = self.shortcuts.split, self.model.kind_weight
        loose = self.spelling.loose if self.spelling.is_loose else None
        doubtful: Collection[str] = ()
        if self.last_parts and len(splits) > 1:
            doubtful = self.last_parts.doubtful({first for first, _, _ in splits.values()})
        for entry, weight in weights.items():
            if splits and entry in splits:
                first, last, tail = splits[entry]
                lemma = first + last
            else:
                head, tail = split(entry)
                if tail.lemma is None:
                    continue
                lemma, last = head + tail.lemma, ""
            if lemmas and lemma not in lemmas and not (loose and _is_among(lemma, lemmas, loose)):
                continue
            if last:
                prior = _COMPOUND + self.model.lemma_weight(first) + log(len(self.lexicon))
                prior += _DOUBTFUL_PART * (first in doubtful)
            elif self.has_phrases and MARK in entry[0]:
                prior = self._head_prior(split_phrase(entry)[0])
            else:
                prior = weigh(lemma, entry[1], tail.change)
                if "~" in tail.change and self.lexicon.has_root(entry[0]):
                    prior -= self._known_root
            rivals.append((weight + self.scale * prior, entry, lemma, tail, last))
        return rivals

    def _head_prior(self, head: Entry) -> float:
        """A phrase inflects like its head, and all but surely so if the lexicon has that."""
        start, tail = self.shortcuts.split(head)
        prior = self.model.kind_weight(start + (tail.lemma or ""), head.entry_class, tail.change)
        return prior - KNOWN / self.scale * (head in self.lexicon)

    def _distinct(self, rivals: Sequence[_Rival], top: int) -> list[Guess]:
        """Join the rivals that have the same forms. Only those near the top are compared."""
        entries = self.lexicon.entries
        known = [" ".join(rival[1]) in entries for rival in rivals]
        shares = _probabilities([rival[0] for rival in rivals], known)
        groups: dict[tuple[str, int | None], list[int]] = {}
        bounds: dict[tuple[str, int | None], float] = {}
        for place, rival in enumerate(rivals):
            key = rival[2], self.cell_sets.get(rival[1][1])
            if key in groups:
                groups[key].append(place)
                bounds[key] += shares[place]
            else:
                groups[key], bounds[key] = [place], shares[place]
        joined: list[tuple[float, list[int]]] = []
        for key in sorted(bounds, key=bounds.__getitem__, reverse=True):
            if 0 < top <= len(joined):
                joined.sort(reverse=True)
                if bounds[key] < joined[top - 1][0]:
                    break
            for same in self._by_table(groups[key], rivals):
                joined.append((sum(map(shares.__getitem__, same)), same))
        joined.sort(reverse=True)
        guesses = []
        for share, same in joined[: top or None]:
            shown = best = same[0]
            if len(same) > 1:
                # Of entries that give the same forms, show the known one, or else a plain one.
                shown = min(same, key=lambda n: (not known[n], rivals[n][4], -shares[n]))
                best = max(same, key=shares.__getitem__)
            (_, entry, lemma, _, _), last_part = rivals[shown], rivals[best][4]
            guesses.append(Guess(entry, lemma, min(share, 1.0), known[shown], (), last_part))
        return guesses

    def _by_table(self, group: list[int], rivals: Sequence[_Rival]) -> Iterable[list[int]]:
        if len(group) == 1:
            return [group]
        tables = defaultdict(list)
        for place in group:
            _, entry, lemma, tail, _ = rivals[place]
            tables[self.shortcuts.table_key(entry, lemma, tail)].append(place)
        return tables.values()


def _is_among(lemma: str, typed: Iterable[str], loose: LooseSpelling) -> bool:
    return any(loose.matches(word, lemma) for word in typed)


def _with_corpus(
    guesses: Sequence[Guess], corpus: "Corpus", words: Sequence[str], top: int
) -> list[Guess]:
    from lexguess.ranking.evidence import attested, weigh

    weights = weigh(corpus, {g.entry: -log(g.probability) for g in guesses}, words)
    shares = _probabilities([weights[g.entry] for g in guesses], [g.known for g in guesses], 0)
    best = sorted(zip(shares, guesses, strict=True), key=lambda pair: -pair[0])[: top or None]
    return [replace(g, probability=p, attested=tuple(attested(corpus, g.entry))) for p, g in best]


def _probabilities(weights: list[float], known: list[bool], gain: float = KNOWN) -> list[float]:
    """Return the softmax of weights, with each known entry likelier than all new ones together."""
    if any(known) and not all(known):
        old = [weight for weight, is_known in zip(weights, known, strict=True) if is_known]
        new = [weight for weight, is_known in zip(weights, known, strict=True) if not is_known]
        gain = max(gain, max(old) - min(new) + log(len(new)) + KNOWN_LEAD)
        weights = [w - gain * is_known for w, is_known in zip(weights, known, strict=True)]
    lightest = min(weights)
    shares = [exp(lightest - weight) + LEAST for weight in weights]
    total = sum(shares)
    return [share / total for share in shares]


def _log_add(weight: float, other: float) -> float:
    """Return the weight of either of two events: addition in the log semiring."""
    return min(weight, other) - log(1 + exp(-abs(weight - other)))


def _has_tags(tags: str, wanted: Iterable[str]) -> bool:
    return all(_has_tag(tags, tag) for tag in wanted)


def _has_tag(tags: str, tag: str) -> bool:
    # Only the next tag's plus sign, or the end, tells +N from +NOM.
    return tag in tags if tag[-1] in "+>]" else f"{tag}+" in f"{tags}+"
