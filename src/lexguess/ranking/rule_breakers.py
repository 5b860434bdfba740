"""Find the classes that are another one but for breaking its sound rules, as compounds do."""

import re
from collections import defaultdict
from collections.abc import Mapping
from math import log

from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.ranking.features import CoreTables

TRIGGER = re.compile(r"\{\^[^{}]*\}")


def rule_breakers(cores: CoreTables, words: Mapping[str, float]) -> dict[str, tuple[str, float]]:
    """Return for each such class the regular one, and minus the log of its share of their words.

    It has a plain letter where the regular suffixes have a morphophoneme: ää for {aä}{aä}.
    """
    plain = {
        name: frozenset((tags, prefix, TRIGGER.sub("", suffix)) for tags, prefix, suffix in core)
        for name, core in cores.items()
    }
    symbols = {s for core in plain.values() for *_, x in core for s in MORPHOPHONEME.findall(x)}
    if not symbols:
        return {}
    firsts = str.maketrans({letter: s[1] for s in sorted(symbols) for letter in s[1:-1]})
    alike = defaultdict(list)
    for name, core in plain.items():
        neutral = ((t, p, MORPHOPHONEME.sub(lambda s: s[0][1], x)) for t, p, x in core)
        alike[frozenset((t, p, x.translate(firsts)) for t, p, x in neutral)].append(name)
    found = {}
    for names in alike.values():
        regular = max(names, key=lambda name: words.get(name, 0))
        total = sum(words.get(name, 0) for name in names)
        for name in names:
            if plain[name] != plain[regular]:
                found[name] = regular, log((total + 1) / (words.get(name, 0) + 0.5))
    return found
