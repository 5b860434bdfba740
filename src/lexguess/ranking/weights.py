"""The counts that rank candidates: take them from entries, and write and read `*weights.csv`."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import log
from pathlib import Path
from typing import NamedTuple

from lexguess import limits
from lexguess.faults import Fault, LexguessError, did_you_mean, gathering
from lexguess.grammar.cells import read_rows
from lexguess.grammar.entries import Entry
from lexguess.paradigms.vowels import find_vowels
from lexguess.ranking.features import (
    LONGEST_START,
    MOST_SYLLABLES,
    START,
    bare_stem,
    change,
    shared_start,
    syllable_counter,
)
from lexguess.reading.tables import Row, read_number
from lexguess.reading.writing import csv_text

WHOLE_WORDS = 8_000
"""A dictionary of up to this many entries is counted word by word. A larger one is summed up."""

# These trade the size of a summed-up table against its detail. They are chosen, not fitted.
_LONGEST_ENDING = 7
_COMMON_ENDING = 20
_LEAST_ENDING_GAIN = 0.1
"""The log-likelihood that an ending's first letter must add to be kept, in nats per row."""
_COMMON_START = 40
_LEAST_START_GAIN = 0.7
"""The Kullback-Leibler divergence of a start's classes from those of all words, to be kept."""
_MOST_COUNT = 10**12
_COLUMNS = ("FEATURE", "VALUE", "STEM", "CLASS", "SYLLABLES", "COUNT")
_FEATURES = ("vowels", "capitals", "ending", "start", "tags")
_LEGEND = (
    "ending: COUNT lemmas of so many SYLLABLES end in VALUE, with a STEM that ends so, in CLASS.",
    f"A whole word begins with {START}. A syllable is a run of vowels, and {MOST_SYLLABLES} means "
    "that many or more.",
    "start: COUNT lemmas of CLASS begin with VALUE. capitals: COUNT lemmas begin with a capital.",
    "tags: how common these tags are in a corpus.",
)


class Ending(NamedTuple):
    """The end of some lemmas, and the end of their stems from the same letter on."""

    entry_class: str
    lemma: str
    stem: str
    syllables: int


@dataclass
class Counts:
    """What a dictionary and a corpus say about entries."""

    vowels: str = ""
    endings: dict[Ending, float] = field(default_factory=dict)
    starts: dict[tuple[str, str], float] = field(default_factory=dict)
    """By entry class and first letters. Where `endings` spells every word out, none is needed."""
    tags: dict[str, float] = field(default_factory=dict)
    capitals: float = 0
    """How many of the lemmas begin with a capital."""


def without_compounds(lemmas: Mapping[Entry, str], boundary: str) -> list[tuple[Entry, str]]:
    """Return the entries with their lemmas, but for those that end in another one of them."""
    return [
        (entry, lemma)
        for entry, lemma in lemmas.items()
        if not boundary
        or boundary not in entry.stem
        or (entry.stem.partition(boundary)[2], entry.entry_class) not in lemmas
    ]


def count_entries(
    entries: Iterable[tuple[Entry, str]], tags: Mapping[str, float] | None = None
) -> Counts:
    """Count entries, each given with its lemma. `tags` says how common each tag string is."""
    words = sorted({(lemma, bare_stem(lemma, stem), name) for (stem, name), lemma in entries})
    lemmas = list(dict.fromkeys(lemma for lemma, _, _ in words))
    vowels = find_vowels(lemmas)
    syllables = syllable_counter(vowels)
    capitals = sum(lemma[:1].isupper() for lemma, _, _ in words)
    if len(words) <= WHOLE_WORDS:
        whole = (
            Ending(c, START + lemma, START + stem, syllables(lemma)) for lemma, stem, c in words
        )
        return Counts(vowels, dict.fromkeys(whole, 1), {}, dict(tags or {}), capitals)
    common_ends = _common((lemma[::-1] for lemma in lemmas), _LONGEST_ENDING - 1, _COMMON_ENDING)
    endings: Counter[Ending] = Counter()
    for lemma, stem, name in words:
        size = _longest_in(common_ends, lemma[::-1]) + 1
        cut = min(max(len(lemma) - size, 1), shared_start(lemma, stem))
        mark = "" if cut else START
        endings[Ending(name, mark + lemma[cut:], mark + stem[cut:], syllables(lemma))] += 1
    starts = _informative_starts([(lemma, name) for lemma, _, name in words])
    return Counts(vowels, _pruned(endings), starts, dict(tags or {}), capitals)


