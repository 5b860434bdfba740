"""The latest changes to a lexicon, in `review/changes.jsonl`, with what it takes to undo each.

A change is one line of JSON, and lines are only added. One that cannot be read is passed over,
since a crash may have cut it short.
"""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any, Literal

from lexguess.building.layout import Layout, file_state
from lexguess.grammar.entries import Form
from lexguess.operations.decisions import FORMAT, Decision
from lexguess.operations.saving import save_file, saving
from lexguess.reading.annotations import Annotation
from lexguess.reading.writing import encoded

CHANGES = "review/changes.jsonl"
REMEMBERED = 500

Verb = Literal["saved", "glossed", "removed", "rejected", "skipped", "reopened", "undone"]


@dataclass(frozen=True)
class Word:
    """An entry as it was at some moment. Without `forms`, it has those that its class gives."""

    entry: str
    lemma: str
    gloss: str = ""
    note: str = ""
    forms: tuple[Form, ...] = ()

    @property
    def annotation(self) -> Annotation:
        """Its gloss and its note."""
        return Annotation(self.gloss, self.note)


@dataclass(frozen=True)
class Event:
    """One change: the words and the decisions that came, and those that went."""

    verb: Verb
    subject: str
    """The word that was decided about, or the file or the text that many came from."""
    added: Sequence[Word] = ()
    removed: Sequence[Word] = ()
    decided: Sequence[Decision] = ()
    forgotten: Sequence[Decision] = ()
    undoes: int = 0
    number: int = 0
    time: str = ""


class History:
    """The file as it is now. It need not exist."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._path = layout, layout.root / CHANGES
        self._state: object = None
        self._events: list[Event] = []

    def events(self) -> Sequence[Event]:
        """Return the changes, oldest first."""
        if (state := file_state(self._path)) != self._state:
            with self._layout.reporting():
                lines = self._path.read_bytes().splitlines() if state[1] else []
            self._events, self._state = list(_parsed(lines)), state
        return self._events

    @property
    def latest(self) -> int:
        """The number of the last change, or 0."""
        return next((event.number for event in reversed(self.events())), 0)

    def undone(self) -> set[int]:
        """Return the numbers of the changes that have been taken back."""
        return {event.undoes for event in self.events()}

    def add(self, event: Event) -> Event:
        """Note a change that has been made, and return it with its number."""
        with saving(self._layout):
            now = datetime.now().astimezone().isoformat(timespec="seconds")
            event = replace(event, number=self.latest + 1, time=now)
            events = [*self._events, event]
            if not file_state(self._path)[1] or len(events) > 2 * REMEMBERED:
                events = events[-REMEMBERED:]
                save_file(self._path, "".join(map(_line, events)))
            else:
                with self._path.open("ab+") as file:
                    file.seek(-1, 2)
                    file.write(b"\n" * (file.read() != b"\n") + encoded(_line(event)))
            self._events, self._state = events, file_state(self._path)
        return event


def _line(event: Event) -> str:
    fields = asdict(event, dict_factory=lambda pairs: {key: x for key, x in pairs if x})
    return json.dumps({"format": FORMAT} | fields, ensure_ascii=False) + "\n"


def _parsed(lines: Iterable[bytes]) -> Iterable[Event]:
    for line in lines:
        with suppress(ValueError, TypeError, LookupError, AttributeError, RecursionError):
            if (row := json.loads(line))["format"] == FORMAT:
                yield Event(
                    row["verb"],
                    str(row.get("subject", "")),
                    [*map(_word, row.get("added", ()))],
                    [*map(_word, row.get("removed", ()))],
                    [Decision(**own) for own in row.get("decided", ())],
                    [Decision(**own) for own in row.get("forgotten", ())],
                    int(row.get("undoes", 0)),
                    int(row["number"]),
                    str(row["time"]),
                )


def _word(row: dict[str, Any]) -> Word:
    lemma, gloss, note = (str(row.get(name, "")) for name in ("lemma", "gloss", "note"))
    forms = tuple(Form(str(tags), str(form)) for tags, form in row.get("forms", ()))
    return Word(str(row["entry"]), lemma, gloss, note, forms)
