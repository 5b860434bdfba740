"""Fill a word's open cells by analogy with the lexicon's words, as `complete` does."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Form
from lexguess.grammar.exceptions import Cells
from lexguess.guessing.model_words import WordTable
from lexguess.reading.inflection_tables import InflectionTable

_LEAST_CONFIDENCE = 0.25
"""Below this, analogy gives way to the nearest class. It is chosen, not fitted."""
_ECHO = "+AGAIN"


@dataclass(frozen=True)
class Analogy:
    """A word's cells, with the examples that they are predicted from."""

    lemma: str
    citation: str
    """The cell that holds the lemma, if any."""
    cells: Sequence[str]
    models: Sequence[WordTable]
    wrong: Collection[Form]
    newest: str
    """The cell that was corrected last, if any."""
    passed: Cells
    """The cells above that one, as they stood."""

    def table(self, known: Cells, nearest: Cells) -> dict[str, list[str]]:
        """Return the table, with the `nearest` class's forms where analogy is unsure.

        People mostly mend the first fault that they see. So a cell above the newest correction
        changes only if both analogy and the nearest class's corrected table change it alike.
        """
        table = self._completed(known, nearest)
        kept = {
            tags: list(forms)
            for tags, forms in self.passed.items()
            if tags in self.cells and tags not in known
            if not any(self._is_denied(Form(tags, form)) for form in forms)
            if table.get(tags) == forms or table.get(tags) != nearest.get(tags)
        }
        return self._completed(kept | dict(known), nearest) | kept if kept else table

    def _completed(self, known: Cells, nearest: Cells) -> dict[str, list[str]]:
        from lexguess.paradigms.completion import complete_tables

        table = {tags: list(forms) for tags, forms in nearest.items()}
        forms = [Form(tags, form) for tags in self.cells for form in known.get(tags, [""])]
        if not self.models or all(form for _, form in forms):
            return table
        own, *examples = map(self._example, [WordTable(self.lemma, tuple(forms)), *self.models])
        (done,) = complete_tables([own], examples)
        for tags, form in done.table.cells:
            others = [f for f in nearest.get(tags, ()) if not self._is_denied(Form(tags, f))]
            is_sure = done.confidence.get(tags, 0) >= _LEAST_CONFIDENCE
            may_oust = is_sure and not self._is_denied(Form(tags, form))
            if form and tags in self.cells and form not in others and (may_oust or not others):
                table[tags] = [form]
        return table

    def _example(self, word: WordTable) -> InflectionTable:
        """Where the given cells disagree on the stem, the most win. The newest one votes twice.

        The lemma gets no vote beside that of its cell.
        """
        if not (self.citation and self.newest):
            return InflectionTable(word.lemma, word.forms)
        echo = (Form(tags + _ECHO, form) for tags, form in word.forms if tags == self.newest)
        return InflectionTable("", (*word.forms, *echo))

    def _is_denied(self, form: Form) -> bool:
        return form in self.wrong or Form("", form.form) in self.wrong
