"""A sentence of a corpus that has a word, to show a speaker how it is used."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from lexguess.faults import LexguessError
from lexguess.reading.corpus_folders import folder_files
from lexguess.reading.corpus_formats import corpus_text
from lexguess.reading.frequency_lists import find_layout
from lexguess.reading.text import open_bytes, stream_text

_MOST = 20_000_000
"""Only so many characters from a corpus's start are searched."""
_HEAD, _AROUND, _TRIES, _FEWEST_WORDS = 2**16, 100, 20, 3
_BREAK = re.compile(r"(?<=[.!?…。؟।])\s+|\n")


class Sentences:
    """The running text of a file or a folder. A list of words has none."""

    def __init__(self, source: str, encoding: str | None = None) -> None:
        pieces, size = [], 0
        for piece in _running_text(Path(source), encoding):
            pieces.append(piece)
            if (size := size + len(piece)) >= _MOST:
                break
        self._text = "".join(pieces)

    def with_word(self, word: str) -> str:
        """Return a sentence with the word, shortened if need be, or else ""."""
        text = self._text
        for spelt in dict.fromkeys([word, word[:1].upper() + word[1:]]):
            literal = re.escape(spelt)
            # With the literal first, the search skips from one occurrence to the next.
            places = re.finditer(rf"{literal}(?!\w)(?<!\w{literal})", text)
            for _, found in zip(range(_TRIES), places, strict=False):
                start, end = max(found.start() - _AROUND, 0), found.end() + _AROUND
                before = _BREAK.split(text[start : found.start()])
                after = _BREAK.split(text[found.end() : end])
                words = f"{before[-1]}{spelt}{after[0]}".split()
                if len(words) >= _FEWEST_WORDS:
                    if start and not before[1:]:
                        words[0] = "…"
                    if end < len(text) and not after[1:]:
                        words[-1] = "…"
                    return "".join(filter(str.isprintable, " ".join(words)))
        return ""


def _running_text(source: Path, encoding: str | None) -> Iterator[str]:
    files = folder_files(source) if os.path.isdir(source) else [source]  # noqa: PTH112
    for path in filter(os.path.isfile, files):
        with suppress(LexguessError, OSError), open_bytes(path) as stream:
            pieces, may_be_list = corpus_text(stream_text(stream, str(path), encoding), str(path))
            head = next(pieces, "")
            if not (may_be_list and find_layout(head[:_HEAD].split("\n"))):
                yield head
                yield from pieces
                yield "\n"
