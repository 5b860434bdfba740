"""Take words out of the counts of a weights table, so that it can be cross-validated."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from lexguess.grammar.entries import Entry
from lexguess.ranking.features import START, bare_stem, shared_start, syllable_counter
from lexguess.ranking.weights import Counts, Ending

_NEARLY_ALL = 0.995
"""If this share of a list's entries have a row, the table was counted from them. Patterns that
have changed since then may account for the rest."""


def counted_rows(
    counts: Counts, words: Iterable[tuple[str, Sequence[Entry]]]
) -> dict[str, list[Ending]]:
    """Return the rows that each lemma has added to, for the lemmas that the table has counted.

    A row of a whole word names it. A row of an ending does not, so those are returned only if
    every word has one: among new words, some always inflect in a way that their ending did not.
    """
    syllables, whole = syllable_counter(counts.vowels), defaultdict(list)
    for ending in counts.endings:
        if ending.lemma.startswith(START):
            whole[ending.lemma[1:]].append(ending)
    named: dict[str, list[Ending]] = {}
    summed: dict[str, list[Ending]] = defaultdict(list)
    missing = 0
    for lemma, entries in words:
        if lemma in whole:
            named[lemma] = whole[lemma]
            continue
        for entry in entries:
            stem = bare_stem(lemma, entry.stem)
            rows = (
                Ending(entry.entry_class, lemma[cut:], stem[cut:], syllables(lemma))
                for cut in range(1, shared_start(lemma, stem) + 1)
            )
            if row := next((row for row in rows if row in counts.endings), None):
                summed[lemma].append(row)
        missing += lemma not in summed
    return summed | named if len(summed) >= _NEARLY_ALL * (len(summed) + missing) else named


def subtract(counts: Counts, rows: Iterable[Ending]) -> Counts:
    """Return the counts with one word less in each of these rows. A whole word's row goes."""
    endings = dict(counts.endings)
    for row in rows:
        endings[row] = 0 if row.lemma.startswith(START) else endings[row] - 1
    return replace(counts, endings={row: count for row, count in endings.items() if count > 0})