def _pruned(endings: Mapping[Ending, int]) -> dict[Ending, float]:
    """Prune the suffix trie: *-lku* joins *-ku* if its words inflect as that predicts."""
    rows: dict[str, Counter[Ending]] = defaultdict(Counter)
    kinds: dict[tuple[str, int], Counter[tuple[str, str]]] = defaultdict(Counter)
    for row, count in endings.items():
        rows[row.lemma][row] = count
        kind = row.entry_class, change(row.lemma, row.stem)
        for cut in range(len(row.lemma)):
            kinds[row.lemma[cut:], row.syllables][kind] += count

    def gain(row: Ending) -> float:
        kind = row.entry_class, change(row.lemma, row.stem)
        own, shorter = kinds[row.lemma, row.syllables], kinds[row.lemma[1:], row.syllables]
        return log(own[kind] / own.total() * shorter.total() / shorter[kind])

    needed: set[str] = set()
    for size in range(max(map(len, rows)), 1, -1):
        for ending in [ending for ending in rows if len(ending) == size]:
            some = rows[ending]
            if (
                ending in needed
                or ending[0] == START
                or not all(row.stem.startswith(ending[0]) for row in some)
                or sum(n * gain(row) for row, n in some.items()) > _LEAST_ENDING_GAIN * len(some)
            ):
                needed.update(ending[cut:] for cut in range(size))
                continue
            for row, count in rows.pop(ending).items():
                rows[ending[1:]][row._replace(lemma=ending[1:], stem=row.stem[1:])] += count
    return {row: count for some in rows.values() for row, count in some.items()}


def _informative_starts(words: Sequence[tuple[str, str]]) -> dict[tuple[str, str], float]:
    """Count the classes of the lemmas that begin with each start that says much about them."""
    common = _common((lemma for lemma, _ in words), LONGEST_START, _COMMON_START)
    classes: dict[str, Counter[str]] = {start: Counter() for start in ("", *sorted(common))}
    for lemma, name in words:
        for size in range(min(_longest_in(common, lemma) + 1, len(lemma) - 1)):
            classes[lemma[:size]][name] += 1
    overall = classes.pop("")
    kept: set[str] = set()
    counts: dict[tuple[str, str], float] = {}
    for start, seen in classes.items():
        total = seen.total()
        gain = sum(n * log(n / total * len(words) / (overall[c] + 1)) for c, n in seen.items())
        # Each class in a sample adds to the gain by chance.
        tells = gain - len(seen) > _LEAST_START_GAIN * total and total >= _COMMON_START
        if tells and not any(start[:size] in kept for size in range(len(start))):
            kept.add(start)
            counts |= {(name, start): count for name, count in seen.items()}
    return counts


def _common(words: Iterable[str], longest: int, least: int) -> set[str]:
    starts = Counter(word[: n + 1] for word in words for n in range(min(longest, len(word) - 1)))
    return {start for start, count in starts.items() if count >= least}


def _longest_in(starts: Collection[str], word: str) -> int:
    return next((n for n in range(len(word) - 1) if word[: n + 1] not in starts), len(word) - 1)


