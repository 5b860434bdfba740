"""How a grammar spells its tags, its symbols and its entries."""

import re
from collections.abc import Iterable

from lexguess.faults import Origin
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import ROOT, Morph
from lexguess.grammar.symbols import FLAG, Splitter
from lexguess.lexc.escaping import escape, escape_name
from lexguess.lexc.merging import zero_speller

TAG_SHAPES = (r"\+[^\s+#]+", r"<[^\s<>]+>", r"\[[^\s\[\]]+\]")
"""The ways to write a tag: `+N`, `<n>` and `[POS=NOUN]`."""

ASIDE = re.compile(
    r"\W?(?:der|dim|cmp|err|use|usage|clt|clit|foc|qst|dial)(?![a-z])", re.IGNORECASE
)
"""GiellaLT's and Apertium's tags for derivations, compounds, clitics and forms off the norm."""

ONLY_ANALYZED, ONLY_GENERATED = "Dir/LR", "Dir/RL"
"""Apertium's build drops the lines with these comments from its generator, and its analyzer."""

ERROR = re.compile(r"\W?err(?![a-z])", re.IGNORECASE)
"""The tags of forms that are analyzed though they are wrong."""

LABEL = re.compile(r"\W?(?:sem|olang|cmpn|cmpnp|hom|v(?=\d))(?![a-z])", re.IGNORECASE)
"""Their tags for what a word means and where it comes from, which no form can show."""


class Notation:
    """A grammar's declared symbols, and the shape of its tags, which need not be declared."""

    def __init__(self, symbols: Iterable[str], tag_shape: str, marks: Iterable[str] = ()) -> None:
        """`marks` stand among the tags until rules for the analysis side delete them."""
        self.marks = frozenset(marks)
        self._mark = Splitter(self.marks).multichar
        self.declared = frozenset(symbols)
        self.flags = frozenset(filter(FLAG.fullmatch, self.declared))
        self.symbols = self.declared - self.flags
        self._cut_at_flags = Splitter(self.flags, lambda text: [text] if text else [])
        self.tag_shape = tag_shape
        self.split = Splitter(self.symbols, list)
        self._respell = zero_speller(self.symbols)
        prefixes = [s for s in self.symbols if s.endswith("+") and s[0] != "+"]
        longest_first = map(re.escape, sorted(prefixes, key=len, reverse=True))
        self._tag = re.compile("|".join([*longest_first, tag_shape]))

    @classmethod
    def detect(
        cls, symbols: Iterable[str], morphs: Iterable[Morph], marks: Iterable[str] = ()
    ) -> "Notation":
        """Take the shape of tag that the lines have most of."""
        uppers = "\n".join(morph.upper for morph in morphs)
        return cls(
            symbols, max(TAG_SHAPES, key=lambda shape: len(re.findall(shape, uppers))), marks
        )

    def tags(self, upper: str) -> list[str]:
        """Return the tags in an analysis, or in a part of one."""
        return self._tag.findall(self.without_marks(self.without_flags(upper)))

    def lemma(self, upper: str) -> str:
        """Return what is left of an analysis without its tags and flags."""
        return self._tag.sub("", self.without_marks(self.without_flags(upper)))

    def without_marks(self, upper: str) -> str:
        """Return an analysis without the `marks`."""
        return self._mark.sub("", upper) if self.marks else upper

    def without_flags(self, side: str) -> str:
        """Return one side of an entry without its flag diacritics."""
        return self._cut_at_flags.multichar.sub("", side) if "@" in side else side

    def entry(self, morph: Morph) -> Entry:
        """Return the entry on a line, with its flags."""
        return entry_of("".join(morph.flags) + morph.upper, "".join(morph.pieces), morph.next)

    def morph(self, entry: Entry, origin: Origin, weight: float = 0.0) -> Morph:
        """Return the line of an entry, in Root."""
        upper, stem = sides(entry)
        first, parts = self._cut_at_flags(upper), self._cut_at_flags(stem)
        flags = [piece for piece in first if piece in self.flags]
        upper, stem = self.without_flags(upper), self.without_flags(stem)
        parts = (parts or ("",)) if flags or self.flags.intersection(parts) else ()
        return Morph(ROOT, upper, stem, entry.entry_class, origin, tuple(flags), weight, "", parts)

    def _escape(self, side: str) -> str:
        return "".join(
            escape_name(piece) if piece in self.flags else self._respell(escape(piece))
            for piece in self._cut_at_flags(side)
        )

    def sides_text(self, entry: Entry) -> str:
        """Return an entry's `upper:stem` in LEXC."""
        # Apertium's files escape the braces of a morphophoneme, and those of others may.
        return ":".join(self._escape(side) or "0" for side in sides(entry))


def entry_of(upper: str, stem: str, entry_class: str) -> Entry:
    """Return the entry `upper:stem CLASS`."""
    return Entry(f"{upper}:{stem}", entry_class)


def sides(entry: Entry) -> tuple[str, str]:
    """Return an entry's lemma, with any tags of its own, and its stem."""
    parts = entry.stem.split(":")
    if len(parts) == 2:
        return parts[0], parts[1]
    if len(parts) == 1:
        return entry.stem, entry.stem
    # A colon in a word stands on both sides.
    half = (len(parts) + 1) // 2
    return ":".join(parts[:half]), ":".join(parts[half:])
