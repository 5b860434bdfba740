"""The words of a corpus: running text, a word list or a frequency list, of any size."""

import importlib.util
import itertools
import os
import re
import stat
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

import regex

from lexguess import limits
from lexguess.faults import LexguessError, Origin, did_you_mean
from lexguess.reading.frequency_lists import find_layout
from lexguess.reading.text import compose, open_bytes, stream_text
from lexguess.reading.words import PLAIN, plain_spelling

Progress = Callable[[int, int], None]
Tokeniser = Callable[[str], list[str]]

_WORDFREQ = "wordfreq:"
_JOINERS = "-':·"
_SAMPLE = 2**16
_LONGEST_LINE = 2**16
_LONGEST_ADDRESS = 2000
_ADDRESS = re.compile(r"://|\w@\w[\w-]*\.\w|^\W*www\.")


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
    tokenise = _tokeniser(alphabet)
    report = progress or (lambda done, total: None)
    if source.startswith(_WORDFREQ):
        return _wordfreq(source, tokenise, report)
    return _file(Path(source), tokenise, encoding, report)


def corpus_state(source: str) -> tuple[str, object]:
    """Return a corpus's full name, and a value that changes when it does: None for a pipe."""
    if source.startswith(_WORDFREQ):
        package = importlib.util.find_spec("wordfreq")
        return source, corpus_state(package.origin)[1] if package and package.origin else None
    with suppress(OSError, ValueError):
        status = Path(source).stat()
        if source != "-" and stat.S_ISREG(status.st_mode):
            state = status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
            return str(Path(source).resolve()), state
    return source, None


def word_signs(alphabet: Container[str]) -> str:
    """Return the characters of an alphabet that decide how text is split into words."""
    return "".join(sign for sign in (*_JOINERS, *PLAIN) if sign in alphabet)


def _tokeniser(alphabet: Container[str]) -> Tokeniser:
    """Return a function from a run of characters without spaces to the words in it."""
    kept = "".join(sign for sign in PLAIN if sign in alphabet)
    joiners = word_signs(alphabet)
    # A dash parts words even where a hyphen joins them.
    dashes = {ord(dash): " " for dash in "\u2012\u2013\u2212" if dash not in kept}
    # U+FFFD stands for a damaged letter: its word is left out whole, not cut in two.
    part = r"[\p{L}\p{M}\p{Nd}\ufffd]+"
    word = regex.compile(f"{part}(?:[{regex.escape(joiners)}]{part})*" if joiners else part)

    @lru_cache(maxsize=2**16)
    def cut(text: str) -> list[str]:
        if len(text) < _LONGEST_ADDRESS and _ADDRESS.search(text):
            return []
        return [
            found
            for found in word.findall(compose(plain_spelling(text.translate(dashes), kept)))
            if len(found) <= limits.WORD_LENGTH
            and "\ufffd" not in found
            and any(map(str.isalpha, found))
        ]

    def tokenise(text: str) -> list[str]:
        if len(text) > 2 * limits.WORD_LENGTH:
            return cut.__wrapped__(text)
        if text.isalpha() and len(text) <= limits.WORD_LENGTH and max(text) < "\u02b0":
            return [text]
        return cut(text)

    return tokenise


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


def _wordfreq(source: str, tokenise: Tokeniser, progress: Progress) -> Iterator[tuple[str, int]]:
    """Yield a list of the wordfreq package, scaled so that its rarest words count 1."""
    origin, language = Origin(source), source.removeprefix(_WORDFREQ).strip()
    try:
        wordfreq = importlib.import_module("wordfreq")
    except ImportError:
        message = "this list needs the package wordfreq. Run pip install wordfreq."
        raise LexguessError(origin.error(message)) from None
    # wordfreq itself would silently give the list of the nearest language that it has.
    files = wordfreq.available_languages("best")
    if language.lower() not in files:
        message = (
            f'wordfreq has no list for "{language}".{did_you_mean(language, files)} '
            f"It has {', '.join(sorted(files))}."
        )
        raise LexguessError(origin.error(message))
    # Each band is a hundredth of a power of ten rarer than the one before it.
    bands = wordfreq.read_cBpack(files[language.lower()])
    rarest = max(place for place, band in enumerate(bands) if band)
    done, total = 0, sum(map(len, bands))
    for place, band in enumerate(bands):
        count = round(10 ** ((rarest - place) / 100))
        for text in band:
            for word in tokenise(text):
                yield word, count
        done += len(band)
        progress(done, total)
