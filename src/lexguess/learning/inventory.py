"""Make the entry classes and the class codes that the given words need."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from lexguess.grammar.entries import Entry
from lexguess.learning.classes import EntryClass
from lexguess.learning.constraints import Alphabet
from lexguess.learning.factors import Prefix, is_whole
from lexguess.learning.microclasses import Cell, Word
from lexguess.learning.model_words import (
    Group,
    Model,
    find_groups,
    initial_sites,
    stem_of,
)
from lexguess.learning.morphophonemes import Morphophonemes, Site
from lexguess.learning.names import Names, code_name, plain_name
from lexguess.learning.suffix_sets import Stems, SuffixSet

_RARE_SHARE = 0.005
_RARE_COUNT = 3

Prefixes = frozenset[tuple[Cell, Prefix]]


@dataclass(frozen=True)
class Affixes:
    """What makes an entry class: see there."""

    suffix_set: SuffixSet
    prefixes: Prefixes
    given: frozenset[str] | None = None
    tail: str = ""


class Inventory:
    """The entry classes and their models."""

    def __init__(self) -> None:
        self.classes: dict[Affixes, EntryClass] = {}
        self.models: list[Model] = []
        self.groups: dict[Affixes, list[Group]] = defaultdict(list)
        """For each whole class: the words that show it, with those of partial tables."""
        self.codes = Names()

    def size(self, affixes: Affixes) -> int:
        """Return how many words show a whole class."""
        return sum(len(group.words) for group in self.groups.get(affixes, ()))

    def entry_class(self, affixes: Affixes, code: str, example: str, is_seen: bool) -> EntryClass:
        """Return a class. If it is new, the code names it."""
        if affixes not in self.classes:
            own, prefixes = affixes.suffix_set, dict(affixes.prefixes)
            self.classes[affixes] = EntryClass(
                f"{code}/{own.kind}", own, prefixes, example, affixes.given, affixes.tail, is_seen
            )
        return self.classes[affixes]

    def add(
        self,
        affixes: Affixes,
        group: Group,
        members: Sequence[Word],
        label: str = "",
        note: str = "",
    ) -> None:
        """Make a class code, named after the first member, or else after the group and a label."""
        word = (members or group.words)[0]
        names = self._names_after(word, affixes.suffix_set.kind)
        code = self.codes.first_free(name + f"_{label}" * bool(label) for name in names)
        entry_class = self.entry_class(
            affixes, code, stem_of(group.tight.sites, word), bool(members)
        )
        self.models.append(Model(code, entry_class, group, tuple(members), note))

    def _names_after(self, word: Word, kind: str) -> Iterator[str]:
        """Yield a lemma, and then what may tell it from its homonyms: `oma_n`, `kuusi_kuuden`."""
        lemma = word.table.lemma
        yield (name := code_name(lemma))
        kin = (m for m in self.models if m.entry_class.suffix_set.kind == kind)
        tables = [w.table for m in kin for w in m.group.words if w.table.lemma == lemma]
        others = [table for table in tables if table != word.table]
        if not others:
            yield f"{name}_{kind}"
        shared = {lemma, *(form for table in others for _, form in table.cells)}
        forms = sorted((form for _, form in word.table.cells), key=shared.__contains__)
        yield from (f"{name}_{plain_name(form)}" for form in forms)

    def entries(self) -> Iterator[tuple[Entry, str]]:
        """Yield the entry and the lemma that each word counts for in the ranking."""
        for affixes, groups in self.groups.items():
            for group in groups:
                for word in group.words:
                    entry = Entry(stem_of(group.tight.sites, word), self.classes[affixes].name)
                    yield entry, word.table.lemma.removesuffix(word.tail)
        for model in (model for model in self.models if model.entry_class.tail):
            for word in model.members:
                stem = stem_of(model.group.tight.sites, word)
                yield Entry(stem, model.entry_class.name), word.table.lemma


def take_inventory(
    every: Sequence[Stems], alphabet: Alphabet, morphophonemes: Morphophonemes
) -> Inventory:
    """Give each word a code. A partial table or a phrase gets its own beside that of the whole."""
    totals: Counter[str] = Counter()
    sizes: Counter[Affixes] = Counter()
    alike: dict[tuple[Affixes, tuple[Site, ...], bool], dict[Word, Affixes]] = defaultdict(dict)
    for stems in every:
        factors = stems.factors
        whole = Affixes(stems.suffix_set, frozenset(factors.prefixes.items()))
        given = None if is_whole(factors) else factors.given
        sites = (morphophonemes.of_prefix(factors.own_prefix), *stems.sites)
        for word in factors.words:
            alike[whole, sites, not word.variables[0]][word] = replace(
                whole, given=given, tail=word.tail
            )
        totals[factors.kind] += len(factors.words)
        sizes[whole] += len(factors.words)
    places = {affixes: place for place, (affixes, _) in enumerate(sizes.most_common())}
    inventory, initial = Inventory(), initial_sites(every)
    others: list[tuple[Affixes, Group, tuple[Word, ...]]] = []
    for key in sorted(alike, key=lambda key: (places[key[0]], -len(alike[key]))):
        (whole, sites, _), words = key, alike[key]
        rare = min(_RARE_COUNT, _RARE_SHARE * totals[whole.suffix_set.kind])
        for group in find_groups(list(words), sites, alphabet, initial, rare):
            inventory.groups[whole].append(group)
            members = _by_affixes(group, words)
            if whole in members:
                inventory.add(whole, group, members.pop(whole))
            else:
                others.append((whole, group, ()))
            others += [(affixes, group, own) for affixes, own in members.items()]
    for affixes, group, own in others:
        if not own:
            inventory.add(affixes, group, (), "whole", "with the cells of its class")
        elif affixes.tail:
            inventory.add(affixes, replace(group, words=own), own)
        else:
            inventory.add(
                affixes, replace(group, words=own, loose=None), own, note="some cells are missing"
            )
    return inventory


def _by_affixes(group: Group, affixes: Mapping[Word, Affixes]) -> dict[Affixes, tuple[Word, ...]]:
    found: dict[Affixes, list[Word]] = defaultdict(list)
    for word in group.words:
        found[affixes[word]].append(word)
    return {own: tuple(words) for own, words in found.items()}
