"""Find each new entry's place in a monodix, and write it as its neighbours are."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from lexguess.backends.monodix.sources import MonodixSources
from lexguess.backends.moves import Files, Move, Waiting, ordered_moves
from lexguess.dix.writer import Layout, entry_element, with_comment
from lexguess.faults import Fault
from lexguess.grammar.entries import Lexeme
from lexguess.grammar.ordering import Shelf
from lexguess.reading.splicing import Insertion

_COMMENT = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>", re.DOTALL)
_ALONE = re.compile(r"([ \t]*<e[\s>](?:(?!</e\s*>).)*</e\s*>)[ \t\0]*(?=\n)", re.DOTALL)
"""An entry whose lines hold nothing else but comments that end there."""
_SECTION_END = re.compile(r"</section\s*>|<section\b[^>]*/>")


class _Neighbour(NamedTuple):
    lexeme: Lexeme
    section: int


class Placer:
    """Places entries in one state of a dictionary."""

    def __init__(self, sources: MonodixSources, files: Files) -> None:
        self._outline, self._files = sources.outline, files
        self._file = files(sources.affix_files[0])
        self._entries = [
            _Neighbour(lexeme, number)
            for number, (_, entries) in enumerate(sources.dictionary.sections)
            for lexeme in filter(None, map(self._outline.lexeme, entries))
        ]
        self._shelf = cache(self._select)

    @cached_property
    def _text(self) -> str:
        """The file with NULs for its comments. No line ends inside one."""
        text = "\n".join(line.rstrip("\r\n") for line in self._file.lines)
        return _COMMENT.sub(lambda found: "\0" * len(found[0]), text) + "\n"

    @cached_property
    def _starts(self) -> list[int]:
        """Where each line begins in the `_text`, after a 0 for no line."""
        starts = [0, 0]
        for line in self._file.lines:
            starts.append(starts[-1] + len(line.rstrip("\r\n")) + 1)
        return starts

    def moves(self, entries: Iterable[Waiting]) -> Iterator[Move | Fault]:
        """Yield each entry's move, or the reason why it stays."""
        known = {neighbour.lexeme.entry: neighbour.lexeme.origin for neighbour in self._entries}
        keyed = ((waiting.lexeme.entry, waiting) for waiting in entries)
        return ordered_moves(keyed, known, self._place, self._files)

    def _place(self, waiting: Waiting) -> tuple[Shelf[_Neighbour], Move] | str:
        if not self._entries:
            return "the dictionary has no entry to put it beside."
        shelf, beside, is_after = self._beside(waiting.lexeme)
        return shelf, Move(
            waiting.lexeme, self._file.path, self._insertion(waiting, beside, is_after)
        )

    def _select(self, section: int | None, part: str, name: str) -> Shelf[_Neighbour]:
        classes = self._outline.classes
        members = [
            entry
            for entry in self._entries
            if section in (None, entry.section)
            and name in ("", own := entry.lexeme.entry.entry_class)
            and part in ("", classes[own].part_of_speech)
        ]
        return Shelf(members, [member.lexeme.lemma for member in members])

    def _beside(self, lexeme: Lexeme) -> tuple[Shelf[_Neighbour], _Neighbour, bool]:
        """Return the entries that a new one joins, its neighbour, and whether it follows that."""
        name = lexeme.entry.entry_class
        part = self._outline.classes[name].part_of_speech
        wider = (self._shelf(None, *key) for key in ((part, name), (part, ""), ("", "")))
        models = next(shelf for shelf in wider if shelf.members)
        model = models.rhyme(lexeme.lemma)
        for key in (part, ""), (part, name):
            shelf = self._shelf(model.section, *key)
            if place := shelf.place(lexeme.lemma):
                return shelf, *place
        return models, model, True

    def _insertion(self, waiting: Waiting, beside: _Neighbour, is_after: bool) -> Insertion:
        line = beside.lexeme.origin.line
        start = self._starts[line]
        alone = _ALONE.match(self._text, start) if self._text[start - 1] == "\n" else None
        layout = Layout.of(alone[1]) if alone else Layout()
        lexeme, written = waiting.lexeme, waiting.written
        text = entry_element(lexeme.lemma, self._outline.stem(lexeme.entry), layout, lexeme.weight)
        gloss = "" if "weight:" in written.gloss else written.gloss
        text = with_comment(text, f"{gloss} {waiting.comment}".strip())
        text = text.encode(self._file.codec, "xmlcharrefreplace").decode(self._file.codec)
        if alone:
            return Insertion(self._line_at(alone.end()) if is_after else line - 1, text)
        end = list(_SECTION_END.finditer(self._text))[beside.section].start()
        line = self._line_at(end)
        before = self._text[self._starts[line] : end]
        if before.strip() or self._text[self._starts[line] - 1] != "\n":
            return Insertion(line, text, len(before))
        return Insertion(line - 1, before + text)

    def _line_at(self, place: int) -> int:
        return bisect_right(self._starts, place) - 1
