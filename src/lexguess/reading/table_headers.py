"""What stands above and beside the forms of a spreadsheet: its header rows, and row numbers."""

import re
from collections.abc import Sequence

from lexguess.reading import annotations
from lexguess.reading.features import is_features
from lexguess.reading.records import Record
from lexguess.reading.tables import column_key, left_margin

LEMMA_NAMES = ("lemma", "lexeme", "headword", "word")
NOTE_NAMES = (*annotations.NOTE_NAMES, *annotations.GLOSS_NAMES)

_INDEX_NAME = re.compile(r"|unnamed\d+(?:level\d+)?|index|level\d+|id|no|nr|row")
_MOST_HEADER_ROWS = 4


def index_width(sample: Sequence[Record]) -> int:
    """Return how many columns at the left only number the rows, as pandas and R write them."""
    rows = [record.cells() for record in sample]
    width = 0
    for at in range(left_margin(sample), len(rows[0]) - 1):
        column = [row[at] if at < len(row) else "" for row in rows]
        first = next((n for n, cell in enumerate(column) if cell.isdecimal()), len(rows))
        titles, numbers = column[:first], [cell for cell in column[first:] if cell]
        if not numbers or first > _MOST_HEADER_ROWS or not all(map(str.isdecimal, numbers)):
            break
        if not all(_INDEX_NAME.fullmatch(column_key(title)) for title in titles):
            break
        # Without a header, the lemmas of triples may be numerals.
        if not titles and (len(rows[0]) < at + 4 or len(set(numbers)) < len(rows)):
            break
        width = at + 1
    return width


def stacked_titles(sample: Sequence[Record]) -> tuple[int, list[str]] | None:
    """Return the height of a header of several rows, and the names of its columns.

    `SG` over `NOM` is `SG;NOM`. None means that the first row stands alone.
    """
    width = max(len(record.raw) for record in sample)
    rows = [[*record.cells(), *[""] * (width - len(record.raw))] for record in sample]
    named = (
        at
        for row in rows[:_MOST_HEADER_ROWS]
        for at, cell in enumerate(row)
        if column_key(cell) in LEMMA_NAMES
    )
    key = next(named, left_margin(sample))
    height = 1
    while height < min(_MOST_HEADER_ROWS, len(rows)) and _continues(rows, height, key):
        height += 1
    return (height, _joined(rows[:height], key)) if height > 1 else None


def _continues(rows: Sequence[list[str]], height: int, key: int) -> bool:
    """Tell whether the row after the first `height` belongs to the header too."""
    row, body = rows[height], rows[height + 1 :]
    if row == rows[0]:
        return False
    places = [at for at, cell in enumerate(row) if cell and at != key]
    is_named = any(column_key(above[key]) in LEMMA_NAMES for above in rows[:height])
    if column_key(row[key]) in LEMMA_NAMES and not is_named:
        # Below a plain header, "word" is one of the words.
        return not places or height > 1 or not rows[0][key] or _has_features(row, places)
    if not places:
        return False
    before, after = (_joined(rows[:end], key) for end in (height, height + 1))
    upper, both = ([titles[at] for at in places] for titles in (before, after))
    is_needed = len(set(upper)) < len(set(both)) or "" in upper
    is_keyless = not row[key] or (is_named and row[key] == rows[0][key])
    if _has_features(row, places):
        # Triples have features in every row, and so has a table that is written in capitals.
        words = [other for other in body if not any(is_features(other[at]) for at in places)]
        has_words = 2 * len(words) >= len(body[_MOST_HEADER_ROWS:]) and (words or not body)
        repeats = len({row[at] for at in places}) < len(places)
        return bool(has_words) and (is_keyless or (is_needed and repeats))
    has_lemmas = 2 * sum(bool(other[key]) for other in body) > len(body)
    if not has_lemmas or not is_keyless:
        return False
    if is_needed:
        return len(set(both)) == len(both) or not body[0][key]
    # Only a header has one name under all of sg and pl, and no lemma where the others have one.
    is_one_name = len({row[at] for at in places}) == 1 < len(places)
    return is_one_name and not any(map(is_features, upper)) and all(other[key] for other in body)


def _has_features(row: Sequence[str], places: Sequence[int]) -> bool:
    texts = [row[at] for at in places if column_key(row[at]) not in NOTE_NAMES]
    return bool(texts) and all(is_features(text) or text.isdecimal() for text in texts)


def _joined(rows: Sequence[list[str]], key: int) -> list[str]:
    """Join the rows' names column by column. A merged cell has its text in its first column."""
    titles, left = [], [""] * len(rows)
    for at, column in enumerate(zip(*rows, strict=True)):
        names = ["" if name.startswith("Unnamed: ") else name for name in column]
        own = [n for n in names if column_key(n) in (*LEMMA_NAMES, *NOTE_NAMES) or n[:1] == "!"]
        if own:
            titles.append(own[-1])
            left = [""] * len(rows)
            continue
        first = next((n for n, name in enumerate(names) if name), 0)
        left = [*left[:first], *names[first:]]
        is_lemma = at == key and not any(map(is_features, names))
        titles.append("" if is_lemma else ";".join(filter(None, left)))
        if is_lemma:
            left = [""] * len(rows)
    return titles
