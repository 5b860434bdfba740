"""Keep the entries that users accept in `lexc/accepted.lexc`, each once.

Every change reads the file anew under a lock and replaces it in one step, so any number of
processes may accept at once, and a killed one leaves the file whole.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.building.sources import Sources
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT
from lexguess.lexc.escaping import escape_name
from lexguess.reading.text import read_text
from lexguess.reading.writing import replace_file

ACCEPTED = "lexc/accepted.lexc"

_TITLE = "! Entries accepted in `lexguess ask` and the workbench. This file is yours to edit."
_HEADING = re.compile(r"\s*(?:LEXICON|Lexicon)\s+((?:%.|[^\s!])+)")
_END = re.compile(r"\s*END\s*(?:!|$)")
_WORD = re.compile(r'(?:%.|[^\s!;"%])+|[!;"]')

_Key = tuple[str, ...]
"""A line's sublexicon, its stem and its entry class, however they are spaced and escaped."""


@contextmanager
def saving(layout: Layout) -> Iterator[None]:
    """Hold the lock on the users' decisions. It is not the build's, so nobody waits for a build."""
    from filelock import FileLock

    with layout.reporting():
        layout.work.mkdir(parents=True, exist_ok=True)
        with FileLock(layout.work / "saving.lock").acquire(poll_interval=0.005):
            yield


def save_file(path: Path, text: str) -> None:
    """Replace a file so that the change outlasts a power cut. Hold `saving`."""
    for draft in path.parent.glob(f".{path.name}.*.tmp"):  # Left by a killed process.
        draft.unlink(missing_ok=True)
    replace_file(path, text)
    folder = os.open(path.resolve().parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


class Accepted:
    """The lexicon as it is now: `lexemes` from the last build, and the accepted file from disk."""

    def __init__(self, layout: Layout, grammar: Sources, lexemes: Lexemes) -> None:
        self._layout = layout
        self._grammar = grammar
        self._path = layout.root / ACCEPTED
        places = zip(lexemes.entries, lexemes.files, strict=True)
        self._elsewhere = {entry for entry, file in places if not file.endswith(ACCEPTED)}
        self._seen: tuple[str, frozenset[_Key]] = "", frozenset()
        self._line_keys: dict[str, _Key] = {}

    def text(self) -> str:
        """Return the accepted entries as LEXC."""
        with self._layout.reporting():
            if not self._path.exists():
                return f"{_TITLE}\n"
            return read_text(self._path, self._grammar.settings.encoding)

    def known(self, entries: Iterable[Entry]) -> set[Entry]:
        """Return those of the entries that are in the lexicon."""
        keys = self._keys(self.text())
        return {e for e in entries if str(e) in self._elsewhere or (keys and self._key(e) in keys)}

    def add(self, lexemes: Iterable[Lexeme]) -> list[Lexeme]:
        """Save the lexemes that the lexicon lacks, and return those."""
        with saving(self._layout):
            text = self.text()
            lines, keys = text.rstrip("\n").split("\n"), set(self._keys(text))
            added = []
            sections: dict[str, list[str]] = {}
            for lexeme in lexemes:
                key = self._key(lexeme.entry)
                if key not in keys and str(lexeme.entry) not in self._elsewhere:
                    keys.add(key)
                    added.append(lexeme)
                    sublexicon, line = self._grammar.entry_line(lexeme.entry)
                    sections.setdefault(sublexicon, []).append(f"{line} ! {lexeme.lemma}")
            for sublexicon, new in sections.items():
                insert_lines(lines, sublexicon, new)
            if added:
                save_file(self._path, "\n".join(lines) + "\n")
        return added

    def remove(self, entry: Entry) -> bool:
        """Take an entry's line out of the file, and tell whether it was there."""
        with saving(self._layout):
            lines, unwanted = self.text().rstrip("\n").split("\n"), self._key(entry)
            gone = {
                number
                for number, sublexicon in _sections(lines)
                if (sublexicon, *_line_key(lines[number])) == unwanted
                and _words(lines[number]).count(";") == 1
            }
            if gone:
                kept = (line for number, line in enumerate(lines) if number not in gone)
                save_file(self._path, "\n".join(kept) + "\n")
        return bool(gone)

    def _key(self, entry: Entry) -> _Key:
        sublexicon, line = self._grammar.entry_line(entry)
        return sublexicon, *_line_key(line)

    def _keys(self, text: str) -> frozenset[_Key]:
        seen = self._seen
        if text != seen[0]:
            lines, memory = text.split("\n"), self._line_keys
            memory.update((line, _line_key(line)) for line in lines if line not in memory)
            keys = frozenset((name, *memory[lines[number]]) for number, name in _sections(lines))
            self._seen = seen = text, keys
        return seen[1]


def _unescaped(word: str) -> str:
    return re.sub("%(.)", r"\1", word)


def _words(line: str) -> list[str]:
    words = _WORD.findall(line)
    return words[: words.index("!")] if "!" in words else words


def _line_key(line: str) -> _Key:
    return tuple(map(_unescaped, _words(line)[:2]))


def _sections(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Yield the number of each line that LEXC reads, with the sublexicon that it stands in."""
    sublexicon = ROOT
    for number, line in enumerate(lines):
        if "END" in line and _END.match(line):
            return
        if "L" in line and (heading := _HEADING.match(line)):
            sublexicon = _unescaped(heading[1])
        yield number, sublexicon


def insert_lines(lines: list[str], sublexicon: str, new: list[str]) -> None:
    """Put lines at the end of a sublexicon's section, or start one."""
    places = list(_sections(lines))
    own = [number for number, name in places if name == sublexicon]
    if any(_HEADING.match(lines[number]) for number in own):
        end = next(number for number in reversed(own) if _words(lines[number])) + 1
    else:
        end = len(places)
        new = ["", f"LEXICON {escape_name(sublexicon)}", *new]
    lines[end:end] = new
