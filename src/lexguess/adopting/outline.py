"""Tell a grammar's stems from its affixes: the open lexicons, and what leads to and from them."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import islice
from pathlib import Path
from statistics import mode

from lexguess.adopting.notation import ASIDE, LABEL, Notation, entry_of
from lexguess.faults import Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import END, ROOT, START, Morph, group, trim
from lexguess.grammar.walking import walk
from lexguess.lexc.merging import LexcGrammar
from lexguess.lexc.reader import Line

NO_PREFIX = Morph(START, "", "", ROOT, Origin())

_OPEN_SHARE = 0.04
"""A lexicon is open with this share of the largest one's lemmas, or else with `_OPEN_SIZE`."""
_OPEN_SIZE = 100
_MOST_PREFIXES = 500
_WORD_TAG_SHARE = 0.1


@dataclass(frozen=True)
class Outline:
    """All of a grammar that inflecting an entry takes. It is much quicker to load than the LEXC."""

    notation: Notation
    prefixes: dict[str, list[Morph]]
    """Each open lexicon, with every way to it from the start of a word as one morph."""
    suffixes: dict[str, list[Morph]]
    """The sublexicons after the entries, without the lines that lead on to another stem."""
    homes: dict[str, list[str]]
    """Each entry class, with the lexicon of its entries: of small ones, and of capitalised ones."""
    letters: frozenset[str]
    """The symbols of the lemmas."""
    word_tags: frozenset[str]
    """The tags in entries that belong to the table, as a part of speech does."""
    class_tags: dict[str, list[str]]
    """The strings of those that each class's entries have, the commonest first."""
    marked: frozenset[Origin]
    """The lines of `suffixes` whose comment keeps them out of the core table."""

    def home(self, entry: Entry) -> str:
        """Return the lexicon that an entry belongs in."""
        homes = self.homes.get(entry.entry_class) or [next(iter(self.prefixes))] * 2
        return homes[self.notation.without_flags(entry.stem)[:1].isupper()]

    def usual_tags(self, entry_class: str) -> str:
        """Return the `word_tags` that most entries of a class have."""
        return self.class_tags.get(entry_class, [""])[0]

    def own_tags(self, upper: str) -> str:
        """Return the `word_tags` among the tags of an entry."""
        return _own_tags(upper, self.notation, self.word_tags)

    def lexeme(self, morph: Morph) -> Lexeme:
        """Return the entry on a line of a stem lexicon as a guess would be: without flags."""
        entry = entry_of(morph.upper, morph.lower, morph.next)
        return Lexeme(entry, self.notation.lemma(morph.upper), morph.origin, morph.weight)

    @cached_property
    def tags(self) -> frozenset[str]:
        """The tags that a table can have."""
        lists = (*self.prefixes.values(), *self.suffixes.values())
        uppers = {morph.upper for morphs in lists for morph in morphs}
        return self.word_tags.union(*map(self.notation.tags, uppers))

    def save(self, path: Path) -> None:
        """Write the outline."""
        data = {
            "notation": [sorted(self.notation.declared), self.notation.tag_shape],
            "prefixes": self.prefixes,
            "suffixes": self.suffixes,
            "homes": self.homes,
            "letters": sorted(self.letters),
            "word_tags": sorted(self.word_tags),
            "class_tags": self.class_tags,
            "marked": [(origin.file, origin.line) for origin in sorted(self.marked)],
        }
        path.write_text(
            json.dumps(data, default=Morph.row, ensure_ascii=False), "utf-8", "backslashreplace"
        )

    @classmethod
    def load(cls, path: Path) -> "Outline":
        """Read what `save` wrote."""
        data = json.loads(path.read_bytes())
        prefixes, suffixes = (
            {name: list(map(Morph.from_row, rows)) for name, rows in data[part].items()}
            for part in ("prefixes", "suffixes")
        )
        return cls(
            Notation(*data["notation"]),
            prefixes,
            suffixes,
            data["homes"],
            frozenset(data["letters"]),
            frozenset(data["word_tags"]),
            data["class_tags"],
            frozenset(Origin(*place) for place in data["marked"]),
        )


def is_marked(line: Line, marks: Iterable[str]) -> bool:
    """Tell whether a line's comment holds one of the marks."""
    return bool(line.comment) and any(mark in line.comment for mark in marks)


def is_entry(morph: Morph, notation: Notation) -> bool:
    """Tell a line with a lemma from one that only leads to another sublexicon."""
    return any(map(str.isalnum, notation.lemma(morph.upper)))


def stem_lexicons(grammar: LexcGrammar, notation: Notation) -> dict[str, set[str]]:
    """Return the sublexicons in which a lemma can begin, each with the lemmas that go on."""
    found: dict[str, set[str]] = {}
    agenda, seen = [grammar.root], {grammar.root}
    for name in agenda:
        for morph in grammar.sublexicons.get(name, ()):
            if is_entry(morph, notation):
                lemmas = found.setdefault(name, set())
                if morph.next in grammar.sublexicons:
                    lemmas.add(notation.lemma(morph.upper))
            elif not morph.expression and morph.next not in seen:
                seen.add(morph.next)
                agenda.append(morph.next)
    return found


