"""Where the rules stand after the plain letters that begin a stem.

It is the subset construction on the rules' product, made lazily. `kissa` and `koira` come to the
same state, so whatever follows them inflects alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.paradigms.substrings import common_prefix
from lexguess.reading.words import DIACRITIC, is_alphanumeric

_MOST_OPEN = 3


@dataclass(slots=True, eq=False)
class _State:
    open: str
    """The last letters, for which the rules have not yet settled on the letters themselves."""
    trails: tuple[Trail, ...]
    moves: dict[str, "_State | None"] = field(default_factory=dict)


class PlainStarts:
    """An inflector's `shared_start`, where lemmas and forms both come from the rules."""

    def __init__(self, realiser: Realiser) -> None:
        self._realiser = realiser
        self._states: dict[tuple[str, tuple[Trail, ...]], _State] = {}
        pairs, deleted = realiser.automata.pairs, realiser.deleted
        spelt = {upper for upper, lower in pairs if lower and lower not in deleted}
        self._unspelt = set(filter(MORPHOPHONEME.fullmatch, realiser.alphabet)) - spelt
        has_digraphs = any(_is_plain(symbol[0]) for symbol in realiser.split.multichars)
        self._start = None if has_digraphs else _State("", tuple(realiser.start))

    def after(self, letters: Sequence[str]) -> tuple[_State, int] | None:
        """Return the state after some letters, unless the rules do much to them."""
        state = self._start
        for letter in letters:
            if not state:
                break
            if letter not in state.moves:
                state.moves[letter] = self._move(state, letter)
            state = state.moves[letter]
        return (state, len(state.open)) if state else None

    def _move(self, state: _State, letter: str) -> _State | None:
        is_unspelt = letter in self._unspelt
        if (
            not (is_unspelt or (len(letter) == 1 and _is_plain(letter)))
            or len(state.open) == _MOST_OPEN
        ):
            return None
        trails = self._realiser.advance(list(state.trails), (letter,))
        letters = state.open if is_unspelt else state.open + letter
        size = len(common_prefix([letters, *(text for _, text in trails)]))
        key = letters[size:], tuple((number, text[size:]) for number, text in trails)
        return self._states.setdefault(key, _State(*key))


def _is_plain(character: str) -> bool:
    return (is_alphanumeric(character) and not DIACRITIC.match(character)) or character == "-"
