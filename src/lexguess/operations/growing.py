"""A speaker's sitting: offer the table of the most useful word, take the answer, and go on."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lexguess.faults import LexguessError, Origin, did_you_mean
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.guessing.model_words import WordTable
from lexguess.harvesting.agenda import AUDIT_SHARE, Agenda
from lexguess.harvesting.doubts import Features
from lexguess.harvesting.leads import Lead
from lexguess.harvesting.reports import Harvested
from lexguess.harvesting.shapes import Shape
from lexguess.operations import harvesting
from lexguess.operations.accepting import Accepted
from lexguess.operations.background import Surveyor, View
from lexguess.operations.corpora import load_corpus, seen_by
from lexguess.operations.decisions import Decision, Review
from lexguess.operations.offering import Offer, Visit
from lexguess.operations.saving import Change, saving
from lexguess.operations.sitting_log import Answered, SittingLog, Standing
from lexguess.operations.teaching import Lesson, Taught, teach
from lexguess.operations.templates import NO_PROJECT, is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.reading.frames import Table, is_frame
from lexguess.reading.sentences import Sentences
from lexguess.workers import Meter, unmetered

HARVESTED = "lexc/harvested.lexc"
HELP = """\
  y               the table is right: save it
  :fix CELL FORM  this cell has this form; CELL is its number, its name or its tags
  :fix CELL -     the word lacks this cell
  FORM, -FORM     another form of the word, or one that it does not have
  :parts          list other tables; :pick N shows one
  :uninflected    it is a word, with this one form
  :reject         this is no word: never offer it again
  :skip, ?        leave this word
  :gloss TEXT     keep a meaning with the word; :note TEXT keeps a remark
  :undo           take back the last answer, or the last word
  :quit           stop"""

Ending = Literal["saved", "uninflected", "rejected", "skipped", "quit"]

_ENDINGS: dict[str, Ending] = {
    "y": "saved",
    "yes": "saved",
    ":uninflected": "uninflected",
    ":reject": "rejected",
    ":skip": "skipped",
    "?": "skipped",
    ":quit": "quit",
}
_COMMANDS = [*_ENDINGS, ":fix", ":parts", ":pick", ":gloss", ":note", ":undo", ":table", ":help"]
_HOW_TO_FIX = "Give a right form with :fix CELL FORM, or use :uninflected, :reject or :skip."
_REMEMBERED, _HISTORY_STEP = 20, 10
_LITTLE_GAIN, _NARROW = 0.0005, 0.06
"""More answers gain little if the best would add this share of the entries, and if the interval of
the precision is no wider than this."""


@dataclass(frozen=True, slots=True)
class Result:
    """What became of a word."""

    word: str
    ending: Ending
    entry: str | None = None
    lemma: str | None = None
    taught: Taught | None = None
    """It is given where the word was no ordinary entry of a class that the grammar had."""


@dataclass
class _Done:
    """A word that has ended, with what it takes to undo that."""

    visit: Visit
    answered: Answered
    forms: frozenset[str] = frozenset()
    accepted: Entry | None = None
    change: Change | None = None
    is_decided: bool = False


class Sitting:
    """Call `turn` and `answer` by turns, and `close` at the end. It is for one thread at a time.

    Each word is on the disk when its `answer` returns. Another sitting goes on from there.
    """

    def __init__(
        self,
        workspace: Workspace,
        corpus: Table,
        *,
        encoding: str | None = None,
        meter: Meter = unmetered,
        audit_share: float = AUDIT_SHARE,
    ) -> None:
        if is_stand_in(workspace.layout.root):
            raise LexguessError(NO_PROJECT)
        self._workspace, self._audit_share = workspace, audit_share
        self._log, self._review = SittingLog(workspace.layout), Review(workspace.layout)
        self._index = load_corpus(workspace, corpus, encoding=encoding, meter=meter).index
        self.source = "a DataFrame" if is_frame(corpus) else os.fspath(corpus)
        self._sentences = Sentences(self.source, encoding)
        self._visits: list[Visit] = []
        self._done: list[_Done] = []
        self._message: str | None = None
        self._recent: list[tuple[Answered, Shape | None]] = []
        self._settled = {word.word.lower() for word in self._log.words}
        self._saved_entries: set[str] = set()
        self._surveyor = Surveyor(workspace, self._index)
        try:
            self._adopt(self._surveyor.first(*self._moment(), self._log.calibration(), meter))
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Sitting":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End the work in the background."""
        self._surveyor.close()

    def turn(self) -> Offer | None:
        """Return the open word's table, or else the next word's. None means that none is left."""
        while not self._visits:
            if not (lead := self._next_lead()):
                return None
            with suppress(LexguessError):  # A word past the limits of a lookup is passed over.
                visit = Visit(
                    lead, self._view.desk, self._index, self._sentences.with_word(lead.word)
                )
                visit.offer(None)
                self._visits.append(visit)
        return self._visits[-1].offer(self._message)

    def answer(self, line: str) -> Result | None:
        """Take an answer to the `turn`, as `HELP` lists them. A word that ends has a result.

        What is wrong with an answer is the `message` of the next turn.
        """
        if not self._visits and not self.turn():
            raise LexguessError("No word is left to answer about.")
        visit, line, self._message = self._visits[-1], line.strip(), None
        try:
            if ending := _ENDINGS.get(line.lower()):
                return self._end(visit, ending)
            self._message = self._obey(visit, line)
        except LexguessError as error:
            self._message = str(error)
        return None

    def standing(self) -> Standing:
        """Return what a harvest would now give, by the last survey and all the audits."""
        found, calibration = self._view.survey, self._log.calibration()
        is_accepted = calibration.scores(found.scores, found.features) >= harvesting.MIN_SCORE
        is_accepted &= np.array([x not in self._saved_entries for x in found.entries], dtype=bool)
        entries, precision = round(int(is_accepted.sum()) * found.scale), (None, None, None)
        if entries:
            own = calibration.precision(found.scores[is_accepted], found.features[is_accepted])
            precision = round(own.mean, 4), round(own.low, 4), round(own.high, 4)  # type: ignore[assignment]
        is_narrow = not entries or own.high - own.low <= _NARROW
        advice = ""
        if is_narrow and self._agenda.best_gain <= _LITTLE_GAIN * entries:
            advice = "More answers would gain little."
        words, audited = len(self._log.words), len(self._log.audits)
        coverage = round(found.coverage, 4)
        return Standing(words, entries, *precision, coverage, audited, found.scale > 1, advice)

    def history(self) -> list[Standing]:
        """Return where the project has stood, in this sitting and the earlier ones."""
        now = self.standing()
        return [*(then for then in self._log.history if then.words < now.words), now]

    def take_harvest(self, meter: Meter = unmetered) -> list[Harvested]:
        """Harvest the whole corpus, and add the entries to `lexc/harvested.lexc`."""
        workspace = self._workspace.refresh()
        found = harvesting.harvest(workspace, seen_by(workspace, self._index), meter=meter)
        harvesting.save_harvest(workspace, found, self.source, workspace.layout.root / HARVESTED)
        self._surveyor.changed(is_stale=True, is_sound=True)
        self._adopt(self._surveyor.first(*self._moment(), self._log.calibration(), meter))
        return found

    def hold(self, speaker: Callable[[Offer], str | None]) -> None:
        """Give each turn to a function, until it answers None or `:quit`, or no word is left."""
        while offer := self.turn():
            line = speaker(offer)
            if (
                result := self.answer(":quit" if line is None else line)
            ) and result.ending == "quit":
                return

    def _moment(self) -> tuple[int, int]:
        return len(self._log.words), self._log.lessons

    def _adopt(self, view: View) -> None:
        self._view, words = view, self._log.words
        self._surveyor.keep(view)
        asked = ((x.kind, x.group, x.taught) for x in words[: view.snapshot.words])
        self._agenda = Agenda(view.survey.leads, view.survey.audits, self._index, asked)
        later = set(map(id, words[view.snapshot.words :]))
        self._recent = [(word, shape) for word, shape in self._recent if id(word) in later]
        for word, shape in self._recent:
            self._agenda.note(word.kind, word.group, shape)
        self._log.add(standing=self.standing())

    def _next_lead(self) -> Lead | None:
        surveyor = self._surveyor
        surveyor.notice_edits()
        if view := surveyor.finished(waits=False):
            self._adopt(view)
        while True:
            is_stale = self._view.snapshot.is_stale
            if is_stale or self._view.survey.scale > 1:
                surveyor.start(*self._moment(), self._log.calibration(), whole=not is_stale)
            if lead := self._agenda.next(self._is_open, self._audit_share):
                return lead
            if not (view := surveyor.finished(waits=True)):
                return None
            self._adopt(view)

    def _is_open(self, lead: Lead) -> bool:
        decisions = self._review.decisions()
        if lead.word in decisions or lead.word.lower() in self._settled:
            return False
        return not (lead.entry and any(x.entry == str(lead.entry) for x in decisions.values()))

    def _obey(self, visit: Visit, line: str) -> str | None:
        name, text = (*line.split(maxsplit=1), "", "")[:2]
        name = name.lower()
        if name in ("n", "no") and not text:
            return _HOW_TO_FIX
        if not line.startswith(":"):
            visit.add_form(line)
        elif name == ":fix":
            return visit.fix(text)
        elif name in (":gloss", ":note"):
            visit.annotation = visit.annotation._replace(**{name[1:]: text})
        elif name == ":undo" and visit.answers:
            visit.undo()
        elif name == ":undo":
            return self._reopen()
        elif name == ":parts":
            return visit.parts()
        elif name == ":pick":
            visit.pick(text)
        elif name == ":help":
            return HELP
        elif name != ":table":
            hint = did_you_mean(name[:20], _COMMANDS) or " :help lists them."
            raise LexguessError(f"That is no command.{hint}")
        return None

    def _end(self, visit: Visit, ending: Ending) -> Result:
        lead, (entry, table) = visit.lead, visit.shown
        if ending == "uninflected":
            form = Form(visit.desk.cell_names.uninflected, lead.word)
            entry, table = None, WordTable(lead.word, (form,))
        elif ending == "saved" and not table.forms:
            raise LexguessError(f"There is no table to save. {_HOW_TO_FIX}")
        done, result = _Done(visit, Answered(lead.word)), Result(lead.word, ending)
        if ending in ("saved", "uninflected"):
            result = self._save(done, entry, table, ending)
        else:
            done.is_decided = self._leave(visit, ending)
        self._visits.pop()
        if ending != "quit":
            self._note(done, result, table)
        return result

    def _save(self, done: _Done, entry: Entry | None, table: WordTable, ending: Ending) -> Result:
        visit, view = done.visit, self._view
        self._surveyor.notice_edits()
        is_sound, replaces = view.snapshot.is_sound, visit.lead.kind == "exception"
        if entry and is_sound and self._gives(entry, table) and not (replaces and visit.answers):
            if view.accepted.add([Lexeme(entry, table.lemma, Origin())], {entry: visit.annotation}):
                done.accepted = entry
            if done.accepted or not any(visit.annotation):
                return Result(visit.lead.word, ending, str(entry), table.lemma)
        guesser = view.desk.guesser if is_sound else self._workspace.refresh().guesser
        lesson = Lesson(table, visit.annotation, is_uninflected=ending == "uninflected")
        (taught,), done.change = teach(self._workspace, guesser, [lesson], homonym=not replaces)
        is_lesson = self._workspace.layout.is_learned and ending == "saved"
        self._surveyor.changed(is_stale=is_lesson, is_sound=not taught.replaced)
        return Result(visit.lead.word, ending, taught.entry, table.lemma, taught)

    def _gives(self, entry: Entry, table: WordTable) -> bool:
        """A word that is still open may have been offered by an earlier view."""
        with suppress(LexguessError, KeyError):
            return self._view.desk.guesser.inflector.table(entry) == table.forms
        return False

    def _leave(self, visit: Visit, ending: Ending) -> bool:
        """Note a word that gets no entry, with what has been typed. Tell whether that was done."""
        typed = [f"{tags} {', '.join(forms) or '-'}" for tags, forms in visit.given.items()]
        notes = visit.annotation._asdict() | {"forms": "; ".join(typed)}
        notes = {name: text for name, text in notes.items() if text}
        if ending == "quit" and not notes:
            return False
        lead, is_rejected = visit.lead, ending == "rejected"
        verdict: Literal["rejected", "skipped"] = "rejected" if is_rejected else "skipped"
        self._review.decide([Decision(lead.word, verdict, str(lead.entry or ""), notes=notes)])
        return True

    def _note(self, done: _Done, result: Result, table: WordTable) -> None:
        visit, lead = done.visit, done.visit.lead
        is_lesson = result.ending == "saved" and not visit.shown[0]
        right = (
            None if result.ending == "skipped" else visit.was_right(table if result.entry else None)
        )
        features = (
            zip(Features._fields, lead.features, strict=False) if lead.kind == "audit" else ()
        )
        done.answered = Answered(
            lead.word,
            lead.kind,
            lead.group,
            result.lemma or "",
            len(visit.answers),
            is_lesson,
            right,
            round(lead.score, 5),
            {name: round(value, 2) for name, value in features if round(value, 2)},
            self._view.snapshot.lessons,
        )
        self._log.add(done.answered)
        forms = {lead.word, *(form for _, form in table.forms if result.entry)}
        done.forms = frozenset(map(str.lower, forms)) - self._settled
        self._settled |= done.forms
        self._saved_entries.add(str(lead.entry))
        shape = Shape.of(*table) if is_lesson else None
        self._recent.append((done.answered, shape))
        self._agenda.note(lead.kind, lead.group, shape)
        self._done = [*self._done[-_REMEMBERED:], done]
        if len(self._log.words) % _HISTORY_STEP == 0:
            self._log.add(standing=self.standing())

    def _reopen(self) -> str:
        """Take back the ending of the last word."""
        if not self._done:
            raise LexguessError("There is no answer to undo.")
        done = self._done[-1]
        if done.change:
            try:
                with saving(self._workspace.layout):
                    done.change.reverse().commit()
            except LexguessError:
                message = "The project has changed since. `lexguess remove` takes the word out."
                raise LexguessError(message) from None
            self._surveyor.changed(is_stale=True, is_sound=False)
        if done.accepted:
            Accepted(self._workspace.refresh()).remove(done.accepted)
        if done.is_decided:
            self._review.decide(forget=[done.answered.word])
        self._log.forget(done.answered)
        self._settled -= done.forms
        self._saved_entries.discard(str(done.visit.lead.entry))
        self._visits.append(self._done.pop().visit)
        return f'Took "{done.answered.word}" back.'
