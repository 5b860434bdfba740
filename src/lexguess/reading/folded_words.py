"""Give the words of a case-folded list their letters back: `weiss` is `weiß`."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import islice, product

from lexguess.reading.orthography import Orthography
from lexguess.reading.words import any_of

_LONG_FOLDS = {letter.casefold(): letter for letter in "ßŉǰև"}
"""The small letters of living alphabets that case folding spells as two."""
_FINAL_SIGMA = re.compile(r"(?<=\w)σ\b")
_CONTEXT = 6
"""So many letters before a place may count. Two must: the i of `heiß` says nothing of `gewiss`."""
_MOST_TRIED = 16


class Unfolder:
    """Restores a word as the lexicon has it or, failing that, as the words most like it have it.

    The choice goes by the longest run of letters before the place that the lexicon has seen, so
    all the forms of a word get the same. `heiß` decides for `weiß`, and `nass` for `krass`.
    """

    def __init__(self, spelling: Orthography, is_known: Callable[[str], bool]) -> None:
        self._spelling, self._is_known = spelling, is_known
        self._has_final_sigma = spelling.uses("ς") or not spelling.uses("σ")
        self.letters = {text: one for text, one in _LONG_FOLDS.items() if spelling.uses(one)}
        """What the list has for each letter that it leaves in doubt."""
        self._place = re.compile(f"({any_of(self.letters)})")

    def __call__(self, word: str) -> str:
        if self._has_final_sigma and "σ" in word:
            word = _FINAL_SIGMA.sub("ς", word)
        if not self.letters or len(pieces := self._place.split(word)) == 1:
            return word
        choices, before = [], ""
        for number, piece in enumerate(pieces):
            choices.append(self._likelier_first(before, piece) if number % 2 else [piece])
            before += piece
        spellings = list(map("".join, islice(product(*choices), _MOST_TRIED)))
        return next(filter(self._is_known, spellings), spellings[0])

    def _likelier_first(self, before: str, text: str) -> list[str]:
        before = f"\n{before}"[-_CONTEXT:]
        votes = (self._votes[before[cut:], text] for cut in range(len(before) - 1))
        is_one_letter = next(filter(None, votes), 0) > 0
        return [self.letters[text], text] if is_one_letter else [text, self.letters[text]]

    @cached_property
    def _votes(self) -> Counter[tuple[str, str]]:
        """How much oftener the lexicon has one letter than two, after each run of letters."""
        votes: Counter[tuple[str, str]] = Counter()
        written = self._spelling.written.lower()
        for text, letter in self.letters.items():
            for found in re.finditer(f"{letter}|{text}", written):
                before = written[max(found.start() - _CONTEXT, 0) : found.start()].casefold()
                for cut in range(len(before)):
                    votes[before[cut:], text] += 1 if found[0] == letter else -1
        return votes
