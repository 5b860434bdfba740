"""Save what became of a word in a sitting, and take that back."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.guessing.model_words import WordTable
from lexguess.operations.background import Surveyor, View
from lexguess.operations.decisions import Decision, Review, Verdict
from lexguess.operations.offering import Visit
from lexguess.operations.removing import remove
from lexguess.operations.saving import Change, saving
from lexguess.operations.teaching import Lesson, Taught, teach
from lexguess.operations.workspace import Workspace

Ending = Literal["saved", "uninflected", "rejected", "skipped", "quit"]


@dataclass(frozen=True, slots=True)
class Result:
    """What became of a word."""

    word: str
    ending: Ending
    entry: str | None = None
    lemma: str | None = None
    taught: Taught | None = None
    """It is given where the word went through `teach`, and not straight to the accepted ones."""


@dataclass(frozen=True)
class Receipt:
    """A result, with what it takes to undo it."""

    result: Result
    table: WordTable | None = None
    is_new: bool = False
    change: Change | None = None


class Clerk:
    """Writes to the project, and tells the surveyor."""

    def __init__(self, workspace: Workspace, surveyor: Surveyor) -> None:
        self._workspace, self._surveyor = workspace, surveyor
        self.review = Review(workspace.layout)

    def save(self, visit: Visit, view: View, ending: Ending) -> Receipt:
        """Save the table that is shown, or the word alone if it is uninflected."""
        lead, (entry, table) = visit.lead, visit.shown
        if ending == "uninflected":
            form = Form(visit.desk.cell_names.uninflected, lead.word)
            entry, table = None, WordTable(lead.word, (form,))
        lesson = Lesson(table, visit.annotation, is_uninflected=ending == "uninflected")
        self._surveyor.notice_edits()
        is_sound, replaces = view.snapshot.is_sound, lead.kind == "exception"
        # A learned grammar learns from all words but those that the harvest had right anyway.
        is_lesson = self._workspace.layout.is_learned and ending == "saved"
        is_lesson &= bool(visit.answers) or lead.kind not in ("audit", "exception")
        is_plain = is_sound and not (is_lesson or replaces)
        new = [Lexeme(entry, table.lemma, Origin())] if entry and is_plain else []
        if entry and new and view.accepted.add(new, {entry: visit.annotation}):
            self._surveyor.added(lesson, bears_on_others=False)
            return Receipt(Result(lead.word, ending, str(entry), table.lemma), table, True)
        guesser = view.desk.guesser if is_sound else self._workspace.refresh().guesser
        (taught,), change = teach(self._workspace, guesser, [lesson], homonym=not replaces)
        if replaces and change.new and self._workspace.layout.is_learned:
            self._surveyor.changed()
        else:
            self._surveyor.added(lesson, is_lesson)
        result = Result(lead.word, ending, taught.entry, table.lemma, taught)
        return Receipt(result, table, bool(change.new) and not replaces, change)

    def leave(self, visit: Visit, ending: Ending) -> Receipt:
        """Note a word that gets no entry, with what has been typed."""
        typed = [f"{tags} {', '.join(forms) or '-'}" for tags, forms in visit.given.items()]
        notes = visit.annotation._asdict() | {"forms": "; ".join(typed)}
        notes, lead = {name: text for name, text in notes.items() if text}, visit.lead
        if notes or ending != "quit":
            verdict: Verdict = "rejected" if ending == "rejected" else "skipped"
            self.review.decide([Decision(lead.word, verdict, str(lead.entry or ""), notes=notes)])
        return Receipt(Result(lead.word, ending))

    def take_back(self, receipt: Receipt) -> None:
        """Undo `save` or `leave`."""
        if not receipt.table:
            self.review.decide(forget=[receipt.result.word])
            return
        if not self._reverse(receipt.change):
            if not (entry := receipt.is_new and self._entry_of(receipt.table)):
                raise LexguessError(
                    "The project has changed since. `lexguess teach` mends the word."
                )
            remove(self._workspace, [str(entry)])
        self._surveyor.changed()

    def _reverse(self, change: Change | None) -> bool:
        with suppress(LexguessError), saving(self._workspace.layout):
            if change:
                change.reverse().commit()
                return True
        return False

    def _entry_of(self, word: WordTable) -> Entry | None:
        """Find a word by its table, since learning again may have spelt its entry anew."""
        grammar = self._workspace.refresh().grammar
        entries = (lexeme.entry for lexeme in grammar.lexemes.with_lemma(word.lemma))
        return next((x for x in entries if {*grammar.inflector.table(x)} == {*word.forms}), None)
