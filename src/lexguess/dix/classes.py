"""See a monodix's entries as stems in classes. A class is the paradigms around a stem."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from statistics import mode
from typing import NamedTuple

from lexguess import limits
from lexguess.dix.reader import Dictionary, DixEntry, Pair, Par, Piece
from lexguess.grammar.entries import Form
from lexguess.grammar.lexicon import END, ROOT, START

_ANALYSIS = re.compile(r"([^<]+)(.*)")
_OWN_TAGS = re.compile(r"([^<>#]+)((?:<[^<>]+>)*)")


class Frame(NamedTuple):
    """What an entry has beside its stem: paradigms before it, tags of its own, paradigms after."""

    before: tuple[str, ...]
    tags: str
    after: tuple[str, ...]

    @property
    def full_name(self) -> str:
        """The parts in their order, with `~` for the stem: `degree+~+big__adj`."""
        return _spaceless("+".join([*self.before, f"~{self.tags}", *self.after]))

    @property
    def ending(self) -> tuple[Piece, ...]:
        """The pieces that follow the stem."""
        return (*[Pair("", self.tags)] * bool(self.tags), *map(Par, self.after))


class Way(NamedTuple):
    """One way through some pieces."""

    left: str
    right: str
    analyzes: bool = True
    generates: bool = True


_EMPTY = Way("", "")


class EntryClass(NamedTuple):
    """A frame, with what its paradigms add to the lemma and how many entries it has."""

    frame: Frame
    lemma_start: str
    lemma_end: str
    part_of_speech: str
    small: int = 0
    capitalised: int = 0
    is_word: bool = False
    """Its paradigm spells one whole lemma, as `/go__vblex` does, so that a stem may be empty."""

    def lemma(self, root: str) -> str:
        """Return the lemma of an entry that has this on its analysis side."""
        return self.lemma_start + root + self.lemma_end

    def root(self, lemma: str) -> str:
        """Return what an entry itself must spell of a lemma; nothing if the lemma does not fit."""
        rest = lemma.removeprefix(self.lemma_start).removesuffix(self.lemma_end)
        return rest if self.lemma(rest) == lemma else ""


class Stem(NamedTuple):
    """An entry that is one stem in a frame."""

    left: str
    root: str
    frame: Frame


def as_stem(entry: DixEntry) -> Stem | None:
    """Return an entry's stem. A restricted entry, or a phrase that inflects inside, has none."""
    pairs = [(n, piece) for n, piece in enumerate(entry.pieces) if isinstance(piece, Pair)]
    names = [piece.name for piece in entry.pieces if isinstance(piece, Par)]
    if len(names) == len(entry.pieces) == 1 and not entry.direction:
        return Stem("", "", Frame((), "", tuple(names)))
    if entry.direction or len(pairs) != 1 or len(names) + 1 != len(entry.pieces):
        return None
    ((place, (left, right)),) = pairs
    if not (match := _OWN_TAGS.fullmatch(right)) or not left or left != left.strip():
        return None
    return Stem(left, match[1], Frame(tuple(names[:place]), match[2], tuple(names[place:])))


class Expander:
    """Lists the ways through paradigms, as `lt-expand` does."""

    def __init__(self, paradigms: Mapping[str, list[DixEntry]], until: str = "") -> None:
        """A way passes over the paradigms that follow once its analysis matches `until`."""
        self._paradigms, self._is_done = paradigms, re.compile(until or "(?!)").search
        self._ways: dict[str, list[Way] | None] = {}
        for name in paradigms:  # In this order, each finds those that it uses done.
            self._ways[name] = self._of_paradigm(name)

    def _of_paradigm(self, name: str) -> list[Way] | None:
        found: list[Way] = []
        for entry in self._paradigms[name]:
            ways = self.ways(entry.pieces, _start(entry))
            if ways is None or len(found) + len(ways) > limits.FORMS:
                return None
            found += ways
        return found

    def ways(self, pieces: Iterable[Piece], start: Way = _EMPTY) -> list[Way] | None:
        """Return the ways. None means that they are endless, or past the limit of a table."""
        found = [start]
        for piece in pieces:
            more = [Way(*piece)] if isinstance(piece, Pair) else None
            more = self._ways.get(piece.name) if isinstance(piece, Par) else more
            if more is None:
                return None
            done = [way for way in found if isinstance(piece, Par) and self._is_done(way.right)]
            found = [way for way in found if not (done and self._is_done(way.right))]
            if len(found) * len(more) > limits.FORMS:
                return None
            if (
                max((len(way.left + way.right) for way in more), default=0)
                > 10 * limits.WORD_LENGTH
            ):
                return None
            found = done + [
                Way(a.left + b.left, a.right + b.right, analyzes, generates)
                for a in found
                for b in more
                for analyzes, generates in [(a.analyzes & b.analyzes, a.generates & b.generates)]
                if analyzes or generates
            ]
        return found

    def forms(self, entry: DixEntry, everything: bool) -> Iterator[tuple[str, Form]]:
        """Yield the lemmas and forms that any entry generates, or also those that it analyzes.

        The fixed part of a phrase joins its lemma: `wake<vblex># up` is a form of *wake up*.
        """
        for way in self.ways(entry.pieces, _start(entry)) or ():
            analysis, _, fixed = way.right.removeprefix("#").partition("#")
            if (way.generates or everything) and (match := _ANALYSIS.fullmatch(analysis)):
                lemma = match[1] + fixed.partition("<")[0]
                yield lemma, Form(match[2] + fixed[len(lemma) - len(match[1]) :], way.left)


