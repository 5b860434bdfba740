"""Write the two-level rules that choose a variant of each morphophoneme.

A few morphophonemes get rules of their own, which are the easiest to read and to copy. Many share
one rule for each grade: the time that HFST takes grows with the rules times their alphabet.
"""

import re
import textwrap
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from lexguess.learning.classes import EntryClass
from lexguess.learning.model_words import Model
from lexguess.learning.morphophonemes import BARE, Morphophonemes, trigger

_OWN_RULES = 24

_INTRODUCTION = """\
! A morphophoneme lists its letter in each grade of the stem, and {zero} stands for no letter.
! Its last letter holds for all further grades. A suffix chooses the grade by the trigger that it
! begins with: {{^1}} for the lemma's grade, {{^2}} for the next, and so on.
"""
_NO_RULES = """\
! No stem in the tables alternates, so there are no rules yet. To add one, list the letters and
! the pairs that it names in the Alphabet, and write it under Rules.
"""


@dataclass(frozen=True)
class _Example:
    """A form of a model word, before the rules and after them."""

    symbols: Collection[str]
    grade: int
    is_bare: bool
    deep: str
    form: str

    def __str__(self) -> str:
        return f"{self.deep} : {self.form}"


class _Writer:
    """The parts of a rule file."""

    def __init__(self, morphophonemes: Morphophonemes, examples: Sequence[_Example]) -> None:
        self.zero = morphophonemes.zero
        self.grades = range(max((e.grade + 1 for e in examples if e.symbols), default=0))
        self.variants = {
            symbol: [found[min(grade, len(found) - 1)] for grade in self.grades]
            for symbol, found in sorted(morphophonemes.variants.items())
        }
        self.examples = examples
        self._shown: dict[tuple[str, str], _Example] = {}
        for example in examples:
            for symbol in example.symbols:
                self._shown.setdefault((symbol, self.variants[symbol][example.grade]), example)

    def pair(self, symbol: str, letter: str) -> str:
        """Spell a symbol with its surface letter, or with none."""
        return f"{_escape(symbol)}:{_escape(letter or self.zero)}"

    def letters(self, symbol: str) -> list[str]:
        """Return a morphophoneme's letters, the lemma's first."""
        return list(dict.fromkeys(self.variants[symbol]))

    def declarations(self) -> Iterator[str]:
        """Yield a line for each morphophoneme, with a form for each of its letters."""
        for symbol in self.variants:
            pairs = " ".join(self.pair(symbol, letter) for letter in self.letters(symbol))
            forms = ", ".join(self._shown[symbol, letter].form for letter in self.letters(symbol))
            yield f"    {pairs:39} ! {forms}"

    def own_rules(self) -> Iterator[str]:
        """Yield a rule for each letter of a morphophoneme but the lemma's."""
        for symbol, found in self.variants.items():
            for letter in self.letters(symbol)[1:]:
                triggers = [trigger(grade) for grade in self.grades if found[grade] == letter]
                what = f"is {letter}" if letter.strip() else "is a space" if letter else "drops"
                name = f"{symbol} {what} before {' or '.join(triggers)}".replace('"', "''")
                context = " | ".join(f"{_escape(one)}:" for one in triggers)
                context = f"[{context}]" if len(triggers) > 1 else context
                yield (
                    f"\n! {self._shown[symbol, letter]}, but {self._shown[symbol, found[0]]}\n"
                    f'"{name}"\n{self.pair(symbol, letter)} <=> _ Stem {context} ;'
                )

    def grade_definitions(self) -> Iterator[str]:
        """Yield the pairs of each grade, and of any."""
        for grade in self.grades:
            pairs = (self.pair(symbol, found[grade]) for symbol, found in self.variants.items())
            yield f"Grade{grade + 1} =\n{_filled(pairs, ' |')} ;"
        yield f"Morphophoneme =\n{_filled((f'{_escape(s)}:' for s in self.variants), ' |')} ;"

    def grade_rules(self) -> Iterator[str]:
        """Yield a rule for each grade."""
        for grade in self.grades:
            yield (
                f"\n! {next(e for e in self.examples if e.symbols and e.grade == grade)}\n"
                f'"Before {trigger(grade)} each morphophoneme is in grade {grade + 1}"\n'
                f"{self.pair(trigger(grade), '')} /<= [Morphophoneme - Grade{grade + 1}] ?* _ ;"
            )

    def prefix_rule(self) -> str:
        """Return the rule that takes the lemma's own prefix off."""
        return (
            f"\n! {next((e for e in self.examples if e.is_bare), '')}\n"
            '"The prefix of the lemma gives way to another"\n'
            f"LemmaPrefix:{_escape(self.zero)} <=> {_escape(BARE)}: LemmaPrefix:* _ ;"
        )


