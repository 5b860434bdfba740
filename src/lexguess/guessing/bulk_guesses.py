"""`Guesser.guess` for thousands of single words at once, without hints or a corpus.

A word has some twenty candidates, of which a few are shown. Here they are rows of arrays, and only
those that can reach the top have their tables compared, or become objects. Whatever is unusual, a
word or an entry, goes to the guesser itself. tests/ranking/test_many_words.py holds the two alike.
"""

import re
import struct
from collections.abc import Hashable, Iterable, Sequence
from itertools import compress, count, repeat, starmap
from operator import add, getitem, is_, itemgetter
from typing import NamedTuple

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Columns, LookUp
from lexguess.guessing.guesser import KNOWN, KNOWN_LEAD, LEAST, Guess, Guesser, Splits
from lexguess.guessing.shortcuts import Tail
from lexguess.parameters import fitted
from lexguess.ranking.bulk_weights import Array, BulkWeights, floats, numbered

_HEAD_AND_REST = re.compile(r"([^{ \n]*)(.*)\n")
_NUMBERS = struct.Struct("=3i")
_MOST_SITUATIONS = 2**16
_TOLERANCE = 1 - 1e-9


class _Situation(NamedTuple):
    """What holds for all entries that go on alike after plain letters. See `Shortcuts`."""

    head: slice
    """The part of those letters that begins the lemma."""
    end: str
    tail: Tail
    numbers: bytes
    """Packed: its kind, or -1 if it has no lemma; its set of cells; whether a known root counts."""


_UNUSUAL = -2
_ALONE = _Situation(slice(0), "", Tail(None), _NUMBERS.pack(_UNUSUAL, 0, 0))
_NEW = _ALONE._replace()


class _Rivals(NamedTuple):
    """The entries of all the words, in the words' order."""

    words: Array
    weights: Array
    groups: Array
    """Equal for a word's entries that have the same lemma and cells."""
    places: Array
    """Where each is in the lists below."""
    texts: list[str]
    lemmas: list[str]
    tails: list[Tail]
    last_parts: dict[int, str]


