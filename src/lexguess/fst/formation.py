"""Add free compounds and derivations to a generator. Run these functions in a child process.

A first part and the base of a derivation are strings of letters as they are written, so the pieces
of a word are joined after the rules have applied, and each piece is compiled once. A piece begins
and ends with a marker. One filter then says which marker may follow which, and they are deleted.

HFST would spend most of the time on harmonizing alphabets. So the small transducers here name all
the symbols that "any" stands for, and the operations are told to leave the alphabets alone.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

from lexguess.faults import LexguessError
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.compiler import apply_rules, by_characters, inverted
from lexguess.fst.files import compile_lexc, prepare, read_all, write_all, write_for_lookup
from lexguess.fst.pattern_compiler import Definitions, PatternText, compile_each
from lexguess.grammar.formation import ANY_TAGS, DERIVED, FIRST, LAST, PART_END, WORD, Formation
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.symbols import FLAG, Symbols
from lexguess.reading.orthography import is_spelt_out
from lexguess.reading.words import is_alphabetic

FREE_WORD, DERIVATION, PART = 20.0, 20.0, 100.0
"""The weights that put a listed word before a derived one, and few parts before many."""

_EMPTY, _OTHER = hfst.EPSILON, hfst.IDENTITY
_OPENING, _PIECE, _ENDING, _JOINT = "<<opening>>", "<<piece>>", "<<ending>>", "<<joint>>"
_AFTER_LETTER = "<<joint letter>>"
_Arc = tuple[int, int, str, str]


@dataclass(frozen=True)
class Suffix:
    """What follows the base in the words of some rows."""

    marker: str
    lemma: Symbols
    features: Symbols


@dataclass(frozen=True)
class Plan:
    """The rows, with the markers that stand for their sources and suffixes in the LEXC."""

    rows: Sequence[Formation]
    sources: Mapping[str, str]
    suffixes: Mapping[Formation, Suffix]
    never_joined: Collection[Symbols]

    @property
    def markers(self) -> list[str]:
        """The markers of the LEXC, each once."""
        suffixes = (suffix.marker for suffix in self.suffixes.values())
        return list(dict.fromkeys([*self.sources.values(), *suffixes]))


def compile_parts(
    plan: Plan,
    lexc: Path,
    rules: Path,
    deleted: Collection[str],
    definitions: Definitions,
    forms: Sequence[PatternText],
    target: Path,
) -> None:
    """Write all that does not grow with the lexicon: each row's FORM, then each marker's words."""
    networks = compile_each(definitions, forms, "FORM")
    for row, network in zip(plan.rows, networks, strict=True):
        if row.kind in (LAST, WORD) and not network.is_automaton():
            message = f"FORM: a row of the kind {row.kind} only chooses forms, and changes none."
            raise LexguessError(row.origin.error(message))
    if plan.markers:
        words = _without_flags(apply_rules(compile_lexc(lexc), rules, deleted))
        for marker in plan.markers:
            chosen = _graph([(0, 1, _EMPTY, marker), (1, 1, _OTHER, _OTHER)], [1])
            chosen.compose(words)
            networks.append(_minimal(chosen))
    by_marker = dict(zip(plan.markers, networks[len(plan.rows) :], strict=True))
    for name, marker in plan.sources.items():
        if inverted(by_marker[marker]).is_infinitely_ambiguous():
            origin = next(row.origin for row in plan.rows if row.source == name)
            message = f'FROM: the sublexicon "{name}" gives a word endless analyses.'
            raise LexguessError(origin.error(message))
    write_all([*networks, hfst.empty_fst()], target)


def compile_formation(
    plan: Plan, parts: Path, lexicon: Path, analyzer: Path, generator: Path
) -> None:
    """Write the analyzer and the generator of the lexicon's words and of the free ones."""
    prepare()
    (listed,) = read_all(lexicon)
    listed.convert(hfst.get_default_fst_type())
    whole = _Former(plan, read_all(parts), _without_flags(listed.copy())).words()
    whole.disjunct(listed)
    write_for_lookup(by_characters(inverted(whole)), analyzer)
    write_for_lookup(whole, generator)


