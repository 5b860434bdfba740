"""The words of a corpus: running text, a word list or a frequency list, or a folder of them."""

import hashlib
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

from lexguess.faults import LexguessError
from lexguess.reading.corpus_folders import folder_files
from lexguess.reading.corpus_formats import corpus_text
from lexguess.reading.frequency_lists import find_layout
from lexguess.reading.text import NotTextError, open_bytes, stream_text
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
    skipped: list[Path] | None = None,
) -> Iterator[tuple[str, int]]:
    """Yield words with their counts, in bounded memory. A word may come many times.

    `source` is a path, "-" for standard input, or "wordfreq:fi". `progress` is told how much has
    been read and how much there is in all, which is 0 for a pipe. `skipped` gets the files of a
    folder that are not text.
    """
    tokenise = tokeniser(alphabet)
    report = progress or (lambda done, total: None)
    if source.startswith(WORDFREQ):
        return read_wordfreq(source, tokenise, report)
    if _is_folder(source):
        return _folder(Path(source), tokenise, encoding, report, [] if skipped is None else skipped)
    return _file(Path(source), tokenise, encoding, report)


def corpus_state(source: str) -> tuple[str, object]:
    """Return a corpus's full name, and a value that changes when it does: None for a pipe."""
    if source.startswith(WORDFREQ):
        package = importlib.util.find_spec("wordfreq")
        return source, corpus_state(package.origin)[1] if package and package.origin else None
    with suppress(OSError, ValueError, LexguessError):
        path = Path(source)
        if _is_folder(source):
            states = [(str(file.relative_to(path)), _state(file)) for file in folder_files(path)]
            return str(path.resolve()), hashlib.sha1(ascii(states).encode()).hexdigest()
        if source != "-" and path.is_file():
            return str(path.resolve()), _state(path)
    return source, None


def _is_folder(source: str) -> bool:
    return source != "-" and os.path.isdir(source)  # noqa: PTH112 - Path takes "" for ".".


def _state(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def _folder(
    folder: Path, tokenise: Tokeniser, encoding: str | None, progress: Progress, skipped: list[Path]
) -> Iterator[tuple[str, int]]:
    """Read each file in its own format and encoding."""
    sizes = {path: path.stat().st_size for path in folder_files(folder)}
    before, total = 0, sum(sizes.values())

    def report(done: int, _size: int) -> None:
        progress(before + done, total)

    for path, size in sizes.items():
        try:
            yield from _file(path, tokenise, encoding, report)
        except NotTextError:
            skipped.append(path)
        before += size
    progress(total, total)


def _file(
    path: Path, tokenise: Tokeniser, encoding: str | None, progress: Progress
) -> Iterator[tuple[str, int]]:
    with open_bytes(path) as stream:
        size, done = _size(stream), 0

        def reported(pieces: Iterable[str]) -> Iterator[str]:
            nonlocal done
            for piece in pieces:
                yield piece
                done = stream.tell() if size else done + len(piece)
                progress(done, size)

        pieces = reported(stream_text(stream, str(path), encoding))
        for counts in _counted(*corpus_text(pieces, str(path))):
            for text, count in counts:
                for word in tokenise(text):
                    yield word, count
        if size:
            progress(size, size)


def _counted(pieces: Iterable[str], may_be_list: bool) -> Iterator[Iterable[tuple[str, int]]]:
    """Yield, block by block, the runs of characters without spaces and their counts."""
    blocks = _blocks(pieces)
    head = next(blocks, "")
    if not (layout := find_layout(head.split("\n")) if may_be_list else None):
        yield from (Counter(block.split()).items() for block in itertools.chain([head], blocks))
        return
    head = "".join(head.split("\n", layout.title_lines)[layout.title_lines :])
    read = (list(layout.read(block.split("\n"))) for block in itertools.chain([head], blocks))
    for rows in layout.without_total(read):
        yield ((text, count) for cell, count in rows for text in cell.split())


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