def _start(entry: DixEntry) -> Way:
    return Way("", "", entry.direction != "RL", entry.direction != "LR")


def cell_tags(before: str, after: str) -> str:
    """Return a form's tags, given its analysis before the entry's stem and after it."""
    return (before if "<" in before else "") + after[len(after.partition("<")[0]) :]


def find_classes(dictionary: Dictionary) -> dict[str, EntryClass]:
    """Return the classes by name. A paradigm's own name stands for its commonest frame."""
    expander = Expander(dictionary.paradigms, until="<")  # The first tag tells all that is needed.
    stems: dict[Frame, list[Stem]] = defaultdict(list)
    for _, entries in dictionary.sections:
        for stem in filter(None, map(as_stem, entries)):
            stems[stem.frame].append(stem)
    found = [
        one
        for frame in sorted(stems, key=lambda frame: -len(stems[frame]))
        if (one := _described(frame, expander, stems[frame]))
    ]
    classes: dict[str, EntryClass] = {}
    for one in [*found, *_unused(dictionary, expander, found)]:
        short = _spaceless(one.frame.after[-1]) if one.frame.after else ROOT
        is_free = short not in classes and short not in (ROOT, START, END)
        classes[short if is_free else one.frame.full_name] = one
    return classes


def _described(frame: Frame, expander: Expander, stems: list[Stem]) -> EntryClass | None:
    both = expander.ways(map(Par, frame.before)), expander.ways(frame.ending)
    before, after = ([way.right for way in ways or () if way.generates] for ways in both)
    tagged = [right.partition("<") for right in after if "<" in right]
    if not before or not tagged:
        return None
    start = min((right for right in before if "<" not in right), key=len, default="")
    tag = mode(f"<{rest.partition('>')[0]}>" for _, _, rest in tagged)
    ends = [end for end, _, _ in tagged]
    is_word = len(set(ends)) == 1 and bool(ends[0]) and not frame.before and not frame.tags
    if stems and not is_word and not any(stem.left for stem in stems):
        return None  # The paradigm is a list of words, such as the pronouns.
    end = mode(ends)
    cases = Counter((start + s.root + end)[:1].isupper() for s in stems if s.left == s.root)
    return EntryClass(frame, start, end, tag, cases[False], cases[True], is_word)


def _unused(
    dictionary: Dictionary, expander: Expander, used: list[EntryClass]
) -> Iterator[EntryClass]:
    """Yield the paradigms that are named as a word's, `cat__n`, though no stem has them yet."""
    taken = {name for one in used for name in (*one.frame.before, *one.frame.after[-1:])}
    befores: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for one in used:
        befores[one.part_of_speech][one.frame.before] += one.small + one.capitalised
    for name in dictionary.paradigms:
        if (
            "__" in name
            and name not in taken
            and (plain := _described(Frame((), "", (name,)), expander, []))
        ):
            usual = befores[plain.part_of_speech].most_common(1) or [((), 0)]
            yield _described(Frame(usual[0][0], "", (name,)), expander, []) or plain


def _spaceless(name: str) -> str:
    """An entry's class follows its last space, and so can hold none."""
    return re.sub(r"\s", "␣", name)
