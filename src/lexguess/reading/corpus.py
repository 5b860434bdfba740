"""The words of a corpus: running text, a word list or a frequency list, of any size."""

import importlib.util
import itertools
import os
import re
import stat
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import regex

from lexguess.reading.frequency_lists import find_layout
from lexguess.reading.text import open_bytes, stream_text
from lexguess.reading.tokens import Tokeniser, tokeniser
from lexguess.reading.wordfreq_lists import WORDFREQ, read_wordfreq

Progress = Callable[[int, int], None]

_SAMPLE = 2**16
_LONGEST_LINE = 2**16


def read_corpus(
    source: str,
    alphabet: Container[str],
    *,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Iterator[tuple[str, int]]:
    """Yield words with their counts, in bounded memory. A word may come many times.

    `source` is a path, "-" for standard input, or "wordfreq:fi". `progress` is told how much has
    been read and how much there is in all, which is 0 for a pipe.
    """
    tokenise = tokeniser(alphabet)
    report = progress or (lambda done, total: None)
    if source.startswith(WORDFREQ):
        return read_wordfreq(source, tokenise, report)
    return _file(Path(source), tokenise, encoding, report)


def corpus_state(source: str) -> tuple[str, object]:
    """Return a corpus's full name, and a value that changes when it does: None for a pipe."""
    if source.startswith(WORDFREQ):
        package = importlib.util.find_spec("wordfreq")
        return source, corpus_state(package.origin)[1] if package and package.origin else None
    with suppress(OSError, ValueError):
        status = Path(source).stat()
        if source != "-" and stat.S_ISREG(status.st_mode):
            state = status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
            return str(Path(source).resolve()), state
    return source, None


def _file(
    path: Path, tokenise: Tokeniser, encoding: str | None, progress: Progress
) -> Iterator[tuple[str, int]]:
    with open_bytes(path) as stream:
        size = _size(stream)
        blocks = _blocks(stream_text(stream, str(path), encoding))
        head = next(blocks, "")
        layout = find_layout(head.split("\n"))
        if layout:
            head = "".join(head.split("\n", layout.title_lines)[layout.title_lines :])
        done = 0
        for block in itertools.chain([head], blocks):
            if layout is None:
                counts: Iterable[tuple[str, int]] = Counter(block.split()).items()
            else:
                counts = layout.read(block.split("\n"))
            for text, count in counts:
                for word in tokenise(text):
                    yield word, count
            done = stream.tell() if size else done + len(block)
            progress(done, size)
        if size:
            progress(size, size)


def _size(stream: BinaryIO) -> int:
    try:
        status = os.fstat(stream.fileno())
    except OSError:
        return 0
    return status.st_size if stat.S_ISREG(status.st_mode) else 0


def _blocks(pieces: Iterable[str]) -> Iterator[str]:
    """Join pieces into blocks that end at a line's end, or in an enormous line at a space."""
    text, is_junk = "", False
    for piece in pieces:
        if is_junk:
            piece = re.sub(r"\A\S*", "", piece)
            is_junk = not piece
        text += piece
        if len(text) >= _SAMPLE + _LONGEST_LINE:
            end = text.rfind("\n", -_LONGEST_LINE) + 1 or _last_gap(text)
            yield text[:end]
            is_junk = len(text) - end >= _LONGEST_LINE
            text = "" if is_junk else text[end:]
    yield text


def _last_gap(text: str) -> int:
    """Return the place after the last space, or failing that after the last punctuation."""
    gap = regex.search(r"(?r)\s", text) or regex.search(r"(?r)\p{P}", text)
    return gap.end() if gap else 0
