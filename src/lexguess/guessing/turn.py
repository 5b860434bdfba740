"""The candidates that a speaker's answers leave, and what could be asked about them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from lexguess.grammar.entries import Entry, Form
from lexguess.guessing import questions
from lexguess.guessing.guesser import Guess
from lexguess.guessing.missing_class import MissingClass

CONTENDERS = 30
"""A question is chosen to tell apart so many of the best candidates, since tables take time."""

Tables = Callable[[Entry], Sequence[Form]]
TagWeight = Callable[[str, str], float]


class Turn:
    """The candidates that some answers leave, best first, and what could be asked about them."""

    def __init__(
        self,
        tag_weight: TagWeight,
        table: Tables,
        guesses: Sequence[Guess],
        unsure: Sequence[Form],
        missing: MissingClass | None = None,
        none: float = 1.0,
    ) -> None:
        self._missing, self.none = missing, none
        """The probability that no candidate is right. Theirs are shares of the rest."""
        self.amendments: Sequence[Form] = ()
        """The forms in which the best candidate's table differs from what its class gives."""
        self.due: Sequence[Form] = ()
        """The forms that must be confirmed before such a table is settled."""
        total = sum(guess.probability for guess in guesses)
        self.candidates = [
            replace(guess, probability=guess.probability / total if total else 1 / len(guesses))
            for guess in guesses
        ]
        self._table = table
        self._unsure = unsure
        self._tag_weight = tag_weight

    def tables(self, top: int) -> list[Sequence[Form]]:
        """Return the core tables of the best candidates."""
        return [self._table(guess.entry) for guess in self.candidates[:top]]

    def rarity(self, index: int, tags: str) -> float:
        """Return minus the logarithm of how often a candidate is used with some tags."""
        return self._tag_weight(self.candidates[index].entry.entry_class, tags)

    @cached_property
    def split(self) -> questions.Split | None:
        """The best form to ask about, if any is left that tells candidates apart."""
        found = questions.splits(self.tables(CONTENDERS), self.rarity, self._unsure)
        total = sum(guess.probability for guess in self.candidates[:CONTENDERS])
        shares = [guess.probability / total for guess in self.candidates[:CONTENDERS]]
        return questions.best_question(found, shares)

    @cached_property
    def confirmation(self) -> Form | None:
        """The best candidate's form that is likeliest to be wrong, or else a common one."""
        barred = {form.form for form in self._unsure}
        forms = [form for form in self.tables(1)[0] if form.form not in barred]
        lemma, missing = self.candidates[0].lemma, self._missing
        if missing and (doubts := {form: missing.doubt(form) for form in forms}):
            worth = {f: doubts[f] * questions.ease_of(self.rarity(0, f.tags)) for f in forms}
            if any(worth.values()):
                return max(forms, key=worth.__getitem__)
        return min(forms, key=lambda f: (f.form == lemma, self.rarity(0, f.tags)), default=None)

    @property
    def can_confirm(self) -> bool:
        """Some question is left whose answer bears on whether any candidate is right."""
        return bool(self._missing and self.confirmation and self._missing.doubt(self.confirmation))

    def principal_parts(self, top: int) -> list[tuple[Form, ...]]:
        """Return the best candidates' forms in the fewest cells that tell them apart."""
        tables = self.tables(top)
        cells = questions.principal_parts(tables, self.rarity)
        return [tuple(form for form in table if form.tags in cells) for table in tables]

    def telling_forms(self, top: int) -> list[Form]:
        """Return the forms that tell the best candidates apart, those of the fewest first."""
        tables = self.tables(top)
        found = questions.splits(tables, self.rarity, self._unsure)
        return questions.rarest_first(found, len(tables))

    @cached_property
    def is_inseparable(self) -> bool:
        """No form tells the candidates apart: there is one, or they differ in their lemmas only."""
        tables = (set(self._table(guess.entry)) for guess in self.candidates)
        first = next(tables)
        return all(table == first for table in tables)
