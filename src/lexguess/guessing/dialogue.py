"""Settle a word from a speaker's answers about its forms, and from their corrections."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from lexguess.diagnosis.letters import strange_letter
from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form, part_of_speech
from lexguess.guessing.answers import Answer, Said, gather
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.guessing.missing_class import Base, MissingClass, amended, doubtful_forms, stretched
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.predicting import Evidence, has_cells, predict_table, with_capital
from lexguess.guessing.turn import CONTENDERS, Tables, Turn

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus

# These trade questions and waiting against the risk of a wrong entry. They are chosen, not fitted.
CERTAIN = 0.9999
"""The share at which the best candidate wins though others are left, once it is confirmed."""
DOUBT = 0.12
"""A word is not settled while "none of these" is likelier than this."""
_LEAST_DOUBT, _FEWEST_CONFIRMED = 0.03, 3
"""A few tables say little of how words differ, so a learned grammar asks on at a smaller doubt."""
_LEAST_PRIOR = 0.02
"""The ranking is not trusted to put a class that the grammar has below this, against none."""
_STRAY = 0.5
"""A form that has less than this share of its letters in common with the word may be a slip."""
_RIVALS_TO_NONE = 0.05
"""Where classes are often missing, rivals this much less likely than that are not worth asking."""

# A grammar with many classes gives a word a thousand candidates, and their tables take seconds.
_WIDTHS = (100, 400, 0)
"""A turn takes so many of the best candidates, and more only if answers leave too few of those."""
_NEGLIGIBLE = 0.001
_BASES = 6
"""A word without a class is taken to resemble one of so many candidates."""


class Proposal(NamedTuple):
    """An entry that a harvest has found for a word, and how likely it is."""

    entry: Entry
    score: float


@dataclass(frozen=True)
class Setting:
    """What is known of a word before the first question."""

    lemma: bool = False
    tags: frozenset[str] = frozenset()
    """These two are hints, as for `Guesser.guess`."""
    corpus: "Corpus | None" = None
    proposal: Proposal | None = None
    """It gets its score as a head start, and is never settled without a question."""
    is_typed: bool = False
    """The speaker has typed the word, so a capital is its own and not that of a sentence."""
    can_grow: bool = False
    may_amend: bool = True
    """The word may be settled on a candidate with `amendments`, which `teach` must then save."""


class Dialogue:
    """The questions and answers about one word."""

    def __init__(self, guesser: Guesser, word: str, setting: Setting) -> None:
        # No question can bring back a candidate that the search has passed over.
        self.word, guesser = word, guesser.thorough()
        self._guesser, self._setting, self._corpus = guesser, setting, setting.corpus
        self._needs_answer = setting.proposal is not None
        self._guess: Callable[[tuple[str, ...], tuple[str, ...], int], list[Guess]] = cache(
            lambda words, wrong, top: guesser.guess(
                words, wrong, setting.lemma, setting.tags, top, setting.corpus
            )
        )
        self._table: Tables = cache(guesser.inflector.table)
        self._predicted = cache(self._predict)
        self.answers: list[Answer] = []
        self._turns = [self._turn_after([])]

    @property
    def turn(self) -> Turn:
        """Where the dialogue stands."""
        return self._turns[-1]

    @property
    def said(self) -> Said:
        """What the answers come to."""
        return gather(self.answers)

    @property
    def is_corrected(self) -> bool:
        """The speaker has fixed a cell, or given a form that no candidate has."""
        said = self.said
        has_form = bool(_untagged(said.right) or said.strays) and not self.turn.candidates
        is_due = bool(said.strays and self._leader() and not self._is_doubtful)
        return not said.picks and bool(said.cells or has_form or is_due)

    @property
    def shows_table(self) -> bool:
        """A yes is for the whole table: it is corrected, or only its gaps are in doubt."""
        if self.is_corrected:
            return True
        return bool(self._leader()) and not (self.question or self.result or self.said.unsure)

    @property
    def table(self) -> WordTable:
        """The likeliest table with all that has been said. A correction refers to its cells."""
        if self.turn.candidates and not self.is_corrected:
            return WordTable(self.turn.candidates[0].lemma, tuple(self.turn.tables(1)[0]))
        return self._predicted(tuple(self.answers))

    def _predict(self, answers: Sequence[Answer]) -> WordTable:
        said, setting = gather(answers), self._setting
        word, is_capital = self._spelt(said)
        if not (is_capital or any(g.lemma[:1] == word[:1] for g in self._turns[0].candidates[:1])):
            word = self._guesser.spelling.lower(word)
        forms = said.cells, [*said.right, *(Form("", form) for form in said.strays)], said.wrong
        evidence = Evidence(
            word, setting.lemma, *forms, may_rename=True, hints=setting.tags, passed=said.passed
        )
        return predict_table(self._guesser, evidence, setting.can_grow)

    @property
    def question(self) -> Form | None:
        """The form to ask about. None where the word is settled, or no question can settle it."""
        turn = self.turn
        if not turn.candidates or self.is_corrected or self.result:
            return None
        if turn.due:
            return turn.due[0]
        rivals = (1 - turn.none) * (1 - turn.candidates[0].probability)
        if (
            self._is_doubtful
            and (turn.none > rivals or self._leader() or not turn.split)
            and turn.can_confirm
        ):
            return turn.confirmation
        if turn.is_inseparable:
            return turn.confirmation if self._lacks_answer else None
        return turn.split and turn.split.form

    @property
    def hangs_on_tags(self) -> bool:
        """The question's form may be right in another cell, so the speaker must heed its tags."""
        split, question = self.turn.candidates and self.turn.split, self.question
        if not question or (split and split.form == question):
            return bool(question and split and split.is_homograph)
        return sum(form == question.form for _, form in self.turn.tables(1)[0]) > 1

    @property
    def _lacks_answer(self) -> bool:
        said = self.said
        return self._needs_answer and not (said.right or said.wrong or said.picks)

    @property
    def result(self) -> Guess | None:
        """The entry, once it is settled."""
        if self.is_corrected or (self._is_doubtful and not self.said.picks):
            return None
        return self._leader()

    @property
    def _is_doubtful(self) -> bool:
        """The best candidate has not yet outrun "none of these"."""
        said, turn = self.said, self.turn
        if turn.none >= DOUBT:
            return True
        is_unconfirmed = bool(said.wrong) and not said.right and turn.none >= _LEAST_DOUBT / 10
        is_early = len(said.right) < _FEWEST_CONFIRMED and turn.none >= _LEAST_DOUBT
        return (is_unconfirmed or (is_early and self._setting.can_grow)) and turn.can_confirm

    @property
    def last_candidate(self) -> Guess | None:
        """The entry to take if no more answers come: the last, where it is likelier than none."""
        return (
            self._leader()
            if self.turn.none < 0.5 and not (self.is_corrected or self.said.strays)
            else None
        )

    def _leader(self) -> Guess | None:
        """Return the best candidate, if it has outrun the others."""
        turn, said = self.turn, self.said
        if not turn.candidates or turn.due or self._lacks_answer:
            return None
        best = turn.candidates[0]
        certain = min(CERTAIN, 1 - _RIVALS_TO_NONE * self._guesser.novelty)
        # A form that the speaker offers may fit a rare class as well, so it takes a question too.
        if best.probability >= certain and any(form.tags for form in (*said.right, *said.wrong)):
            return best
        return best if turn.is_inseparable or self._is_decisive() else None

    def _is_decisive(self) -> bool:
        if not self._corpus:
            return False
        from lexguess.ranking.evidence import is_decisive

        best = self.turn.candidates[0]
        return is_decisive(self._corpus, best.entry, best.probability)

    def answer(self, answer: Answer) -> None:
        """Take an answer. One that contradicts another is an error, and changes nothing."""
        for form in answer.wrong:
            if not form.tags and self._guesser.spelling.stands_for(self.word, form.form):
                raise LexguessError(
                    f'"{form.form}" is the word itself, so it cannot be a wrong form.'
                )
        self.said.check(answer)
        turn = self._turn_after([*self.answers, answer])
        if answer.pick and not turn.candidates:
            raise LexguessError(f'"{answer.pick}" is not among the candidates.')
        if not turn.candidates and self.turn.candidates and (stray := self._stray(answer)):
            answer, turn = Answer(stray=stray), self.turn
        self.answers.append(answer)
        self._turns.append(turn)

    def _stray(self, answer: Answer) -> str:
        forms, word = _untagged(answer.right), self.word.lower()
        return next(
            (f for f in forms if SequenceMatcher(None, word, f.lower()).ratio() < _STRAY), ""
        )

    def undo(self) -> None:
        """Take back the last answer."""
        if not self.answers:
            raise LexguessError("There is no answer to undo.")
        del self.answers[-1], self._turns[-1]

    def rewind(self, answers: Sequence[Answer]) -> None:
        """Take back answers until those that are left are the first ones of `answers`."""
        while self.answers != list(answers[: len(self.answers)]):
            self.undo()

    def reopen(self) -> None:
        """Go back to before the entry was settled, though that took no answer."""
        if self.result and self.answers:
            self.undo()
        self._needs_answer = True

    def could_give(self, form: str) -> bool:
        """Tell whether a candidate that is left has this form."""
        return bool(self._guesser.givers(form, (guess.entry for guess in self.turn.candidates)))

    def dead_end(self) -> str:
        """Say why no candidate is left."""
        guesser, setting = self._guesser, self._setting
        if not self._turns[0].candidates:
            hinted = " with these hints" * bool(setting.lemma or setting.tags)
            letter = strange_letter(self.word, guesser.spelling, guesser.inflector.deleted)
            return letter or f'"{self.word}" has no candidates{hinted}.'
        forms = [*_untagged(self.said.right), *self.said.strays]
        if not forms:
            return "None of the candidates fits: the grammar lacks this word's inflection."
        strange = guesser.spelling.widened(self.word)
        letter = strange_letter(forms[-1], strange, guesser.inflector.deleted)
        return (
            f'No entry gives both "{self.word}" and "{forms[-1]}". Check the spelling; if it is '
            f"right, the grammar lacks this word's inflection. {letter or ''}"
        ).rstrip()

    def _spelt(self, said: Said) -> tuple[str, bool]:
        """Return the word with its first letter as it was last typed, and if that is a capital."""
        lower, word = self._guesser.spelling.lower, self.word
        typed = (form for form in said.typed if not form.isupper())
        firsts = [form[0] for form in typed if lower(form[0]) == lower(word[0])]
        word = "".join(firsts[-1:]) + word[bool(firsts) :]
        return word, word[0] != lower(word[0]) and bool(firsts or self._setting.is_typed)

    def _turn_after(self, answers: Sequence[Answer]) -> Turn:
        said = gather(answers)
        word, is_capital = self._spelt(said)
        words = tuple(dict.fromkeys([word, *_untagged(said.right)]))
        for width in _WIDTHS:
            found = self._guess(words, _untagged(said.wrong), width)
            guesses = self._capitalised(found, word) if is_capital else found
            guesses = [g for g in guesses if said.picks <= {g.entry} and self._fits(g, said)]
            if len(found) != width or said.cells or self._is_enough(guesses, found):
                break
        guesses = self._with_proposal(guesses)
        first = self._guess((word,), (), _WIDTHS[0])
        first = self._with_proposal(self._capitalised(first, word) if is_capital else first)
        if guesses:
            return self._turn(word, first or guesses, guesses, said, self._table)
        is_plain = not (said.cells or said.picks or said.typed or _untagged(said.wrong))
        if self._setting.may_amend and is_plain and (turn := self._amended(word, first, said)):
            return turn
        return Turn(self._tag_weight, self._table, (), said.unsure)

    def _amended(self, word: str, first: Sequence[Guess], said: Said) -> Turn | None:
        """Go on with the candidates that have the right forms, if only in the wrong cells."""
        tables = {}
        for guess in first[:CONTENDERS]:
            own = self._table(guess.entry)
            syncretisms = self._guesser.models.syncretisms(frozenset(tags for tags, _ in own))
            table = amended(own, said.right, said.wrong, syncretisms)
            if table and set(said.unsure).isdisjoint(set(table) - set(own)):
                tables[guess.entry] = table
        if not (left := [replace(guess, known=False) for guess in first if guess.entry in tables]):
            return None
        turn = self._turn(word, left, left, said, tables.__getitem__)
        old, new = self._table(left[0].entry), tables[left[0].entry]
        turn.amendments = [form for form in new if form not in old]
        due = (f for f in doubtful_forms(old, new) if f in turn.amendments or f.form != word)
        turn.due = [form for form in due if form not in (*said.right, *said.unsure)]
        return turn

    def _capitalised(self, guesses: Sequence[Guess], word: str) -> list[Guess]:
        """Keep the capital of a word, unless the lexicon has it in small letters."""
        if any(guess.known for guess in guesses) and not self._setting.lemma:
            return list(guesses)
        found: dict[Entry, Guess] = {}
        for guess in (with_capital(self._guesser, guess, word) for guess in guesses):
            twin = found.get(guess.entry, replace(guess, probability=0.0))
            found[guess.entry] = replace(twin, probability=twin.probability + guess.probability)
        own = [guess for guess in found.values() if guess.lemma[:1] == word[:1]]
        return sorted(own or found.values(), key=lambda guess: -guess.probability)

    def _turn(
        self, word: str, first: Sequence[Guess], left: Sequence[Guess], said: Said, tables: Tables
    ) -> Turn:
        """Weigh "none of these" against the candidates that are `left` of the `first` ones."""
        before = {guess.entry: guess.probability for guess in first}
        least, stands_for = min(before.values()), self._guesser.spelling.stands_for
        bases = []
        for guess in {guess.entry: guess for guess in (*first[:_BASES], left[0])}.values():
            if not guess.known:
                table = tables(guess.entry)
                cells = frozenset(tags for tags, form in table if stands_for(word, form))
                bases.append(Base(table, before.get(guess.entry, least), cells))
        missing = MissingClass(bases, self._guesser.models.deviations, said.right, said.wrong)
        prior = self._prior_of_none(first[0])
        none = prior * missing.likelihood
        some = (1 - prior) * max(sum(before.get(g.entry, least) for g in left), _LEAST_PRIOR)
        return Turn(self._tag_weight, tables, left, said.unsure, missing, none / (none + some))

    def _prior_of_none(self, best: Guess) -> float:
        """Doubt a learned grammar more where only a pattern for odd words takes the word."""
        guesser = self._guesser
        if best.known or not self._setting.can_grow:
            return guesser.novelty
        return stretched(guesser.novelty, guesser.pattern_weight(best.entry, best.lemma))

    def _tag_weight(self, entry_class: str, tags: str) -> float:
        """Go by the weights table's counts of tags or, where it has none, by the corpus."""
        model = self._guesser.model
        if self._corpus and not model.tables.tags:
            share = self._corpus.shares.get((part_of_speech(entry_class), tags))
            if share is not None:
                return -share
        return model.tag_weight(entry_class, tags)

    def _fits(self, guess: Guess, said: Said) -> bool:
        """Check the forms that have tags. The guesser has seen to the others."""
        right, wrong = ([form for form in forms if form.tags] for forms in (said.right, said.wrong))
        if not (right or wrong or said.cells):
            return True
        table = self._table(guess.entry)
        return (
            all(form in table for form in right)
            and not any(form in table for form in wrong)
            and has_cells(table, said.cells)
        )

    def _is_enough(self, left: Sequence[Guess], found: Sequence[Guess]) -> bool:
        """Tell whether the candidates past those `found` can wait for a later turn."""
        proposal = self._setting.proposal
        if not left or (proposal and all(g.entry != proposal.entry for g in found)):
            return False
        rest = max(1 - sum(guess.probability for guess in found), found[-1].probability)
        return len(left) >= CONTENDERS or rest < _NEGLIGIBLE * sum(g.probability for g in left)

    def _with_proposal(self, guesses: list[Guess]) -> list[Guess]:
        if not (proposal := self._setting.proposal):
            return guesses
        entry, score = proposal.entry, min(proposal.score, 0.99)
        mixed = (
            replace(g, probability=(1 - score) * g.probability + score * (g.entry == entry))
            for g in guesses
        )
        return sorted(mixed, key=lambda guess: -guess.probability)


def _untagged(forms: Sequence[Form]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(form for tags, form in forms if not tags))
