"""Compile the two transducers of an hfst-ospell speller. Run this in a child process."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product, zip_longest
from pathlib import Path

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, read_editable, write_for_lookup
from lexguess.fst.lookup import Lookup
from lexguess.fst.paths import from_paths
from lexguess.grammar.protocols import SpellerPlan
from lexguess.reading.loose_spelling import nfd
from lexguess.reading.words import APOSTROPHES, is_alphanumeric

_EDITS = 2
_UNSEEN = 20.0
"""The weight of a word that the corpus lacks. Those of its words lie between 0 and this."""
_EDIT, _SWAP, _ACCENT = 40.0, 39.0, 30.0
"""The weights of the edits. Any word after one edit is lighter than any after two."""
_RESPELT = 1.0
_MOST_LETTERS = 400
"""Only the commonest letters are put in, as the error model has an arc for each pair."""
_JOINERS = f"-:· {APOSTROPHES}"


def compile_speller(analyzer: Path, lexicon: Path, plan: SpellerPlan) -> None:
    """Write the analyzer's words as an acceptor, and an error model for the lexicon's letters.

    `lexicon` is the analyzer without the freely formed words: the same file, if there are none.
    """
    prepare()
    words = _words(lexicon)
    words.minimize()
    letters = _letters(words)
    if analyzer != lexicon:
        # Free compounds are too ambiguous to determinize, and hfst-ospell does not need that.
        words = _words(analyzer)
    if plan.costs:
        _weigh(words, _common_words(plan.costs, Lookup(analyzer)))
    if pairs := plan.respellings(letters):
        words.compose(_respeller(pairs, words.get_alphabet()))
        words.output_project()
    write_for_lookup(words, plan.acceptor)
    typed = dict.fromkeys([*letters, *"".join(other for _, other in pairs)])
    # One shape of the apostrophe is enough to suggest.
    offered = [x for x in typed if x in letters or x not in APOSTROPHES]
    offered = [x for x in offered if is_alphanumeric(x) or x in _JOINERS]
    write_for_lookup(_error_model(list(typed), offered[:_MOST_LETTERS]), plan.error_model)


def _words(analyzer: Path) -> Transducer:
    words = read_editable(analyzer)
    words.input_project()
    return words


def _letters(words: Transducer) -> list[str]:
    """Return the characters on the arcs, the commonest first."""
    graph = hfst.HfstBasicTransducer(words)
    sampled = graph.states()[:: 1 + graph.get_max_state() // 20_000]
    counts = Counter(arc.get_input_symbol() for n in sampled for arc in graph.transitions(n))
    used = (symbol for symbol, _ in graph.get_transition_pairs() if len(symbol) == 1)
    return sorted(used, key=lambda letter: (-counts[letter], letter))


def _common_words(costs: Mapping[str, float], lookup: Lookup) -> Transducer:
    """Return the known words among these, with their weights."""
    known = ((word, round(_UNSEEN * cost, 1)) for word, cost in costs.items() if lookup(word))
    words = from_paths((zip(word, word, strict=True), weight) for word, weight in known)
    words.minimize()
    return words


def _weigh(words: Transducer, common: Transducer) -> None:
    """Make all words heavy, and give the `common` ones a lighter path too.

    To take out their old paths would make the acceptor many times larger.
    """
    words.concatenate(from_paths([([], _UNSEEN)]))
    words.remove_epsilons()
    words.disjunct(common)


def _respeller(pairs: Iterable[tuple[str, str]], alphabet: Iterable[str]) -> Transducer:
    kept = set(alphabet) - {hfst.EPSILON, hfst.UNKNOWN}
    changes = ((zip_longest(*pair, fillvalue=hfst.EPSILON), _RESPELT) for pair in pairs)
    respeller = from_paths([*changes, *(([(symbol, symbol)], 0.0) for symbol in sorted(kept))])
    respeller.repeat_star()
    respeller.minimize()
    return respeller


def _error_model(typed: Collection[str], offered: Sequence[str]) -> Transducer:
    """Return the Damerau-Levenshtein transducer. State n has made n edits."""
    graph, nothing = hfst.HfstBasicTransducer(), hfst.EPSILON
    arc = graph.add_transition
    for done in range(_EDITS + 1):
        graph.add_state(done)
        graph.set_final_weight(done, 0)
        for letter in typed:
            arc(done, done, letter, letter, 0)
    capitals = (letter.upper() for letter in offered if len(letter.upper()) == 1)
    sources = list(dict.fromkeys([*typed, *capitals]))
    for done in range(_EDITS):
        for wrong, right in product([*sources, nothing, hfst.UNKNOWN], [*offered, nothing]):
            if wrong != right:
                arc(done, done + 1, wrong, right, _ACCENT if _are_akin(wrong, right) else _EDIT)
        for first in offered:
            held, passed = graph.add_state(), graph.add_state()
            arc(done, held, first, nothing, _SWAP)
            arc(passed, done + 1, nothing, first, 0)
            for second in offered:
                if second != first:
                    arc(held, passed, second, second, 0)
    return hfst.HfstTransducer(graph)


def _are_akin(one: str, other: str) -> bool:
    """Tell whether two letters differ only in their case or their accents."""
    return len(one) == len(other) == 1 and nfd(one.lower())[0] == nfd(other.lower())[0]