def weights_text(
    entries: Iterable[tuple[Entry, str]],
    tags: Mapping[str, float] | None = None,
    comments: Sequence[str] = (),
) -> str:
    """Return the `*weights.csv` of entries, each given with its lemma. `comments` head it."""
    counts = count_entries(entries, tags)
    header, _, rows = csv_text(_COLUMNS, _rows(counts)).replace("\r\n", "\n").partition("\n")
    notes = (" ".join(line.replace('"', "'").split()) for line in (*comments, *_LEGEND))
    padding = "," * (len(_COLUMNS) - 1)
    return "\n".join([header, *(f'"! {note}"{padding}' for note in notes), rows])


def _rows(counts: Counts) -> Iterator[Sequence[str]]:
    def number(count: float) -> str:
        return f"{count:.2f}".rstrip("0").rstrip(".")

    if counts.vowels:
        yield "vowels", counts.vowels, "", "", "", ""
    if counts.capitals:
        yield "capitals", "", "", "", "", number(counts.capitals)
    for ending in sorted(counts.endings, key=lambda ending: (ending.lemma[::-1], ending)):
        name, lemma, stem, syllables = ending
        yield "ending", lemma, stem, name, str(syllables), number(counts.endings[ending])
    for name, start in sorted(counts.starts, key=lambda key: key[::-1]):
        yield "start", start, "", name, "", number(counts.starts[name, start])
    for tags, count in sorted(counts.tags.items(), key=lambda item: (-item[1], item[0])):
        if count >= 0.01:
            yield "tags", tags, "", "", "", number(count)


def read_weights(
    paths: Iterable[Path], classes: Collection[str], encoding: str | None, faults: list[Fault]
) -> Counts:
    """Add up the counts of some tables. Rows of a class not in `classes` get one warning."""
    counts, lost = Counts(), set()
    required = ("FEATURE", "VALUE", "COUNT")
    for row in read_rows(paths, dict.fromkeys(_COLUMNS, ()), required, encoding, faults):
        name = row["CLASS"]
        if not name or name in classes:
            with gathering(faults, row.origin):
                _add_row(counts, row)
        elif name not in lost:
            lost.add(name)
            message = f'CLASS: no entry class is called "{name}", so its rows are left out.'
            hint = f"{did_you_mean(name, classes)} `lexguess train` writes new weights."
            faults.append(row.origin.warning(message + hint))
    return counts


def _add_row(counts: Counts, row: Row) -> None:
    feature, value, name = row["FEATURE"].lower(), row["VALUE"], row["CLASS"]
    if feature not in _FEATURES:
        raise LexguessError(
            f'FEATURE: expected one of {", ".join(_FEATURES)}, and got "{feature}".'
        )
    if max(len(value), len(row["STEM"])) > 10 * limits.WORD_LENGTH:
        raise LexguessError(
            f"a cell is longer than the limit of {10 * limits.WORD_LENGTH:,} characters."
        )
    if feature == "vowels":
        counts.vowels = "".join(sorted({*counts.vowels, *value} - {" ", ","}))
        return
    count = read_number(row["COUNT"])
    if count is None or not 0 <= count <= _MOST_COUNT:
        raise LexguessError(
            f'COUNT: expected a number from 0 to {_MOST_COUNT:,}, and got "{row["COUNT"]}".'
        )
    if feature in ("ending", "start") and not name:
        raise LexguessError("CLASS: the row names no entry class.")
    if not count:
        return
    if feature == "capitals":
        counts.capitals += count
    elif feature == "tags":
        counts.tags[value] = counts.tags.get(value, 0) + count
    elif feature == "start":
        counts.starts[name, value] = counts.starts.get((name, value), 0) + count
    else:
        syllables = read_number(row["SYLLABLES"])
        if syllables is None or syllables < 1 or syllables % 1:
            raise LexguessError(
                f'SYLLABLES: expected a whole number from 1, and got "{row["SYLLABLES"]}".'
            )
        ending = Ending(name, value, row["STEM"], min(int(syllables), MOST_SYLLABLES))
        counts.endings[ending] = counts.endings.get(ending, 0) + count
