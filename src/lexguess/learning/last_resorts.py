"""Make classes for the lemmas that have no class's ending, so that every lemma gets a table.

If all the verbs seen end in -ėti, then gauti can still take what they do to -ti. Such a class is
made cell by cell, by a vote of the classes whose lemmas end so.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from lexguess.grammar.symbols import Symbols
from lexguess.learning.combining import ANY_STEM, OpenPattern
from lexguess.learning.constraints import ANY, Alphabet, Constraint
from lexguess.learning.factors import Prefix
from lexguess.learning.inventory import Affixes, Inventory
from lexguess.learning.microclasses import LEMMA_CELL, Cell
from lexguess.learning.model_words import Role, Shape, plain_letters, spelt
from lexguess.learning.morphophonemes import Site
from lexguess.learning.names import code_name, plain_name
from lexguess.learning.phonology import symbols
from lexguess.learning.suffix_sets import SuffixSet
from lexguess.paradigms.substrings import common_prefix

_ANY_SHAPE = Shape(((), ()), (ANY_STEM,))
_MOST_ENDINGS, _MOST_PREFIXES = 4, 6
_ROOM = 800
"""The most forms that a part of speech gets for shorter endings, beyond the first class."""
_VOTERS = 12
_PER_CUT = 0.7
_PREFIXED = 1 / 3
_ODD_VOTE = 0.3
"""The vote of a suffix that changes the letters which the new stem is to keep."""

_Choice = TypeVar("_Choice")


class _Option(NamedTuple):
    """A class to be made: for lemmas with an `ending`, from the classes that have it."""

    label: str
    ending: Symbols
    voters: Sequence[Affixes]
    vowels: Collection[str]
    stems: Constraint = ANY_STEM
    roles: tuple[Role, ...] = ("last_resort",)


def _base(affixes: Affixes) -> Symbols:
    return symbols(affixes.suffix_set.suffixes[LEMMA_CELL])


def last_resorts(
    inventory: Inventory, alphabet: Alphabet, vowels: Collection[str]
) -> Iterator[OpenPattern]:
    """Yield patterns that give any lemma a table in each part of speech."""
    widest = {model.entry_class for model in inventory.models if model.group.loose == _ANY_SHAPE}
    for kin in _main_classes(inventory):
        bare = [a for a in kin if not all(group.tight.sites[0] for group in inventory.groups[a])]
        endless = next((affixes for affixes in bare if not _base(affixes)), None)
        if not endless:
            for option in _for_any_lemma(kin, alphabet, vowels):
                yield _pattern(inventory, option, _voted(inventory, option))
        elif inventory.classes[endless] not in widest:
            yield _pattern(inventory, _Option("any", (), [endless], vowels), endless)


def near_patterns(inventory: Inventory, vowels: Collection[str]) -> Iterator[OpenPattern]:
    """Yield patterns for lemmas that have only the end of a class's ending, or only its prefix."""
    for kin in _main_classes(inventory):
        for option in _for_shorter_endings(inventory, kin, vowels):
            yield _pattern(inventory, option, _voted(inventory, option))
        yield from _for_prefixes(inventory, kin, vowels)


def _main_classes(inventory: Inventory) -> Iterator[list[Affixes]]:
    """Yield for each part of speech the classes that have its main set of cells."""
    by_kind: dict[str, list[Affixes]] = defaultdict(list)
    for affixes in inventory.groups:
        by_kind[affixes.suffix_set.kind].append(affixes)
    for every in by_kind.values():
        cells: Counter[frozenset[str]] = Counter()
        for affixes in every:
            cells[affixes.suffix_set.tags] += inventory.size(affixes) * len(affixes.suffix_set.tags)
        yield [a for a in every if a.suffix_set.tags == cells.most_common(1)[0][0]]


def _for_any_lemma(
    kin: Sequence[Affixes], alphabet: Alphabet, vowels: Collection[str]
) -> list[_Option]:
    """Return a class with no ending. Where lemmas end in vowels, those that do get their own."""
    widest: tuple[Role, ...] = "last_resort", "fallback"
    if not (alphabet.vowel.strings and "".join(_base(kin[0])[-1:]) in set(vowels)):
        return [_Option("any", (), kin, vowels, roles=widest)]
    after_vowel = ANY.repeated(0, None), alphabet.vowel
    return [
        _Option("any", (), kin, (), roles=widest),
        _Option("vowel", (), kin, vowels, after_vowel),
    ]


