"""Turn the counts of a weights table into the smoothed shares that a `Model` reads."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from marshal import dumps
from math import log

from lexguess.grammar.protocols import Inflector
from lexguess.parameters import fitted
from lexguess.ranking.backoff_counts import BackoffCounts, add, add_with_backoff, discounted
from lexguess.ranking.features import CoreTables, change, family, uncapitalised
from lexguess.ranking.few_words import count_few
from lexguess.ranking.log_linear import count_features
from lexguess.ranking.model import LONGEST_ENDING, KindCounts, Tables, letter_model
from lexguess.ranking.rule_breakers import rule_breakers
from lexguess.ranking.weights import Counts

_MOST_PASSED_ON = 2
"""Words with one longer ending are no independent proof for a shorter one, so only this many count
there. With 1 these would be the continuation counts of Kneser-Ney smoothing."""


def core_tables(inflector: Inflector) -> CoreTables:
    """Return all that the model needs to know of a grammar."""
    return {name: inflector.core_cells(name) for name in inflector.classes}


def estimate(counts: Counts, cores: CoreTables, is_learned: bool = False) -> Tables:
    """Return the tables of some counts. Classes that differ only in prefixes count as the first.

    The features for few words are fitted on learned grammars, and count only in those.
    """
    prefixes = {name: " ".join(sorted({p for _, p, _ in core})) for name, core in cores.items()}
    suffixes = {name: "".join({suffix for _, _, suffix in core}) for name, core in cores.items()}
    alike = defaultdict(list)
    for name, core in cores.items():
        alike[frozenset((tags, suffix) for tags, _, suffix in core)].append(name)
    variants = (names for names in alike.values() if len({prefixes[name] for name in names}) > 1)
    bases = {name: names[0] for names in variants for name in names}
    letters = _letters(counts)
    numbers: dict[tuple[str, str], int] = {}
    families: dict[int, int] = {}
    kinds: dict[str, dict[int, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
    words: dict[str, float] = defaultdict(float)
    classes: dict[str, float] = defaultdict(float)
    for (own, lemma, stem, syllables), count in counts.endings.items():
        name = bases.get(own, own)
        edit, ending = change(lemma, stem), uncapitalised(lemma)[-LONGEST_ENDING:]
        kind = numbers.setdefault((name, edit), len(numbers))
        families[kind] = numbers.setdefault((family(name), edit), len(numbers))
        for length in (0, syllables):
            add(kinds[ending][length], kind, count)
        for cut in range(len(ending) + 1):
            words[ending[cut:]] += count
        classes[name] += count
    for ending in sorted(words, key=len, reverse=True)[:-1]:
        for length, seen in kinds[ending].items():
            for kind, count in seen.items():
                add(kinds[ending[1:]][length], kind, min(count, _MOST_PASSED_ON))
    endings = {}
    for ending, weights in _ending_weights(words, letters).items():
        by_length = {n: _kind_counts(seen, families) for n, seen in kinds[ending].items()}
        endings[ending] = dumps((*weights, by_length))
    total = sum(classes.values())
    cell_sets: dict[tuple[str, ...], tuple[str, ...]] = {}
    ordered = {name: tuple(sorted({cell[0] for cell in core})) for name, core in cores.items()}
    return Tables(
        vowels=counts.vowels,
        classes=dict(classes),
        changes=dict(Counter(edit for _, edit in numbers)),
        kinds=numbers,
        endings=endings,
        features=tuple(count_features(counts, prefixes, bases, suffixes)),
        few=tuple((is_learned and count_few(counts, cores)) or ()),
        letters=letters,
        small_start=log((total + 1) / (max(total - counts.capitals, 0) + 1)),
        tags=counts.tags,
        cells={name: cell_sets.setdefault(tags, tags) for name, tags in ordered.items()},
        lone_words=_lone_words(counts),
        breakers=tuple(rule_breakers(cores, classes).items()) if is_learned else (),
    )


def _lone_words(counts: Counts) -> float:
    kinds: dict[tuple[str, str], float] = defaultdict(float)
    for (name, lemma, stem, _), count in counts.endings.items():
        kinds[name, change(lemma, stem)] += count
    return sum(count for count in kinds.values() if count <= 1)


def _kind_counts(kinds: dict[int, float], families: Mapping[int, int]) -> KindCounts:
    summed: dict[int, float] = {}
    for kind, count in kinds.items():
        add(summed, families[kind], count)
    smoothing = fitted("ranking_smoothing")
    shares, spare = discounted(summed, smoothing["family_discount"], smoothing["family"])
    return shares, spare, kinds | summed, sum(kinds.values())


def _letters(counts: Counts) -> BackoffCounts:
    """Count the letter trigrams, without the last letter of each word."""
    trigrams = Counter(
        lemma[start : start + 3]
        for lemma in {uncapitalised(ending.lemma)[:-1] for ending in counts.endings}
        for start in range(len(lemma))
    )
    letters: BackoffCounts = {}
    for text, count in sorted(trigrams.items()):
        add_with_backoff(letters, text[1:], text[0], count)
    return letters


def _ending_weights(
    words: Mapping[str, float], letters: BackoffCounts
) -> dict[str, tuple[float, float]]:
    """Return the weight of a lemma's having each ending, and of its having no longer one.

    P(-lku) = P(-ku) * P(l | -ku), by absolute discounting that backs off to the letter trigrams.
    """
    smoothing, letter = fitted("ranking_smoothing"), letter_model(letters)
    discount, strength = smoothing["ending_discount"], smoothing["ending"]
    kept: dict[str, float] = defaultdict(float)
    for ending, count in words.items():
        if ending:
            kept[ending[1:]] += max(count - discount, 0)
    weights: dict[str, tuple[float, float]] = {}
    spare: dict[str, float] = {}
    for ending in sorted(words, key=len):
        # Words whose rows stop here may go on with any letter, like those that were never seen.
        spare[ending] = 1 - kept[ending] / (words[ending] + strength)
        weight = 0.0
        if ending:
            shorter = ending[1:]
            share = max(words[ending] - discount, 0) / (words[shorter] + strength)
            share += spare[shorter] * letter(ending[1:3], ending[0])
            weight = weights[shorter][0] - log(share)
        weights[ending] = weight, weight - log(spare[ending])
    return weights
