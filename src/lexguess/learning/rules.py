"""Write the two-level rules: those of the stems' morphophonemes, and the suffixes' sound rules.

A few morphophonemes get rules of their own, which are the easiest to read and to copy. Many share
one rule for each trigger: the time that HFST takes grows with the rules times their alphabet.
"""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lexguess.grammar.phrases import MARK
from lexguess.learning.classes import EntryClass
from lexguess.learning.grammar import Grammar
from lexguess.learning.microclasses import LEMMA_CELL, Cell
from lexguess.learning.model_words import stem_of
from lexguess.learning.morphophonemes import BARE, Change, Segment, trigger
from lexguess.learning.names import Names
from lexguess.learning.phonology import SoundRule, symbols
from lexguess.lexc.escaping import regex_symbol
from lexguess.reading.words import letters

_OWN_RULES = 12
_EXAMPLE_WORDS = 12

_INTRODUCTION = """\
! A morphophoneme of a stem lists the lemma's letter first, and {zero} stands for no letter. It is
! that letter unless the suffix begins with a trigger, such as {{^1}}, that calls for another.
"""
_SOUND_RULES = "! A morphophoneme of a suffix takes its letter from the sounds before it.\n"
_NO_RULES = """\
! No stem in the tables alternates, so there are no rules yet. To add one, list the letters and
! the pairs that it names in the Alphabet, and write it under Rules.
"""


@dataclass(frozen=True)
class _Example:
    """A form of a model word, before the rules and after them."""

    deep: str
    form: str

    def __str__(self) -> str:
        return f"{self.deep} : {self.form}"


class _Writer:
    """The parts of a rule file."""

    def __init__(self, grammar: Grammar) -> None:
        self.speller, self.zero = grammar.speller, grammar.morphophonemes.zero
        self.segments = [segment for _, segment in sorted(grammar.morphophonemes.variants.items())]
        self._has_zeros = bool(self.speller.triggers or grammar.morphophonemes.prefix_letters)
        self._has_zeros |= any("" in r.letters for r in self.speller.phonology.rules.values())
        self.sets: dict[frozenset[str], str] = {}
        self._names = Names("LemmaPrefix")
        self._shown: dict[tuple[str, str], _Example] = {}
        for model in grammar.models:
            for word in model.members[: _EXAMPLE_WORDS if self.speller.phonology.rules else 1]:
                self._show(stem_of(model.group.tight.sites, word), model.entry_class)

    def _show(self, stem: str, entry_class: EntryClass) -> None:
        """Keep the first form that has each pair."""
        own, rules = entry_class.suffix_set, self.speller.phonology.rules
        kinds: dict[object, Cell] = {}
        for cell in [LEMMA_CELL, *entry_class.cells]:
            ruled = tuple(s for s in symbols(own.suffixes[cell]) if s in rules)[:1]
            kinds.setdefault((*own.triggers_at(cell), entry_class.prefixes[cell][1], ruled), cell)
        for cell in kinds.values():
            prefix, is_bare = entry_class.prefixes[cell]
            deep = "".join([prefix, BARE * is_bare, stem, *entry_class.ending(cell)])
            example = _Example(deep, self.speller.form(stem, entry_class, cell))
            spelt = self.speller.stem_letters(stem, own.triggers_at(cell), is_bare)
            pairs = list(zip(symbols(stem), spelt, strict=True)) + [(BARE, "")] * is_bare
            before = letters(prefix + "".join(spelt))
            for symbol in symbols(own.suffixes[cell]):
                pairs.append((symbol, rules[symbol].letter(before) if symbol in rules else symbol))
                before += filter(None, pairs[-1][1:])
            for pair in pairs:
                self._shown.setdefault(pair, example)

    def pair(self, symbol: str, letter: str) -> str:
        """Spell a symbol with its surface letter, or with none."""
        return f"{regex_symbol(symbol)}:{regex_symbol(letter or self.zero)}"

    def _comment(self, symbol: str, letter: str, usual: str) -> str:
        shown = (self._shown.get((symbol, one)) for one in (letter, usual))
        found = ", but ".join(map(str, filter(None, shown)))
        return f"\n! {found if (symbol, letter) in self._shown else 'By analogy: no table has it.'}"

    def declarations(self) -> Iterator[str]:
        """Yield a line for each morphophoneme, with a form for each of its letters."""
        own = {s.symbol: [s.letter, *(change.new for change in s.changes)] for s in self.segments}
        own |= {symbol: rule.letters for symbol, rule in self.speller.phonology.rules.items()}
        for symbol, spelt in own.items():
            pairs = _filled(self.pair(symbol, letter) for letter in spelt)
            shown = (self._shown.get((symbol, letter)) for letter in spelt)
            yield f"{pairs:43} ! {', '.join(one.form for one in shown if one) or 'by analogy'}"

    def stem_rules(self) -> Iterator[str]:
        """Yield a rule for each change of a morphophoneme, or else one for each trigger."""
        changes = [(segment, change) for segment in self.segments for change in segment.changes]
        if len(changes) <= _OWN_RULES:
            yield from (self._own_rule(*one) for one in changes)
            return
        for number in sorted({self.speller.triggers[change] for _, change in changes}):
            own = [(s, change) for s, change in changes if self.speller.triggers[change] == number]
            segment, change = max(own, key=lambda one: (one[0].symbol, one[1].new) in self._shown)
            pairs = _filled((self.pair(s.symbol, change.new) for s, change in own), " |").strip()
            yield (
                f"{self._comment(segment.symbol, change.new, change.old)}\n"
                f'"The changes that {trigger(number)} calls for"\n'
                f"<[  {pairs} ]> <==> _ ?* {regex_symbol(trigger(number))}: ;"
            )

    def _own_rule(self, segment: Segment, change: Change) -> str:
        letter, cause = change.new, trigger(self.speller.triggers[change])
        what = f"is {letter}" if letter.strip() else "is a space" if letter else "drops"
        return (
            f"{self._comment(segment.symbol, letter, change.old)}\n"
            f"{_title(f'{segment.symbol} {what} before {cause}')}\n"
            f"{self.pair(segment.symbol, letter)} <=> _ ?* {regex_symbol(cause)}: ;"
        )

    def _set(self, name: str, members: Iterable[str]) -> str:
        own = frozenset(members)
        if own not in self.sets:
            self.sets[own] = self._names.unique(name, joint="")
        return self.sets[own]

    def sound_rules(self, rule: SoundRule) -> Iterator[str]:
        """Yield a rule for each letter of a suffix's morphophoneme but the default."""
        # HFST refuses a context with the zero, where no pair has it.
        zeros = f" :{regex_symbol(self.zero)}*" if self._has_zeros else ""
        if rule.kind == "copy":
            letter = max(rule.after, key=lambda one: (rule.symbol, one) in self._shown)
            copied = self._set("Copied" + rule.symbol[1], rule.after)
            yield (
                f"{self._comment(rule.symbol, letter, '')}\n"
                f'"{rule.symbol} repeats the letter before it"\n'
                f"{regex_symbol(rule.symbol)}:Same <=> :Same{zeros} _ ; where Same in {copied} ;"
            )
            return
        for letter in rule.letters[1:]:
            name = self._set(rule.names[letter], (x for x, y in rule.after.items() if y == letter))
            between = f" [\\[:{self._set('HarmonicVowel', rule.tier)}]]*" if rule.tier else zeros
            title = f"{'Harmony: ' * bool(rule.tier)}{rule.symbol} is {letter} after {name}"
            yield (
                f"{self._comment(rule.symbol, letter, rule.default)}\n{_title(title)}\n"
                f"{self.pair(rule.symbol, letter)} <=> :{name}{between} _ ;"
            )

    def prefix_rule(self) -> str:
        """Return the rule that takes the lemma's own prefix off."""
        return (
            f"\n! {self._shown.get((BARE, ''), '')}\n"
            '"The prefix of the lemma gives way to another"\n'
            f"LemmaPrefix:{regex_symbol(self.zero)} <=> {regex_symbol(BARE)}: LemmaPrefix:* _ ;"
        )


