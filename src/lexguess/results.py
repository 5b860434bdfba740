"""What a `Project` returns. Entries in it are text, as the guesser prints them."""

import math
from dataclasses import dataclass

from lexguess.grammar.entries import Form
from lexguess.guessing.guesser import Guess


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
