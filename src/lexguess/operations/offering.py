"""One word of a sitting: the table that is offered for it, and the speaker's corrections."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form, by_cell
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.guessing.model_words import WordTable
from lexguess.harvesting.leads import Lead
from lexguess.operations.asking import Desk
from lexguess.reading.annotations import NO_ANNOTATION
from lexguess.reading.corpus_index import CorpusIndex
from lexguess.reading.queues import Queued

_LISTED, _SHORTEST, _COMMON = 9, 3, 10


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
    """A lead that has been taken up. The dialogue is only started if the table is not right."""

    def __init__(self, lead: Lead, desk: Desk, index: CorpusIndex, sentence: str) -> None:
        self.lead, self.desk, self._index, self._sentence = lead, desk, index, sentence
        self.annotation = NO_ANNOTATION
        self.proposed = lead.entry and WordTable(
            lead.lemma, desk.guesser.inflector.table(lead.entry)
        )
        """The table of the harvest's entry."""

    @cached_property
    def _dialogue(self) -> Dialogue:
        lead = self.lead
        item = Queued(lead.word, str(lead.entry or ""), lead.score or None)
        return self.desk.dialogue(item, may_amend=False)

    @property
    def answers(self) -> list[Answer]:
        """The corrections so far."""
        return self._dialogue.answers if "_dialogue" in vars(self) else []

    @property
    def shown(self) -> tuple[Entry | None, WordTable]:
        """The table as it now stands, with the entry that gives it if there is one."""
        if self.proposed and not self.answers:
            return self.lead.entry, self.proposed
        dialogue = self._dialogue
        if dialogue.turn.candidates and not dialogue.said.strays:
            best = dialogue.turn.candidates[0]
            if not self.answers and self._is_far_fetched(best):
                return None, WordTable("", ())
            return best.entry, WordTable(best.lemma, tuple(dialogue.turn.tables(1)[0]))
        return None, dialogue.table if self.answers else WordTable("", ())

    def _is_far_fetched(self, guess: Guess) -> bool:
        """Some class gives nearly any word. But a common word would show other forms of it too."""
        word, index = self.lead.word, self._index
        is_common = index.counts([word]).get(word, 0) >= _COMMON * index.least
        return len(word) < _SHORTEST or (is_common and len(guess.attested) < 2)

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
        return self.desk.fix(self._dialogue, text, (self.shown[1].forms, self._cells()))

    def add_form(self, line: str) -> None:
        """Take another form of the word or, after a minus sign, one that it does not have."""
        is_wrong = line.startswith(("-", "\u2212", "\u2013"))
        form = (Form("", self.desk.spelt(line[1:] if is_wrong or line[:1] == "+" else line)),)
        if not form[0].form or line.isdecimal():
            raise LexguessError("Answer y, or correct a cell with :fix CELL FORM.")
        self._dialogue.answer(Answer(wrong=form) if is_wrong else Answer(form))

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

    def was_right(self, table: WordTable | None) -> bool | None:
        """Tell whether the harvest had a word's lemma and, in the cells that it has, its forms."""
        if not (self.proposed and table):
            return False if self.proposed else None
        cells = by_cell(table.forms)
        own = {form.lower() for tags, form in self.proposed.forms if tags in cells}
        is_same = self.proposed.lemma.lower() == table.lemma.lower()
        return is_same and own == {form.lower() for _, form in table.forms}
