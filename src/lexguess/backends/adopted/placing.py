"""Find each new entry's place in the grammar's LEXC, and write it as its neighbours are."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from lexguess.adopting.outline import is_entry
from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.moves import Files, Move, Waiting, WrittenLine, already_there
from lexguess.faults import Fault, Origin
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.ordering import Order, Rhymes
from lexguess.reading.splicing import Insertion

_NEAR = 5
"""The lines on each side of a place that show its layout."""


class _Neighbour(NamedTuple):
    lemma: str
    morph: Morph
    written: WrittenLine


class _Group:
    """Some entries of one lexicon, in the order of their files."""

    def __init__(self, members: Sequence[_Neighbour]) -> None:
        self.members = members

    @cached_property
    def order(self) -> Order | None:
        return Order.of([member.lemma for member in self.members])

    @cached_property
    def rhymes(self) -> Rhymes:
        return Rhymes(member.lemma for member in self.members)

    @cached_property
    def places(self) -> dict[Origin, int]:
        return {member.morph.origin: place for place, member in enumerate(self.members)}


class Placer:
    """Places entries in one state of a grammar's files."""

    def __init__(self, sources: AdoptedSources, files: Files) -> None:
        self._sources, self._files, self._notation = sources, files, sources.outline.notation
        self._group = cache(self._select)
        self._entries = cache(self._read_entries)

    def moves(self, entries: Iterable[Waiting]) -> Iterator[Move | Fault]:
        """Yield each entry's move, or the reason why it stays. Those to one place are in order."""
        sources = self._sources
        written = [sources.written(path) for path in sources.layout.written_files()]
        morphs = {line.morph.origin: line.morph for file in written for line in file.lines}
        own = {symbol for file in written for symbol in file.symbols} - sources.lexc.symbols
        known = {_key(line.morph): line.morph.origin for line in sources.lexc.lines}
        placed: dict[int, list[tuple[tuple[float, ...], Move]]] = defaultdict(list)
        first: dict[object, Waiting] = {}
        for waiting in entries:
            morph = morphs[waiting.lexeme.origin]
            if origin := known.get(_key(morph)):
                yield already_there(waiting, origin, self._files)
            elif (twin := first.setdefault(_key(morph), waiting)) is not waiting:
                yield waiting.stays(f"{twin.lexeme.origin} has it too.")
            elif symbol := min((s for s in own if s in waiting.lexeme.entry.stem), default=""):
                yield waiting.stays(f"the grammar's Multichar_Symbols lacks {symbol}.")
            elif found := self._place(waiting, morph):
                placed[found[0]].append(found[1:])
            else:
                yield waiting.stays(f"no entry of {morph.sublexicon} has a line of its own.")
        for alike in placed.values():
            yield from (move for _, move in sorted(alike, key=lambda pair: pair[0]))

    def _read_entries(self, lexicon: str) -> list[_Neighbour]:
        return [
            _Neighbour(self._notation.lemma(morph.upper), morph, written)
            for morph in self._sources.lexc.sublexicons.get(lexicon, ())
            if is_entry(morph, self._notation)
            and (written := WrittenLine.parse(self._line(morph.origin)))
        ]

    def _line(self, origin: Origin) -> str:
        return self._files(Path(origin.file)).line(origin.line)

    def _select(self, lexicon: str, file: str, entry_class: str) -> _Group:
        return _Group(
            [
                entry
                for entry in self._entries(lexicon)
                if file in ("", entry.morph.origin.file) and entry_class in ("", entry.morph.next)
            ]
        )

    def _place(self, waiting: Waiting, morph: Morph) -> tuple[int, tuple[float, ...], Move] | None:
        """Return what tells the order that the entry is placed in, its key there, and the move."""
        lemma, lexicon = waiting.lexeme.lemma, morph.sublexicon
        models = self._group(lexicon, "", morph.next)
        models = models if models.members else self._group(lexicon, "", "")
        if not models.members:
            return None
        beside = models.members[models.rhymes.nearest(lemma)].morph.origin
        whole = self._group(lexicon, beside.file, "")
        order, is_after = None, True
        for group in whole, self._group(lexicon, beside.file, morph.next):
            if order := group.order:
                place, is_after = order.place(lemma)
                beside = group.members[place].morph.origin
                break
        place = whole.places[beside]
        near = [x.written for x in whole.members[max(place - _NEAR, 0) : place + _NEAR + 1]]
        insertion = Insertion(beside.line - (not is_after), _laid_out(waiting, near))
        key = order.key(lemma) if order else ()
        return id(order), key, Move(waiting.lexeme, Path(beside.file), insertion)


def _key(morph: Morph) -> object:
    return morph.sublexicon, morph.upper, morph.pieces, morph.flags, morph.next


def _laid_out(waiting: Waiting, near: Sequence[WrittenLine]) -> str:
    """Write a line with the indent, the columns and the spaces that most lines near it have."""
    own = waiting.written
    upper, lower = _sides(own)
    alike = [":" in line.sides for line in near if len(set(_sides(line))) == 1]
    text = mode(line.indent for line in near)
    text += upper if upper == lower and alike and not mode(alike) else own.sides
    text += _gap(text, near, "before_class") + own.entry_class
    if own.gloss:
        glossed = [line for line in near if line.gloss] or [own]
        text += (_gap(text, glossed, "after_class") or " ") + own.gloss
        text += _gap(text, glossed, "after_gloss")
    elif bare := [line for line in near if not line.gloss]:
        text += _gap(text, bare, "after_class")
    else:
        text += mode(line.after_gloss for line in near)
    text += ";"
    if waiting.comment:
        commented = [line for line in near if line.comment]
        text += (_gap(text, commented, "before_comment") if commented else " ") + own.comment
    return text


def _sides(line: WrittenLine) -> tuple[str, str]:
    match = re.fullmatch(r"((?:%.|[^:%])*):(.*)", line.sides)
    return (match[1], match[2]) if match else (line.sides, line.sides)


def _gap(start: str, near: Sequence[WrittenLine], field: str) -> str:
    """Return the space that follows `start`: up to a column where the lines keep one."""
    index = WrittenLine._fields.index(field)
    gaps = [line[index] for line in near]
    semicolon = field == "before_comment"
    ends = [len(("".join(line[: index + 1]) + " " * semicolon).expandtabs()) for line in near]
    gap, column = mode(gaps), mode(ends)
    is_wide = len(gap.expandtabs()) > 1
    if not (ends.count(column) > gaps.count(gap) or (is_wide and ends.count(column) == len(near))):
        return gap
    width = len(start.expandtabs())
    if "\t" in gap:
        return "\t" * max(column // 8 - width // 8, 1)
    return " " * max(column - width, 1)
