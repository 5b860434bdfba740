"""Pack each grapheme cluster, such as `ą́`, into one character, which string methods keep whole."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from lexguess.reading.words import letters

_PRIVATE_USE = 0xF0000


@dataclass(frozen=True, slots=True)
class Graphemes:
    """A stand-in character for each letter that takes several, and the way back."""

    clusters: dict[str, str]
    originals: dict[int, str]

    @staticmethod
    def of(words: Iterable[str]) -> "Graphemes":
        """Return the stand-ins for all the letters of these words."""
        words = list(words)
        text = "".join(words)
        # No mark is alphabetic or ASCII, and most tables hold nothing else.
        if text.isascii() or text.isalpha():
            return Graphemes({}, {})
        found = {letter for word in words for letter in letters(word) if len(letter) > 1}
        used = set(text)
        free = (char for char in map(chr, count(_PRIVATE_USE)) if char not in used)
        clusters = dict(zip(sorted(found), free, strict=False))
        return Graphemes(clusters, {ord(char): letter for letter, char in clusters.items()})

    def pack(self, word: str) -> str:
        """Return the word with one character for each letter."""
        if not self.clusters:
            return word
        return "".join([self.clusters.get(letter, letter) for letter in letters(word)])

    def unpack(self, word: str) -> str:
        """Return a packed word as it is written."""
        return word.translate(self.originals)
