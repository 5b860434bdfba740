"""Tell a grammar's stems from its affixes: the open lexicons, and what leads to and from them."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from statistics import mode

from lexguess.adopting.notation import ASIDE, LABEL, Notation, entry_of, sides
from lexguess.faults import Origin
from lexguess.fst.automata import Automata
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons, group, reachable, trim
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
    tagged_homes: dict[str, list[str]] = field(default_factory=dict)
    """The `homes` of a class, a space and `word_tags`, where those decide the lexicon."""
    idle_flags: frozenset[str] = frozenset()
    """The flags in entries that change no table. Most govern compounding."""
    tag_rules: Automata | None = None
    """The rules for the analysis side."""
    has_compounds: bool = False
    """Some entry can lead on to another, or follow one."""

    def home(self, entry: Entry) -> str:
        """Return the lexicon that an entry belongs in."""
        homes = self.homes.get(entry.entry_class) or [next(iter(self.prefixes))] * 2
        if self.tagged_homes:
            key = f"{entry.entry_class} {self.own_tags(sides(entry)[0])}"
            homes = self.tagged_homes.get(key, homes)
        return homes[self.notation.without_flags(entry.stem)[:1].isupper()]

    def usual_tags(self, entry_class: str) -> str:
        """Return the `word_tags` that most entries of a class have."""
        return self.class_tags.get(entry_class, [""])[0]

    def own_tags(self, upper: str) -> str:
        """Return the `word_tags` among the tags of an entry."""
        return _own_tags(upper, self.notation, self.word_tags)

    def lexeme(self, morph: Morph) -> Lexeme:
        """Return the `entry` on a line, with its lemma."""
        lemma = self.notation.lemma(morph.upper)
        return Lexeme(self.entry(morph), lemma, morph.origin, morph.weight)

    def entry(self, morph: Morph) -> Entry:
        """Return the entry on a line of a stem lexicon as a guess would be: without idle flags."""
        if not morph.flags and not morph.parts:
            return entry_of(morph.upper, morph.lower, morph.next)
        flags, stem = (
            "".join(piece for piece in side if piece not in self.idle_flags)
            for side in (morph.flags, morph.pieces)
        )
        return entry_of(flags + morph.upper, stem, morph.next)

    @cached_property
    def tested_features(self) -> frozenset[str]:
        """The features whose flags can stop a way through the suffixes."""
        return _tested(morph for morphs in self.suffixes.values() for morph in morphs)

    @cached_property
    def tags(self) -> frozenset[str]:
        """The tags that a table can have."""
        lists = (*self.prefixes.values(), *self.suffixes.values())
        uppers = {morph.upper for morphs in lists for morph in morphs}
        return self.word_tags.union(*map(self.notation.tags, uppers))

    def save(self, path: Path) -> None:
        """Write the outline."""
        notation = self.notation
        data = {
            "notation": [sorted(notation.declared), notation.tag_shape, sorted(notation.marks)],
            "prefixes": self.prefixes,
            "suffixes": self.suffixes,
            "homes": self.homes,
            "letters": sorted(self.letters),
            "word_tags": sorted(self.word_tags),
            "class_tags": self.class_tags,
            "marked": [(origin.file, origin.line) for origin in sorted(self.marked)],
            "tagged_homes": self.tagged_homes,
            "idle_flags": sorted(self.idle_flags),
            "tag_rules": self.tag_rules and self.tag_rules.to_json(),
            "has_compounds": self.has_compounds,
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
            data["tagged_homes"],
            frozenset(data["idle_flags"]),
            data["tag_rules"] and Automata.from_json(data["tag_rules"]),
            data["has_compounds"],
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
    large = [name for name, size in sizes.most_common() if size >= least]
    # Flags may keep a lexicon for the later parts of compounds.
    plain = _without_lemmas(grammar, notation)
    return [name for name in large if _prefixes(plain, grammar.root, name, notation)] or large


def _is_word(lemma: str) -> bool:
    return not any(c.isdigit() or c == "." for c in lemma) and not lemma.isupper()


def entry_lines(grammar: LexcGrammar, notation: Notation, lexicons: Collection[str]) -> list[Line]:
    """Return the lines of these lexicons that are entries."""
    lines = (line for line in grammar.lines if line.morph.sublexicon in lexicons)
    return [line for line in lines if is_entry(line.morph, notation)]


def make_outline(
    grammar: LexcGrammar,
    notation: Notation,
    lexicons: Collection[str],
    marks: Iterable[str],
    tag_rules: Automata | None = None,
) -> Outline:
    """Outline a grammar whose open lexicons are known."""
    # Affixes with letters on their upper side can look like stems, but hold no more than a few.
    plain, root = _without_lemmas(grammar, notation), grammar.root
    stems = {root, *lexicons, *(n for goal in lexicons for n in _leading_to(plain, root, goal))}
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
    own_tags = cache(lambda upper: _own_tags(upper, notation, word_tags))
    tagged: dict[tuple[str, str], list[Morph]] = defaultdict(list)
    for name, morphs in classes.items():
        for morph in morphs:
            tagged[name, own_tags(morph.upper)].append(morph)
    class_tags: dict[str, list[str]] = {name: [] for name in classes}
    tagged_homes = {}
    for (name, tags), morphs in sorted(tagged.items(), key=lambda item: -len(item[1])):
        class_tags[name].append(tags)
        if (own := _homes(morphs)) != homes[name]:
            tagged_homes[f"{name} {tags}"] = own
    marked = frozenset(
        line.morph.origin
        for line in grammar.lines
        if line.morph.sublexicon in suffixes and is_marked(line, marks)
    )
    prefixes = {name: _prefixes(plain, root, name, notation) or [NO_PREFIX] for name in lexicons}
    letters = frozenset(s for m in entries for s in notation.split(notation.lemma(m.upper)))
    idle = _idle_flags(entries, prefixes, suffixes, notation)
    found = prefixes, suffixes, homes, letters, word_tags, class_tags, marked, tagged_homes, idle
    after_lemmas = {
        morph.next
        for name in stems
        for morph in grammar.sublexicons.get(name, ())
        if morph.expression or is_entry(morph, notation)
    }
    has_compounds = not reachable(grammar.sublexicons, after_lemmas).isdisjoint(lexicons)
    return Outline(notation, *found, tag_rules, has_compounds)


def _feature(flag: str) -> str:
    """Return the feature that a flag diacritic sets or tests."""
    return flag.strip("@").split(".")[1]


def _tested(morphs: Iterable[Morph]) -> frozenset[str]:
    return frozenset(_feature(flag) for morph in morphs for flag in morph.flags if flag[1] in "RDU")


def _idle_flags(
    entries: Sequence[Morph], prefixes: Sublexicons, suffixes: Sublexicons, notation: Notation
) -> frozenset[str]:
    """Return the entries' flags that no inflection tests, and that test no prefix with letters."""
    inflection = {
        name: [m for m in morphs if not any(map(ASIDE.match, notation.tags(m.upper)))]
        for name, morphs in suffixes.items()
    }
    reached = reachable(inflection, {morph.next for morph in entries})
    tested = _tested(morph for name in reached for morph in inflection.get(name, ()))
    spelt = (morph for morphs in prefixes.values() for morph in morphs if morph.lower)
    before = {_feature(flag) for morph in spelt for flag in morph.flags}
    return frozenset(
        flag
        for flag in {flag for morph in entries for flag in (*morph.flags, *morph.lower_flags)}
        if not (flag[1] in "PNUC" and _feature(flag) in tested)
        and not (flag[1] in "RDU" and _feature(flag) in before)
    )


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