class _Former:
    """Cuts the pieces of free words out of their sources, and joins them."""

    def __init__(self, plan: Plan, parts: Sequence[Transducer], lexicon: Transducer) -> None:
        self._plan = plan
        self._marked = dict(zip(plan.markers, parts[len(plan.rows) :], strict=False))
        self._sources = {ROOT: lexicon} | {n: self._marked[m] for n, m in plan.sources.items()}
        self._suffixes = list(dict.fromkeys(plan.suffixes.values()))
        symbols = {symbol for part in (lexicon, *parts) for symbol in part.get_alphabet()}
        self._letters = sorted(s for s in symbols if len(s) == 1 or is_spelt_out(s))
        self._tags = sorted(s for s in symbols.difference(self._letters) if s[:2] != "@_")
        self._forms = dict(zip(plan.rows, parts, strict=False))
        for form in self._forms.values():
            form.disjunct(_graph([(0, 0, letter, letter) for letter in self._letters], []))
        self._capitals = {letter for letter in self._letters if letter.isupper()}
        self._joints = {first: f"<<joint {first} >>" for first, _ in plan.never_joined}

    def words(self) -> Transducer:
        """Return the generator of all free words."""
        pieces, ends, alone = [], [], []
        for name, source in self._sources.items():
            bases = self._cutter(name, FIRST, DERIVED)
            found = bases(source)
            if name == ROOT:
                found.subtract(self._listed_derivations(), False)
                for suffix in self._suffixes:
                    words = self._marked[suffix.marker]
                    pieces.append(_joined(_string([suffix.marker]), bases(words)))
                    tags = _string(suffix.features, [])
                    ends.append(_joined(_string([suffix.marker]), words, tags))
            pieces.append(_joined(_string([_PIECE if name == ROOT else _OPENING]), found))
            ends.append(_joined(_string([_ENDING]), self._cutter(name, LAST)(source)))
            alone.append(self._cutter(name, WORD)(source))
        formed = _union(pieces)
        formed.repeat_plus()
        formed = _composed(_joined(formed, _union(ends)), self._order())
        joints = [_JOINT, _AFTER_LETTER, *self._joints.values()]
        silent = [_OPENING, _PIECE, _ENDING, *(suffix.marker for suffix in self._suffixes)]
        formed.substitute(
            {(marker, marker): (PART_END, _EMPTY) for marker in joints}
            | {(marker, marker): (_EMPTY, _EMPTY) for marker in silent}
        )
        return _union([formed, *alone])

    def _cutter(self, source: str, *kinds: str) -> "_Cutter":
        rows = [row for row in self._plan.rows if row.source == source and row.kind in kinds]
        choices = {row.tags: f"<<tags {number}>>" for number, row in enumerate(rows)}
        rewrites = []
        for row in rows:
            weight = {WORD: FREE_WORD, FIRST: PART, DERIVED: DERIVATION}.get(row.kind, 0)
            closer = self._plan.suffixes[row].marker if row.kind == DERIVED else _JOINT
            closers = [closer] if FIRST in kinds else []
            end = _string([choices[row.tags]], closers, weight + row.weight)
            rewrites.append(_joined(self._forms[row], end))
        rewrite = _union(rewrites)
        if FIRST in kinds:
            rewrite = _composed(rewrite, self._by_last_letter())
        return _Cutter(
            choices, [*self._letters, *self._tags, _OTHER], _minimal(rewrite), FIRST in kinds
        )

    def _by_last_letter(self) -> Transducer:
        """Let a joint's marker tell the letter before it. No piece may be empty."""
        joints = [_JOINT, _AFTER_LETTER, *self._joints.values()]
        last = len(joints) + 1
        arcs = []
        for state in range(last):
            for letter in (*self._letters, _OTHER):
                usual = _AFTER_LETTER if is_alphabetic(letter[0]) else _JOINT
                joint = joints.index(self._joints.get(letter, usual))
                arcs.append((state, joint + 1, letter, letter))
        for state, joint_marker in enumerate(joints, 1):
            arcs.append((state, last, _JOINT, joint_marker))
            arcs += [(state, last, suffix.marker, suffix.marker) for suffix in self._suffixes]
        return _graph(arcs, [last])

    def _listed_derivations(self) -> Transducer:
        """Return the bases, with their markers, of the derived words that the lexicon has."""
        suffixes = _union(
            _string(suffix.lemma, [suffix.marker]) for suffix in self._suffixes if suffix.lemma
        )
        letters = _graph([(0, 0, letter, letter) for letter in self._letters], [0])
        tags = _graph([(n, 1, tag, _EMPTY) for tag in self._tags for n in (0, 1)], [1])
        lemmas = self._sources[ROOT].copy()
        lemmas.input_project()
        found = _composed(lemmas, _minimal(_joined(letters, suffixes, tags)))
        found.output_project()
        return _minimal(found)

    def _order(self) -> Transducer:
        """Return the filter of markers: each piece begins as the one before it has demanded."""
        start, inside = 0, 1
        arcs = [(start, inside, marker) for marker in (_OPENING, _PIECE)]
        arcs += [(inside, inside, letter) for letter in (*self._letters, _OTHER)]
        state = inside + 1
        for suffix in self._suffixes:
            arcs += [(inside, state, suffix.marker), (state, inside, suffix.marker)]
            state += 1
        barred = {_JOINT: set[str](), _AFTER_LETTER: self._capitals}
        for first, joint in self._joints.items():
            seconds = (second for letter, second in self._plan.never_joined if letter == first)
            barred[joint] = self._capitals.union(seconds)
        for joint, letters in barred.items():
            arcs += [(inside, state, joint), *((state, state + 1, m) for m in (_PIECE, _ENDING))]
            arcs += [(state + 1, inside, x) for x in (*self._letters, _OTHER) if x not in letters]
            state += 2
        return _graph([(source, target, x, x) for source, target, x in arcs], [inside])


