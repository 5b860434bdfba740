"""Write the two-level rules that choose a variant of each morphophoneme.

There is one rule for each grade, however many morphophonemes there are: the time that HFST takes
grows with the rules times their alphabet.
"""

import re
import textwrap
from collections.abc import Collection, Iterable, Iterator, Sequence

from lexguess.learning.classes import EntryClass
from lexguess.learning.models import Model
from lexguess.learning.morphophonemes import BARE, Morphophonemes, trigger

_INTRODUCTION = """\
! A morphophoneme lists its letter in each grade of the stem, and {zero} stands for no letter.
! Its last letter holds for all further grades. A suffix chooses the grade by the trigger that it
! begins with: {{^1}} for the lemma's grade, {{^2}} for the next, and so on.
"""
_NO_RULES = """\
! No stem in the tables alternates, so there are no rules yet. To add one, list the letters and
! the pairs that it names in the Alphabet, and write it under Rules.
"""


def rules_text(
    classes: Sequence[EntryClass],
    models: Sequence[Sequence[Model]],
    alphabet: Collection[str],
    morphophonemes: Morphophonemes,
) -> str:
    """Return the rule file. `models` has those of each class."""
    zero, variants, own = (
        morphophonemes.zero,
        morphophonemes.variants,
        morphophonemes.prefix_letters,
    )
    grades = range(max((max(c.grades) + 1 for c in classes if c.alternates), default=0))

    def pair(symbol: str, letter: str) -> str:
        return f"{_escape(symbol)}:{_escape(letter or zero)}"

    def in_grade(grade: int) -> Iterator[str]:
        return (pair(s, found[min(grade, len(found) - 1)]) for s, found in sorted(variants.items()))

    triggers = [*map(trigger, grades), *[BARE] * bool(own)]
    declared = [
        map(_escape, sorted(alphabet)),
        (pair(s, letter) for s in sorted(variants) for letter in dict.fromkeys(variants[s])),
        (pair(symbol, letter) for symbol in sorted(own) for letter in (own[symbol], "")),
        (pair(symbol, "") for symbol in triggers),
    ]
    lines = [_INTRODUCTION.format(zero=zero) if triggers else _NO_RULES, "Alphabet"]
    lines += [*filter(None, map(_filled, declared)), "    ;", ""]
    if own:
        lines += ["Sets", "! The letters of a prefix that the lemma has."]
        lines += ["LemmaPrefix =", _filled(map(_escape, sorted(own))) + " ;", ""]
    if grades:
        lines.append("Definitions")
        for grade in grades:
            lines += [f"Grade{grade + 1} =", _filled(in_grade(grade), " |") + " ;"]
        every = _filled((f"{_escape(symbol)}:" for symbol in sorted(variants)), " |")
        lines += ["Morphophoneme =", every + " ;", ""]
    lines.append("Rules")
    for grade in grades:
        lines += [
            "",
            f"! {_grade_example(classes, models, grade)}",
            f'"Before {trigger(grade)} each morphophoneme is in grade {grade + 1}"',
            f"{pair(trigger(grade), '')} /<= [Morphophoneme - Grade{grade + 1}] ?* _ ;",
        ]
    if own:
        lines += [
            "",
            f"! {_prefix_example(classes, models)}",
            '"The prefix of the lemma gives way to another"',
            f"LemmaPrefix:{_escape(zero)} <=> {_escape(BARE)}: LemmaPrefix:* _ ;",
        ]
    return "\n".join(lines) + "\n"


def _examples(
    classes: Sequence[EntryClass], models: Sequence[Sequence[Model]]
) -> Iterator[tuple[int, bool, str]]:
    """Yield the grade of each form of each alternating model, whether it is bare, and its story."""
    for entry_class, own_models in zip(classes, models, strict=True):
        for model in own_models:
            word, gaps = model.words[0], entry_class.gaps_by_grade(model.shape)
            for ending, grade in zip(entry_class.endings, entry_class.grades, strict=True):
                own = "" if ending.bare else model.shape.lemma.prefix
                inner = "".join(map(str.__add__, word.variables, gaps[grade]))
                deep = [ending.prefix, BARE * ending.bare, model.entry(word).stem]
                deep += [trigger(grade) * entry_class.alternates, ending.suffix]
                story = f"{''.join(deep)} : {ending.prefix}{own}{inner}{ending.suffix}"
                yield grade if len(set(gaps)) > 1 else -1, ending.bare, story


def _grade_example(
    classes: Sequence[EntryClass], models: Sequence[Sequence[Model]], wanted: int
) -> str:
    return next(story for grade, _, story in _examples(classes, models) if grade == wanted)


def _prefix_example(classes: Sequence[EntryClass], models: Sequence[Sequence[Model]]) -> str:
    return next((story for _, bare, story in _examples(classes, models) if bare), "")


def _escape(symbol: str) -> str:
    # HFST reads a bare 0, and a bare Greek epsilon, as the empty string.
    return re.sub(r"[ -@[-`{-\xa0ε]|\s", r"%\g<0>", symbol)


def _filled(items: Iterable[str], sign: str = "") -> str:
    # A NUL holds an escaped space together while the lines are filled.
    held = sign.replace(" ", "\0")
    text = f"{held} ".join(item.replace(" ", "\0") for item in items)
    filled = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"    {line}" for line in filled).replace("\0", " ")