def rules_text(grammar: Grammar) -> str:
    """Return the rule file."""
    writer, own = _Writer(grammar), grammar.morphophonemes.prefix_letters
    sound_rules = grammar.speller.phonology.rules.values()
    triggers = [*map(trigger, sorted(set(grammar.speller.triggers.values()))), *[BARE] * bool(own)]
    declared = [
        _filled(map(regex_symbol, sorted(grammar.letters))),
        *writer.declarations(),
        _filled(writer.pair(s, letter) for s in sorted(own) for letter in (own[s], "")),
        _filled(writer.pair(symbol, "") for symbol in triggers),
        f"    {writer.pair(MARK, ''):39} ! in an entry, the end of a phrase's head",
    ]
    rules = [text for rule in sound_rules for text in writer.sound_rules(rule)]
    rules += [*writer.stem_rules(), *([writer.prefix_rule()] if own else [])]
    notes = _INTRODUCTION.format(zero=writer.zero) * bool(triggers) + _SOUND_RULES * bool(
        sound_rules
    )
    lines = [notes or _NO_RULES, "Alphabet", *filter(None, declared), "    ;", ""]
    if sets := writer.sets | ({frozenset(own): "LemmaPrefix"} if own else {}):
        lines.append("Sets")
        lines += (
            f"{name} =\n{_filled(map(regex_symbol, sorted(x)))} ;" for x, name in sets.items()
        )
        lines.append("")
    return "\n".join([*lines, "Rules", *rules]) + "\n"


def _title(text: str) -> str:
    return '"' + text.replace('"', "''") + '"'


def _filled(items: Iterable[str], sign: str = "") -> str:
    # A NUL holds an escaped space together while the lines are filled.
    held = sign.replace(" ", "\0")
    text = f"{held} ".join(item.replace(" ", "\0") for item in items)
    filled = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"    {line}" for line in filled).replace("\0", " ")