def _for_shorter_endings(
    inventory: Inventory, kin: Sequence[Affixes], vowels: Collection[str]
) -> Iterator[_Option]:
    """Yield the ends of the lemmas' suffixes that several classes share, or that are longest."""
    voters: dict[Symbols, list[Affixes]] = defaultdict(list)
    merits: dict[Symbols, float] = defaultdict(float)
    bases = {_base(affixes) for affixes in kin}
    for affixes in kin:
        base = _base(affixes)
        for cut in range(1, len(base)):
            if base[cut:] not in bases:
                voters[base[cut:]].append(affixes)
                merits[base[cut:]] += inventory.size(affixes) ** 0.5 * _PER_CUT**cut
    room = min(_MOST_ENDINGS, 1 + _ROOM // len(kin[0].prefixes))
    for ending in sorted(merits, key=lambda ending: -merits[ending])[:room]:
        label = f"in_{plain_name(''.join(ending))}"
        yield _Option(label, ending, voters[ending], vowels, roles=("near",))


def _for_prefixes(
    inventory: Inventory, kin: Sequence[Affixes], vowels: Collection[str]
) -> Iterator[OpenPattern]:
    """Yield patterns for the lemmas that begin like those of some classes, and end otherwise.

    They serve a language where most lemmas have a prefix that other forms replace.
    """
    owns = {affixes: inventory.groups[affixes][0].tight.sites[0] for affixes in kin}
    if sum(map(bool, owns.values())) < _PREFIXED * len(kin):
        return
    voters: dict[Site, list[Affixes]] = defaultdict(list)
    merits: dict[Site, float] = defaultdict(float)
    for affixes, own in owns.items():
        for size in range(1, len(own) + 1):
            voters[own[:size]].append(affixes)
            merits[own[:size]] += inventory.size(affixes) ** 0.5 * _PER_CUT ** (len(own) - size)
    room = min(_MOST_PREFIXES, 1 + _ROOM // len(kin[0].prefixes))
    for start in sorted(merits, key=lambda start: -merits[start])[:room]:
        votes: dict[Cell, dict[Prefix, float]] = defaultdict(lambda: defaultdict(float))
        for affixes in voters[start][:_VOTERS]:
            kept = tuple(segment.letter for segment in owns[affixes][len(start) :])
            for cell, (text, is_bare) in sorted(affixes.prefixes):
                backwards, vote = symbols(text)[::-1], float(inventory.size(affixes))
                if is_bare and backwards[: len(kept)] != kept[::-1]:
                    vote *= _ODD_VOTE
                cut = _same_kinds(backwards, kept[::-1], vowels) if is_bare else 0
                votes[cell]["".join(backwards[cut:][::-1]), is_bare] += vote
        option = _Option(f"from_{plain_name(plain_letters(start))}", (), voters[start], vowels)
        suffixes = _voted(inventory, option).suffix_set
        prefixes = frozenset((cell, _winner(votes[cell])) for cell in suffixes.suffixes)
        near = option._replace(roles=("near",))
        yield _pattern(inventory, near, Affixes(suffixes, prefixes), start)


def _winner(votes: Mapping[_Choice, float]) -> _Choice:
    return max(votes, key=votes.__getitem__)


def _pattern(
    inventory: Inventory, option: _Option, affixes: Affixes, own: Site = ()
) -> OpenPattern:
    word = inventory.groups[option.voters[0]][0].words[0]
    code = inventory.codes.unique(f"{code_name(word.table.lemma)}_{option.label}")
    lemma = symbols(word.table.lemma.removesuffix(word.tail))
    stem = spelt(own) + "".join(lemma[len(own) : len(lemma) - len(option.ending)])
    entry_class = inventory.entry_class(affixes, code, stem, is_seen=False)
    note = f"for a word that nothing else fits, after {word.table.lemma}"
    return OpenPattern(code, entry_class, option.roles, own, note=note, stems=option.stems)


def _voted(inventory: Inventory, option: _Option) -> Affixes:
    """Return the affixes for a stem that holds all of its lemma but the option's ending."""
    leader = option.voters[0]
    votes: dict[Cell, dict[str, float]] = {cell: {} for cell in leader.suffix_set.suffixes}
    starts: dict[Cell, dict[str, float]] = {cell: {} for cell in votes}
    for affixes in option.voters[:_VOTERS]:
        base, size = _base(affixes), inventory.size(affixes)
        for cell, (text, is_bare) in sorted(affixes.prefixes):
            if (start := starts.get(cell)) is not None:
                # The stem keeps the lemma's start, so a prefix that would replace it is left out.
                text, vote = ("", size * _ODD_VOTE) if is_bare else (text, size)
                start[text] = start.get(text, 0) + vote
        kept = base[: len(base) - len(option.ending)]
        for cell, own in votes.items():
            if (suffix := affixes.suffix_set.suffixes.get(cell)) is not None:
                rest = _rest(symbols(suffix), kept, option.vowels)
                is_plain = symbols(suffix)[: len(kept)] == kept
                own[rest] = own.get(rest, 0) + size * (1 if is_plain else _ODD_VOTE)
    suffixes = {cell: _winner(own) for cell, own in votes.items()}
    prefixes = frozenset((cell, (_winner(own), False)) for cell, own in starts.items())
    return Affixes(SuffixSet(leader.suffix_set.kind, suffixes), prefixes)


def _same_kinds(text: Symbols, other: Symbols, vowels: Collection[str]) -> int:
    """Return for how long two texts have vowels and consonants in the same places."""
    return len(common_prefix(["".join("CV"[s in vowels] for s in x) for x in (text, other)]))


def _rest(suffix: Symbols, kept: Symbols, vowels: Collection[str]) -> str:
    """Return a suffix without the `kept` letters, or the vowel and more that it has for them."""
    same = len(common_prefix([kept, suffix]))
    is_vowel = same < len(suffix) and suffix[same] in vowels
    return "".join(suffix[_same_kinds(kept, suffix, vowels) if is_vowel else same :])