def open_lexicons(grammar: LexcGrammar, notation: Notation) -> list[str]:
    """Return the stem lexicons that hold many ordinary words, the largest first."""
    sizes = Counter(
        {
            name: len(words)
            for name, lemmas in stem_lexicons(grammar, notation).items()
            if 2 * len(words := list(filter(_is_word, lemmas))) > len(lemmas)
        }
    )
    least = min(_OPEN_SIZE, _OPEN_SHARE * max(sizes.values(), default=0))
    return [name for name, size in sizes.most_common() if size >= least]


def _is_word(lemma: str) -> bool:
    return not any(c.isdigit() or c == "." for c in lemma) and not lemma.isupper()


def entry_lines(grammar: LexcGrammar, notation: Notation, lexicons: Collection[str]) -> list[Line]:
    """Return the lines of these lexicons that are entries."""
    lines = (line for line in grammar.lines if line.morph.sublexicon in lexicons)
    return [line for line in lines if is_entry(line.morph, notation)]


def make_outline(
    grammar: LexcGrammar, notation: Notation, lexicons: Collection[str], marks: Iterable[str]
) -> Outline:
    """Outline a grammar whose open lexicons are known."""
    # Affixes with letters on their upper side can look like stems, but hold no more than a few.
    stems = {grammar.root, *lexicons, *_leading_to(grammar, notation, lexicons)}
    stems |= {name for name, lemmas in stem_lexicons(grammar, notation).items() if len(lemmas) > 9}
    inner = {
        name: [morph for morph in morphs if not morph.expression]
        for name, morphs in grammar.sublexicons.items()
        if name not in stems
    }
    suffixes = trim(inner, inner, END)
    entries = [line.morph for line in entry_lines(grammar, notation, lexicons)]
    word_tags = frozenset(_word_tags(entries, notation))
    classes: dict[str, list[Morph]] = defaultdict(list)
    for morph in entries:
        if morph.next in suffixes:
            classes[morph.next].append(morph)
    homes = {name: _homes(morphs) for name, morphs in classes.items()}
    tag_counts = {
        name: Counter(_own_tags(morph.upper, notation, word_tags) for morph in morphs)
        for name, morphs in classes.items()
    }
    class_tags = {name: [t for t, _ in counts.most_common()] for name, counts in tag_counts.items()}
    marked = frozenset(
        line.morph.origin
        for line in grammar.lines
        if line.morph.sublexicon in suffixes and is_marked(line, marks)
    )
    prefixes = {name: _prefixes(grammar, notation, name) or [NO_PREFIX] for name in lexicons}
    letters = frozenset(s for m in entries for s in notation.split(notation.lemma(m.upper)))
    return Outline(notation, prefixes, suffixes, homes, letters, word_tags, class_tags, marked)


def _homes(entries: Collection[Morph]) -> list[str]:
    by_case = ([m for m in entries if m.upper[:1].isupper() == case] for case in (False, True))
    return [mode(morph.sublexicon for morph in alike or entries) for alike in by_case]


def _word_tags(entries: Iterable[Morph], notation: Notation) -> Iterator[str]:
    for morphs in group(entries).values():
        counts = Counter(tag for morph in morphs for tag in set(notation.tags(morph.upper)))
        for tag, count in counts.items():
            if count >= _WORD_TAG_SHARE * len(morphs) and not (
                ASIDE.match(tag) or LABEL.match(tag)
            ):
                yield tag


def _own_tags(upper: str, notation: Notation, word_tags: Collection[str]) -> str:
    return "".join(filter(word_tags.__contains__, notation.tags(upper))) if word_tags else ""


def _before_lemma(grammar: LexcGrammar, notation: Notation, goal: str) -> dict[str, list[Morph]]:
    """Return the lines on the ways from the start of a word to a lexicon that add no lemma."""
    plain = {
        name: [m for m in morphs if not m.expression and not is_entry(m, notation)]
        for name, morphs in grammar.sublexicons.items()
        if name != goal
    }
    return trim(plain, [grammar.root], goal)


def _leading_to(grammar: LexcGrammar, notation: Notation, lexicons: Iterable[str]) -> set[str]:
    return {name for goal in lexicons for name in _before_lemma(grammar, notation, goal)}


def _prefixes(grammar: LexcGrammar, notation: Notation, goal: str) -> list[Morph]:
    """Return the shortest different ways to a lexicon. None passes a sublexicon twice."""
    start: tuple[Morph, ...] = ()
    sublexicons = _before_lemma(grammar, notation, goal)
    paths = walk(sublexicons, grammar.root, [start], lambda path, m: (*path, m), 1, len)
    found: dict[object, Morph] = {}
    for name, path, _ in islice(paths, 100 * _MOST_PREFIXES):
        if name == goal and len(found) < _MOST_PREFIXES:
            way = reduce(_joined, path, NO_PREFIX)
            found.setdefault((way.upper, way.lower, way.flags, way.lower_flags), way)
    return list(found.values())


def _joined(way: Morph, morph: Morph) -> Morph:
    return replace(
        way,
        upper=way.upper + morph.upper,
        lower=way.lower + morph.lower,
        flags=way.flags + morph.flags,
        parts=tuple(filter(None, way.pieces + morph.pieces))
        or ("",) * bool(way.flags + morph.flags),
        weight=way.weight + morph.weight,
        origin=morph.origin if morph.upper or not way.upper else way.origin,
    )
