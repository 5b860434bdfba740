"""The entries that wait in `lexc/`, and where each belongs in an adopted grammar's own files."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

from lexguess.backends.records import Record, lexemes_of
from lexguess.faults import Fault, Origin
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.ordering import Shelf, T
from lexguess.lexc.comments import without_evidence
from lexguess.reading.splicing import ExactFile, Insertion

K = TypeVar("K")
Files = Callable[[Path], ExactFile]
"""Opens a file, and gives the same reading of it each time."""

_WORD = r'(?:%.|[^\s!;"%])+'
_LINE = re.compile(
    rf'([ \t]*)({_WORD})([ \t]+)({_WORD})([ \t]*)("[^"]*"|)([ \t]*);([ \t]*)(!.*|)', re.ASCII
)


class WrittenLine(NamedTuple):
    """The parts of a line of LEXC that holds one entry and no more, as they are written."""

    indent: str
    sides: str
    before_class: str
    entry_class: str
    after_class: str
    gloss: str
    after_gloss: str
    before_comment: str
    comment: str

    @classmethod
    def parse(cls, line: str) -> "WrittenLine | None":
        """Cut a line up, if it is such a one."""
        match = _LINE.fullmatch(line)
        return match and cls(*match.groups())


class Waiting(NamedTuple):
    """An entry in `lexc/`. Its origin has the whole path."""

    lexeme: Lexeme
    written: WrittenLine

    @property
    def comment(self) -> str:
        """What the line's comment says, without the comment sign."""
        return self.written_comment.removeprefix("!").strip()

    @property
    def written_comment(self) -> str:
        """The line's comment, without a harvest's evidence and a part that repeats the lemma."""
        lemma = self.lexeme.lemma
        parts = re.split(r"(?<=\s)(?=! )", without_evidence(self.written.comment, lemma))
        return "".join(part for part in parts if part[1:].strip() not in ("", lemma)).rstrip()

    def stays(self, reason: str) -> Fault:
        """Return the warning that the entry is not moved."""
        return self.lexeme.origin.warning(f'"{self.lexeme.entry}" stays here: {reason}')


class OwnTable(NamedTuple):
    """A word of the project that has exceptions, or no class. Its origin has the whole path."""

    lexeme: Lexeme
    forms: tuple[Form, ...]
    comment: str

    def stays(self, reason: str) -> Fault:
        """Return the warning that the word is not moved."""
        return self.lexeme.origin.warning(f'"{self.lexeme.entry}" stays here: {reason}')


@dataclass(frozen=True)
class Move:
    """An entry's way into a file of the grammar."""

    lexeme: Lexeme
    file: Path
    place: Insertion | int
    """What is added to the file, or the line that has the entry already."""
    more: tuple[Insertion, ...] = ()
    """What else the file needs for it."""
    becomes: Entry | None = None
    """The entry that it is in the file, if that is another."""


def waiting_entries(
    records: list[Record], root: Path, files: Files, faults: list[Fault]
) -> Iterator[Waiting]:
    """Yield the entries that can be taken out of their files with the line that they stand on."""
    for morph in (morph for record in records for morph in record.morphs):
        message = "this line stays here: it is no entry of an open lexicon in one of its classes."
        faults.append(morph.origin.warning(message))
    for lexeme in lexemes_of(records):
        path, number = root / lexeme.origin.file, lexeme.origin.line
        origin = Origin(str(path), number)
        if written := WrittenLine.parse(files(path).line(number).lstrip("\ufeff")):
            yield Waiting(Lexeme(lexeme.entry, lexeme.lemma, origin, lexeme.weight), written)
        else:
            message = f'"{lexeme.entry}" stays here: give it one line of its own.'
            faults.append(origin.warning(message))


def ordered_moves(
    entries: Iterable[tuple[K, Waiting]],
    known: Mapping[K, Origin],
    place: Callable[[Waiting], tuple[Shelf[T], Move] | str],
    files: Files,
) -> Iterator[Move | Fault]:
    """Yield a move for each entry that is new by its key. Those to one shelf come in its order.

    `place` gives an entry's shelf and its move, or the reason why it stays.
    """
    first: dict[K, Waiting] = {}
    placed: dict[Shelf[T], list[tuple[tuple[float, ...], Move]]] = defaultdict(list)
    for key, waiting in entries:
        if key in known:
            yield _already_there(waiting, known[key], files)
        elif (twin := first.setdefault(key, waiting)) is not waiting:
            yield waiting.stays(f"{twin.lexeme.origin} has it too.")
        elif isinstance(found := place(waiting), str):
            yield waiting.stays(found)
        else:
            placed[found[0]].append((found[0].key(waiting.lexeme.lemma), found[1]))
    for alike in placed.values():
        yield from (move for _, move in sorted(alike, key=lambda pair: pair[0]))


def _already_there(waiting: Waiting, origin: Origin, files: Files) -> Move | Fault:
    """Drop an entry that the grammar has, unless that would lose what is said of it."""
    line = files(Path(origin.file)).line(origin.line)
    said = re.findall(r"\w+", f"{waiting.comment} {waiting.written.gloss}")
    if all(word in line for word in said):
        return Move(waiting.lexeme, Path(origin.file), origin.line)
    return waiting.stays(f"{origin} has it already, but not its comment. Delete one of the two.")
