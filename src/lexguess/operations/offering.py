"""One word of a sitting: the table that is offered for it, and the speaker's corrections."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Form, by_cell
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.predicting import Evidence, predict_table
from lexguess.guessing.revising import Version, best_version, transfers, with_attested
from lexguess.harvesting.leads import Lead
from lexguess.operations.asking import Desk
from lexguess.reading.annotations import NO_ANNOTATION
from lexguess.reading.corpus_index import CorpusIndex
from lexguess.reading.queues import Queued

_LISTED, _COMPARED, _SHORTEST, _COMMON, _SLACK = 9, 30, 3, 10, 1
_NOTHING = Version(None, WordTable("", ()))


@dataclass(frozen=True, slots=True)
class Offer:
    """A turn of `grow`: a word of the corpus, and the table that is proposed for it."""

    word: str
    lemma: str | None
    entry: str | None
    """None where nothing fits, and where no class gives the corrected table."""
    forms: tuple[Form, ...]
    reason: str
    """Why this word is asked about."""
    message: str | None
    """What was wrong with the last answer, or other news."""
    sentence: str
    """From the corpus. A list of words has none."""
    counts: Mapping[str, int]
    """How often the corpus has the word and each form."""
    cells: Mapping[str, str]
    """The tags of each cell with its readable name, in the order in which `:fix` numbers them."""
    doubtful: tuple[str, ...]
    """The cells whose form the corpus speaks against."""
    given: tuple[str, ...]
    """The cells that the speaker has fixed."""


class Visit:
    """A lead that has been taken up. `recent` has the words that the desk does not know yet."""

    def __init__(
        self, lead: Lead, desk: Desk, index: CorpusIndex, sentence: str, recent: Sequence[WordTable]
    ) -> None:
        self.lead, self.desk, self._index, self._sentence = lead, desk, index, sentence
        self._recent, self.annotation = recent, NO_ANNOTATION
        inflector = desk.guesser.inflector
        self.proposed = lead.entry and WordTable(lead.lemma, inflector.table(lead.entry))
        """The table of the harvest's entry."""
        self._versions = [Version(lead.entry, self.proposed)] if self.proposed else []
        """What has been shown before any answer, and after each."""

    def on(self, desk: Desk) -> "Visit":
        """Return the same word on another desk, whose grammar may spell its entries otherwise."""
        if desk is self.desk:
            return self
        moved = Visit(self.lead._replace(entry=None), desk, self._index, self._sentence, ())
        moved.annotation, moved.proposed = self.annotation, self.proposed
        moved._versions = [Version(None, table) for _, table in self._versions]
        for answer in self.answers:
            moved._dialogue.answer(Answer() if answer.pick else answer)
        return moved

    @cached_property
    def _dialogue(self) -> Dialogue:
        lead = self.lead
        item = Queued(lead.word, str(lead.entry or ""), lead.score or None)
        return self.desk.dialogue(item, may_amend=False)

    @property
    def answers(self) -> list[Answer]:
        """The corrections so far. Without any, no dialogue need be started."""
        return self._dialogue.answers if "_dialogue" in vars(self) else []

    @property
    def shown(self) -> Version:
        """The table as it now stands."""
        if len(self._versions) <= len(self.answers):
            self._versions.append(self._revised() if self.answers else self._first())
        return self._versions[-1]

    def _candidates(self) -> list[Version]:
        turn = self._dialogue.turn
        pairs = zip(turn.candidates, turn.tables(_COMPARED), strict=False)
        return [Version(x.entry, WordTable(x.lemma, tuple(table))) for x, table in pairs]

    def _first(self) -> Version:
        options = [*self._candidates()[:1], *transfers(self.lead.word, self._recent)]
        best = best_version(options, {}, self._index.counts)
        return best if best and not self._is_far_fetched(best.table) else _NOTHING

    def _revised(self) -> Version:
        dialogue, before, attested = self._dialogue, self._versions[-1], self._index.counts
        said, fix, classes = dialogue.said, self.answers[-1].fix, self._candidates()
        if not fix:
            return classes[0] if classes and not said.strays else Version(None, dialogue.table)
        cells = by_cell(fix.passed) | {t: list(x) for t, x in said.cells.items()}
        word = self._anchor()
        best = best_version([*classes, *transfers(word, self._recent)], cells, attested)
        # A class that merely has this one form may leave the word's other forms unexplained.
        if best and self._seen(best.table) + _SLACK >= self._seen(before.table):
            return best
        right = list(said.right)
        if self.proposed and not fix.is_switch and not any(word in own for own in cells.values()):
            right += [x for x in before.table.forms if x.form == word and x.tags not in cells][:1]
        evidence = Evidence(word, False, cells, right, said.wrong, True, examples=self._recent)
        table = predict_table(self.desk.guesser, evidence, self.desk.can_grow)
        old, stand_ins = before.table.forms, {x.form: x.stand_in for x in self.lead.gaps}
        others = [[Form(tags, stand_ins.get(form) or form) for tags, form in old]]
        guesser = self.desk.guesser
        others += (
            list(guesser.inflector.table(x.entry))
            for x in guesser.guess([table.lemma], lemma=True, top=2)
        )
        return Version(None, with_attested(table, old, others, cells, attested))

    def _anchor(self) -> str:
        """Return the word, unless the speaker has taken it out of a cell that analogy put it in.

        It may be outside the core table, and must not be pushed from one cell to the next.
        """
        word = self._dialogue.word
        for (entry, table), fix in zip(self._versions, (x.fix for x in self.answers), strict=True):
            is_ousted = fix and word not in fix.forms and (fix.tags, word) in table.forms
            if is_ousted and not entry and not any(word in own for own in self.given.values()):
                return next((form for own in self.given.values() for form in own), word)
        return word

    def _seen(self, table: WordTable) -> int:
        return len(self._index.counts({form for _, form in table.forms}))

    def _is_far_fetched(self, table: WordTable) -> bool:
        """Some class gives nearly any word. But a common word would show other forms of it too."""
        word, index = self.lead.word, self._index
        is_common = index.counts([word]).get(word, 0) >= _COMMON * index.least
        return len(word) < _SHORTEST or (is_common and self._seen(table) < 2)

    @property
    def given(self) -> dict[str, tuple[str, ...]]:
        """The cells that the speaker has fixed."""
        return self._dialogue.said.cells if self.answers else {}

    def _cells(self) -> list[str]:
        return list(dict.fromkeys([*by_cell(self.shown[1].forms), *self.given]))

    def offer(self, message: str | None) -> Offer:
        """Return the turn."""
        lead, (entry, (lemma, forms)), given = self.lead, self.shown, self.given
        spelt = dict.fromkeys([lead.word, *(form for _, form in forms)])
        counts, missing = self._index.counts(spelt), {gap.form for gap in lead.gaps}
        doubtful = (tags for tags, form in forms if form in missing and tags not in given)
        return Offer(
            lead.word,
            lemma if forms else None,
            entry and str(entry),
            tuple(forms),
            lead.reason,
            message,
            self._sentence,
            {form: round(counts.get(form, 0)) for form in spelt},
            {tags: self.desk.cell_names.name(tags) or tags for tags in self._cells()},
            tuple(dict.fromkeys(doubtful)),
            tuple(given),
        )

    def fix(self, text: str) -> str | None:
        """Take a correction, `CELL FORM`. Return a warning if it has strange tags."""
        return self.desk.fix(self._dialogue, text, (self.shown.table.forms, self._cells()))

    def add_form(self, line: str) -> None:
        """Take another form of the word or, after a minus sign, one that it does not have."""
        if line.isdecimal() or not (answer := self.desk.typed_form(line)):
            raise LexguessError("Answer y, or correct a cell with :fix CELL FORM.")
        self._dialogue.answer(answer)

    def parts(self) -> str:
        """List the likeliest candidates by the forms that tell them apart."""
        if not (turn := self._dialogue.turn).candidates:
            raise LexguessError("No class gives this word.")
        rows = zip(turn.candidates, turn.principal_parts(_LISTED), strict=False)
        lines = (
            f"{n}  {guess.lemma}: {', '.join(dict.fromkeys(form for _, form in forms))}"
            for n, (guess, forms) in enumerate(rows, 1)
        )
        return "\n".join([*lines, "Choose a candidate with :pick N."])

    def pick(self, number: str) -> None:
        """Show the table of one of those candidates."""
        candidates = self._dialogue.turn.candidates[:_LISTED]
        if number not in map(str, range(1, len(candidates) + 1)):
            raise LexguessError(":pick needs the number of a candidate. :parts lists them.")
        self._dialogue.answer(Answer(pick=candidates[int(number) - 1].entry))

    def undo(self) -> None:
        """Take back the last correction."""
        self._dialogue.undo()
        del self._versions[len(self.answers) + 1 :]

    def was_right(self, table: WordTable | None) -> bool | None:
        """Tell whether the harvest had a word's lemma and, in the cells that it has, its forms."""
        if not (self.proposed and table):
            return False if self.proposed else None
        cells = by_cell(table.forms)
        own = {form.lower() for tags, form in self.proposed.forms if tags in cells}
        is_same = self.proposed.lemma.lower() == table.lemma.lower()
        return is_same and own == {form.lower() for _, form in table.forms}
