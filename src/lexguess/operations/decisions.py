"""What users have decided about queued words, and the workbench's queue, in the folder `review/`.

These files are the users' work and no build can make them again, so every later release must read
format 1. A file in a later format is refused, never overwritten.
"""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args

from lexguess.building.layout import Layout
from lexguess.faults import LexguessError, Origin
from lexguess.operations.saving import save_file, saving
from lexguess.reading.annotations import Annotation
from lexguess.reading.queues import Queued
from lexguess.reading.text import read_text

FORMAT = 1
DECISIONS, QUEUE = "review/decisions.json", "review/queue.json"

Verdict = Literal["accepted", "rejected", "skipped"]
T = TypeVar("T")


@dataclass(frozen=True)
class Decision:
    """What became of a word. `entry` is the one accepted, or the one proposed and turned down."""

    word: str
    verdict: Verdict
    entry: str = ""
    only: str = ""
    """This is "row" where one row of a table was marked no, and the word's others stay open."""
    notes: Mapping[str, object] = field(default_factory=dict, compare=False)
    """A `gloss`, a `note`, the `forms` typed so far, and the fields that a user has added."""

    @property
    def annotation(self) -> Annotation:
        """Its gloss and its note."""
        return Annotation(*(str(self.notes.get(name, "")) for name in Annotation._fields))

    @property
    def key(self) -> str:
        """What the decision is about. A later one with the same key takes its place."""
        return row_key(self.word, self.entry) if self.only else self.word


def row_key(word: str, entry: str) -> str:
    """Return the key of the decision on one row."""
    return f"{word}\t{entry}"


@dataclass(frozen=True)
class Queue:
    """The words that the workbench offers, and where they came from."""

    title: str = ""
    words: Sequence[Queued] = ()


_DECISION_TYPES = {"word": str, "verdict": str, "entry": str, "only": str}
_QUEUED_TYPES: dict[str, Any] = {
    "word": str,
    "entry": str,
    "score": int | float,
    "forms": str,
    "count": int,
    "pos": str,
    "gloss": str,
    "is_headword": bool,
    "note": str,
}


class Review:
    """A project's review files. Each is parsed again only when its text has changed."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._decisions = layout.root / DECISIONS
        self._queue = layout.root / QUEUE
        self._parsed: dict[Path, tuple[str, Any]] = {}

    def decisions(self) -> Mapping[str, Decision]:
        """Return the decisions by their keys, oldest first."""
        return self._read(self._decisions, _decisions) or {}

    def decide(self, new: Iterable[Decision] = (), forget: Iterable[str] = ()) -> None:
        """Note decisions, in place of earlier ones on the same words, and `forget` some words."""
        with saving(self._layout):
            old, added = self.decisions(), {decision.key: decision for decision in new}
            for key in added.keys() & old.keys():
                added[key] = replace(added[key], notes={**old[key].notes, **added[key].notes})
            gone = {*forget, *added}
            decisions = {word: old[word] for word in old if word not in gone} | added
            if list(map(_record, decisions.values())) != list(map(_record, old.values())):
                self._write(self._decisions, {}, map(_record, decisions.values()), decisions)

    def queue(self) -> Queue:
        """Return the workbench's queue."""
        return self._read(self._queue, _queue) or Queue()

    def set_queue(self, queue: Queue) -> None:
        """Replace the workbench's queue. The decisions stay."""
        with saving(self._layout):
            self.queue()  # It refuses a later format.
            rows = (
                {key: value for key, value in asdict(item).items() if key in _QUEUED_TYPES}
                for item in queue.words
            )
            self._write(self._queue, {"title": queue.title}, rows, queue)

    def _write(
        self, path: Path, head: dict[str, str], rows: Iterable[Mapping[str, object]], value: object
    ) -> None:
        # A word on each line lets version control merge two people's decisions.
        encode = json.JSONEncoder(ensure_ascii=False).encode
        lines = ",\n".join(
            encode({key: cell for key, cell in row.items() if cell not in ("", None)})
            for row in rows
        )
        text = f'{encode({"format": FORMAT} | head)[:-1]}, "words": [\n{lines}\n]}}\n'
        save_file(path, text)
        self._parsed[path] = text, value

    def _read(self, path: Path, parse: Callable[[dict[str, Any]], T]) -> T | None:
        with self._layout.reporting():
            if not path.exists():
                return None
            text = read_text(path)
            seen = self._parsed.get(path)
            if not seen or seen[0] != text:
                self._parsed[path] = seen = text, parse_review_file(path, text, parse)
        value: T = seen[1]
        return value


def _record(decision: Decision) -> dict[str, object]:
    return {name: getattr(decision, name) for name in _DECISION_TYPES} | dict(decision.notes)


def parse_review_file(path: Path, text: str, parse: Callable[[dict[str, Any]], T]) -> T:
    """Read a file of `review/`. One that is damaged, or in a later format, is an error."""
    try:
        data = json.loads(text)
        if not isinstance(data, dict) or not isinstance(data.get("format"), int):
            raise ValueError('it has no "format"')
        if data["format"] > FORMAT:
            message = f"a later lexguess wrote this, in format {data['format']}. Upgrade lexguess."
            raise LexguessError(Origin(str(path)).error(message))
        return parse(data)
    except (ValueError, RecursionError) as error:
        origin = Origin(str(path), getattr(error, "lineno", 0))
        reason = getattr(error, "msg", error)
        message = f"the file is damaged: {reason}. Mend it, or move it away to start afresh."
        raise LexguessError(origin.error(message)) from None


def _rows(data: dict[str, Any], types: Mapping[str, Any]) -> Iterable[dict[str, Any]]:
    if not isinstance(data.get("words"), list):
        raise ValueError('it has no list "words"')
    for row in data["words"]:
        known = {key: row[key] for key in types if key in row} if isinstance(row, dict) else {}
        if "word" not in known or not all(isinstance(known[key], types[key]) for key in known):
            raise ValueError(f"{json.dumps(row, ensure_ascii=False)[:80]} is no word's record")
        yield known


def _decisions(data: dict[str, Any]) -> dict[str, Decision]:
    decisions = {}
    verdicts = get_args(Verdict)
    for number, row in enumerate(_rows(data, _DECISION_TYPES)):
        if row.get("verdict") not in verdicts:
            raise ValueError(f'the verdict on "{row["word"]}" is none of {", ".join(verdicts)}')
        notes = {key: cell for key, cell in data["words"][number].items() if key not in row}
        decision = Decision(**row, notes=notes)
        decisions[decision.key] = decision
    return decisions


def _queue(data: dict[str, Any]) -> Queue:
    return Queue(str(data.get("title", "")), [Queued(**row) for row in _rows(data, _QUEUED_TYPES)])