class _Cutter:
    """Chooses the words of some rows by their tags, and rewrites their forms, in one pass."""

    def __init__(
        self,
        choices: Mapping[tuple[Symbols, ...], str],
        symbols: Sequence[str],
        rewrite: Transducer,
        as_written: bool,
    ) -> None:
        self._rewrite, self._as_written, self._is_idle = rewrite, as_written, not choices
        self._markers = _minimal(_union(_string([marker]) for marker in choices.values()))
        self._choose = _minimal(
            _union(
                _joined(_tag_pattern(tags, symbols), _string([marker], [_EMPTY]))
                for patterns, marker in choices.items()
                for tags in patterns
            )
        )
        self._choose.invert()

    def __call__(self, source: Transducer) -> Transducer:
        if self._is_idle:
            return hfst.empty_fst()
        chosen = _composed(self._choose, _joined(source, self._markers))
        if self._as_written:
            chosen.output_project()
        chosen.compose(self._rewrite, False)
        if self._as_written:
            chosen.output_project()
            chosen.minimize()
        return chosen


def _tag_pattern(tags: Symbols, symbols: Sequence[str]) -> Transducer:
    """Return the acceptor of the analyses that end in these tags."""
    arcs: list[_Arc] = []
    state = 0
    for tag in (ANY_TAGS, *tags):
        if tag == ANY_TAGS:
            arcs += [(state, state, symbol, symbol) for symbol in symbols]
        else:
            arcs.append((state, state + 1, tag, tag))
            state += 1
    return _graph(arcs, [state])


def _graph(arcs: Iterable[_Arc], finals: Iterable[int], weight: float = 0.0) -> Transducer:
    graph = hfst.HfstBasicTransducer()
    for arc in arcs:
        graph.add_transition(*arc, 0)
    for state in finals:
        graph.set_final_weight(state, weight)
    return hfst.HfstTransducer(graph)


def _string(
    upper: Sequence[str], lower: Sequence[str] | None = None, weight: float = 0.0
) -> Transducer:
    lower = upper if lower is None else lower
    size = max(len(upper), len(lower))
    sides = ([*side, *[_EMPTY] * (size - len(side))] for side in (upper, lower))
    arcs = [(n, n + 1, up, low) for n, (up, low) in enumerate(zip(*sides, strict=True))]
    return _graph(arcs, [size], weight)


def _union(networks: Iterable[Transducer]) -> Transducer:
    def either(whole: Transducer, other: Transducer) -> Transducer:
        whole.disjunct(other, False)
        return whole

    # Each step goes through all that is there already, so the large ones come last.
    return reduce(
        either, sorted(networks, key=hfst.HfstTransducer.number_of_states), hfst.empty_fst()
    )


def _joined(first: Transducer, *others: Transducer) -> Transducer:
    whole = first.copy()
    for other in others:
        whole.concatenate(other, False)
    return whole


def _composed(first: Transducer, second: Transducer) -> Transducer:
    whole = first.copy()
    whole.compose(second, False)
    return whole


def _minimal(network: Transducer) -> Transducer:
    network.minimize()
    return network


def _without_flags(network: Transducer) -> Transducer:
    """Obey the flags once and for all, so that those of one part do not bind the next."""
    if any(map(FLAG.fullmatch, network.get_alphabet())):
        network.eliminate_flags()
    return network
