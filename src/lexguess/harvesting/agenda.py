"""Choose the next word: the lead that is expected to gain most or, now and then, an audit.

A survey grows stale with each lesson. So a lead is put off while a table that has been taught since
would explain it better, and a group that has been asked about in vain is worth less each time.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from lexguess.guessing.model_words import WordTable
from lexguess.guessing.revising import transfers
from lexguess.harvesting.leads import Lead
from lexguess.reading.corpus_index import CorpusIndex

# These are chosen, not fitted.
AUDIT_SHARE = 0.5
_IN_VAIN, _SERVED, _TAUGHT_BEFORE = 0.15, 0.03, 0.7
"""What is left of a group's gain after a word that taught nothing, or after a lesson. Once a later
survey has seen the lesson, the group is what that has left."""
_FEWEST_FORMS, _KIN_ENDING = 3, 2


class Agenda:
    """The leads of one survey. `asked` has the kind, the group and the use of each earlier word."""

    def __init__(
        self,
        leads: Sequence[Lead],
        audits: Sequence[Lead],
        index: CorpusIndex,
        asked: Iterable[tuple[str, str, bool]],
    ) -> None:
        self._leads, self._audits, self._index = list(leads), list(audits), index
        self._left: dict[str, float] = {}
        self._tried, self._useful = Counter[str](), Counter[str]()
        self._lessons: list[WordTable] = []
        for kind, group, was_useful in asked:
            self._count(kind, group, was_useful, _TAUGHT_BEFORE)

    def _count(self, kind: str, group: str, was_useful: bool, left: float) -> None:
        self._tried[kind] += 1
        self._useful[kind] += was_useful
        self._left[group] = self._left.get(group, 1.0) * (left if was_useful else _IN_VAIN)

    def note(self, kind: str, group: str, lesson: WordTable | None) -> None:
        """Take in a word that the survey has not seen, with its table if no class gave that."""
        self._count(kind, group, lesson is not None, _SERVED)
        self._lessons += filter(None, [lesson])
        if lesson and kind == "unexplained":
            ends = tuple(form[-_KIN_ENDING:] for _, form in lesson.forms)
            for kin in {x.group for x in self._leads if x.kind == kind and x.word.endswith(ends)}:
                self._left[kin] = self._left.get(kin, 1.0) * _IN_VAIN

    def gain(self, lead: Lead) -> float:
        """Return about how many entries an answer would bring."""
        is_certain = lead.kind in ("common", "exception")
        rate = 1 if is_certain else (self._useful[lead.kind] + 1) / (self._tried[lead.kind] + 2)
        return lead.gain * rate * self._left.get(lead.group, 1.0)

    @property
    def best_gain(self) -> float:
        """That of the best lead that is left."""
        return max(map(self.gain, self._leads), default=0.0)

    def next(self, is_open: Callable[[Lead], bool], audit_share: float) -> Lead | None:
        """Take the next lead that `is_open`. None means that only a new survey can give one."""
        is_due = self._tried["audit"] + 1 <= audit_share * (self._tried.total() + 1)
        chosen = () if audit_share >= 1 else (self._chosen,)
        for source in (self._drawn, *chosen) if is_due else (*chosen, self._drawn):
            if lead := source(is_open):
                return lead
        return None

    def _drawn(self, is_open: Callable[[Lead], bool]) -> Lead | None:
        while self._audits:
            if is_open(lead := self._audits.pop()) and not self._is_outdated(lead):
                return lead
        return None

    def _chosen(self, is_open: Callable[[Lead], bool]) -> Lead | None:
        while self._leads:
            self._leads.remove(lead := max(self._leads, key=self.gain))
            if not is_open(lead):
                continue
            if not self._is_outdated(lead):
                return lead
            self._left[lead.group] = self._left.get(lead.group, 1.0) * _IN_VAIN
        return None

    def _is_outdated(self, lead: Lead) -> bool:
        """Tell whether a lesson's endings give the word, and more of the corpus than its entry."""
        tables = [{form for _, form in x.table.forms} for x in transfers(lead.word, self._lessons)]
        counts = self._index.counts({form for table in tables for form in table})
        least = max(lead.seen + 1, _FEWEST_FORMS)
        return any(len(table & counts.keys()) >= least for table in tables)
