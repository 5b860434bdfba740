"""Combine prefixes, suffixes and alternations in ways that no table shows, for new words.

If machen has gemacht and besuchen has besucht, then beside gerissen there can be zerrissen. A
combination is left out where the tables are so many that they would have shown it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from lexguess.learning.alternations import Alternation
from lexguess.learning.classes import EntryClass
from lexguess.learning.constraints import ANY, Constraint
from lexguess.learning.inventory import Affixes, Inventory, Prefixes
from lexguess.learning.model_words import Group, Role, Shape, stem_of
from lexguess.learning.morphophonemes import Change, Site
from lexguess.learning.names import code_name, plain_name
from lexguess.learning.phonology import Phonology
from lexguess.learning.suffix_sets import SuffixSet, takes

_COMMON_PREFIXES = 0.15
_MOST_EXPECTED = 3.0
"""A combination is ruled out if chance alone would have given so many words, and none has it."""
_NEW_FORMS = 1500
"""The most forms, summed over the classes, that new combinations of affixes may add."""
_MOST_NEW_CLASSES = 30
_MOST_BORROWED = 16
ANY_STEM: Constraint = (ANY.repeated(1, None),)
_NOTHING = Shape(((),), ())

_PrefixSet = tuple[Site, Prefixes]
"""The lemma's own prefix, and that of each cell."""


@dataclass(frozen=True)
class OpenPattern:
    """Any stem in a class, with one of the `initial` and one of the `final` alternations or not."""

    code: str
    entry_class: EntryClass
    own_roles: tuple[Role, ...]
    prefix: Site
    alternations: Sequence[Alternation] = ()
    note: str = ""
    stems: Constraint = ANY_STEM
    must_alternate: bool = False
    """Its alternations are all at one edge, and a stem has one of them."""

    @property
    def initial(self) -> list[Alternation]:
        """The alternations at the stem's start."""
        return [one for one in self.alternations if one.is_initial]

    @property
    def final(self) -> list[Alternation]:
        """Those at its end."""
        return [one for one in self.alternations if not one.is_initial]

    @property
    def roles(self) -> tuple[Role, ...]:
        """Its own roles, and those of its class."""
        return *self.own_roles, *self.entry_class.roles

    def shapes_with(self, *alternations: Alternation | None) -> Iterator[Shape]:
        """Yield the shapes of its stems that have these alternations, at most one at each edge."""
        edges = {one.is_initial: one.shapes for one in alternations if one}
        for first, last in product(edges.get(True, [_NOTHING]), edges.get(False, [_NOTHING])):
            sites = self.prefix + first.sites[0], *first.sites[1:], *last.sites
            yield Shape(sites, (*first.constraints, self.stems, *last.constraints))


class Home(NamedTuple):
    """A class that is to get open patterns, and the words to show its forms on."""

    name: str
    role: Role
    group: Group
    note: str


Homes = dict[tuple[Affixes, Site], Home]
"""By the class's affixes, and the lemma's own prefix."""


def _prefix_sets(
    inventory: Inventory,
) -> dict[frozenset[str], dict[_PrefixSet, list[tuple[Affixes, Group]]]]:
    """Return, for each set of cells, the sets of prefixes and the groups that have them."""
    found: dict[frozenset[str], dict[_PrefixSet, list[tuple[Affixes, Group]]]] = {}
    for affixes, groups in inventory.groups.items():
        firsts = frozenset(item for item in affixes.prefixes if not item[0][1])
        for group in groups:
            kin = found.setdefault(affixes.suffix_set.tags, {})
            kin.setdefault((group.tight.sites[0], firsts), []).append((affixes, group))
    return found


def _words(uses: Sequence[tuple[Affixes, Group]]) -> int:
    return sum(len(group.words) for _, group in uses)


def _with_prefixes(suffixes: SuffixSet, firsts: Prefixes) -> Affixes:
    by_cell = dict(firsts)
    return Affixes(suffixes, frozenset((cell, by_cell[cell[0], 0]) for cell in suffixes.suffixes))


def share_common_prefixes(inventory: Inventory) -> None:
    """Give each code a sister with each other common set of prefixes: singen_as_besuchen."""
    for kin in _prefix_sets(inventory).values():
        least = _COMMON_PREFIXES * sum(map(_words, kin.values()))
        common = {key: uses for key, uses in kin.items() if _words(uses) >= least and not key[0]}
        sets = [{affixes.suffix_set for affixes, _ in uses} for uses in common.values()]
        if len(sets) < 2 or not set.intersection(*sets):
            continue
        for (_, firsts), uses in common.items():
            lemma = uses[0][1].words[0].table.lemma
            known = {(affixes.suffix_set, group.tight.sites) for affixes, group in uses}
            for affixes, group in (use for others in common.values() for use in others):
                sister = _with_prefixes(affixes.suffix_set, firsts)
                if (key := (affixes.suffix_set, group.tight.sites)) not in known:
                    known.add(key)
                    note = f"but with the prefixes of {lemma}"
                    inventory.add(sister, group, (), f"as_{plain_name(lemma)}", note)


