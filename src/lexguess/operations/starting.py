"""A speaker's first tables, laid out in their own words: fill their cells, and write them down."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from lexguess.faults import LexguessError
from lexguess.operations.naming import usual_name
from lexguess.reading.features import part_of_speech
from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.table_cells import LACKING, read_cell
from lexguess.reading.words import clean_word
from lexguess.reading.writing import csv_text

_USUAL = """N PROPN ADJ V ADV PRO DET NUM SG DU PL NOM ACC GEN DAT LOC ABL INS VOC ERG ABS PRT ESS
ALL COM DEF INDF MASC FEM NEUT POS CMPR SPRL NEG PRS PST FUT IMP COND SBJV INF PTCP 1SG 2SG 3SG 1PL
2PL 3PL"""
_FEATURES = {usual_name(f"+{feature}"): feature for feature in _USUAL.split()}
"""A label that is the name of one of UniMorph's features is spelt as that feature."""


@dataclass(frozen=True)
class Part:
    """A part of speech with its words. A cell is named by labels, such as "genitive", "plural"."""

    name: str
    cells: Sequence[Sequence[str]]
    words: Sequence[Sequence[str]]
    """Each has a text for each cell, and then its gloss. The first form is the lemma."""


class Tables:
    """Some parts of speech, with a feature for each of their labels."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self._features: dict[str, str] = {}
        for part in parts:
            if not part.name.strip():
                raise LexguessError("Give each kind of word a name.")
            for label in (part.name, *(label for cell in part.cells for label in cell)):
                if label not in self._features:
                    self._features[label] = self._new_feature(label, label == part.name)
        cells = [cell for part in parts for cell in self._cells(part)]
        if len(set(cells)) < len(cells):
            raise LexguessError("Two cells have the same name. Give each row and column its own.")

    def _new_feature(self, label: str, is_part: bool) -> str:
        spelt = _FEATURES.get(label.lower()) or re.sub(r"[\W_]+", "_", label).strip("_").upper()
        spelt = spelt[:24] or "X"
        # Only a part of speech may look like one.
        spelt += "_" * bool(part_of_speech(spelt) and not is_part)
        names = (f"{spelt}{n if n > 1 else ''}" for n in count(1))
        return next(name for name in names if name not in self._features.values())

    def _cells(self, part: Part) -> list[str]:
        return [";".join(self._features[x] for x in (part.name, *cell)) for cell in part.cells]

    @property
    def tag_names(self) -> dict[str, str]:
        """The label of each tag."""
        return {f"+{feature}": label for label, feature in self._features.items()}

    def _tables(self, part: Part) -> Iterator[InflectionTable]:
        for number, texts in enumerate(part.words, 1):
            try:
                yield _table(self._cells(part), texts)
            except LexguessError as error:
                raise LexguessError(f"{part.name}, word {number}: {error}") from None

    def proposals(self, part: Part) -> list[list[str]]:
        """Return for each word a form in each empty cell that analogy can fill, or else ""."""
        from lexguess.paradigms.completion import complete_tables

        cells, found = self._cells(part), []
        for done in complete_tables(list(self._tables(part))):
            forms = dict(done.table.cells)
            found.append([forms[cell] if cell in done.confidence else "" for cell in cells])
        return found

    def text(self) -> str:
        """Return the words as a CSV file that `learn` reads."""
        rows = []
        for part in self._parts:
            for table, texts in zip(self._tables(part), part.words, strict=True):
                own = [(cell, form) for cell, form in table.cells if form]
                lacking = [(c, LACKING) for c in self._cells(part) if c not in dict(table.cells)]
                gloss = "".join(texts[len(part.cells) :][:1])
                rows += [(table.name, form, c, gloss) for c, form in own + lacking * bool(own)]
        if not rows:
            raise LexguessError("Type the forms of a few words first, or upload tables.")
        return csv_text(("lemma", "form", "features", "gloss"), rows)


def _table(cells: Sequence[str], texts: Sequence[str]) -> InflectionTable:
    pairs = []
    for cell, text in zip(cells, [*texts, *[""] * len(cells)], strict=False):
        forms, is_gap, warnings = read_cell(clean_word(text), "")
        if warnings:
            raise LexguessError(warnings[0])
        pairs += [(cell, form) for form in ([""] if is_gap else forms)]
    return InflectionTable("", tuple(pairs))
