"""What a `Project` returns. Entries in it are text, as the guesser prints them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from lexguess.grammar.entries import Form
from lexguess.guessing.guesser import Guess
from lexguess.reading.frames import Frame, Table, in_frame, new_frame

if TYPE_CHECKING:
    from lexguess.operations.evaluation import Evaluation
    from lexguess.operations.training import Training

T = TypeVar("T")
Warned = TypeVar("Warned", "Evaluation", "Training")


class Results(list[T]):
    """A list of results of one type, which can be had as a DataFrame."""

    def __init__(self, results: Iterable[T] = (), kind: Any = None) -> None:
        super().__init__(results)
        self._columns = [field.name for field in fields(kind)] if kind else []

    def to_frame(self) -> Frame:
        """Return a DataFrame with a row for each result and a column for each of its fields."""
        rows = ([getattr(result, name) for name in self._columns] for result in self)
        return new_frame(self._columns, rows)


def warned_in(table: Table, path: Path, result: Warned) -> Warned:
    """Return a result whose warnings name a DataFrame, and not the file that stood for it."""
    return replace(result, warnings=in_frame(result.warnings, table, path))


@dataclass(frozen=True, slots=True)
class Inflection:
    """An entry with its lemma and its forms."""

    entry: str
    lemma: str
    forms: tuple[Form, ...]


@dataclass(frozen=True, slots=True)
class Candidate:
    """An entry that could give a word."""

    entry: str
    lemma: str
    weight: float
    """Minus the natural logarithm of its probability among the word's candidates."""
    known: bool
    """It is in the lexicon already."""
    forms: tuple[str, ...] = ()
    """Its core forms that the corpus has, commonest first, where one was given."""
    exceptions: tuple[Form, ...] = ()
    """After `ask`: confirmed forms that the entry has in another cell. Saving it mends that."""


def candidate(guess: Guess) -> Candidate:
    """Return a guess in its public form."""
    return Candidate(str(guess.entry), guess.lemma, weight_of(guess), guess.known, guess.attested)


def weight_of(guess: Guess) -> float:
    """Return minus the natural logarithm of a guess's probability."""
    return -math.log(guess.probability) if guess.probability < 1 else 0.0


def candidate_fields(guess: Guess) -> dict[str, object]:
    """Return a guess as `--json` prints it."""
    weight = round(weight_of(guess), 6)
    return {"entry": str(guess.entry), "lemma": guess.lemma, "weight": weight, "known": guess.known}