def _without_lemmas(grammar: LexcGrammar, notation: Notation) -> Sublexicons:
    """Return the lines that add no lemma, as far as they reach from the start of a word."""
    found: dict[str, list[Morph]] = {}
    agenda = [grammar.root]
    while agenda:
        if (name := agenda.pop()) not in found:
            morphs = grammar.sublexicons.get(name, ())
            found[name] = [m for m in morphs if not m.expression and not is_entry(m, notation)]
            agenda += (morph.next for morph in found[name])
    return found


def _leading_to(plain: Sublexicons, root: str, goal: str) -> Sublexicons:
    return trim({name: morphs for name, morphs in plain.items() if name != goal}, [root], goal)


def _prefixes(plain: Sublexicons, root: str, goal: str, notation: Notation) -> list[Morph]:
    """Return the shortest ways to a lexicon that flags allow. None passes a sublexicon twice."""

    def extend(path: tuple[int, Morph], morph: Morph) -> tuple[int, Morph] | None:
        way = _joined(path[1], morph)
        if apply_flags(NO_FLAGS, way.flags) is None:
            return None
        return path[0] + bool(notation.tags(morph.upper)), way

    paths = walk(_leading_to(plain, root, goal), root, [(0, NO_PREFIX)], extend, 1, lambda p: p[0])
    found: dict[object, Morph] = {}
    for name, (_, way), _ in islice(paths, 100 * _MOST_PREFIXES):
        if name == goal:
            found.setdefault((way.upper, way.lower, way.flags, way.lower_flags), way)
            if len(found) == _MOST_PREFIXES:
                break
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
