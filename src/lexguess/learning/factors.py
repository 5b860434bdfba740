"""Part each microclass into its prefixes, its suffixes and its stem's grades, and fill its gaps.

A partial table borrows the cells that it lacks from the tables that agree with it best. That makes
a whole table for new words. The given word keeps its own cells.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from lexguess.grammar.symbols import split_tags
from lexguess.learning.microclasses import LEMMA, LEMMA_CELL, Cell, Gaps, Microclass, Word
from lexguess.learning.phonology import symbols
from lexguess.paradigms.substrings import common_prefix
from lexguess.reading.inflection_tables import part_of_speech

_LEAST_OVERLAP = 0.6
_LEAST_SHARE = 0.08
"""A cell that fewer of the tables have is an extra of theirs, and not missing from the others."""
_HOSTS, _REFERENCES = 60, 40

Prefix = tuple[str, bool]
"""The letters before the stem, and whether the stem loses the lemma's own prefix."""


@dataclass(frozen=True, eq=False)
class Factors:
    """What a microclass has in each cell. The lemma's cell comes first."""

    words: tuple[Word, ...]
    kind: str
    """The part of speech, as a class's name ends in it."""
    own_prefix: str
    """The lemma's. A lemma is a stem and a suffix, so the stem holds it."""
    prefixes: Mapping[Cell, Prefix]
    suffixes: Mapping[Cell, str]
    gaps: Mapping[Cell, Gaps]
    given: frozenset[str]
    """The tags of the cells that the tables have."""


def factors_of(micro: Microclass) -> Factors:
    """Return the factors of the cells that a microclass has."""
    own, cells = micro.lemma.prefix, micro.cells
    given = frozenset(tags for tags, _ in cells)
    return Factors(
        micro.words,
        _kind(given),
        own,
        {c: (s.prefix.removesuffix(own), not s.prefix.endswith(own)) for c, s in cells.items()},
        {cell: slot.suffix for cell, slot in cells.items()},
        {cell: slot.gaps for cell, slot in cells.items()},
        given,
    )


def _kind(cells: Iterable[str]) -> str:
    """Return the part of speech that most cells begin with, or else the one that most name."""
    spelt = [split_tags(tags) for tags in sorted(cells) if tags != LEMMA]
    firsts = Counter(part_of_speech(tags[0]) for tags in spelt if tags)
    if "" in firsts:
        firsts = Counter(filter(None, (part_of_speech(tag) for tags in spelt for tag in tags)))
    return firsts.most_common(1)[0][0].lower() if firsts else "word"


def completed(every: Sequence[Factors]) -> list[Factors]:
    """Return the factors with the cells that they lack, the whole tables first."""
    by_kind: dict[str, list[Factors]] = defaultdict(list)
    for one in every:
        by_kind[one.kind].append(one)
    found = []
    for kin in by_kind.values():
        sizes: Counter[frozenset[str]] = Counter()
        for one in kin:
            sizes[one.given] += len(one.words)
        lacking = {own: _lacking(own, sizes) for own in sizes}
        for one in kin:
            wanted = lacking[one.given]
            hosts = [other for other in kin if wanted and not wanted.isdisjoint(other.given)]
            found.append(_completed(one, wanted, hosts[:_HOSTS]) if hosts else one)
    return sorted(found, key=lambda one: (not is_whole(one), -len(one.words)))


def is_whole(factors: Factors) -> bool:
    """Tell whether the tables have all the cells themselves."""
    return all(tags in factors.given for tags, _ in factors.suffixes)


def _lacking(own: frozenset[str], sizes: Counter[frozenset[str]]) -> frozenset[str]:
    """Return the cells that a fair share of the tables with nearly all of these have besides."""
    counts: Counter[str] = Counter()
    total = 0
    for other, size in sizes.most_common(200):
        if len(own & other) - 1 >= _LEAST_OVERLAP * (len(own) - 1):
            counts.update(dict.fromkeys(other - own, size))
            total += size
    return frozenset(tags for tags, count in counts.items() if count >= _LEAST_SHARE * total)


def _completed(one: Factors, wanted: frozenset[str], hosts: Sequence[Factors]) -> Factors:
    def agreement(own: Mapping[Cell, object], other: Mapping[Cell, object]) -> int:
        return sum(other.get(cell) == value for cell, value in own.items())

    def likeness(host: Factors) -> tuple[int, int, int]:
        ends = sum(host.suffixes.get(c, "")[-2:] == x[-2:] for c, x in one.suffixes.items())
        return agreement(one.suffixes, host.suffixes), ends, agreement(one.gaps, host.gaps)

    prefixes, suffixes, gaps = dict(one.prefixes), dict(one.suffixes), dict(one.gaps)
    by_prefixes = sorted(hosts, key=lambda host: -agreement(one.prefixes, host.prefixes))
    left = set(wanted)
    for host in sorted(hosts, key=likeness, reverse=True):
        shared = [cell for cell in one.suffixes if cell in host.suffixes]
        is_same = all(host.suffixes[cell] == one.suffixes[cell] for cell in shared)
        shared = list({(host.suffixes[c], host.gaps[c], one.gaps[c]): c for c in shared}.values())
        shared = shared[:: 1 + len(shared) // _REFERENCES]
        for cell in [cell for cell in host.suffixes if cell[0] in left]:
            if is_same and len(set(one.gaps.values())) == 1:
                suffixes[cell], gaps[cell] = host.suffixes[cell], one.gaps[LEMMA_CELL]
            else:
                suffixes[cell], gaps[cell] = _by_analogy(cell, one, host, shared)
                suffixes[cell] = host.suffixes[cell] if is_same else suffixes[cell]
            text, bare = next(h.prefixes[cell] for h in by_prefixes if cell in h.prefixes)
            prefixes[cell] = text, bare and bool(one.own_prefix)
        left -= host.given
        if not left:
            break
    return replace(one, prefixes=prefixes, suffixes=suffixes, gaps=gaps)


def _by_analogy(
    cell: Cell, one: Factors, host: Factors, shared: Sequence[Cell]
) -> tuple[str, Gaps]:
    """Make a cell from the one that is most like it in the host, as the host does."""
    wanted, tags = symbols(host.suffixes[cell]), set(cell[0].split("+"))

    def nearness(other: Cell) -> tuple[bool, int, int]:
        start = common_prefix([wanted, symbols(host.suffixes[other])])
        return host.gaps[other] == host.gaps[cell], len(start), len(tags & set(other[0].split("+")))

    nearest = sorted(shared, key=nearness, reverse=True)
    for other in nearest:
        theirs = symbols(host.suffixes[other])
        size = len(common_prefix([wanted, theirs]))
        old, own = theirs[size:], symbols(one.suffixes[other])
        if own[len(own) - len(old) :] == old:
            return "".join(own[: len(own) - len(old)] + wanted[size:]), one.gaps[other]
    return host.suffixes[cell], one.gaps[nearest[0]]
