"""What the build keeps of a monodix to inflect any entry. It is much quicker to load."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lexguess.adopting.notation import entry_of, sides
from lexguess.dix.classes import EntryClass, Frame, Stem, as_stem
from lexguess.dix.reader import Dictionary, DixEntry, parse_elements
from lexguess.faults import Fault, LexguessError, did_you_mean
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import Morph


@dataclass(frozen=True)
class Outline:
    """A dictionary without its sections."""

    tags: dict[str, str]
    classes: dict[str, EntryClass]
    affixes: dict[str, list[Morph]]
    """The sublexicons before a stem, from Start, and after it, from each class."""
    letters: str

    @cached_property
    def names(self) -> dict[Frame, str]:
        """The class of each frame."""
        return {one.frame: name for name, one in self.classes.items()}

    def lexeme(self, entry: DixEntry) -> Lexeme | None:
        """Return an element as `lemma:stem paradigm`, if it is a stem of a class."""
        stem = as_stem(entry)
        if not stem or not (name := self.names.get(stem.frame)):
            return None
        if not (stem.left or self.classes[name].is_word):
            return None
        lemma = self.classes[name].lemma(stem.root)
        found = entry_of(lemma, stem.left, name)
        is_clear = sides(found) == (lemma, stem.left)
        return Lexeme(found, lemma, entry.origin, entry.weight) if is_clear else None

    def lexemes(self, dictionary: Dictionary) -> Iterator[Lexeme]:
        """Yield the entries of all sections."""
        for _, entries in dictionary.sections:
            yield from filter(None, map(self.lexeme, entries))

    def read_elements(self, text: str, file: str, faults: list[Fault]) -> list[Lexeme]:
        """Return the entries among some elements `<e>`."""
        names = (name for frame in self.names for name in (*frame.before, *frame.after))
        known = Dictionary(self.tags, {name: [] for name in names})
        return list(self.lexemes(parse_elements(text, file, known, faults)))

    def stem(self, entry: Entry) -> Stem:
        """Return what the element of an entry holds."""
        (lemma, left), own = sides(entry), self.classes[entry.entry_class]
        return Stem(left, own.root(lemma), own.frame)

    def entry(self, lemma: str, stem: str | None, name: str) -> Entry:
        """Return a lemma's entry in a class, which may have its full name. The two must fit."""
        if name not in self.classes:
            full = {frame.full_name: short for frame, short in self.names.items()}
            if name not in full:
                hint = did_you_mean(name, self.classes)
                raise LexguessError(f'no paradigm of stems is called "{name}".{hint}')
            name = full[name]
        own = self.classes[name]
        if own.is_word and lemma == own.lemma_end and not stem:
            return entry_of(lemma, "", name)
        if not (root := own.root(lemma)) or stem == "":
            raise LexguessError(
                f'"{lemma}" does not fit {name}, whose lemmas are a stem in "{own.lemma("…")}".'
            )
        return entry_of(lemma, stem or root, name)

    def save(self, path: Path) -> None:
        """Write the outline."""
        data = [self.tags, self.classes, self.affixes, self.letters]
        text = json.dumps(data, default=Morph.row, ensure_ascii=False)
        path.write_text(text, "utf-8", "backslashreplace")

    @classmethod
    def load(cls, path: Path) -> "Outline":
        """Read what `save` wrote."""
        tags, rows, affixes, letters = json.loads(path.read_bytes())
        classes = {
            name: EntryClass(Frame(tuple(before), own, tuple(after)), *rest)
            for name, ((before, own, after), *rest) in rows.items()
        }
        morphs = {name: list(map(Morph.from_row, lines)) for name, lines in affixes.items()}
        return cls(tags, classes, morphs, letters)
