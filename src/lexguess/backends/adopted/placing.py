"""Find each new entry's place in the grammar's LEXC, and write it as its neighbours are."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from lexguess.adopting.outline import is_entry
from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.moves import Files, Move, Waiting, WrittenLine, ordered_moves
from lexguess.faults import Fault
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.ordering import Shelf
from lexguess.reading.splicing import Insertion

_NEAR = 5
"""The lines on each side of a place that show its layout."""


class _Neighbour(NamedTuple):
    lemma: str
    morph: Morph
    written: WrittenLine
    place: int


class Placer:
    """Places entries in one state of a grammar's files."""

    def __init__(self, sources: AdoptedSources, files: Files) -> None:
        self._sources, self._files, self._notation = sources, files, sources.outline.notation
        self._shelf = cache(self._select)
        self._entries = cache(self._read_entries)

    def moves(self, entries: Iterable[Waiting]) -> Iterator[Move | Fault]:
        """Yield each entry's move, or the reason why it stays."""
        sources = self._sources
        written = [sources.written(path) for path in sources.layout.written_files()]
        morphs = {line.morph.origin: line.morph for file in written for line in file.lines}
        own = {symbol for file in written for symbol in file.symbols} - sources.lexc.symbols
        known = {_key(line.morph): line.morph.origin for line in sources.lexc.lines}

        def place(waiting: Waiting) -> tuple[Shelf[_Neighbour], Move] | str:
            morph = morphs[waiting.lexeme.origin]
            if symbol := min((s for s in own if s in waiting.lexeme.entry.stem), default=""):
                return f"the grammar's Multichar_Symbols lacks {symbol}."
            reason = f"no entry of {morph.sublexicon} has a line of its own."
            return self._place(waiting, morph) or reason

        keyed = ((_key(morphs[waiting.lexeme.origin]), waiting) for waiting in entries)
        return ordered_moves(keyed, known, place, self._files)

    def _read_entries(self, lexicon: str) -> list[_Neighbour]:
        found: list[_Neighbour] = []
        for morph in self._sources.lexc.sublexicons.get(lexicon, ()):
            line = self._files(Path(morph.origin.file)).line(morph.origin.line)
            if is_entry(morph, self._notation) and (written := WrittenLine.parse(line)):
                found.append(
                    _Neighbour(self._notation.lemma(morph.upper), morph, written, len(found))
                )
        return found

    def _select(self, lexicon: str, file: str, entry_class: str) -> Shelf[_Neighbour]:
        members = [
            entry
            for entry in self._entries(lexicon)
            if file in ("", entry.morph.origin.file) and entry_class in ("", entry.morph.next)
        ]
        return Shelf(members, [member.lemma for member in members])

    def _place(self, waiting: Waiting, morph: Morph) -> tuple[Shelf[_Neighbour], Move] | None:
        """Return the entries that a new one joins, and its move."""
        lemma, lexicon = waiting.lexeme.lemma, morph.sublexicon
        shelf = self._shelf(lexicon, "", morph.next)
        shelf = shelf if shelf.members else self._shelf(lexicon, "", "")
        if not shelf.members:
            return None
        beside, is_after = shelf.rhyme(lemma), True
        file = beside.morph.origin.file
        for own in self._shelf(lexicon, file, ""), self._shelf(lexicon, file, morph.next):
            if found := own.place(lemma):
                shelf, (beside, is_after) = own, found
                break
        around = self._entries(lexicon)[max(beside.place - _NEAR, 0) : beside.place + _NEAR + 1]
        near = [entry.written for entry in around if entry.morph.origin.file == file]
        insertion = Insertion(beside.morph.origin.line - (not is_after), _laid_out(waiting, near))
        return shelf, Move(waiting.lexeme, Path(file), insertion)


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
        text += _gap(text, commented, "before_comment") if commented else " "
        text += waiting.written_comment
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
