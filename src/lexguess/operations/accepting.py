"""Keep the entries that users accept in `lexc/accepted.lexc`, each once.

Every change reads the file anew under a lock and replaces it in one step, so any number of
processes may accept at once, and a killed one leaves the file whole.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from lexguess.building.layout import Layout
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.lexc.comments import Comment
from lexguess.lexc.editing import LineKey, line_key, line_keys, with_lines, without_line
from lexguess.operations.saving import save_file, saving
from lexguess.operations.workspace import Workspace
from lexguess.reading.annotations import NO_ANNOTATION, Annotation
from lexguess.reading.text import read_as_written

ACCEPTED = "lexc/accepted.lexc"

TITLE = "! Entries accepted in `lexguess ask` and the workbench. This file is yours to edit."


class Accepted:
    """The lexicon as it is now: its entries at the last build, and the accepted file from disk."""

    def __init__(self, workspace: Workspace, layout: Layout | None = None) -> None:
        """With the `layout` of a project, the workspace may be a copy of it."""
        self._layout, self._grammar = layout or workspace.layout, workspace.grammar
        self._path, self._encoding = self._layout.root / ACCEPTED, workspace.settings.encoding
        lexemes = self._grammar.lexemes
        places = zip(lexemes.entries, lexemes.files, strict=True)
        self._elsewhere = {entry for entry, file in places if not file.endswith(ACCEPTED)}
        self._keys = lru_cache(1)(line_keys)

    def text(self) -> str:
        """Return the accepted entries as LEXC."""
        with self._layout.reporting():
            if not self._path.exists():
                return f"{TITLE}\n"
            return read_as_written(self._path, self._encoding)

    def known(self, entries: Iterable[Entry]) -> set[Entry]:
        """Return those of the entries that are in the lexicon."""
        keys = self._keys(self.text())
        return {e for e in entries if str(e) in self._elsewhere or (keys and self._key(e) in keys)}

    def take_note(self, added: Iterable[str], removed: Iterable[str]) -> None:
        """Know of entries that have come to the other files since the build, or left them."""
        self._elsewhere.difference_update(removed)
        self._elsewhere.update(added)

    def add(
        self, lexemes: Iterable[Lexeme], said: Mapping[Entry, Annotation] | None = None
    ) -> list[Lexeme]:
        """Save the lexemes that the lexicon lacks, with what is `said` of them. Return those."""
        with saving(self._layout):
            text = self.text()
            keys, added, lines = set(self._keys(text)), [], []
            for lexeme in lexemes:
                sublexicon, line = self._grammar.entry_line(lexeme.entry)
                key = line_key(sublexicon, line)
                if key not in keys and str(lexeme.entry) not in self._elsewhere:
                    keys.add(key)
                    added.append(lexeme)
                    title = Comment(lexeme.lemma, (said or {}).get(lexeme.entry, NO_ANNOTATION))
                    lines.append((sublexicon, f"{line} ! {title}"))
            if added:
                save_file(self._path, with_lines(text, lines))
        return added

    def remove(self, entry: Entry) -> bool:
        """Take an entry's line out of the file, and tell whether it was there."""
        with saving(self._layout):
            text = self.text()
            shorter = without_line(text, self._key(entry))
            if shorter != text:
                save_file(self._path, shorter)
        return shorter != text

    def _key(self, entry: Entry) -> LineKey:
        return line_key(*self._grammar.entry_line(entry))
