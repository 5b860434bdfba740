"""Glosses and notes, and the columns of a table that hold them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lexguess.reading.tables import column_key

GLOSS_NAMES = ("gloss", "meaning", "translation")
NOTE_NAMES = ("note", "notes", "comment", "comments")


class Annotation(NamedTuple):
    """What people have said of a word, beside its forms."""

    gloss: str = ""
    note: str = ""

    def over(self, older: "Annotation") -> "Annotation":
        """Return this, with an older one's gloss or note where it has none."""
        return Annotation(self.gloss or older.gloss, self.note or older.note)


NO_ANNOTATION = Annotation()


def annotation_columns(titles: Sequence[str]) -> tuple[list[int], list[int]]:
    """Return the places of a header's glosses, and of its notes."""
    keys = list(map(column_key, titles))
    glosses = [place for place, key in enumerate(keys) if key in GLOSS_NAMES]
    return glosses, [place for place, key in enumerate(keys) if key in NOTE_NAMES]


def annotation_in(columns: Iterable[Sequence[int]], rows: Sequence[Sequence[str]]) -> Annotation:
    """Return what the rows of one word have in the `annotation_columns`, each text once."""
    texts = ([row[n] for row in rows for n in places if n < len(row)] for places in columns)
    return Annotation(*("; ".join(dict.fromkeys(filter(None, own))) for own in texts))
