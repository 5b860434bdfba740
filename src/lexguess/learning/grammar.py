"""Learn a grammar from tables, in factors that new words may combine.

1. Align each table into a stem and affixes (`microclasses`, `boundaries`).
2. Join the suffixes that differ only by a sound rule (`harmony`, `assimilation`).
3. Fill the cells that partial tables lack (`factors`).
4. Spell the alternations, and give the suffixes their triggers (`morphophonemes`, `suffix_sets`).
5. Give the words classes, codes and patterns (`inventory`, `model_words`).
6. Add the combinations that no table shows (`alternations`, `combining`).
7. With many tables, keep only the patterns that are worth their readings (`thinning`).
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress

from lexguess.grammar.entries import Entry
from lexguess.learning.alternations import extend, find_alternations
from lexguess.learning.assimilation import with_common_spellings, with_copies, with_neighbours
from lexguess.learning.boundaries import (
    with_doubled_letters,
    with_final_consonants,
    with_shared_suffixes,
)
from lexguess.learning.classes import EntryClass, Speller
from lexguess.learning.combining import (
    OpenPattern,
    new_homes,
    open_patterns,
    seen_homes,
    share_common_prefixes,
    share_with_rule_breakers,
)
from lexguess.learning.constraints import Alphabet
from lexguess.learning.factors import completed, factors_of
from lexguess.learning.harmony import find_harmony, with_harmony
from lexguess.learning.inventory import take_inventory
from lexguess.learning.last_resorts import last_resorts, near_patterns
from lexguess.learning.microclasses import (
    Microclass,
    find_microclasses,
    joined,
    with_initial_alternations,
    without_stray_prefixes,
)
from lexguess.learning.model_words import Model
from lexguess.learning.morphophonemes import Morphophonemes
from lexguess.learning.phonology import Phonology, settings_of
from lexguess.learning.readings import Readings
from lexguess.learning.suffix_sets import assign_triggers, gather_suffix_sets, lend_triggers
from lexguess.learning.thinning import FEW_TABLES, thin_out
from lexguess.paradigms.sounds import base_letter, likely_letters
from lexguess.paradigms.vowels import vowels_as_written
from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.words import letters

_SIGNS_OF_SYMBOLS = frozenset("{}@")
"""In an affix or a stem, these would spell a morphophoneme or a flag diacritic."""
_LEAST_NOVELTY = 0.05
"""The Good-Turing chance that the next word fits no code. Below it, the codes are enough."""


@dataclass(frozen=True)
class Grammar:
    """The classes of some tables, their codes and patterns, and the tables that fit none."""

    classes: Sequence[EntryClass]
    models: Sequence[Model]
    open_patterns: Sequence[OpenPattern]
    entries: Sequence[tuple[Entry, str]]
    """What the ranking counts: an entry and a lemma for each word."""
    listed: Sequence[InflectionTable]
    letters: frozenset[str]
    alphabet: Alphabet
    speller: Speller

    @property
    def morphophonemes(self) -> Morphophonemes:
        """Those of the stems."""
        return self.speller.morphophonemes

    def sizes(self) -> tuple[int, int, int]:
        """Count the class codes, the entry classes and the morphophonemes that the words have."""
        used = [model for model in self.models if model.members]
        symbols = {
            s.symbol
            for m in used
            for site in m.group.tight.sites
            for s in site
            if s.symbol != s.letter
        }
        classes = {model.entry_class for model in used}
        return len(used), len(classes), len(symbols) + len(self.speller.phonology.rules)


def learn_grammar(tables: Sequence[InflectionTable]) -> Grammar:
    """Learn from tables that each have a lemma and a form, and no empty cell."""
    texts = ["\n".join([table.lemma, *(form for _, form in table.cells)]) for table in tables]
    is_plain = [_SIGNS_OF_SYMBOLS.isdisjoint(text) for text in texts]
    microclasses, listed = find_microclasses(compress(tables, is_plain))
    listed += (table for table, plain in zip(tables, is_plain, strict=True) if not plain)
    microclasses, strays = without_stray_prefixes(with_initial_alternations(microclasses))
    forms = list(dict.fromkeys(form for text in texts for form in text.split("\n")))
    counts = Counter(letter for form in forms for letter in letters(form))
    vowels = vowels_as_written(forms)
    unseen = likely_letters(counts, vowels)
    wider = vowels.union(compress(unseen, unseen.values()))
    microclasses, phonology = _with_phonology(microclasses, counts.keys(), unseen, wider)
    every = frozenset(counts).union(unseen if phonology.rules else ())

    morphophonemes = Morphophonemes(every, vowels, phonology.rules)
    factors = completed(list(map(factors_of, with_doubled_letters(microclasses))))
    stems = gather_suffix_sets(factors, morphophonemes)
    triggers = assign_triggers(stems, vowels)
    alphabet = Alphabet.of((tuple(letters(table.lemma)) for table in tables), vowels)
    inventory = take_inventory(stems, alphabet, morphophonemes)
    share_common_prefixes(inventory)

    groups = [group for own in inventory.groups.values() for group in own]
    sounding = vowels.union(
        s for s, r in phonology.rules.items() if wider.issuperset(r.letters[1:])
    )
    patterns: list[OpenPattern] = []
    is_open = sum(len(group.words) == 1 for group in groups) >= _LEAST_NOVELTY * len(tables)
    if is_open:
        lend_triggers(list(dict.fromkeys(one.suffix_set for one in stems)), sounding)
        homes, alternations = seen_homes(inventory), find_alternations(groups, alphabet)
        extend(alternations, [x for x, _ in counts.most_common()], vowels, morphophonemes, triggers)
        homes |= new_homes(inventory, homes)
        patterns += open_patterns(inventory, homes, alternations, triggers)
    else:
        share_with_rule_breakers(inventory, phonology, triggers)
    patterns += near_patterns(inventory, sounding)
    speller = Speller(morphophonemes, triggers, phonology)
    if is_open and sum(len(group.words) for group in groups) > FEW_TABLES:
        patterns = thin_out(inventory, patterns, alphabet, Readings(forms, speller))
        shown = [site for group in groups for site in group.tight.sites]
        shown += (tuple(one.segments) for pattern in patterns for one in pattern.alternations)
        morphophonemes.keep_only(shown)
    patterns += last_resorts(inventory, alphabet, sounding)
    return Grammar(
        list(inventory.classes.values()),
        inventory.models,
        patterns,
        list(inventory.entries()),
        listed + strays,
        # A letter that the rules do not know would keep a trigger from its stem.
        every.union(x for x in unseen if triggers and x.islower() and x == base_letter(x)),
        alphabet,
        speller,
    )


def _with_phonology(
    microclasses: Sequence[Microclass],
    seen: Collection[str],
    unseen: Collection[str],
    vowels: Collection[str],
) -> tuple[list[Microclass], Phonology]:
    """Settle the boundaries of the suffixes, and write them with the sound rules that they show."""
    microclasses = with_shared_suffixes(with_final_consonants(microclasses, vowels), vowels)
    harmony = find_harmony(microclasses, vowels)
    if harmony:
        microclasses = with_shared_suffixes(microclasses, vowels, Phonology(harmony).neutraliser())
    settings = settings_of(microclasses, Phonology(harmony).context)
    settings = with_harmony(settings, harmony) if harmony else settings
    # HFST's time for a copy rule grows with the square of its letters, so it gets few new ones.
    copied = {*seen, *(x for x in unseen if x in vowels and x == base_letter(x))}
    settings, copies = with_copies(settings, copied, vowels)
    settings, neighbours = with_neighbours(settings, {*seen, *unseen}, vowels)
    phonology = Phonology([*harmony, *copies, *neighbours])
    if not phonology.rules:
        return list(microclasses), phonology
    settings = with_common_spellings(settings, phonology)
    used = {slot.suffix for one in settings for slot in one.micro.slots}
    rules = (rule for s, rule in phonology.rules.items() if any(s in suffix for suffix in used))
    spelt = (Microclass(tuple(sorted(one.micro.slots)), tuple(one.words)) for one in settings)
    return joined(spelt), Phonology(rules)