def rules_text(
    classes: Sequence[EntryClass],
    models: Sequence[Sequence[Model]],
    alphabet: Collection[str],
    morphophonemes: Morphophonemes,
) -> str:
    """Return the rule file. `models` has those of each class."""
    examples = list(_examples(classes, models, morphophonemes.variants))
    writer, own = _Writer(morphophonemes, examples), morphophonemes.prefix_letters
    triggers = [*map(trigger, writer.grades), *[BARE] * bool(own)]
    declared = [
        _filled(map(_escape, sorted(alphabet))),
        *writer.declarations(),
        _filled(writer.pair(s, letter) for s in sorted(own) for letter in (own[s], "")),
        _filled(writer.pair(symbol, "") for symbol in triggers),
    ]
    lines = [_INTRODUCTION.format(zero=writer.zero) if triggers else _NO_RULES, "Alphabet"]
    lines += [*filter(None, declared), "    ;", ""]
    if own:
        lines += ["Sets", "! The letters of a prefix that the lemma has."]
        lines += ["LemmaPrefix =", _filled(map(_escape, sorted(own))) + " ;", ""]
    rules = list(writer.own_rules())
    if len(rules) > _OWN_RULES:
        lines += ["Definitions", *writer.grade_definitions(), ""]
        rules = list(writer.grade_rules())
    elif rules:
        others = " | ".join(f"{_escape(trigger(grade))}:" for grade in writer.grades)
        lines += ["Definitions", "! The rest of the stem, up to its trigger."]
        lines += [f"Stem = [\\[{others}]]* ;", ""]
    lines += ["Rules", *rules, *([writer.prefix_rule()] if own else [])]
    return "\n".join(lines) + "\n"


def _examples(
    classes: Sequence[EntryClass],
    models: Sequence[Sequence[Model]],
    variants: Mapping[str, Sequence[str]],
) -> Iterator[_Example]:
    """Yield each model word's first form in each grade, with its lemma's prefix and without."""
    for entry_class, own_models in zip(classes, models, strict=True):
        forms = zip(entry_class.endings, entry_class.grades, strict=True)
        firsts = {(grade, ending.bare): ending for ending, grade in reversed(list(forms))}
        for model in (model for model in own_models if model.members):
            gaps = entry_class.gaps_by_grade(model.microclass)
            segments = (one for part in model.template.segments for one in part)
            symbols = [one.symbol for one in segments if one.symbol in variants]
            for (grade, _), ending in sorted(firsts.items()):
                deep = [ending.prefix, BARE * ending.bare, model.entry(model.words[0]).stem]
                deep += [trigger(grade) * entry_class.alternates, ending.suffix]
                form = model.form(ending, gaps[grade])
                yield _Example(symbols, grade, ending.bare, "".join(deep), form)


def _escape(symbol: str) -> str:
    # HFST reads a bare 0, and a bare Greek epsilon, as the empty string.
    return re.sub(r"[ -@[-`{-\xa0ε]|\s", r"%\g<0>", symbol)


def _filled(items: Iterable[str], sign: str = "") -> str:
    # A NUL holds an escaped space together while the lines are filled.
    held = sign.replace(" ", "\0")
    text = f"{held} ".join(item.replace(" ", "\0") for item in items)
    filled = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"    {line}" for line in filled).replace("\0", " ")
