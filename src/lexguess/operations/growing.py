"""A speaker's sitting: offer the table of the most useful word, take the answer, and go on."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lexguess.faults import LexguessError, did_you_mean
from lexguess.guessing.model_words import WordTable
from lexguess.harvesting.agenda import AUDIT_SHARE, Agenda
from lexguess.harvesting.doubts import Features
from lexguess.harvesting.leads import Lead
from lexguess.harvesting.reports import Harvested
from lexguess.operations import harvesting
from lexguess.operations.background import Surveyor, View
from lexguess.operations.confirming import Clerk, Ending, Receipt, Result
from lexguess.operations.corpora import load_corpus, seen_by
from lexguess.operations.offering import Offer, Visit
from lexguess.operations.sitting_log import Answered, SittingLog, Standing
from lexguess.operations.templates import NO_PROJECT, is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.reading.frames import Table, is_frame
from lexguess.reading.sentences import Sentences
from lexguess.workers import Meter, unmetered

__all__ = ["HARVESTED", "HELP", "Result", "Sitting"]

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
_BEHIND, _PATIENCE = 6, 1.0
"""Where answers come so fast that the survey lacks so many lessons, the next word may take so many
seconds in all. A stale survey would waste more of the speaker's time than that."""
_LITTLE_GAIN, _NARROW = 0.0005, 0.06
"""More answers gain little if the best would add this share of the entries, and if the interval of
the precision is no wider than this."""


class _Done(NamedTuple):
    """A word that has ended, with the forms that it has settled."""

    visit: Visit
    receipt: Receipt
    answered: Answered
    forms: frozenset[str]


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
        self._log = SittingLog(workspace.layout)
        self._index = load_corpus(workspace, corpus, encoding=encoding, meter=meter).index
        self.source = "a DataFrame" if is_frame(corpus) else os.fspath(corpus)
        self._sentences = Sentences(self.source, encoding)
        self._visits: list[Visit] = []
        self._done: list[_Done] = []
        self._message: str | None = None
        self._due = 0.0
        self._recent: list[tuple[Answered, WordTable | None]] = []
        self._settled = {word.word.lower() for word in self._log.words if word.kind == "exception"}
        self._ended_entries: set[str] = set()
        self._surveyor = Surveyor(workspace, self._index, self._log)
        self._clerk = Clerk(workspace, self._surveyor)
        try:
            self._adopt(self._surveyor.now(meter))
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
            recent = [table for _, table in self._recent if table]
            with suppress(LexguessError):  # A word past the limits of a lookup is passed over.
                visit = Visit(
                    lead, self._view.desk, self._index, self._sentences.with_word(lead.word), recent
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
        self._due = time.monotonic() + _PATIENCE
        try:
            if ending := _ENDINGS.get(line.lower()):
                return self._end(visit, ending)
            self._message = self._obey(visit, line)
            _ = self._visits[-1].shown
        except LexguessError as error:
            self._message = str(error)
        return None

    def standing(self) -> Standing:
        """Return what a harvest would now give, by the last survey and all the audits."""
        found, calibration = self._view.survey, self._log.calibration()
        least = harvesting.usual_min_score(self._workspace)
        is_accepted = calibration.scores(found.scores, found.features) >= least
        # A word that has been answered stands for itself alone, and no longer for the unsampled.
        unsampled = round(int(is_accepted.sum()) * (found.scale - 1))
        is_accepted &= np.array([x not in self._ended_entries for x in found.entries], dtype=bool)
        entries, precision = int(is_accepted.sum()), (None, None, None)
        if entries:
            entries += unsampled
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
        self._surveyor.changed()
        self._adopt(self._surveyor.now(meter))
        return found

    def hold(self, speaker: Callable[[Offer], str | None]) -> None:
        """Give each turn to a function, until it answers None or `:quit`, or no word is left."""
        while offer := self.turn():
            line = speaker(offer)
            if (
                result := self.answer(":quit" if line is None else line)
            ) and result.ending == "quit":
                return

    def _adopt(self, view: View) -> None:
        self._view, words = view, self._log.words
        self._visits = [visit.on(view.desk) for visit in self._visits]
        asked = ((x.kind, x.group, x.taught) for x in words[: view.snapshot.words])
        self._agenda = Agenda(view.survey.leads, view.survey.audits, self._index, asked)
        later = set(map(id, words[view.snapshot.words :]))
        self._recent = [(word, table) for word, table in self._recent if id(word) in later]
        for word, table in self._recent:
            self._agenda.note(word.kind, word.group, table)
        self._log.add(standing=self.standing())

    def _next_lead(self) -> Lead | None:
        surveyor = self._surveyor
        surveyor.notice_edits()
        is_behind = sum(table is not None for _, table in self._recent) >= _BEHIND
        if view := surveyor.finished(max(self._due - time.monotonic(), 0) * is_behind):
            self._adopt(view)
        while True:
            is_stale = self._view.snapshot.is_stale
            if is_stale or self._view.survey.scale > 1:
                surveyor.start(whole=not is_stale)
            if lead := self._agenda.next(self._is_open, self._audit_share):
                return lead
            if not surveyor.is_busy:
                return None
            if view := surveyor.finished(None):
                self._adopt(view)

    def _is_open(self, lead: Lead) -> bool:
        decisions = self._clerk.review.decisions()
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
        if ending == "saved" and not visit.shown[1].forms:
            raise LexguessError(f"There is no table to save. {_HOW_TO_FIX}")
        if ending in ("saved", "uninflected"):
            receipt = self._clerk.save(visit, self._view, ending)
        else:
            receipt = self._clerk.leave(visit, ending)
        self._visits.pop()
        if ending != "quit":
            self._note(visit, receipt)
        return receipt.result

    def _note(self, visit: Visit, receipt: Receipt) -> None:
        lead, result, table = visit.lead, receipt.result, receipt.table
        taught = result.taught if result.ending == "saved" else None
        is_lesson = bool(taught and (taught.new_class or taught.exceptions or not visit.shown[0]))
        features = zip(Features._fields, lead.features, strict=False)
        answered = Answered(
            lead.word,
            lead.kind,
            lead.group,
            result.lemma or "",
            len(visit.answers),
            is_lesson,
            None if result.ending == "skipped" else visit.was_right(table),
            round(lead.score, 5),
            {name: round(x, 2) for name, x in features if lead.kind == "audit" and round(x, 2)},
            self._view.snapshot.lessons,
        )
        self._log.add(answered)
        spelt = {lead.word, *(form for _, form in (table.forms if table else ()))}
        forms = frozenset(map(str.lower, spelt)) - self._settled
        self._settled |= forms
        self._ended_entries.add(str(lead.entry) * (result.ending != "skipped"))
        self._recent.append((answered, table if is_lesson else None))
        self._agenda.note(lead.kind, lead.group, self._recent[-1][1])
        self._done = [*self._done[-_REMEMBERED:], _Done(visit, receipt, answered, forms)]
        if len(self._log.words) % _HISTORY_STEP == 0:
            self._log.add(standing=self.standing())

    def _reopen(self) -> str:
        """Take back the ending of the last word."""
        if not self._done:
            raise LexguessError("There is no answer to undo.")
        self._clerk.take_back(self._done[-1].receipt)
        visit, _, answered, forms = self._done.pop()
        self._log.forget(answered)
        self._recent = [x for x in self._recent if x[0] is not answered]
        self._settled -= forms
        self._ended_entries.discard(str(visit.lead.entry))
        self._visits.append(visit.on(self._view.desk))
        return f'Took "{answered.word}" back.'
