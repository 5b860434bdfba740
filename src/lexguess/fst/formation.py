"""Add free compounds and derivations to a generator. Run these functions in a child process.

A first part and the base of a derivation are strings of letters as they are written, so the pieces
of a word are joined after the rules have applied, and each piece is compiled once. A piece begins
and ends with a marker. One filter then says which marker may follow which, and they are deleted.

All that does not grow with the lexicon is compiled beforehand, into a `Frame`.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lexguess.faults import LexguessError
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.compiler import apply_rules, by_characters, inverted
from lexguess.fst.files import (
    compile_lexc,
    prepare,
    read_all,
    read_editable,
    write_all,
    write_for_lookup,
)
from lexguess.fst.pattern_compiler import Definitions, PatternText, compile_each
from lexguess.grammar.expressions import Expression
from lexguess.grammar.formation import ANY_TAGS, DERIVED, FIRST, LAST, PART_END, WORD, Formation
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.symbols import FLAG, Symbols
from lexguess.reading.orthography import is_spelt_out
from lexguess.reading.words import is_alphabetic
from lexguess.workers import in_parallel, unmetered

FREE_WORD, DERIVATION, PART = 20.0, 20.0, 100.0
"""The weights that put a listed word before a derived one, and few parts before many."""

_EMPTY, _OTHER = hfst.EPSILON, hfst.IDENTITY
_OPENING, _PIECE, _ENDING, _JOINT = "<<opening>>", "<<piece>>", "<<ending>>", "<<joint>>"
_BASES, _LASTS, _FREE, _LISTED = "<<bases>>", "<<lasts>>", "<<free>>", "<<listed>>"
_AFTER_LETTER = f"{_JOINT} letter"
_MARKER = re.compile("<<.+>>.*")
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
    symbols: Collection[str]
    """The letters and the tags of the lexicon, as far as they are known beforehand."""

    @property
    def markers(self) -> list[str]:
        """The markers of the LEXC, each once."""
        suffixes = (suffix.marker for suffix in self.suffixes.values())
        return list(dict.fromkeys([*self.sources.values(), *suffixes]))


class Texts(NamedTuple):
    """The rows' expressions in HFST's notation."""

    definitions: Definitions
    forms: Sequence[PatternText]
    """One for each row."""
    lemmas: Mapping[Expression, PatternText]


class Cutter(NamedTuple):
    """Chooses words by their tags, and rewrites their forms, for many rows in one pass."""

    markers: Transducer
    """One for each choice of tags. It is put after every word."""
    choose: Transducer
    rewrite: Transducer

    def words(self, source: Transducer) -> Transducer:
        """Return the chosen words with their analyses."""
        chosen = _composed(self.choose, _joined(source, self.markers))
        chosen.compose(self.rewrite)
        return chosen

    def pieces(self, source: Transducer) -> Transducer:
        """Return the acceptor of the rewritten forms."""
        found = self.words(source)
        found.output_project()
        return _minimal(found)


class Frame(NamedTuple):
    """What makes free words of any lexicon."""

    bases: Cutter
    """Its first parts and the bases of derivations, each with a marker after it."""
    lasts: Cutter
    listed: Transducer
    """From an analysis to the base and the marker that would derive its lemma."""
    pieces: Transducer
    """The pieces that do not come from the lexicon, and that something must follow."""
    ends: Transducer
    alone: Transducer
    order: Transducer

    def write(self, path: Path) -> None:
        """Write the transducers, in the order of the fields."""
        write_all([*self.bases, *self.lasts, *self[2:]], path)

    @classmethod
    def read(cls, path: Path) -> "Frame":
        """Read what `write` wrote."""
        parts = read_all(path)
        return cls(Cutter(*parts[:3]), Cutter(*parts[3:6]), *parts[6:])


def compile_frame(
    plan: Plan, lexc: Path, rules: Path, deleted: Collection[str], texts: Texts, target: Path
) -> None:
    """Write the `Frame` of some rows."""
    networks = compile_each(texts.definitions, texts.forms, "FORM")
    for row, network in zip(plan.rows, networks, strict=True):
        if row.kind in (LAST, WORD) and not network.is_automaton():
            message = f"FORM: a row of the kind {row.kind} only chooses forms, and changes none."
            raise LexguessError(row.origin.error(message))
    compiled = compile_each(texts.definitions, list(texts.lemmas.values()), "LEMMA")
    lemmas = dict(zip(texts.lemmas, compiled, strict=True))
    for expression, network in lemmas.items():
        if not network.is_automaton():
            message = "LEMMA: it only chooses lemmas, and changes none."
            raise LexguessError(texts.lemmas[expression].origin.error(message))
    by_marker = {}
    if plan.markers:
        words = apply_rules(compile_lexc(lexc), rules, deleted)
        for marker in plan.markers:
            chosen = _graph([(0, 1, _EMPTY, marker), (1, 1, _OTHER, _OTHER)], [1])
            # The flags go last: without them the network is many times larger.
            by_marker[marker] = _minimal(_without_flags(_composed(chosen, words)))
    for name, marker in plan.sources.items():
        if inverted(by_marker[marker]).is_infinitely_ambiguous():
            origin = next(row.origin for row in plan.rows if row.source == name)
            message = f'FROM: the sublexicon "{name}" gives a word endless analyses.'
            raise LexguessError(origin.error(message))
    _Framer(plan, networks, lemmas, by_marker).frame().write(target)


def compile_formation(frame_file: Path, lexicon: Path, analyzer: Path, generator: Path) -> None:
    """Write the analyzer and the generator of the lexicon's words and of the free ones."""
    prepare()
    frame, listed = Frame.read(frame_file), read_editable(lexicon)
    source = _without_flags(listed.copy())
    files = [analyzer.with_name(name) for name in ("bases", "lasts")]

    def cut_lasts() -> None:
        lemmas = source.copy()
        lemmas.input_project()
        lemmas.compose(frame.listed)
        lemmas.output_project()
        write_all([frame.lasts.words(source), _minimal(lemmas)], files[1])

    _side_by_side(lambda: write_all([frame.bases.pieces(source)], files[0]), cut_lasts)
    (bases,), (lasts, derived) = map(read_all, files)
    bases.subtract(derived)
    whole = _union([_string([_PIECE, _BASES]), frame.pieces])
    whole.repeat_plus()
    whole.concatenate(_union([_string([_ENDING, _LASTS]), frame.ends]))
    whole = hfst.HfstTransducer(_filled(whole, {_BASES: bases, _LASTS: lasts}))
    whole.compose(frame.order)
    free = hfst.HfstBasicTransducer(whole)
    markers = filter(_MARKER.fullmatch, free.get_alphabet())
    free.substitute({(m, m): (PART_END if _JOINT in m else _EMPTY, _EMPTY) for m in markers})
    whole = _union([_string([_FREE]), _string([_LISTED]), frame.alone])
    whole = hfst.HfstTransducer(_filled(whole, {_FREE: free, _LISTED: listed}))
    _side_by_side(
        lambda: write_for_lookup(by_characters(inverted(whole)), analyzer),
        lambda: write_for_lookup(whole.copy(), generator),
    )


