"""FSTmorph's spreadsheets, which have a row for each cell.

The columns are Paradigm, Class, Lemma and Stem, one for each feature, and then Form1Surface,
Form1Split, Form1Source, Form2Surface and so on.
"""

import re
from collections.abc import Sequence

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.reading.features import plain_features
from lexguess.reading.records import WHOLE_ROW, Record
from lexguess.reading.table_cells import Cell, Draft
from lexguess.reading.table_headers import NOTE_NAMES
from lexguess.reading.tables import column_key

_SURFACE = re.compile(r"form\d+surface")
_NO_FEATURES = re.compile(r"|paradigm|class|lemma|stem|source|confidence|form\d+\w+")
_NO_FEATURE, _NO_FORM = "NONE", "MISSING"


def surface_columns(header: Record) -> list[int]:
    """Return the columns of forms. There are none unless this is FSTmorph's header."""
    return [at for at, title in enumerate(header.cells()) if _SURFACE.fullmatch(column_key(title))]


def fstmorph_words(
    header: Record, records: Sequence[Record], name: str, faults: list[Fault]
) -> list[Draft]:
    """Return a word for each lemma, paradigm and class. The paradigm is its first feature."""
    keys, surfaces = [column_key(title) for title in header.cells()], surface_columns(header)
    if "lemma" not in keys:
        message = "the header has no column Lemma. Add it."
        raise LexguessError(Origin(name, header.line).error(message))
    # A place of -1 is the empty cell that is added to each row.
    identity = [keys.index(key) if key in keys else -1 for key in ("lemma", "paradigm", "class")]
    features = [identity[1]] + [
        at
        for at, key in enumerate(keys[: surfaces[0]])
        if not _NO_FEATURES.fullmatch(key) and key not in NOTE_NAMES
    ]
    used = {WHOLE_ROW, *identity, *features, *surfaces}
    words: dict[tuple[str, ...], list[Cell]] = {}
    for record in records:
        origin, texts = Origin(name, record.line), record.cells()
        problems = [text for at, text in record.problems.items() if at in used]
        if any(texts[len(keys) :]):
            problems.append(
                "this row has more cells than the header. "
                "Put quotation marks around a cell that holds the delimiter."
            )
        texts += [""] * (max(len(keys) - len(texts), 0) + 1)
        cell = plain_features(";".join(texts[at] for at in features if texts[at] != _NO_FEATURE))
        if not problems and not (cell and texts[identity[0]]):
            problems.append(f"this row has no {'lemma' if cell else 'features'}. Fill that in.")
        if problems:
            faults += map(origin.error, problems)
            continue
        given = [at for at in surfaces if texts[at] not in ("", _NO_FORM)]
        cells = [(cell, texts[at], record, at) for at in given] or [(cell, "", record, surfaces[0])]
        words.setdefault(tuple(texts[at] for at in identity), []).extend(cells)
    return [(lemma, cells) for (lemma, *_), cells in words.items()]
