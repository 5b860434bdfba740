"""Which lines of a learned grammar lexguess has written, so that people's edits can be told.

`learned.json` has a checksum for each row of the generated tables, and for each line of the rules.
Saving a table in a spreadsheet changes none of them.
"""

import json
import zlib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lexguess.faults import LexguessError, Origin
from lexguess.reading.table_editing import EditedTable
from lexguess.reading.text import compose

RECORD = "learned.json"

AFFIXES, PATTERNS = "csv/taught-affixes.csv", "csv/taught-patterns.csv"
WEIGHTS, RULES = "csv/taught-weights.csv", "twolc/taught.twolc"
GENERATED = {
    AFFIXES: "csv/affixes.csv",
    PATTERNS: "csv/patterns.csv",
    WEIGHTS: "csv/weights.csv",
    RULES: "twolc/rules.twolc",
}
"""Each file that `teach` writes, with the one of its kind that `learn` does."""
KEY_COLUMNS = ("ID", "CONT", "FEATURE")

Record = dict[str, set[str]]


class Part(NamedTuple):
    """A row, a line of the rules, or a comment."""

    line: int
    text: str
    cells: Mapping[str, str] | None = None
    """A row's cells by their `column_key`, but for the comment, which is a part of its own."""
    is_comment: bool = False

    @property
    def checksum(self) -> str:
        """What the record has for it."""
        return f"{'!' * self.is_comment}{zlib.crc32(compose(self.text).encode()):08x}"


def is_tracked(name: str) -> bool:
    """Tell whether a file is a generated part of the grammar."""
    return name in GENERATED or name in GENERATED.values()


def parts(name: str, text: str) -> Iterator[Part]:
    """Cut one of the generated files into its parts."""
    is_table = name.endswith(".csv")
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip('\ufeff\r\t ,;"') if is_table else " ".join(line.split())
        if bare.startswith("!") or (bare and not is_table):
            yield Part(number, bare, is_comment=bare.startswith("!"))
    sublexicon = ""
    for number, row in EditedTable(text.lstrip("\ufeff"), KEY_COLUMNS).rows() if is_table else ():
        if comment := row.pop("comment", ""):
            yield Part(number, f"! {comment}", is_comment=True)
        if "id" in row:
            row["id"] = sublexicon = row["id"] or sublexicon
        if cells := {column: cell for column, cell in sorted(row.items()) if cell}:
            yield Part(number, json.dumps(cells), cells)


def checksums(name: str, text: str) -> set[str]:
    """Return the checksums of a file's parts."""
    return {part.checksum for part in parts(name, text)}


def read_record(text: str) -> Record:
    """Read what `record_text` gave. An empty text knows of no file."""
    try:
        return {
            name: set(own.split())
            for name, own in json.loads(text or '{"files": {}}')["files"].items()
        }
    except (ValueError, LookupError, TypeError, AttributeError):
        message = (
            "the file is damaged. Delete it: `learn --again` then keeps a copy of the grammar."
        )
        raise LexguessError(Origin(RECORD).error(message)) from None


def record_text(record: Record) -> str:
    """Return the text of `learned.json`."""
    files = {name: " ".join(sorted(record[name])) for name in sorted(record)}
    about = "Checksums of the lines that lexguess has written, by which it tells your edits."
    return json.dumps({"format": 1, "about": about, "files": files}, indent=1) + "\n"


def record_of(files: Mapping[str, bytes]) -> bytes:
    """Return the record of a project that has just been learned."""
    tracked = filter(is_tracked, files)
    return record_text({n: checksums(n, files[n].decode("utf-8-sig")) for n in tracked}).encode()