class BulkGuesser:
    """Guesses for a guesser, whose search `look_up` does in bulk."""

    def __init__(self, guesser: Guesser, look_up: LookUp) -> None:
        self._guesser, self._look_up = guesser, look_up
        self._weigh = BulkWeights(guesser.model)
        self._known_root = fitted("ranking")["known_root"]
        self._situations: dict[tuple[Hashable, str], _Situation] = {}

    def __call__(self, words: Iterable[str], top: int) -> dict[str, list[Guess]]:
        """Return the guesses of the usual words, and have the guesser read ahead for the others."""
        guesser, words = self._guesser, list(dict.fromkeys(words))
        plain = list(filter(guesser.is_plain, words))
        guesser.read_ahead(set(words).difference(plain), self._look_up, plain)
        found = self._look_up(plain)
        if not found.words:
            return {}
        rivals = self._rivals(plain, found)
        return self._best(plain, rivals, top) if len(rivals.words) else {}

    def _rivals(self, words: Sequence[str], found: Columns) -> _Rivals:
        guesser, searched = self._guesser, len(found.words)
        splits, repeats = self._add_last_parts(words, found)
        numbers, texts, weights = self._form_weights(found, searched, repeats)
        heads, situations = self._situations_of(texts)
        cuts, ends, own_tails, features = (map(itemgetter(n), situations) for n in range(4))
        lemmas, tails = list(map(add, map(getitem, heads, cuts), ends)), list(own_tails)
        kinds, cell_sets, has_root = np.frombuffer(b"".join(features), np.int32).reshape(-1, 3).T
        kinds, cell_sets, last_parts = kinds.astype(np.int64), cell_sets.copy(), {}
        firsts = np.searchsorted(numbers, np.arange(len(words) + 1)).tolist()
        for number, own in splits.items():
            for entry in own:
                kinds[texts.index(str(entry), firsts[number])] = _UNUSUAL
        usual, priors = np.flatnonzero(kinds >= 0), np.full(len(texts), np.nan)
        for place in np.flatnonzero(kinds == _UNUSUAL).tolist():
            entry, own = Entry.parse(texts[place]), splits.get(int(numbers[place]), {})
            for prior, _, lemma, tail, last in guesser.with_priors({entry: 0.0}, own, ()):
                priors[place], lemmas[place], tails[place] = prior, lemma, tail
                cell_sets[place], last_parts[place] = guesser.cell_sets.get(entry[1], -1), last
        distinct, lemma_numbers = numbered(lemmas)
        used, places = np.unique(lemma_numbers[usual], return_inverse=True)
        own_weights = self._weigh([distinct[n] for n in used.tolist()], places, kinds[usual])
        rooted = np.flatnonzero(has_root[usual])
        stems = map(texts.__getitem__, usual[rooted].tolist())
        own_weights[rooted] -= self._known_root * floats(map(guesser.lexicon.has_root, stems))
        priors[usual] = guesser.scale * own_weights
        groups = (numbers * len(distinct) + lemma_numbers) * (len(guesser.cell_sets) + 1)
        rows = np.flatnonzero(~np.isnan(priors))
        columns = numbers[rows], (weights + priors)[rows], (groups + cell_sets + 1)[rows], rows
        return _Rivals(*columns, texts, lemmas, tails, last_parts)

    def _add_last_parts(
        self, words: Sequence[str], found: Columns
    ) -> tuple[dict[int, Splits], list[int]]:
        """Add the readings that known words give. Return the splits, and the rows that repeat."""
        all_splits, repeats = {}, []
        for number in dict.fromkeys(found.words) if self._guesser.last_parts else ():
            splits: Splits = {}
            for (entry, tags, _), is_new in self._guesser.known_readings(words[number], splits):
                if is_new:
                    repeats.append(len(found.words))
                found.words.append(number)
                found.entries.append(" ".join(entry))
                found.cells.append((entry[1], tags))
                found.weights.append(0.0)
            if splits:
                all_splits[number] = splits
        return all_splits, repeats

    def _form_weights(
        self, found: Columns, searched: int, repeats: list[int]
    ) -> tuple[Array, list[str], Array]:
        """Return each word's entries in order, with the weight of their giving it in any way.

        A reading counts once, and as the search gave it if it did, but for the rows `repeats`.
        """
        words, weights = np.array(found.words), np.array(found.weights)
        texts, text_numbers = numbered(found.entries)
        cells, cell_numbers = numbered(found.cells)
        entries, rows = words * len(texts) + text_numbers, np.arange(len(words))
        keys = entries * len(cells) + cell_numbers
        order = np.lexsort((weights, rows >= searched, keys))
        counts = _begins(keys[order])
        counts[np.isin(order, repeats)] = True
        kept = order[counts]
        tag_weights = floats(starmap(self._guesser.model.tag_weight, cells))[cell_numbers[kept]]
        weights = weights[kept] + self._guesser.scale * tag_weights
        weights = -np.logaddexp.reduceat(-weights, np.flatnonzero(_begins(entries[kept])))
        firsts = np.minimum.reduceat(order, np.flatnonzero(_begins(entries[order])))
        order = np.argsort(words[firsts] * len(words) + firsts)
        firsts = firsts[order]
        return words[firsts], list(map(found.entries.__getitem__, firsts.tolist())), weights[order]

    def _situations_of(self, texts: list[str]) -> tuple[Sequence[str], list[_Situation]]:
        """Return the plain letters that begin each entry, and what follows from the rest."""
        known, shortcuts = self._situations, self._guesser.shortcuts
        if len(known) > _MOST_SITUATIONS:
            known.clear()
        pieces = _HEAD_AND_REST.split("\n".join(texts) + "\n")
        heads, rests = pieces[1::3], pieces[2::3]
        keys = list(zip(map(shortcuts.start, heads), rests, strict=True))
        found = list(map(known.get, keys, repeat(_NEW)))
        for place in compress(count(), map(is_, found, repeat(_NEW))):
            if keys[place] not in known:
                known[keys[place]] = self._situation(heads[place], Entry.parse(texts[place]))
            found[place] = known[keys[place]]
        return heads, found

    def _situation(self, letters: str, entry: Entry) -> _Situation:
        guesser = self._guesser
        if " " in entry.stem or not guesser.shortcuts.start(letters):
            return _ALONE
        head, tail = guesser.shortcuts.split(entry)
        kind = -1 if tail.lemma is None else self._weigh.kind(entry.entry_class, tail.change)
        numbers = kind, guesser.cell_sets.get(entry.entry_class, -1), "~" in tail.change
        cut = slice(len(head) - len(letters) or None)
        return _Situation(cut, tail.lemma or "", tail, _NUMBERS.pack(*numbers))

    def _best(self, words: Sequence[str], rivals: _Rivals, top: int) -> dict[str, list[Guess]]:
        """Join the rivals that have the same forms, and return the `top` of each word."""
        texts = map(rivals.texts.__getitem__, rivals.places.tolist())
        known = np.fromiter(map(self._guesser.lexicon.entries.__contains__, texts), bool)
        shares = _probabilities(rivals.words, rivals.weights, known)
        rows, has_company = _near_top(rivals, shares, top)
        tables = np.zeros(len(rows), dtype=np.int64)
        tables[has_company] = self._table_keys(rivals, rivals.places[rows[has_company]].tolist())
        order = np.lexsort((rows, tables, rivals.groups[rows]))
        rows = rows[order]
        begins = _begins(rivals.groups[rows]) | _begins(tables[order])
        firsts, joined = np.flatnonzero(begins), np.cumsum(begins)
        sums, numbers = np.add.reduceat(shares[rows], firsts), rivals.words[rows[firsts]]
        last_parts = np.zeros(len(rivals.texts), dtype=np.int64)
        names = sorted({"", *rivals.last_parts.values()})
        ranks = dict(zip(names, count()))
        last_parts[list(rivals.last_parts)] = [ranks[x] for x in rivals.last_parts.values()]
        last_parts = last_parts[rivals.places[rows]]
        # Of entries that give the same forms, show the known one, or else a plain one.
        shown = rows[np.lexsort((-shares[rows], last_parts, ~known[rows], joined))[firsts]]
        best = np.lexsort((-shares[rows], joined))[firsts]
        order = np.lexsort((-rows[firsts], -sums, numbers))
        order = order[_ranks(numbers[order]) < top] if top else order
        columns = numbers, rivals.places[shown], sums.clip(max=1), known[shown], last_parts[best]
        found: dict[str, list[Guess]] = {}
        lists = (column[order].tolist() for column in columns)
        for number, place, share, is_known, last in zip(*lists, strict=True):
            entry, lemma = Entry.parse(rivals.texts[place]), rivals.lemmas[place]
            guess = Guess(entry, lemma, share, is_known, (), names[last])
            found.setdefault(words[number], []).append(guess)
        return found

    def _table_keys(self, rivals: _Rivals, places: list[int]) -> list[int]:
        key, tails = self._guesser.shortcuts.table_key, rivals.tails
        return [
            tails[n].table or key(Entry.parse(rivals.texts[n]), rivals.lemmas[n], tails[n])
            for n in places
        ]


