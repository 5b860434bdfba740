"""Compile a generated LEXC file that has very many entries. Run this in a child process.

LEXC spends most of a build on a large lexicon: it makes a tree of the entries, and pairs a lemma's
letters with its stem's from the left, so that after one extra symbol no two words share an ending.
Here the plain entries become a minimal graph with like letters paired, and LEXC gets the rest.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from os.path import commonprefix
from pathlib import Path

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import compile_lexc
from lexguess.grammar.symbols import Splitter, without_escapes

_SIDE = r'[^\s%!:;<>"@0\U000f0000-\U0010ffff]+'
_PLAIN_LINE = re.compile(rf"^({_SIDE})(?::({_SIDE}))? (\S+) ;.*\n", re.MULTILINE)
_SECTION = re.compile(r"^(?=LEXICON )", re.MULTILINE)
_DECLARED = re.compile(r"(?<=^Multichar_Symbols\n)(?:.+\n)*", re.MULTILINE)
_PRIVATE_USE = 0xF0000

_Node = tuple[tuple[str, int], ...]
"""A state's arcs: each one's label, and the number of its target."""


def compile_large_lexc(path: Path, scratch: Path) -> Transducer:
    """Return a transducer with the same strings and weights as `compile_lexc` gives."""
    head, *sections = _SECTION.split(path.read_text(encoding="utf-8"))
    largest = max(sections, key=len)
    entries = _PLAIN_LINE.findall(largest)
    declared = _DECLARED.search(head)
    if not entries or not declared:
        return compile_lexc(path)
    # In the file for LEXC, one marker stands for all the entries that continue to one place.
    markers = {
        name: f"@STEMS{n:x}@".replace("0", "o")
        for n, name in enumerate(sorted({e[2] for e in entries}))
    }
    rest = _PLAIN_LINE.sub("", largest) + "".join(f"{m} {name} ;\n" for name, m in markers.items())
    head = f"{head[: declared.start()]}{' '.join(markers.values())}\n{head[declared.start() :]}"
    source = scratch / path.name
    source.write_text(head + "".join(rest if s is largest else s for s in sections), "utf-8")
    frame = hfst.HfstBasicTransducer(compile_lexc(source))
    if {hfst.IDENTITY, hfst.UNKNOWN} & {s for pair in frame.get_transition_pairs() for s in pair}:
        return compile_lexc(path)  # "Any symbol" would not cover the letters of the entries.
    labels = _Labels(map(without_escapes, re.findall(r"(?:%.|\S)+", declared[0])))
    paths = {
        labels.aligned(lemma, stem or lemma) + labels[markers[name], ""]
        for lemma, stem, name in entries
    }
    return _with_stems(frame, set(markers.values()), _minimal_graph(sorted(paths)), labels)


class _Labels(dict[tuple[str, str], str]):
    """One character for each pair of symbols, so that a path is a string. A letter is itself."""

    def __init__(self, multichars: Iterable[str]) -> None:
        self._split = Splitter(multichars, list)
        self.pairs: dict[str, tuple[str, str]] = {}

    def __missing__(self, pair: tuple[str, str]) -> str:
        is_letter = pair[0] == pair[1] and len(pair[0]) == 1
        label = self[pair] = pair[0] if is_letter else chr(_PRIVATE_USE + len(self))
        self.pairs[label] = pair[0] or hfst.EPSILON, pair[1] or hfst.EPSILON
        return label

    def aligned(self, lemma: str, stem: str) -> str:
        """Pair the symbols of two texts, so that the letters that they share meet."""
        uppers: Sequence[str] = self._split(lemma) if self._split.multichar.search(lemma) else lemma
        pieces = self._split.multichar.split(stem)
        path, at = "", 0
        for index, piece in enumerate(pieces):
            is_symbol = index % 2
            if not is_symbol and uppers[at : at + len(piece)] == piece:
                path, at = path + piece, at + len(piece)
            elif is_symbol and pieces[index + 1] and lemma.startswith(pieces[index + 1][:2], at):
                path += self["", piece]
            else:
                for lower in [piece] if is_symbol else piece:
                    path, at = path + self[uppers[at] if at < len(uppers) else "", lower], at + 1
        return path + "".join([self[upper, ""] for upper in uppers[at:]])


def _minimal_graph(paths: Sequence[str]) -> list[_Node]:
    """Return the states for sorted paths, of which none begins another. The last is the start."""
    numbers: dict[_Node, int] = {(): 0}
    open_arcs: list[_Node] = [()]
    previous = ""
    for path in (*paths, ""):
        shared, target = len(commonprefix([previous, path])), 0  # noqa: RUF071
        for depth in range(len(previous) - 1, shared, -1):
            node = (*open_arcs.pop(), (previous[depth], target))
            target = numbers.setdefault(node, len(numbers))
        if previous:
            open_arcs[shared] += ((previous[shared], target),)
        open_arcs += [()] * (len(path) - len(open_arcs))
        previous = path
    return [*numbers, open_arcs[0]]


def _with_stems(
    frame: Transducer, markers: set[str], nodes: Sequence[_Node], labels: _Labels
) -> Transducer:
    """Put the graph in the place of the markers."""
    whole = hfst.HfstBasicTransducer()
    whole.add_state(frame.get_max_state())
    exits: dict[int, dict[str, tuple[int, float]]] = defaultdict(dict)
    for state in frame.states():
        if frame.is_final_state(state):
            whole.set_final_weight(state, frame.get_final_weight(state))
        for arc in frame.transitions(state):
            if arc.get_input_symbol() in markers:
                exits[state][arc.get_input_symbol()] = arc.get_target_state(), arc.get_weight()
            else:
                whole.add_transition(state, arc)
    starts: dict[object, int] = {}
    for state, ways_out in exits.items():
        if (key := frozenset(ways_out.items())) not in starts:
            first = whole.get_max_state() + 1
            starts[key] = whole.add_state(first + len(nodes) - 1)
            for arc in _arcs(nodes, labels, first, ways_out):
                whole.add_transition(*arc)
        whole.add_transition(state, starts[key], hfst.EPSILON, hfst.EPSILON, 0)
    return hfst.HfstTransducer(whole)


def _arcs(
    nodes: Sequence[_Node], labels: _Labels, first: int, ways_out: dict[str, tuple[int, float]]
) -> Iterator[tuple[int, int, str, str, float]]:
    for source, node in enumerate(nodes, first):
        for label, target in node:
            upper, lower = labels.pairs.get(label) or (label, label)
            if target:
                yield source, first + target, upper, lower, 0
            elif upper in ways_out:
                yield source, ways_out[upper][0], hfst.EPSILON, hfst.EPSILON, ways_out[upper][1]
