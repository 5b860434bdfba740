"""An entry's lemma, its change and a key for its table, mostly without inflecting it.

The candidates of a word begin with the same plain letters. Once the rules have read those, their
state and the rest of the entry decide everything, so each such situation is worked out once.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from lexguess.fst.inflector import Inflector
from lexguess.fst.realiser import Trail
from lexguess.grammar.entries import Entry
from lexguess.ranking.features import bare_stem, change

_MOST_TAILS, _MOST_HEADS = 2**15, 2**12
_MOST_OPEN = 3


@dataclass(slots=True, eq=False)
class _Stand:
    """Where the rules stand after some plain letters."""

    open: str
    """The last letters, for which the rules have not yet settled on the letters themselves."""
    trails: tuple[Trail, ...]
    moves: dict[str, "_Stand | None"] = field(default_factory=dict)


@dataclass(slots=True)
class Tail:
    """What follows from an entry's end, whatever plain letters come before it."""

    lemma: str | None
    """The rest of the lemma. None where the entry has no lemma, or several."""
    change: str = ""
    table: int | None = None


class Shortcuts:
    """Answers for an inflector. `by_rules` says that its lemmas come from the rules alone."""

    def __init__(self, inflector: Inflector, by_rules: bool) -> None:
        self._inflector = inflector
        realiser = inflector.realiser
        self._has_prefixes = bool(inflector.affixes.prefixes)
        self._stands: dict[tuple[str, tuple[Trail, ...]], _Stand] = {}
        self._heads: dict[str, _Stand] = {}
        self._tails: dict[tuple[_Stand, str, str], Tail] = {}
        is_on = by_rules and not any(_is_plain(s[0]) for s in realiser.split.multichars)
        self._start = _Stand("", tuple(realiser.start)) if is_on else None

    def split(self, entry: Entry) -> tuple[str, Tail]:
        """Return the plain letters that an entry and its lemma begin with, and the rest."""
        stem, name = entry
        head, brace, rest = stem.partition("{")
        if not (stand := self._heads.get(head) or self._stand_after(head)):
            return "", self._work_out(entry, "")
        if stand.open:
            head = head[: -len(stand.open)]
        situation = stand, brace + rest, name
        if (tail := self._tails.get(situation)) is None:
            if len(self._tails) >= _MOST_TAILS:
                self._tails.clear()
            tail = self._tails[situation] = self._work_out(entry, head)
        return head, tail

    def table_key(self, entry: Entry, lemma: str, tail: Tail) -> int:
        """Return what is equal for the entries of this lemma that have the same core table."""
        if tail.table is not None:
            return tail.table
        table = self._inflector.table(entry)
        size = _kept(lemma, (form for _, form in table))
        key = hash((lemma[size:], frozenset([(tags, form[size:]) for tags, form in table])))
        if not self._has_prefixes:
            tail.table = key
        return key

    def _work_out(self, entry: Entry, head: str) -> Tail:
        lemmas = self._inflector.lemmas(entry)
        if len(lemmas) != 1:
            return Tail(None)
        return Tail(lemmas[0][len(head) :], change(lemmas[0], bare_stem(lemmas[0], entry.stem)))

    def _stand_after(self, head: str) -> _Stand | None:
        if len(self._heads) >= _MOST_HEADS:
            self._heads.clear()
        stand, letters = self._heads.get(head[:-1]), head[-1:]
        if not stand:
            stand, letters = self._start, head
        for letter in letters:
            if not stand:
                break
            if letter not in stand.moves:
                stand.moves[letter] = self._move(stand, letter)
            stand = stand.moves[letter]
        if stand:
            self._heads[head] = stand
        return stand

    def _move(self, stand: _Stand, letter: str) -> _Stand | None:
        """Return the stand after one more letter, unless the rules do much to plain letters."""
        if not _is_plain(letter) or len(stand.open) == _MOST_OPEN:
            return None
        trails = self._inflector.realiser.advance(list(stand.trails), (letter,))
        letters = stand.open + letter
        size = _kept(letters, (text for _, text in trails))
        key = letters[size:], tuple((state, text[size:]) for state, text in trails)
        return self._stands.setdefault(key, _Stand(*key))


def _kept(lemma: str, forms: Iterable[str]) -> int:
    for form in forms:
        while not form.startswith(lemma):
            lemma = lemma[:-1]
    return len(lemma)


def _is_plain(character: str) -> bool:
    return character.isalnum() or character == "-"
