"""The way of `ask` from word to word: saving each, and taking the last ones back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lexguess.cli.conversation import Conversation, Ending
from lexguess.cli.lexicon import outcome
from lexguess.cli.output import counted, first_few, note
from lexguess.cli.turns import Screen
from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.guessing.model_words import WordTable
from lexguess.lexc.comments import glossed
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import Desk, undecided
from lexguess.operations.decisions import DECISIONS, Decision, Verdict
from lexguess.operations.saving import Change
from lexguess.operations.teaching import Lesson
from lexguess.reading.annotations import NO_ANNOTATION, Annotation
from lexguess.reading.queues import Queued

_UNDO = Queued(":undo")
_REMEMBERED = 20
_ANALYSES_SHOWN = 3


@dataclass
class _Visit:
    """A word that has been taken up, with what it takes to undo its ending."""

    item: Queued
    remark: str
    dialogue: Dialogue
    annotation: Annotation = NO_ANNOTATION
    """What the speaker has typed. The list's own gloss and note are the item's."""
    saved: Guess | None = None
    taught: Change | None = None
    is_decided: bool = False


@dataclass
class Walk:
    """One run's way from word to word."""

    desk: Desk
    conversation: Conversation
    screen: Screen
    lemma: bool
    tags: frozenset[str]
    saves: bool
    notes_skips: bool
    has_refused: bool = False
    _done: list[_Visit] = field(default_factory=list)

    def queued(self, items: Sequence[Queued], again: bool) -> Iterator[tuple[Queued, str]]:
        """Yield the words that still need an entry when their turn comes, each with its place."""
        desk = self.desk
        if self.saves and (added := desk.take_marks(items)):
            note(f"Saved {counted(len(added), 'marked entry', 'marked entries')} to {ACCEPTED}.")
        unmarked = [i for i in items if i.accept is None or (i.accept and not i.entry)]
        waiting = set(undecided(unmarked, desk.review.decisions(), again))
        covered = 0
        for number, item in enumerate(items, 1):
            if item not in waiting:
                continue
            if desk.covers(item, self.lemma, self.tags):
                covered += 1
            else:
                evidence = f"  seen as {item.forms}" if item.forms else ""
                meaning = glossed(item.pos, item.gloss).strip()
                yield item, f"{number:,} of {len(items):,}  {meaning}".rstrip() + evidence
        decided = map(desk.review.decisions().get, {item.word for item in unmarked})
        skipped = sum(decision.verdict == "skipped" for decision in decided if decision)
        summary = "The queue is done." if items else "The queue has no words."
        if covered:
            summary += f" Passed over {counted(covered, 'word')} that the lexicon has."
        if skipped:
            summary += f" --again offers {counted(skipped, 'skipped word')}."
        note(summary)

    def through(self, items: Iterator[tuple[Queued, str]]) -> None:
        """Settle one word after another, until they or the answers end."""
        for item, remark in items:
            if item == _UNDO:
                agenda = self._reopen() if self._done else []
            else:
                agenda = self._start(item, remark)
            while agenda:
                visit = agenda[-1]
                self.screen.begin(visit.dialogue.word, visit.remark)
                ending = self._hold(visit)
                if ending == "back":
                    agenda += self._reopen()
                    continue
                if not self._finish(visit, ending):
                    continue
                agenda.pop()
                if ending in ("quit", "end"):
                    return

    def _start(self, item: Queued, remark: str) -> list[_Visit]:
        try:
            dialogue = self.desk.dialogue(item, self.lemma, self.tags, not self.notes_skips)
        except LexguessError as error:
            self.has_refused = True
            self.screen.refuse(item.word, str(error))
            return []
        return [_Visit(item, remark, dialogue)]

    def _hold(self, visit: _Visit) -> Ending:
        dialogue, known = visit.dialogue, None
        if not dialogue.answers and (analyses := self.desk.listed_as(dialogue.word)):
            known = f"It is in the lexicon already, as {first_few(analyses, _ANALYSES_SHOWN)}."
            dialogue.reopen()
        self.conversation.annotation = visit.annotation
        ending = self.conversation.hold(dialogue, bool(self._done), known)
        visit.annotation = self.conversation.annotation
        return ending

    def _finish(self, visit: _Visit, ending: Ending) -> bool:
        """Save what became of a word. False means that this failed, and the word stays open."""
        dialogue, was_known = visit.dialogue, False
        result = dialogue.last_candidate if ending == "end" else dialogue.result
        if ending in ("confirmed", "uninflected") or (result and dialogue.turn.amendments):
            try:
                result, remark = self._teach(visit, ending == "uninflected")
            except LexguessError as error:
                note(str(error))
                dialogue.reopen()
                return ending == "end"
        elif result:
            was_known = self.desk.current([result])[0].known
            remark = self._accept(visit, result, was_known)
        else:
            remark = self._leave(visit, ending)
        if result and self.saves and dialogue.word in self.desk.review.decisions():
            self.desk.review.decide(forget=[dialogue.word])
        self.screen.end(visit.item.word, result, remark, was_known)
        self._done = [*self._done[-_REMEMBERED:], visit]
        return True

    def _said(self, visit: _Visit) -> Annotation:
        """Return the word's gloss and note: the speaker's, an earlier sitting's, or the list's."""
        earlier = self.desk.review.decisions().get(visit.dialogue.word)
        kept = earlier.annotation if earlier else NO_ANNOTATION
        return visit.annotation.over(kept).over(visit.item.annotation)

    def _accept(self, visit: _Visit, result: Guess, is_known: bool) -> str:
        if self.saves and self.desk.accept(result, self._said(visit)):
            visit.saved = result
            return f"Saved to {ACCEPTED}."
        if self.saves and any(visit.annotation):
            self.desk.annotate(result, visit.annotation)
        return "It is in the lexicon already." if is_known else "Not saved."

    def _teach(self, visit: _Visit, is_uninflected: bool) -> tuple[Guess, str]:
        word, cell = visit.dialogue.word, self.desk.cell_names.uninflected
        table = WordTable(word, (Form(cell, word),)) if is_uninflected else visit.dialogue.table
        lesson = Lesson(table, self._said(visit), is_uninflected=is_uninflected)
        if self.saves:
            taught, visit.taught = self.desk.teach(lesson)
            entry, remark = Entry.parse(taught.entry), outcome(taught)
            remark = f"Saved, with {remark}." if remark else "Saved."
        else:
            entry, remark = self.desk.nearest_entry(lesson), "The nearest entry. Not saved."
        return Guess(entry, table.lemma, 1.0, False), remark

    def _leave(self, visit: _Visit, ending: Ending) -> str:
        said = visit.dialogue.said
        typed = [f"{tags} {', '.join(forms) or '-'}" for tags, forms in said.cells.items()]
        typed += (form for tags, form in said.right if not tags and visit.dialogue.is_corrected)
        typed += said.strays
        has_work = bool(typed) or any(visit.annotation)
        if self.saves and (
            ending == "rejected" or has_work or (ending == "skipped" and self.notes_skips)
        ):
            notes = self._said(visit)._asdict() | {"forms": "; ".join(typed)} if has_work else {}
            verdict: Verdict = "rejected" if ending == "rejected" else "skipped"
            kept = {name: text for name, text in notes.items() if text}
            self.desk.review.decide(
                [Decision(visit.dialogue.word, verdict, visit.item.entry, notes=kept)]
            )
            visit.is_decided = True
            if ending == "rejected":
                return "Rejected: no queue will offer it again."
        if not (visit.dialogue.turn.candidates or visit.dialogue.answers or has_work):
            return visit.dialogue.dead_end()
        return "Left without an entry." + f" What you typed is in {DECISIONS}." * (
            has_work and self.saves
        )

    def _reopen(self) -> list[_Visit]:
        """Take back the ending of the last word."""
        visit = self._done[-1]
        if visit.taught:
            try:
                self.desk.take_back(visit.taught)
            except LexguessError:
                note("The project has changed since. `lexguess remove` takes the word out.")
                return []
            note(f'Took "{visit.dialogue.word}" back.')
        if visit.saved and self.desk.accepted.remove(visit.saved.entry):
            label = self.desk.grammar.entry_label(visit.saved.entry)
            note(f'Took "{label}" out of {ACCEPTED}.')
        if visit.is_decided:
            self.desk.review.decide(forget=[visit.dialogue.word])
        self._done.pop()
        visit.dialogue.reopen()
        return [_Visit(visit.item, visit.remark, visit.dialogue, visit.annotation)]
