"""Compile LEXC and join it with the rules. Run these functions in a child process."""

from collections.abc import Collection, Mapping
from pathlib import Path

from lexguess.fst.automata import BOUNDARY
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import compile_lexc, read_all, write_all, write_for_lookup
from lexguess.fst.lookup import CLASS_END, PREFIX_END, PREFIX_START
from lexguess.fst.network_cache import NetworkCache
from lexguess.fst.stem_graph import compile_large_lexc
from lexguess.grammar.symbols import FLAG, MORPHOPHONEME, is_letter
from lexguess.lexc.added_patterns import added_patterns
from lexguess.reading.orthography import is_spelt_out


def compile_analyzer(
    lexc: Path, rules: Path, deleted: Collection[str], analyzer: Path, generator: Path
) -> bool:
    """Compile the analyzer and the generator. Return False if a word has endless analyses."""
    transducer = apply_rules(compile_large_lexc(lexc, analyzer.parent), rules, deleted)
    if (inverse := inverted(transducer)).is_infinitely_ambiguous():
        return False
    write_for_lookup(transducer, generator)
    write_for_lookup(by_characters(inverse), analyzer)
    return True


def compile_guesser(
    lexc: Path,
    rules: Path,
    deleted: Collection[str],
    classes: Collection[str],
    prefix_tags: Collection[str],
    network: Path,
    tagged: Path,
    cache: NetworkCache | None = None,
) -> bool:
    """Compile the mapping from words to entries with tags. Return False if it is endless.

    `network` gets it in a format to work on further, and `tagged` in the one for `TaggedGuesser`.
    """
    lexicon = _grown_lexicon(lexc, cache) if cache else _guessing_lexicon(lexc)
    transducer = apply_rules(lexicon, rules, deleted)
    transducer.invert()
    if transducer.is_infinitely_ambiguous():
        return False
    write_all([transducer], network)
    marked = {name: name + CLASS_END for name in classes}
    marked |= {tag: PREFIX_START + tag + PREFIX_END for tag in prefix_tags}
    rename_output(transducer, marked)
    write_for_lookup(transducer, tagged)
    return True


def _guessing_lexicon(lexc: Path) -> Transducer:
    lexicon = compile_lexc(lexc)
    # LEXC forgets even a declared morphophoneme that no arc has, and then `?` would match it.
    declared = lexc.read_text(encoding="utf-8").partition("\nLEXICON ")[0].split()
    known = set(lexicon.get_alphabet())
    for symbol in [s for s in declared if MORPHOPHONEME.fullmatch(s) and s not in known]:
        lexicon.insert_to_alphabet(symbol)
    return lexicon


def _grown_lexicon(lexc: Path, cache: NetworkCache) -> Transducer:
    text, old = lexc.read_text(encoding="utf-8"), cache.note()
    if old and (added := added_patterns(old, text)):
        (path := cache.scratch / "added.lexc").write_text(added, encoding="utf-8")
        more, lexicon = _guessing_lexicon(path), cache.network()
        # The union would let the old patterns' `?` match every new symbol, and not only letters.
        for symbol in more.get_alphabet():
            if not (symbol.isalpha() or is_letter(symbol)):
                lexicon.insert_to_alphabet(symbol)
        lexicon.disjunct(more)
        lexicon.minimize()
    else:
        lexicon = _guessing_lexicon(lexc)
    cache.save(text, lexicon)
    return lexicon


def inverted(transducer: Transducer) -> Transducer:
    """Return a copy with its sides swapped."""
    inverse = transducer.copy()
    inverse.invert()
    return inverse


def by_characters(analyzer: Transducer) -> Transducer:
    """Let an analyzer read a symbol of several letters one character at a time.

    A lookup takes the longest symbol. If `ts` were one, it could not read `kat` followed by `si`.
    """
    symbols = set(analyzer.get_alphabet()) - {hfst.EPSILON, hfst.UNKNOWN, hfst.IDENTITY}
    long = {symbol for symbol in symbols if len(symbol) > 1 and is_spelt_out(symbol)}
    if not long:
        return analyzer
    graph = hfst.HfstBasicTransducer()
    graph.set_final_weight(0, 0)
    for symbol in sorted((symbols - long).union(*long, [hfst.IDENTITY])):
        graph.add_transition(0, 0, symbol, symbol, 0)
    for symbol in sorted(long):
        state = 0
        for character in symbol[:-1]:
            before, state = state, graph.add_state()
            graph.add_transition(before, state, character, hfst.EPSILON, 0)
        graph.add_transition(state, 0, symbol[-1], symbol, 0)
    reader = hfst.HfstTransducer(graph)
    reader.compose(analyzer)
    reader.minimize()
    return reader


def rename_output(transducer: Transducer, names: Mapping[str, str]) -> None:
    """Replace symbols on the output side, in one pass."""
    pairs = hfst.HfstBasicTransducer(transducer).get_transition_pairs()
    changes = {(up, low): (up, names[low]) for up, low in pairs if low in names}
    if changes:
        transducer.substitute(changes)


def apply_rules(lexicon: Transducer, rules_file: Path, deleted: Collection[str]) -> Transducer:
    """Apply the rules to the lexicon's lower side, and delete the symbols that only they need."""
    rules = read_all(rules_file)
    if BOUNDARY in rules[0].get_alphabet():
        lexicon.compose_intersect(rules)
    else:
        lexicon.compose(_passing_flags(rules[0], lexicon))
    rename_output(lexicon, dict.fromkeys(deleted, hfst.EPSILON))
    lexicon.minimize()
    return lexicon


def _passing_flags(cascade: Transducer, lexicon: Transducer) -> Transducer:
    """Let the lexicon's flag diacritics through a cascade without hiding a rule's context."""
    graph = hfst.HfstBasicTransducer(cascade)
    for flag in filter(FLAG.fullmatch, set(lexicon.get_alphabet()) - set(graph.get_alphabet())):
        for state in graph.states():
            graph.add_transition(state, state, flag, flag, 0)
    return hfst.HfstTransducer(graph)