def _filled(outline: Transducer, parts: Mapping[str, Transducer]) -> Transducer:
    """Return the graph of an outline, with a large network in the place of each marker's arc.

    A union or a concatenation would copy both its networks several times over.
    """
    graph = hfst.HfstBasicTransducer(outline)
    for marker, part in parts.items():
        inner = hfst.HfstBasicTransducer(part)
        graph.harmonize(inner)
        graph.substitute((marker, marker), inner)
    graph.remove_symbols_from_alphabet(tuple(parts))
    return graph


def _side_by_side(*jobs: Callable[[], None]) -> None:
    list(in_parallel(lambda number: jobs[number](), range(len(jobs)), unmetered, ""))


class _Framer:
    """Makes a frame of the rows' expressions and of the words after each marker of the LEXC."""

    def __init__(
        self,
        plan: Plan,
        forms: Sequence[Transducer],
        lemmas: Mapping[Expression, Transducer],
        marked: Mapping[str, Transducer],
    ) -> None:
        self._plan, self._lemmas, self._marked = plan, lemmas, marked
        self._forms = dict(zip(plan.rows, forms, strict=True))
        self._suffixes = list(dict.fromkeys(plan.suffixes.values()))
        parts = (*forms, *lemmas.values(), *marked.values())
        symbols = {s for part in parts for s in part.get_alphabet()}.union(plan.symbols)
        symbols = {s for s in symbols if not _MARKER.fullmatch(s) and s[0] + s[-1] != "@@"}
        self._letters = sorted(s for s in symbols if len(s) == 1 or is_spelt_out(s))
        self._tags = sorted(symbols.difference(self._letters))
        self._capitals = {letter for letter in self._letters if letter.isupper()}
        self._joints = {first: f"{_JOINT} {first}" for first, _ in plan.never_joined}

    def frame(self) -> Frame:
        """Return the frame."""
        bases, bases_rows = self._cutter(ROOT, FIRST, DERIVED), self._rows(ROOT, FIRST, DERIVED)
        # A suffix is only the end of its word's lemma, so it passes any LEMMA.
        any_lemma = bases._replace(choose=_minimal(self._chooser(bases_rows, {})))
        pieces, ends, alone = [], [], []
        for suffix in self._suffixes:
            marker, words = _string([suffix.marker]), self._marked[suffix.marker]
            pieces.append(_joined(marker, any_lemma.pieces(words)))
            ends.append(_joined(marker, words, _string(suffix.features, [])))
        for name, marker in self._plan.sources.items():
            words = self._marked[marker]
            kinds = {row.kind for row in self._plan.rows if row.source == name}
            if kinds & {FIRST, DERIVED}:
                found = self._cutter(name, FIRST, DERIVED).pieces(words)
                pieces.append(_joined(_string([_OPENING]), found))
            if LAST in kinds:
                ends.append(_joined(_string([_ENDING]), self._cutter(name, LAST).words(words)))
            if WORD in kinds:
                alone.append(self._cutter(name, WORD).words(words))
        lasts = self._cutter(ROOT, LAST)
        return Frame(
            bases, lasts, self._listed(), _union(pieces), _union(ends), _union(alone), self._order()
        )

    def _rows(self, source: str, *kinds: str) -> list[Formation]:
        return [row for row in self._plan.rows if row.source == source and row.kind in kinds]

    def _cutter(self, source: str, *kinds: str) -> Cutter:
        rows = self._rows(source, *kinds)
        choices = _choices(rows)
        rewrites = []
        for row in rows:
            weight = {WORD: FREE_WORD, FIRST: PART, DERIVED: DERIVATION}.get(row.kind, 0)
            closer = self._plan.suffixes[row].marker if row.kind == DERIVED else _JOINT
            closers = [closer] if FIRST in kinds else []
            end = _string([choices[row.lemma, row.tags]], closers, weight + row.weight)
            rewrites.append(_joined(self._forms[row], end))
        rewrite = _union(rewrites)
        if FIRST in kinds:
            rewrite = _composed(rewrite, self._by_last_letter())
        markers = _union(_string([marker]) for marker in choices.values())
        return Cutter(*map(_minimal, (markers, self._chooser(rows, self._lemmas), rewrite)))

    def _chooser(
        self, rows: Sequence[Formation], lemmas: Mapping[Expression, Transducer]
    ) -> Transducer:
        """Return what puts the marker of each choice after the analyses that it takes."""
        found = []
        for (lemma, patterns), marker in _choices(rows).items():
            analyses = _union(map(_tag_pattern, patterns))
            if lemma in lemmas:
                analyses = _composed(self._with_tags(lemmas[lemma]), _minimal(analyses))
            found.append(_joined(analyses, _string([], [marker])))
        return _union(found)

    def _with_tags(self, lemmas: Transducer) -> Transducer:
        """Return the acceptor of the analyses that have these lemmas."""
        letters = _graph([(0, 0, letter, letter) for letter in self._letters], [0])
        before = _graph([(0, 0, tag, tag) for tag in self._tags], [0])
        arcs = [(0, 1, tag, tag) for tag in (*self._tags, _OTHER)]
        arcs += [(1, 1, symbol, symbol) for symbol in (*self._letters, *self._tags, _OTHER)]
        return _minimal(_joined(before, _composed(lemmas, letters), _graph(arcs, [0, 1])))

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

    def _listed(self) -> Transducer:
        ends = (_string(suffix.lemma, [suffix.marker]) for suffix in self._suffixes if suffix.lemma)
        letters = _graph([(0, 0, letter, letter) for letter in self._letters], [0])
        tags = _graph([(n, 1, tag, _EMPTY) for tag in self._tags for n in (0, 1)], [1])
        return _minimal(_joined(letters, _union(ends), tags))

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


