"""Make sense of a part of speech as a dictionary names it: `Noun`, `n`, `v.tr.`."""

import re
from collections.abc import Collection, Mapping

from lexguess.grammar.settings import Settings

# The usual labels of dictionaries and tag sets: MDF, UniMorph, UD, GiellaLT and Apertium.
_SYNONYMS = (
    ("n", "noun", "subst", "nm", "nf"),
    ("v", "verb", "vblex", "vb", "vt", "vi", "vtr", "vintr"),
    ("adj", "adjective", "a"),
    ("adv", "adverb"),
    ("pron", "pronoun", "pro", "prn"),
    ("num", "numeral", "number"),
    ("propn", "proper noun", "np", "nprop", "prop"),
)


def word_class_tag(label: str, tags: Collection[str], settings: Settings) -> str | None:
    """Return the tag that a label stands for, or None where the grammar has no one such tag."""
    by_name = {settings.tag_names.get(tag, "").casefold(): tag for tag in sorted(tags)}
    by_name |= {tag.strip("+<>[]").casefold(): tag for tag in sorted(tags)}
    return _meaning(label, by_name, settings)


def word_class_kind(label: str, settings: Settings) -> str | None:
    """Return the key of the setting `parts_of_speech` that a label stands for, if there is one."""
    kinds = {name: kind for kind, names in settings.parts_of_speech.items() for name in names}
    return _meaning(label, kinds, settings)


def _meaning(label: str, by_name: Mapping[str, str], settings: Settings) -> str | None:
    """Look up the whole label, and then its words: `Transitive verb` is a verb, `n, v` neither."""
    groups = [(*names, kind.strip("/")) for kind, names in settings.parts_of_speech.items()]
    groups += _SYNONYMS

    def look_up(name: str) -> str | None:
        names = [name]
        for group in groups * 2:  # A usual label may lead to a setting, and the other way round.
            names += group * (not set(names).isdisjoint(group))
        return next((by_name[one] for one in names if one and one in by_name), None)

    label = " ".join(label.casefold().split())
    words = (word for word in re.findall(r"\w+", label) if any(word in g for g in _SYNONYMS))
    meanings = set(map(look_up, words))
    return look_up(label.removesuffix(".")) or (meanings.pop() if len(meanings) == 1 else None)
