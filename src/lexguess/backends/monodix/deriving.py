"""Derive a project's settings and weights from the monodix that it adopts."""

import random

from lexguess.adopting.notation import sides
from lexguess.backends.adoption import Adoption
from lexguess.backends.monodix.grammar import MonodixGrammar
from lexguess.grammar.entries import Entry
from lexguess.ranking.weights import weights_text

CORE = r"((?!\+[^<]|<compound-only-L>).)*"
"""All forms but those with a clitic after `<j/>`, and those that only begin a compound."""


def derive_weights(grammar: MonodixGrammar) -> tuple[Adoption, dict[str, str]]:
    """Return what the dictionary holds now, and the text of its table by its path."""
    lexemes, outline = list(grammar.lexemes), grammar.sources.outline
    grammar.build.progress("Derive the weights…")
    regular = [x for x in lexemes if (stem := outline.stem(x.entry)).left == stem.root]
    # Dictionaries list names by the thousand, and those would drown the endings of other words.
    small = [x for x in regular if not x.lemma[0].isupper()]
    names = [x for x in regular if x.lemma[0].isupper()]
    most = max(len(small) // 2, 1000)
    names = random.Random(0).sample(names, most) if len(names) > most else names
    counted = [(Entry(sides(x.entry)[1], x.entry.entry_class), x.lemma) for x in small + names]
    counted = [(entry, lemma) for entry, lemma in counted if entry.stem]
    comment = f"Counted by `lexguess adopt` from {len(counted):,} entries of the dictionary."
    sizes: dict[str, int] = {}
    for name, entries in grammar.sources.dictionary.sections:
        sizes[name] = sizes.get(name, 0) + len(entries)
    classes = len({x.entry.entry_class for x in regular})
    others = sum(sizes.values()) - len(regular) + sum(len(r.lexemes) for r in grammar.records[1:])
    found = Adoption(sizes, classes, classes, others, (), grammar.settings.core)
    return found, {"csv/weights.csv": weights_text(counted, None, [comment])}
