"""Turn the counts of a weights table into the smoothed shares that a `Model` reads."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from marshal import dumps
from math import log

from lexguess.ranking.features import change, family, uncapitalised
from lexguess.ranking.log_linear import count_clues
from lexguess.ranking.model import LONGEST_ENDING, Spread, Tables, letter_share
from lexguess.ranking.weights import Counts

_DISCOUNT, _STRENGTH = 0.7, 0.5
_MOST_PASSED_ON = 2
"""Words with one longer ending are no independent proof for a shorter one: only so many count."""

_LETTER_DISCOUNT, _LETTER_STRENGTH = 0.8, 3.0

_Tally = dict[int, float]


def estimate(
    counts: Counts,
    cells: Mapping[str, Collection[str]],
    prefixes: Mapping[str, str] | None = None,
    firsts: Mapping[str, str] | None = None,
    suffixes: Mapping[str, str] | None = None,
) -> Tables:
    """Return the tables of some counts. `cells` has the core tag strings of each entry class.

    Classes with the same label in `prefixes` take the same prefixes. Those that differ in nothing
    else have the same class in `firsts`, and are counted as that. `suffixes` has all the suffixes
    of each class, as one text.
    """
    firsts = firsts or {}
    letters = _letters(counts)
    numbers: dict[tuple[str, str], int] = {}
    families: dict[int, int] = {}
    tallies: dict[str, dict[int, _Tally]] = defaultdict(lambda: defaultdict(dict))
    words: dict[str, float] = defaultdict(float)
    classes: dict[str, float] = defaultdict(float)
    for (own, lemma, stem, syllables), count in counts.endings.items():
        name = firsts.get(own, own)
        edit, ending = change(lemma, stem), uncapitalised(lemma)[-LONGEST_ENDING:]
        kind = numbers.setdefault((name, edit), len(numbers))
        families[kind] = numbers.setdefault((family(name), edit), len(numbers))
        for shape in (0, syllables):
            tally = tallies[ending][shape]
            tally[kind] = tally.get(kind, 0) + count
        for cut in range(len(ending) + 1):
            words[ending[cut:]] += count
        classes[name] += count
    for ending in sorted(words, key=len, reverse=True)[:-1]:
        for shape, tally in tallies[ending].items():
            shorter = tallies[ending[1:]][shape]
            for kind, count in tally.items():
                shorter[kind] = shorter.get(kind, 0) + min(count, _MOST_PASSED_ON)
    endings = {
        ending: dumps(
            (
                *weights,
                {shape: _spread(tally, families) for shape, tally in tallies[ending].items()},
            )
        )
        for ending, weights in _ending_weights(words, letters).items()
    }
    total = sum(classes.values())
    cell_sets: dict[tuple[str, ...], tuple[str, ...]] = {}
    ordered = {name: tuple(sorted(tags)) for name, tags in cells.items()}
    return Tables(
        vowels=counts.vowels,
        classes=dict(classes),
        changes=dict(Counter(edit for _, edit in numbers)),
        kinds=numbers,
        endings=endings,
        clues=tuple(count_clues(counts, prefixes or {}, firsts, suffixes or {})),
        letters=letters,
        small_start=log((total + 1) / (max(total - counts.capitals, 0) + 1)),
        tags=counts.tags,
        cells={name: cell_sets.setdefault(tags, tags) for name, tags in ordered.items()},
    )


def _spread(tally: _Tally, families: Mapping[int, int]) -> Spread:
    summed: _Tally = {}
    for kind, count in tally.items():
        summed[families[kind]] = summed.get(families[kind], 0) + count
    total = sum(tally.values())
    shares = {key: max(n - _DISCOUNT, 0) / (total + _STRENGTH) for key, n in summed.items()}
    return shares, 1 - sum(shares.values()), tally | summed, total


def _letters(counts: Counts) -> dict[str, float]:
    """Count the runs of one to three letters, without the last letter of each word."""
    texts = Counter(
        lemma[start : start + 3]
        for lemma in {uncapitalised(ending.lemma)[:-1] for ending in counts.endings}
        for start in range(len(lemma))
    )
    letters: dict[str, float] = defaultdict(float)
    for text, count in sorted(texts.items()):
        for size in range(1, len(text) + 1):
            letters[text[:size]] += count
            letters[f"\0{text[1:size]}"] += count
    return dict(letters)


def _ending_weights(
    words: Mapping[str, float], letters: Mapping[str, float]
) -> dict[str, tuple[float, float]]:
    """Return the weight of a lemma's having each ending, and of its having no longer one."""
    passed: dict[str, float] = defaultdict(float)
    kept: dict[str, float] = defaultdict(float)
    for ending, count in words.items():
        if ending:
            passed[ending[1:]] += count
            kept[ending[1:]] += max(count - _LETTER_DISCOUNT, 0)
    weights: dict[str, tuple[float, float]] = {}
    spare: dict[str, float] = {}
    for ending in sorted(words, key=len):
        # Words whose rows stop here may go on with any letter, like those that were never seen.
        spare[ending] = 1 - kept[ending] / (words[ending] + _LETTER_STRENGTH)
        weight = 0.0
        if ending:
            shorter = ending[1:]
            share = max(words[ending] - _LETTER_DISCOUNT, 0) / (words[shorter] + _LETTER_STRENGTH)
            share += spare[shorter] * letter_share(letters, ending[:3])
            weight = weights[shorter][0] - log(share)
        weights[ending] = weight, weight - log(spare[ending])
    return weights
