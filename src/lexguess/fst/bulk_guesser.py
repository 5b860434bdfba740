"""The readings of thousands of words at once, as columns."""

from collections.abc import Sequence
from pathlib import Path

from lexguess.fst.bulk import BulkLookup, TooManyPaths
from lexguess.fst.lookup import CLASS_END, PREFIX_START
from lexguess.grammar.protocols import Columns, LookUp, Search


def bulk_guesser(tagged: Search, path: Path | None = None) -> LookUp:
    """Return what looks up different words. `path` is the guesser's file, if it is a transducer."""
    has_prefix_tags = PREFIX_START in "".join(tagged.alphabet)
    bulk = BulkLookup(path) if path and not has_prefix_tags else None

    def look_up(words: Sequence[str]) -> Columns:
        found = Columns([], [], [], [])
        plain = [number for number, word in enumerate(words) if bulk and bulk.takes(word)]
        left = set(range(len(words)))
        if bulk:
            left.difference_update(_add_together(found, bulk, words, plain))
        found.add_each(tagged, words, sorted(left))
        return found

    return look_up


def _add_together(
    found: Columns, bulk: BulkLookup, words: Sequence[str], numbers: list[int]
) -> list[int]:
    """Add the readings of the words with these numbers, and return those for which that worked."""
    try:
        outputs = bulk([words[number] for number in numbers])
    except TooManyPaths:
        halves = numbers[: len(numbers) // 2], numbers[len(numbers) // 2 :]
        return [n for half in halves if halves[0] for n in _add_together(found, bulk, words, half)]
    if outputs.texts:
        pieces = CLASS_END.join(outputs.texts).split(CLASS_END)
        entries, tags = pieces[::2], pieces[1::2]
        found.words.extend(map(numbers.__getitem__, outputs.words.tolist()))
        found.entries.extend(entries)
        found.cells.extend(zip([text.rpartition(" ")[2] for text in entries], tags, strict=True))
        found.weights.extend(outputs.weights.tolist())
    return numbers