def _probabilities(words: Array, weights: Array, known: Array) -> Array:
    """Return each word's softmax, with each known entry likelier than all new ones together."""
    begins = _begins(words)
    firsts, own = np.flatnonzero(begins), np.cumsum(begins) - 1
    old = np.maximum.reduceat(np.where(known, weights, -np.inf), firsts)
    new = np.minimum.reduceat(np.where(known, np.inf, weights), firsts)
    others = np.add.reduceat(~known, firsts, dtype=np.int64).clip(min=1)
    gains = np.maximum(KNOWN, old - new + np.log(others) + KNOWN_LEAD)
    weights = weights - gains[own] * known
    shares = np.exp(np.minimum.reduceat(weights, firsts)[own] - weights) + LEAST
    probabilities: Array = shares / np.add.reduceat(shares, firsts)[own]
    return probabilities


def _near_top(rivals: _Rivals, shares: Array, top: int) -> tuple[Array, Array]:
    """Return the rows whose groups could reach the top, and which are not alone in a group."""
    _, firsts, groups, sizes = np.unique(rivals.groups, True, True, True)
    words, least = rivals.words[firsts], np.zeros(rivals.words[-1] + 1)
    largest = np.zeros(len(firsts))
    np.maximum.at(largest, groups, shares)
    # Each group gives a candidate that is at least as likely as its likeliest entry.
    order = np.lexsort((-largest, words))
    last = order[_ranks(words[order]) == top - 1]
    least[words[last]] = largest[last] * _TOLERANCE
    rows = np.flatnonzero((np.bincount(groups, shares) >= least[words])[groups])
    return rows, sizes[groups[rows]] > 1


def _begins(values: Array) -> Array:
    """Tell which values differ from the one before."""
    return np.append(True, values[1:] != values[:-1])


def _ranks(values: Array) -> Array:
    """Return each value's place in its run of equal ones."""
    places = np.arange(len(values))
    ranks: Array = places - np.maximum.accumulate(places * _begins(values))
    return ranks
