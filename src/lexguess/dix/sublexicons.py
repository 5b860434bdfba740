"""Turn a monodix into sublexicons. A paradigm is copied for each thing that can follow it.

One-sided flag diacritics, which always fail, stand for the restrictions `LR` and `RL`. Where some
classes have paradigms before the stem, other flags tie the two together.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from lexguess import limits
from lexguess.dix.classes import EntryClass
from lexguess.dix.reader import Dictionary, DixEntry, Pair, Par, Piece, Regex
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph

ANALYSIS_ONLY, GENERATION_ONLY = "@R.Dir.LR@", "@R.Dir.RL@"

_MOST_LINES = 3_000_000


def is_possible(flags: Sequence[str]) -> bool:
    """Tell whether a path with these flags on its two sides is analyzed or generated."""
    ways = ANALYSIS_ONLY, GENERATION_ONLY
    others = tuple(flag for flag in flags if flag not in ways)
    return not set(ways) <= set(flags) and apply_flags(NO_FLAGS, others) is not None


class Builder:
    """Gathers the sublexicons of a dictionary's classes, and of any further entries."""

    def __init__(self, dictionary: Dictionary, classes: Mapping[str, EntryClass]) -> None:
        self.sublexicons: dict[str, list[Morph]] = {}
        self._paradigms = dictionary.paradigms
        self._names: dict[tuple[Piece, str], str] = {}
        self._lines = self._depth = 0
        self._numbers = count(1)
        befores = list(dict.fromkeys(c.frame.before for c in classes.values() if c.frame.before))
        self._add(Morph(START, "", "", ROOT, Origin()))
        for number, before in enumerate(befores, 1):
            first = self._chain(list(map(Par, before)), ROOT, Origin())
            self._add(Morph(START, "", "", first, Origin(), (f"@P.Before.{number}@",)))
        for name, (frame, *_) in classes.items():
            flags = ("@D.Before@",) if befores else ()
            flags = (f"@R.Before.{befores.index(frame.before) + 1}@",) if frame.before else flags
            first = self._chain(list(map(Par, frame.after)), END, Origin())
            self._add(Morph(name, frame.tags, "", first, Origin(), flags))

    def add_listed(self, entries: Iterable[DixEntry]) -> None:
        """Add entries that are no stems of a class."""
        rests: dict[Piece, str] = {}
        for entry in entries:
            name, pieces = START, entry.pieces
            if pieces[1:] and isinstance(pieces[0], Par):
                # All that begin with one paradigm share one copy of it.
                if pieces[0] not in rests:
                    rests[pieces[0]] = f"after {pieces[0].name}"
                    first = self._sublexicon(pieces[0], rests[pieces[0]], entry.origin)
                    self._add(Morph(START, "", "", first, Origin()))
                name, pieces = rests[pieces[0]], pieces[1:]
            if pieces:
                self._add_entry(name, entry._replace(pieces=pieces), END)

    def _add(self, morph: Morph) -> None:
        self._lines += 1
        if self._lines > _MOST_LINES:
            message = f"the paradigms unfold to more than the limit of {_MOST_LINES:,} lines."
            raise LexguessError(morph.origin.error(message))
        self.sublexicons.setdefault(morph.sublexicon, []).append(morph)

    def _add_entry(self, name: str, entry: DixEntry, last: str) -> None:
        pieces = entry.pieces
        first = pieces[0] if pieces and isinstance(pieces[0], Pair) else Pair("", "")
        following = self._chain(pieces[any(first) :], last, entry.origin)
        morph = Morph(name, first.right, first.left, following, entry.origin, (), entry.weight)
        if entry.direction == "LR":
            morph = replace(morph, flags=(ANALYSIS_ONLY,), parts=(first.left,))
        elif entry.direction == "RL":
            morph = replace(morph, parts=(GENERATION_ONLY, first.left))
        self._add(morph)

    def _chain(self, pieces: Sequence[Piece], last: str, origin: Origin) -> str:
        """Return the sublexicon that goes through some pieces, and on to `last`."""
        for piece in reversed(pieces):
            last = self._sublexicon(piece, last, origin)
        return last

    def _sublexicon(self, piece: Piece, following: str, origin: Origin) -> str:
        if name := self._names.get((piece, following)):
            return name
        number = next(self._numbers)
        # Each name has a space, which no class's has.
        if isinstance(piece, Par):
            name = f"pardef {piece.name}" + f" ({number})" * (following != END)
            self._unfold(piece.name, name, following, origin)
        elif isinstance(piece, Regex):
            name = f"expression {number}"
            self._add(Morph(name, "", "", following, origin, expression=piece.expression))
        else:
            name = f"piece {number}"
            self._add(Morph(name, piece.right, piece.left, following, origin))
        self._names[piece, following] = name
        return name

    def _unfold(self, paradigm: str, name: str, following: str, origin: Origin) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            message = f"paradigms are nested in a circle, or past the limit of {limits.NESTING}."
            raise LexguessError(origin.error(message))
        for entry in self._paradigms[paradigm]:
            self._add_entry(name, entry, following)
        self._depth -= 1
