"""Look words up in a compiled transducer, clear of the binding's traps."""

import re
import struct
import time
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from lexguess import limits
from lexguess.faults import LexguessError
from lexguess.fst.automata import ANY
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Reading
from lexguess.grammar.symbols import FLAG, Splitter, Symbols
from lexguess.reading.words import DIACRITIC

CLASS_END, PREFIX_START, PREFIX_END = "\x01", "\x02", "\x03"
"""What sets the tags apart from the entry in the output of a `TaggedGuesser`."""

_PREFIX_TAG = re.compile(f"{PREFIX_START}(.*?){PREFIX_END}")
_STAND_INS = 0xF0000
_SHORT_WORD = 24
_SECONDS = 2.0
_make = tuple.__new__
"""Makes a named tuple in half the time that its class takes."""


class Lookup:
    """A transducer in the optimized-lookup format. The file must be whole: HFST aborts if not."""

    def __init__(self, path: Path, may_be_endless: bool = False) -> None:
        from lexguess.fst.files import read_all

        (self._transducer,) = read_all(path)
        self._may_be_endless = may_be_endless
        symbols = set(self._transducer.get_alphabet())
        self._has_flags = any(map(FLAG.fullmatch, symbols))
        inputs = _input_symbols(path)
        self.is_open = ANY in inputs
        self.alphabet = frozenset(s for s in symbols if len(s) == 1 or s[0] + s[-1] != "@@")
        self.letters = self.alphabet.intersection(inputs)
        """The symbols that it reads."""

    @cached_property
    def _cut(self) -> Splitter:
        return Splitter(self.letters, list)

    def _split(self, word: str) -> list[str]:
        """Cut a word as `hfst-lookup` does, but leave an unknown diacritic with its letter."""
        symbols: list[str] = []
        for symbol in self._cut(word):
            if symbols and symbol not in self.alphabet and DIACRITIC.match(symbol):
                symbols[-1] += symbol
            else:
                symbols.append(symbol)
        return symbols

    @cached_property
    def _known(self) -> frozenset[str]:
        return self.letters.union(symbol for symbol in self.alphabet if len(symbol) == 1)

    def unknown_letters(self, word: str) -> list[str]:
        """Return the letters that keep a word from having any result."""
        return [] if self.is_open else self._outside(word)

    def _outside(self, word: str) -> list[str]:
        if self.alphabet.issuperset(word):
            return []
        return [symbol for symbol in self._split(word) if symbol not in self._known]

    def __call__(self, word: str) -> dict[str, float]:
        """Return each output with its lowest weight, in no order."""
        if self.alphabet.issuperset(word) or not (outside := self._outside(word)):
            return self._results(word)
        if not self.is_open:
            return {}
        # Each unknown character that HFST sees stays in its alphabet, and it would part a letter
        # from its combining marks. So a few private-use characters stand in for all of them.
        stand_ins = {letter: chr(_STAND_INS + n) for n, letter in enumerate(set(outside))}
        back = {ord(stand_in): letter for letter, stand_in in stand_ins.items()}
        results = self._results("".join(stand_ins.get(s, s) for s in self._split(word)))
        return {output.translate(back): weight for output, weight in results.items()}

    def _results(self, word: str) -> dict[str, float]:
        results: dict[str, float] = {}
        for weight, symbols in self._paths(word):
            output = "".join(symbols)
            if self._has_flags:
                output = FLAG.sub("", output)
            if output not in results or weight < results[output]:
                results[output] = weight
        return results

    def _paths(self, word: str) -> Iterable[tuple[float, Symbols]]:
        if self._may_be_endless and self._transducer.is_lookup_infinitely_ambiguous(word):
            raise LexguessError(
                f'"{word}" has endless forms, past the limit of {limits.FORMS:,}: the sublexicons '
                "loop without a tag. Give one row of the loop a FEAT."
            )
        # Only a long word can take long, and a cutoff slows every step of a lookup.
        cutoff = _SECONDS if len(word) > _SHORT_WORD else 0.0
        start = time.process_time() if cutoff else 0.0
        paths: tuple[tuple[float, Symbols], ...] = self._transducer.lookup(
            word, max_number=limits.FORMS + 1, time_cutoff=cutoff, output="raw"
        )
        if len(paths) > limits.FORMS or (cutoff and time.process_time() - start >= cutoff):
            raise LexguessError(
                f'"{word}" has too many readings: the limit is {limits.FORMS:,} of them, '
                f"and {_SECONDS:g} seconds."
            )
        return paths


def letters_of(path: Path) -> frozenset[str]:
    """Return the symbols that a transducer reads, without loading it."""
    return frozenset(s for s in _input_symbols(path) if len(s) == 1 or s[0] + s[-1] != "@@")


def _input_symbols(path: Path) -> list[str]:
    """Read the symbols that a file's arcs take. The binding lists ANY even where none does."""
    with path.open("rb") as file:
        file.seek(8 + struct.unpack("<5xH", file.read(7))[0])
        input_count, _ = struct.unpack("<HH52x", file.read(56))
        names = b""
        while names.count(0) < input_count and (more := file.read(4096)):
            names += more
    return [name.decode() for name in names.split(b"\0")[:input_count]]


class TaggedGuesser(Lookup):
    """The guesser that also says which form of each entry a word is."""

    def readings(self, word: str) -> list[Reading]:
        found = []
        for output, weight in self(word).items():
            text, _, tags = output.partition(CLASS_END)
            if PREFIX_START in output:
                tags = "".join(_PREFIX_TAG.findall(text)) + _PREFIX_TAG.sub(r"\1", tags)
                text = _PREFIX_TAG.sub("", text)
            stem, _, entry_class = text.rpartition(" ")
            found.append(_make(Reading, (_make(Entry, (stem, entry_class)), tags, weight)))
        return found
