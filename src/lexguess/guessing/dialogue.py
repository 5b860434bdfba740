"""Settle a word's entry from a speaker's answers about its forms."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, NamedTuple

from lexguess.diagnosis.letters import strange_letter
from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form, part_of_speech
from lexguess.guessing import questions
from lexguess.guessing.guesser import Guess, Guesser

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus

# These trade questions and waiting against the risk of a wrong entry. They are chosen, not fitted.
CERTAIN = 0.9999
"""The probability at which the best candidate wins though others are left, once it is confirmed."""

# A grammar with many classes gives a word a thousand candidates, and their tables take seconds.
_CONTENDERS = 30
"""A question is chosen to tell apart so many of the best candidates."""
_WIDTHS = (100, 400, 0)
"""A turn takes so many of the best candidates, and more only if answers leave too few of those."""
_NEGLIGIBLE = 0.001

Tables = Callable[[Entry], Sequence[Form]]
TagWeight = Callable[[str, str], float]


class Proposal(NamedTuple):
    """An entry that a harvest has found for a word, and how likely it is."""

    entry: Entry
    score: float


@dataclass(frozen=True, slots=True)
class Answer:
    """What a speaker says in one turn. A form without tags may stand in any cell."""

    right: tuple[Form, ...] = ()
    wrong: tuple[Form, ...] = ()
    unsure: Form | None = None
    pick: Entry | None = None

    @classmethod
    def to(cls, question: Form, verdict: bool | None) -> "Answer":
        """Return yes, no or, for None, "don't know"."""
        if verdict is None:
            return cls(unsure=question)
        return cls((question,)) if verdict else cls(wrong=(question,))


class Turn:
    """The candidates that some answers leave, best first, and what could be asked about them."""

    def __init__(
        self, tag_weight: TagWeight, table: Tables, guesses: Sequence[Guess], unsure: Sequence[Form]
    ) -> None:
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
        found = questions.splits(self.tables(_CONTENDERS), self.rarity, self._unsure)
        total = sum(guess.probability for guess in self.candidates[:_CONTENDERS])
        shares = [guess.probability / total for guess in self.candidates[:_CONTENDERS]]
        return questions.best_question(found, shares)

    @cached_property
    def confirmation(self) -> Form | None:
        """A common form of the best candidate, other than its lemma where it has one."""
        barred = {form.form for form in self._unsure}
        forms = (form for form in self.tables(1)[0] if form.form not in barred)
        lemma = self.candidates[0].lemma
        return min(forms, key=lambda f: (f.form == lemma, self.rarity(0, f.tags)), default=None)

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


class Dialogue:
    """The questions and answers about one word.

    `lemma` and `tags` are hints, as for `Guesser.guess`. A `proposal` gets its score as a head
    start, and is never settled without a question.
    """

    def __init__(
        self,
        guesser: Guesser,
        word: str,
        lemma: bool = False,
        tags: frozenset[str] = frozenset(),
        corpus: "Corpus | None" = None,
        proposal: Proposal | None = None,
    ) -> None:
        self.word = word
        self._guesser = guesser
        self._corpus = corpus
        self._proposal = proposal
        self._needs_answer = proposal is not None
        self._guess: Callable[[tuple[str, ...], tuple[str, ...], int], list[Guess]] = cache(
            lambda right, wrong, top: guesser.guess([word, *right], wrong, lemma, tags, top, corpus)
        )
        self._table: Tables = cache(guesser.inflector.table)
        self.answers: list[Answer] = []
        self._turns = [self._turn_after([])]

    @property
    def turn(self) -> Turn:
        """Where the dialogue stands."""
        return self._turns[-1]

    @property
    def question(self) -> Form | None:
        """The form to ask about. None where the entry is settled, or only a pick can settle it."""
        turn = self.turn
        if self.result or not turn.candidates:
            return None
        return turn.confirmation if turn.is_inseparable else turn.split and turn.split.form

    @property
    def hangs_on_tags(self) -> bool:
        """Another candidate has the question's spelling too, so the speaker must heed its tags."""
        return bool(self.question and self.turn.split and self.turn.split.is_homograph)

    @property
    def result(self) -> Guess | None:
        """The entry, once it is settled."""
        turn = self.turn
        if not turn.candidates:
            return None
        best = turn.candidates[0]
        forms = [form for answer in self.answers for form in (*answer.right, *answer.wrong)]
        if self._needs_answer and not forms and not any(answer.pick for answer in self.answers):
            return None
        # A form that the speaker offers may fit a rare class as well, so it takes a question too.
        if best.probability >= CERTAIN and any(form.tags for form in forms):
            return best
        return best if turn.is_inseparable or self._is_decisive() else None

    def _is_decisive(self) -> bool:
        if not self._corpus:
            return False
        from lexguess.ranking.evidence import is_decisive

        best = self.turn.candidates[0]
        return is_decisive(self._corpus, best.entry, best.probability)

    def answer(self, answer: Answer) -> None:
        """Take an answer. One that would leave no candidate is an error, and changes nothing."""
        turn = self._turn_after([*self.answers, answer])
        if not turn.candidates:
            raise LexguessError(self._refusal(answer))
        self.answers.append(answer)
        self._turns.append(turn)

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

    def strange_letter(self, form: str) -> str | None:
        """Name the character that keeps a form from having any candidate, if there is one."""
        guesser = self._guesser
        return strange_letter(form, guesser.spelling, guesser.inflector.deleted)

    def _turn_after(self, answers: Sequence[Answer]) -> Turn:
        right = [form for answer in answers for form in answer.right]
        wrong = [form for answer in answers for form in answer.wrong]
        picks = {answer.pick for answer in answers if answer.pick}
        for width in _WIDTHS:
            found = self._guess(_untagged(right, self.word), _untagged(wrong), width)
            guesses = [g for g in found if picks <= {g.entry} and self._fits(g, right, wrong)]
            if len(found) != width or self._is_enough(guesses, found):
                break
        unsure = [answer.unsure for answer in answers if answer.unsure]
        return Turn(self._tag_weight, self._table, self._with_proposal(guesses), unsure)

    def _tag_weight(self, entry_class: str, tags: str) -> float:
        """Go by the weights table's counts of tags or, where it has none, by the corpus."""
        model = self._guesser.model
        if self._corpus and not model.tables.tags:
            share = self._corpus.shares.get((part_of_speech(entry_class), tags))
            if share is not None:
                return -share
        return model.tag_weight(entry_class, tags)

    def _fits(self, guess: Guess, right: Sequence[Form], wrong: Sequence[Form]) -> bool:
        """Check the forms that have tags. The guesser has seen to the others."""
        return all(form in self._table(guess.entry) for form in right if form.tags) and not any(
            form in self._table(guess.entry) for form in wrong if form.tags
        )

    def _is_enough(self, left: Sequence[Guess], found: Sequence[Guess]) -> bool:
        """Tell whether the candidates past those `found` can wait for a later turn."""
        if not left or (self._proposal and all(g.entry != self._proposal.entry for g in found)):
            return False
        rest = max(1 - sum(guess.probability for guess in found), found[-1].probability)
        return len(left) >= _CONTENDERS or rest < _NEGLIGIBLE * sum(g.probability for g in left)

    def _with_proposal(self, guesses: Sequence[Guess]) -> Sequence[Guess]:
        if not self._proposal:
            return guesses
        entry, score = self._proposal.entry, min(self._proposal.score, 0.99)
        mixed = (
            replace(g, probability=(1 - score) * g.probability + score * (g.entry == entry))
            for g in guesses
        )
        return sorted(mixed, key=lambda guess: -guess.probability)

    def _refusal(self, answer: Answer) -> str:
        """Say why an answer leaves no candidate."""
        if answer.pick:
            return f'"{answer.pick}" is not among the candidates.'
        form = (*answer.right, *answer.wrong)[0].form
        if not answer.right and self._guesser.spelling.stands_for(self.word, form):
            return f'"{form}" is the word itself, so it cannot be a wrong form.'
        if answer.right and (problem := self.strange_letter(form)):
            return problem
        for place, earlier in enumerate(self.answers):
            if self._turn_after([*self.answers[:place], answer]).candidates and not (
                self._turn_after([*self.answers[: place + 1], answer]).candidates
            ):
                return f"That contradicts the answer that {_said(earlier)}. Undo to change it."
        if answer.right:
            return (
                f'No entry gives both "{self.word}" and "{form}". Check the spelling; '
                "if it is right, the grammar lacks this word's inflection."
            )
        return (
            f'Every entry that gives "{self.word}" also gives "{form}". '
            "If that form is wrong, the grammar lacks this word's inflection."
        )


def _untagged(forms: Sequence[Form], known: str = "") -> tuple[str, ...]:
    return tuple(dict.fromkeys(form for tags, form in forms if not tags and form != known))


def _said(answer: Answer) -> str:
    if answer.pick:
        return f'the entry is "{answer.pick}"'
    form = (*answer.right, *answer.wrong)[0].form
    return f'"{form}" is {"right" if answer.right else "wrong"}'


def scripted_questions(
    guesser: Guesser,
    word: str,
    table: Collection[Form],
    lemma: bool = False,
    tags: frozenset[str] = frozenset(),
    corpus: "Corpus | None" = None,
) -> tuple[Guess | None, int]:
    """Return the result and the number of questions, for a speaker who knows this core table."""
    dialogue = Dialogue(guesser, word, lemma, tags, corpus)
    right = frozenset(table)
    while question := dialogue.question:
        dialogue.answer(Answer.to(question, question in right))
    return dialogue.result, len(dialogue.answers)
