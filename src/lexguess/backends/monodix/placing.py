"""Find each new entry's place in a monodix, and write it as its neighbours are."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from html import unescape
from typing import NamedTuple

from lexguess.adopting.notation import entry_of
from lexguess.backends.monodix.own_paradigms import paradigm_name, split_table
from lexguess.backends.monodix.sources import MonodixSources
from lexguess.backends.moves import Files, Move, OwnTable, Waiting, ordered_moves
from lexguess.dix.classes import EntryClass, Expander, Frame, Stem
from lexguess.dix.reader import Pair
from lexguess.dix.writer import Layout, entry_element, paradigm_element, with_comment
from lexguess.faults import Fault
from lexguess.grammar.entries import Lexeme
from lexguess.grammar.ordering import Shelf
from lexguess.reading.splicing import Insertion

_COMMENT = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>", re.DOTALL)
_ALONE = re.compile(r"([ \t]*<e[\s>](?:(?!</e\s*>).)*</e\s*>)[ \t\0]*(?=\n)", re.DOTALL)
"""An entry whose lines hold nothing else but comments that end there."""
_PARADIGM = re.compile(
    r"""[ \t]*<pardef(?:\s[^>]*?)?\sn\s*=\s*(["'])(?P<name>.*?)\1.*?</pardef\s*>""", re.DOTALL
)
_LINE_END = re.compile(r"[ \t\0]*\n")
_SECTION_END = re.compile(r"</section\s*>|<section\b[^>]*/>")


class _Neighbour(NamedTuple):
    lexeme: Lexeme
    section: int


class Placer:
    """Places entries in one state of a dictionary."""

    def __init__(self, sources: MonodixSources, files: Files) -> None:
        self._outline, self._files = sources.outline, files
        self._sources, self._dictionary = sources, sources.dictionary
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
        lexeme, written = waiting
        name = lexeme.entry.entry_class
        part = self._outline.classes[name].part_of_speech
        shelf, beside, is_after = self._beside(lexeme.lemma, part, name)
        gloss = "" if "weight:" in written.gloss else written.gloss
        stem, comment = self._outline.stem(lexeme.entry), f"{gloss} {waiting.comment}".strip()
        line = self._insertion(lexeme, stem, comment, beside, is_after)
        return shelf, Move(lexeme, self._file.path, line)

    def table_moves(self, words: Iterable[OwnTable]) -> Iterator[Move | Fault]:
        """Yield the moves of words that need a new paradigm. Those that inflect alike share one."""
        expander, names = Expander(self._dictionary.paradigms), dict[tuple[Pair, ...], str]()
        for word in sorted(words, key=lambda word: word.lexeme.lemma):
            lexeme, forms, comment = word
            old = self._outline.classes.get(lexeme.entry.entry_class)
            tags = [tag for form in forms for tag in re.findall("<[^<>]+>", form.tags)]
            split = split_table(lexeme.lemma, forms, old.frame.before if old else (), expander)
            if twin := self._twin(word):
                yield Move(lexeme, self._file.path, twin.origin.line, (), twin.entry)
            elif new := [tag for tag in tags if tag not in self._outline.tags]:
                yield word.stays(f"no <sdef> of the dictionary declares its tag {new[0]}.")
            elif not split or not self._entries:
                yield word.stays("no paradigm can give both its forms with a prefix and the rest.")
            else:
                part = "".join(split.rows[0].right.partition("<")[1:]).partition(">")[0] + ">"
                more = []
                if split.rows not in names:
                    taken = {*self._dictionary.paradigms, *self._outline.classes, *names.values()}
                    names[split.rows] = paradigm_name(lexeme.lemma, split.stem, part, taken)
                    more.append(self._paradigm(names[split.rows], split.rows, old))
                name = names[split.rows]
                stem = Stem(split.stem, split.stem, Frame(split.before, "", (name,)))
                _, beside, is_after = self._beside(lexeme.lemma, part, lexeme.entry.entry_class)
                line = self._insertion(lexeme, stem, comment, beside, is_after)
                entry = entry_of(lexeme.lemma, split.stem, name)
                yield Move(lexeme, self._file.path, line, tuple(more), entry)

    def _twin(self, word: OwnTable) -> Lexeme | None:
        """Return the dictionary's entry that has exactly a word's forms."""
        alike = (lexeme for lexeme, _ in self._entries if lexeme.lemma == word.lexeme.lemma)
        table = self._sources.inflector.table
        return next((x for x in alike if set(table(x.entry, True)) == set(word.forms)), None)

    def _paradigm(self, name: str, rows: Iterable[Pair], model: EntryClass | None) -> Insertion:
        """Put a new paradigm after the one that the word has had, or else after the last."""
        wanted = model.frame.after[-1:] if model else ()
        found = list(_PARADIGM.finditer(self._text))
        last = next((one for one in found if unescape(one["name"]) in wanted), found[-1])
        text = self._encodable(paradigm_element(name, rows, last[0]))
        if end := _LINE_END.match(self._text, last.end()):
            return Insertion(self._line_at(end.end() - 1), text)
        line = self._line_at(last.end())
        return Insertion(line, re.sub(r"\n\s*", "", text), last.end() - self._starts[line])

    def _encodable(self, text: str) -> str:
        return text.encode(self._file.codec, "xmlcharrefreplace").decode(self._file.codec)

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

    def _beside(
        self, lemma: str, part: str, name: str
    ) -> tuple[Shelf[_Neighbour], _Neighbour, bool]:
        """Return the entries that a new one joins, its neighbour, and whether it follows that."""
        wider = (self._shelf(None, *key) for key in ((part, name), (part, ""), ("", "")))
        models = next(shelf for shelf in wider if shelf.members)
        model = models.rhyme(lemma)
        for key in (part, ""), (part, name):
            shelf = self._shelf(model.section, *key)
            if place := shelf.place(lemma):
                return shelf, *place
        return models, model, True

    def _insertion(
        self, lexeme: Lexeme, stem: Stem, comment: str, beside: _Neighbour, is_after: bool
    ) -> Insertion:
        line = beside.lexeme.origin.line
        start = self._starts[line]
        alone = _ALONE.match(self._text, start) if self._text[start - 1] == "\n" else None
        layout = Layout.of(alone[1]) if alone else Layout()
        element = entry_element(lexeme.lemma, stem, layout, lexeme.weight)
        text = self._encodable(with_comment(element, comment))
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