def _choices(rows: Sequence[Formation]) -> dict[tuple[Expression, tuple[Symbols, ...]], str]:
    """Give a marker to each way in which some rows choose their words."""
    return {(row.lemma, row.tags): f"<<tags {number}>>" for number, row in enumerate(rows)}


def _tag_pattern(tags: Symbols) -> Transducer:
    """Return the acceptor of the analyses that end in these tags."""
    arcs: list[_Arc] = []
    state, symbols = 0, sorted({_OTHER, *tags} - {ANY_TAGS})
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
    """Join networks two by two, which keeps each step small. They are used up."""
    left = list(networks) or [hfst.empty_fst()]
    while len(left) > 1:
        for first, second in zip(left[::2], left[1::2], strict=False):
            first.disjunct(second)
        left = left[::2]
    return left[0]


def _joined(first: Transducer, *others: Transducer) -> Transducer:
    whole = first.copy()
    for other in others:
        whole.concatenate(other)
    return whole


def _composed(first: Transducer, second: Transducer) -> Transducer:
    whole = first.copy()
    whole.compose(second)
    return whole


def _minimal(network: Transducer) -> Transducer:
    network.minimize()
    return network


def _without_flags(network: Transducer) -> Transducer:
    """Obey the flags once and for all, so that those of one part do not bind the next."""
    if not (flags := set(filter(FLAG.fullmatch, network.get_alphabet()))):
        return network
    graph = hfst.HfstBasicTransducer(network)
    if flags.isdisjoint(symbol for pair in graph.get_transition_pairs() for symbol in pair):
        graph.remove_symbols_from_alphabet(tuple(flags))  # Much quicker, where no arc has one.
        return hfst.HfstTransducer(graph)
    network.eliminate_flags()
    return network
