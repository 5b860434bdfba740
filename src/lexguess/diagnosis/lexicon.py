"""Find the faults that show only when the tables, the written files and the rules meet."""

from collections.abc import Iterable, Iterator, Sequence

from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.fst.realiser import Realiser
from lexguess.grammar.checks import check_loops, defined_twice, loop_error
from lexguess.grammar.entries import is_entry_class
from lexguess.grammar.expressions import symbols_in
from lexguess.grammar.lexicon import (
    END,
    ROOT,
    START,
    Morph,
    Sublexicons,
    find_loops,
    group,
    reachable,
)
from lexguess.grammar.patterns import Pattern, Patterns
from lexguess.grammar.tables import AffixTables


def check_lexicon(
    affixes: AffixTables,
    patterns: Patterns,
    sublexicons: Sublexicons,
    written: Sequence[Morph],
    declared: Iterable[tuple[str, Origin]],
    free: Iterable[str] = (),
) -> Iterator[Fault]:
    """Check the whole lexicon. `declared` are the LEXICON lines of the `written` files.

    Words also begin at the sublexicons `free`, by the tables of word formation.
    """
    first = {row.sublexicon: row.origin for row in reversed(affixes.rows)}
    for name, origin in declared:
        if name != ROOT and first.setdefault(name, origin) != origin:
            yield defined_twice(name, origin, first[name])
    yield from check_continuations(affixes, written, first)
    yield from check_loops(sublexicons)
    # A row that is off under today's styles still reaches its sublexicons.
    everything = group([*written, *(morph for row in affixes.rows for morph in row.morphs())])
    starts = {morph.next for morph in sublexicons[ROOT]}
    starts |= {name for pattern in patterns.rows for name in pattern.classes}
    reached = reachable(everything, [START, ROOT, *starts, *free])
    for name in first.keys() - reached:
        yield first[name].warning(f'nothing reaches the sublexicon "{name}".')


def check_continuations(
    affixes: AffixTables, written: Iterable[Morph], declared: Iterable[str] = ()
) -> Iterator[Fault]:
    """Yield an error for each written line that continues to no sublexicon."""
    written = list(written)
    names = {row.sublexicon for row in affixes.rows} | {morph.sublexicon for morph in written}
    names |= {END, ROOT, *declared}
    hints: dict[str, str] = {}
    for morph in written:
        if morph.next not in names:
            if morph.next not in hints:
                hints[morph.next] = did_you_mean(morph.next, names)
            kind = "entry class" if is_entry_class(morph.next) else "sublexicon"
            yield morph.origin.error(f'no {kind} is called "{morph.next}".{hints[morph.next]}')


def endless_error(
    sublexicons: Sublexicons, realiser: Realiser, patterns: Sequence[Pattern]
) -> Fault:
    """Find where a lookup could go round for ever, on symbols that the rules delete."""
    silent = {u for u, lower in realiser.automata.pairs if not lower or lower in realiser.deleted}
    silent |= set(realiser.deleted)

    def may_be_silent(morph: Morph) -> bool:
        return silent.issuperset(realiser.read(morph))

    for loop in find_loops(sublexicons, may_be_silent):
        return loop_error(loop)
    suspects = [row.origin for row in patterns if symbols_in(row.expression) & silent]
    suspects += [m.origin for morphs in sublexicons.values() for m in morphs if m.expression]
    suspects += [row.origin for row in patterns]
    rule = realiser.automata.rules[0]
    return next(iter(suspects), Origin(rule.file, rule.line)).error(
        "a pattern, this or a later one, repeats symbols that the rules can delete any number "
        "of, so a lookup would never end."
    )