def _recombinations(inventory: Inventory) -> Iterator[tuple[float, Affixes, Site, Group, str]]:
    """Yield new classes: how many words chance would give each, and the words that it is like."""
    for kin in _prefix_sets(inventory).values():
        total = sum(map(_words, kin.values()))
        groups = {a.suffix_set: g for uses in reversed(kin.values()) for a, g in reversed(uses)}
        for (own, firsts), uses in kin.items():
            lemma = uses[0][1].words[0].table.lemma
            for suffixes, group in groups.items():
                expected = _words(uses) * suffixes.size / total
                yield expected, _with_prefixes(suffixes, firsts), own, group, lemma


def seen_homes(inventory: Inventory) -> Homes:
    """Return the whole classes that have a code."""
    affixes_of = {entry_class: affixes for affixes, entry_class in inventory.classes.items()}
    homes: Homes = {}
    for model in inventory.models:
        if model.entry_class.given is None:
            note = "any stem, with the alternations that these suffixes can take"
            key = affixes_of[model.entry_class], model.group.tight.sites[0]
            homes.setdefault(key, Home(f"{model.code}_open", "borrowed", model.group, note))
    return homes


def new_homes(inventory: Inventory, seen: Homes) -> Homes:
    """Return the likeliest combinations of affixes that no table shows, as far as there is room."""
    homes: Homes = {}
    room = _NEW_FORMS
    options = sorted(_recombinations(inventory), key=lambda option: -option[0])
    for expected, affixes, own, group, lemma in options:
        cost = 0 if affixes in inventory.classes else len(affixes.prefixes)
        is_new = (affixes, own) not in seen and (affixes, own) not in homes
        if is_new and expected < _MOST_EXPECTED and cost <= room and len(homes) < _MOST_NEW_CLASSES:
            room -= cost
            model = group.words[0].table.lemma
            note = f"the suffixes of {model}, and the rest as in {lemma}"
            homes[affixes, own] = Home(
                f"{code_name(model)}_as_{plain_name(lemma)}", "recombined", group, note
            )
    return homes


def open_patterns(
    inventory: Inventory,
    homes: Homes,
    alternations: Sequence[Alternation],
    triggers: Mapping[Change, int],
) -> Iterator[OpenPattern]:
    """Open classes to any stem, with the alternations that their suffixes can take."""
    total = sum(map(inventory.size, inventory.groups))
    for (affixes, own), (name, role, group, note) in homes.items():
        suffixes, code = affixes.suffix_set, inventory.codes.unique(name)
        stem = stem_of((own, *group.tight.sites[1:]), group.words[0])
        entry_class = inventory.entry_class(affixes, code, stem, is_seen=False)
        fitting = [
            one
            for one in alternations
            if takes(suffixes, one.segments, triggers)
            and (one.count * suffixes.size < _MOST_EXPECTED * total or _shows(suffixes, one))
        ][:_MOST_BORROWED]
        yield OpenPattern(code, entry_class, (role,), own, fitting, note)
        wider = [
            x for one in fitting for x in one.extensions if takes(suffixes, x.segments, triggers)
        ]
        if wider and role == "borrowed":
            # The other edge of the stem keeps the alternations that were seen.
            edges = {one.is_initial for one in wider}
            wider += [one for one in fitting if len(edges) > 1 or one.is_initial not in edges]
            extended = "the same, with the alternations extended to other letters"
            yield OpenPattern(code, entry_class, (role, "extended"), own, wider, extended)


def share_with_rule_breakers(
    inventory: Inventory, phonology: Phonology, triggers: Mapping[Change, int]
) -> None:
    """Give suffixes that only break a harmony the codes of those that keep it.

    Their words are few, and alternate like any others.
    """
    harmony = Phonology(rule for rule in phonology.rules.values() if rule.tier)
    neutral = harmony.neutraliser()
    usual: dict[object, Affixes] = {}
    for affixes in inventory.groups if harmony.rules else ():
        own = affixes.suffix_set
        spelt = frozenset((c, neutral(harmony.realised((), x))) for c, x in own.suffixes.items())
        regular = usual.setdefault((spelt, affixes.prefixes), affixes)
        if regular.suffix_set.suffixes != own.suffixes:
            own.triggers = regular.suffix_set.triggers | own.triggers
            lemma = inventory.groups[affixes][0].words[0].table.lemma
            for group in inventory.groups[regular]:
                segments = (segment for site in group.tight.sites for segment in site)
                if group.loose and takes(own, segments, triggers):
                    note = f"but with the vowels of {lemma}"
                    inventory.add(
                        affixes, replace(group, loose=None), (), f"as_{plain_name(lemma)}", note
                    )


def _shows(suffixes: SuffixSet, alternation: Alternation) -> bool:
    return all(c in suffixes.spread for segment in alternation.segments for c in segment.changes)
