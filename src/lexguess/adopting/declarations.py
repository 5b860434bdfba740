"""Find what a LEXC grammar uses without declaring it, and what it declares twice."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from lexguess.adopting.notation import Notation
from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.checks import defined_twice
from lexguess.grammar.symbols import FLAG
from lexguess.lexc.merging import LexcGrammar


def repeated_sublexicons(grammar: LexcGrammar) -> Iterator[Fault]:
    """Warn at each LEXICON line whose name an earlier one has."""
    first: dict[str, Origin] = {}
    for name, origin in (heading for file in grammar.files for heading in file.sublexicons):
        if name in first:
            fault = defined_twice(name, origin, first[name])
            yield replace(fault, message=f"{fault.message} hfst-lexc may refuse that.")
        first.setdefault(name, origin)


def undeclared_symbols(grammar: LexcGrammar, notation: Notation) -> Iterator[Fault]:
    """Warn at the first line that has each tag or flag which Multichar_Symbols lacks."""

    @cache
    def falls_apart(tag: str) -> bool:
        # Signs may follow a tag, as the hyphen does in +Cmp-.
        return any(len(symbol) == 1 and symbol.isalnum() for symbol in notation.split(tag))

    uses: dict[str, list[Origin]] = defaultdict(list)
    for morph in (line.morph for line in grammar.lines):
        # The reader has taken the declared flags out.
        flags = FLAG.findall(f"{morph.upper} {morph.lower}")
        tags = notation.tags(FLAG.sub("", morph.upper) if flags else morph.upper)
        for symbol in {*flags, *filter(falls_apart, tags)}:
            uses[symbol].append(morph.origin)
    for symbol, (origin, *others) in uses.items():
        kind = "flag" if FLAG.fullmatch(symbol) else "tag"
        elsewhere = f" here and on {len(others):,} more line{'s' * (len(others) > 1)}"
        yield origin.warning(
            f"the {kind} {symbol} is not declared in Multichar_Symbols, so it is read as letters"
            f"{elsewhere * bool(others)}.{did_you_mean(symbol, notation.declared)}"
        )
