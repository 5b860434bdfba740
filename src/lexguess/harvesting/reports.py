"""A harvest as users get it: lines of LEXC, and a table to review in a spreadsheet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Entry
from lexguess.lexc.comments import glossed

_SHOWN = 8


@dataclass(frozen=True, slots=True)
class Harvested:
    """A new entry, with the evidence for it."""

    entry: str
    lemma: str
    score: float
    """The probability that it is right."""
    forms: tuple[str, ...]
    """The words of the corpus that speak for it, commonest first."""
    gloss: str = ""
    """What the list of lemmas says that it means."""
    others: tuple[str, ...] = ()
    """Entries that no corpus can tell from it, such as an animate twin. They share its score."""


def harvested(
    entry: Entry, lemma: str, score: float, words: Iterable[str], others: Iterable[Entry] = ()
) -> Harvested:
    """Return a result whose lower-case words have the lemma's capital."""
    forms = (_with_capital(word, lemma[0]) for word in words) if lemma[:1].isupper() else words
    return Harvested(str(entry), lemma, score, tuple(forms), others=tuple(map(str, others)))


def _with_capital(word: str, capital: str) -> str:
    return (capital if (word[:1], capital) == ("i", "İ") else word[:1].title()) + word[1:]


def lexc_lines(
    harvest: Iterable[Harvested], entry_line: Callable[[Entry], tuple[str, str]]
) -> Iterator[tuple[str, str]]:
    """Yield the sublexicon and the line of each entry, with the evidence in a comment."""
    for found in harvest:
        sublexicon, line = entry_line(Entry.parse(found.entry))
        more = len(found.forms) - _SHOWN
        forms = " ".join(found.forms[:_SHOWN]) + (f" and {more} more" if more > 0 else "")
        title = glossed(found.lemma, found.gloss)
        comment = f"{title} {found.score:.2f}: {forms or 'not in the corpus'}"
        yield sublexicon, f"{line} ! {comment}"


def review_rows(harvest: Iterable[Harvested], min_score: float) -> Iterator[Sequence[str]]:
    """Yield the rows of the review table, with a yes from `min_score` up but for twins."""
    for found in harvest:
        word, forms = next(iter(found.forms), found.lemma), " ".join(found.forms[: 3 * _SHOWN])
        mark = "yes" if found.score >= min_score else ""
        yield word, found.lemma, found.entry, f"{found.score:.3f}", forms, mark, found.gloss
        for other in found.others:
            yield word, found.lemma, other, f"{found.score:.3f}", forms, "", found.gloss
