"""Find the symbols that are no letters of a word: boundaries, triggers and the compound sign."""

from collections import Counter
from collections.abc import Collection, Sequence

from lexguess.adopting.outline import Outline
from lexguess.fst.automata import BOUNDARY, Automata
from lexguess.grammar.lexicon import Morph, Sublexicons, reachable
from lexguess.grammar.symbols import MORPHOPHONEME, is_modifier

_SIGNS = frozenset("#<>«»^|º~·¤=+_*&§$∅Ø")
_MARKS = _SIGNS | frozenset("{}[]%")
_KNOWN_LAST_PARTS = 0.3


def leftover_symbols(
    outline: Outline, sublexicons: Sublexicons, entries: Sequence[Morph], rules: Automata
) -> list[str]:
    """Return the signs that can outlive the rules in a word, though no lemma has them.

    A grammar's own build deletes such symbols with filters of its own.
    """
    notation = outline.notation
    affixes = reachable(outline.suffixes, outline.homes)
    lines = [
        *entries,
        *(morph for name in affixes for morph in sublexicons.get(name, ())),
        *(morph for morphs in outline.prefixes.values() for morph in morphs),
    ]
    used = {symbol for lower in {m.lower for m in lines} for symbol in notation.split(lower)}
    surfacing = used - set(rules.alphabet)
    surfacing |= {lower for upper, lower in rules.pairs if not upper or upper in used}
    # The rules are meant to spell these. Where one outlives them, it is a fault and no boundary.
    surfacing -= {
        upper
        for upper, lower in rules.pairs
        if MORPHOPHONEME.fullmatch(upper) and len(lower) == 1 and lower.isalpha()
    }
    in_lemmas = Counter(s for m in entries for s in set(notation.split(notation.lemma(m.upper))))
    in_stems = Counter(symbol for m in entries for symbol in set(notation.split(m.lower)))
    affixed = {symbol for m in lines[len(entries) :] for symbol in notation.split(m.lower)}

    def is_slip(symbol: str) -> bool:
        """Tell a stray sign in one stem of thousands, which the grammar's build leaves there."""
        is_declared = len(symbol) > 1 or symbol in affixed or symbol in rules.alphabet
        return not is_declared and in_stems[symbol] == 1 and len(entries) > 1000

    return sorted(
        symbol
        for symbol in surfacing - {"", BOUNDARY}
        # A slip may have put a boundary in a lemma or two.
        if (
            _is_sign(symbol) and in_lemmas[symbol] <= in_stems[symbol] // 20 and not is_slip(symbol)
        )
        or (is_modifier(symbol) and in_lemmas[symbol] < in_stems[symbol] // 20)
    )


def _is_sign(symbol: str) -> bool:
    if symbol.startswith("@_"):
        return False
    return symbol in _SIGNS or (len(symbol) > 1 and any(c.isdigit() or c in _MARKS for c in symbol))


def compound_boundary(outline: Outline, entries: Sequence[Morph], silent: Collection[str]) -> str:
    """Return the silent symbol that often stands before a whole stem of the lexicon, if any."""
    stems = {morph.lower for morph in entries}
    inside: Counter[str] = Counter()
    before_stem: Counter[str] = Counter()
    for stem in stems:
        for symbol in set(outline.notation.split(stem)[1:-1]).intersection(silent):
            inside[symbol] += 1
            before_stem[symbol] += stem.rpartition(symbol)[2] in stems
    fitting = (s for s, n in sorted(inside.items()) if before_stem[s] >= _KNOWN_LAST_PARTS * n)
    return max(fitting, key=before_stem.__getitem__, default="")


def silent_symbols(rules: Automata, deleted: Collection[str]) -> set[str]:
    """Return the symbols that never show in a word."""
    spoken = {upper for upper, lower in rules.pairs if lower and lower not in deleted}
    return ({upper for upper, _ in rules.pairs} | set(deleted)) - spoken - {"", BOUNDARY}
