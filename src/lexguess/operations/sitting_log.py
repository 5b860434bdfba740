"""What a speaker has answered in `grow`, and where the project stood, in `review/sitting.json`.

The audits in it calibrate every later harvest of the project. Like the other files in `review/`, it
is the users' work: later releases must read format 1, and a later format is refused.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any, TypeVar

from lexguess.building.layout import Layout
from lexguess.harvesting.calibration import Audit, Calibration
from lexguess.operations.decisions import FORMAT, parse_review_file
from lexguess.operations.saving import save_file, saving
from lexguess.reading.text import read_text

SITTING = "review/sitting.json"

_SETTLED = 20
"""An audit counts for less, the more of today's lessons came after it. So many smooth that."""
T = TypeVar("T")


@dataclass(frozen=True)
class Answered:
    """One word of a sitting."""

    word: str
    kind: str = ""
    group: str = ""
    """The words that it stood for."""
    lemma: str = ""
    typed: int = 0
    """How many forms the speaker typed."""
    taught: bool = False
    """No class gave its table."""
    right: bool | None = None
    """Whether the harvest's entry had the word's lemma and forms, where it had an entry."""
    score: float = 0.0
    features: Mapping[str, float] = field(default_factory=dict)
    lessons: int = 0
    """How many words had been `taught` when that harvest was made."""


@dataclass(frozen=True)
class Standing:
    """What a harvest would give, after some words of a sitting."""

    words: int
    """How many the speaker has answered, in all sittings."""
    entries: int = 0
    """How many new entries a harvest would accept."""
    precision: float | None = None
    low: float | None = None
    high: float | None = None
    """The estimated share of those that are right, and its 95% interval. None without entries."""
    coverage: float = 0.0
    """The share of the corpus's tokens that the lexicon would know with them."""
    audited: int = 0
    is_sampled: bool = False
    """The figures come from a sample of the corpus."""
    advice: str = ""
    """It is empty while more answers are likely to gain much."""


class SittingLog:
    """The file as it is now. It need not exist."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._path, self._text = layout, layout.root / SITTING, ""
        self.words: list[Answered] = []
        self.history: list[Standing] = []
        self._lines: dict[int, tuple[object, str]] = {}
        self._read()

    def _read(self) -> None:
        with self._layout.reporting():
            text = read_text(self._path) if self._path.exists() else ""
            if text != self._text:
                found = parse_review_file(self._path, text, _parse) if text else ([], [])
                (self.words, self.history), self._text = found, text

    def add(self, word: Answered | None = None, standing: Standing | None = None) -> None:
        """Note a word, or a standing in place of any after as many words or more."""
        with saving(self._layout):
            self._read()
            self.words += filter(None, [word])
            if standing:
                self.history = [*(x for x in self.history if x.words < standing.words), standing]
            self._write()

    def forget(self, word: Answered) -> None:
        """Take a word back."""
        with saving(self._layout):
            self._read()
            self.words = [other for other in self.words if other != word]
            self._write()

    def _write(self) -> None:
        rows: list[Answered | Standing] = [*self.words, *self.history]
        self._lines = {id(row): self._lines.get(id(row)) or (row, _line(row)) for row in rows}
        words, history = (
            ",\n".join(self._lines[id(row)][1] for row in own) for own in (self.words, self.history)
        )
        self._text = f'{{"format": {FORMAT}, "words": [\n{words}\n], "history": [\n{history}\n]}}\n'
        save_file(self._path, self._text)

    @property
    def lessons(self) -> int:
        """How many words had a table that no class gave."""
        return sum(word.taught for word in self.words)

    @property
    def audits(self) -> list[Audit]:
        """The verdicts on entries that were drawn at random. A grammar outgrows the early ones."""
        now = self.lessons + _SETTLED if self._layout.is_learned else 0
        return [
            Audit(x.score, x.features, x.right, min((x.lessons + _SETTLED) / (now or 1), 1))
            for x in self.words
            if x.kind == "audit" and x.right is not None
        ]

    def calibration(self) -> Calibration:
        """Return what corrects the scores of this project's harvests."""
        return Calibration(self.audits)


def _line(row: Answered | Standing) -> str:
    own = asdict(row).items()
    kept = {k: v for k, v in own if v or k in ("word", "words") or (k == "right" and v is not None)}
    return json.dumps(kept, ensure_ascii=False)


def _parse(data: dict[str, Any]) -> tuple[list[Answered], list[Standing]]:
    return _records(data, "words", Answered), _records(data, "history", Standing)


def _records(data: Mapping[str, Any], name: str, kind: type[T]) -> list[T]:
    if not isinstance(rows := data.get(name, []), list):
        raise ValueError(f'"{name}" is no list')
    names, found = [own.name for own in fields(kind)], []  # type: ignore[arg-type]
    for row in rows:
        own = {key: row[key] for key in names if key in row} if isinstance(row, dict) else {}
        if names[0] not in own or not all(map(_is_valid, own, own.values())):
            raise ValueError(
                f"{json.dumps(row, ensure_ascii=False)[:80]} is no record of a sitting"
            )
        found.append(kind(**own))
    return found


def _is_valid(name: str, value: object) -> bool:
    if name in ("word", "kind", "group", "lemma", "advice"):
        return isinstance(value, str)
    if name == "features":
        return isinstance(value, dict) and _are_numbers(list(value.values()))
    return (value is None and name in ("right", "precision", "low", "high")) or _are_numbers(
        [value]
    )


def _are_numbers(values: Sequence[object]) -> bool:
    return all(isinstance(x, int | float) and abs(x) < 1e12 and math.isfinite(x) for x in values)
