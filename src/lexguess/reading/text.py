"""Bytes to text, whatever the encoding, line ends or compression: whole, or as a stream."""

import codecs
import io
import itertools
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.reading import code_pages
from lexguess.reading.archives import unpacked

STANDARD_INPUT = "standard input"

_CHUNK = 2**16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "an RTF document",
    b"\x28\xb5\x2f\xfd": "a zstd archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"HFST\0": "a compiled transducer",
}
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])
# Normalising sorts a run of combining marks in quadratic time.
_LONGEST_RUN = 256
_LONG_RUN = re.compile(rf"[^\w\s\x00-\x7f]{{{_LONGEST_RUN}}}(?=[^\w\s\x00-\x7f])")


class NotTextError(LexguessError):
    """A file is of another kind than text, such as a PDF document."""


def read_text(path: Path, encoding: str | None = None) -> str:
    """Return a file's text in NFC with "\\n" line ends. The path "-" is standard input.

    `encoding` applies to a file that is not Unicode, so one setting serves a mixed project.
    """
    return compose(read_as_written(path, encoding))


def read_as_written(path: Path, encoding: str | None = None) -> str:
    """Return what `read_text` does, but leave a letter and its accent apart where they are so."""
    text = _decoded(read_bytes(path), str(path), encoding)
    refuse_nul(text, str(path))
    return text


def source_name(source: str | os.PathLike[str]) -> str:
    """Return what a comment calls a file: its name on one line, without its folder."""
    return STANDARD_INPUT if str(source) == "-" else " ".join(Path(source).name.split())


def refuse_nul(text: str, name: str) -> None:
    """Raise an error at the first NUL, where hfst would silently cut a string short."""
    if (place := text.find("\0")) >= 0:
        origin = Origin(name, text.count("\n", 0, place) + 1)
        raise LexguessError(origin.error("this line holds a NUL character (U+0000). Delete it."))


def read_bytes(path: Path) -> bytes:
    """Return a file's bytes, unpacked if it is compressed, within the limit on size."""
    content = io.BytesIO()
    with open_bytes(path) as stream:
        for chunk in _unpacked(stream, str(path)):
            content.write(chunk)
            if content.tell() > limits.FILE_BYTES:
                raise too_large(str(path))
    return content.getvalue()


def too_large(name: str) -> LexguessError:
    """Return the error for a file, or the content of an archive, that is past the limit."""
    limit = limits.FILE_BYTES // 2**20
    return file_error(name, f"the content is larger than the limit of {limit} MB. Split the file.")


def file_error(name: str, message: str) -> LexguessError:
    """Return an error that concerns a whole file."""
    return LexguessError(Origin(name).error(message))


@contextmanager
def open_bytes(path: Path) -> Iterator[BinaryIO]:
    """Open a file, or standard input for "-", and explain a failure to open or read it."""
    name = str(path)
    try:
        if name == "-":
            yield sys.stdin.buffer
        else:
            with path.open("rb") as stream:
                yield stream
    except FileNotFoundError:
        raise file_error(name, "there is no such file.") from None
    except IsADirectoryError:
        raise file_error(name, "this is a folder, not a file.") from None
    except OSError as error:
        raise file_error(name, f"the file cannot be read: {error.strerror or error}.") from None


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Return the bytes of a whole file as text in NFC with "\\n" line ends."""
    return compose(_decoded(data, name, encoding))


def _decoded(data: bytes, name: str, encoding: str | None) -> str:
    _check_encoding(encoding, name)
    codec = _unicode_codec(data, encoding)
    if codec in (None, "utf-8"):
        _refuse_binary(data, name)
    try:
        text = _decode_as(data, codec or "utf-8", name)
    except LexguessError:
        if codec or _is_mostly_utf8(data):
            raise
        if encoding is None:
            _require_western(code_pages.telling_words(data), data, Origin(name, 1))
        text = _decode_as(data, encoding or code_pages.WESTERN, name)
    # Joined files have a byte-order mark in the middle, and DOS ended a file with Ctrl-Z.
    return _unix_lines(text).replace("\ufeff", "").removesuffix("\x1a")


def exact_codec(data: bytes, name: str, encoding: str | None) -> str:
    """Return the encoding in which a file's bytes become text and come back unchanged."""
    text = _decoded(data, name, encoding)
    wide = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
    for codec in ("utf-8", encoding or code_pages.WESTERN, *wide):
        with suppress(UnicodeError):
            exact = data.decode(codec)
            plain = _unix_lines(exact).replace("\ufeff", "").removesuffix("\x1a")
            if plain == text and exact.encode(codec) == data:
                return codec
    raise file_error(name, "this file cannot be changed in place. Save it as plain UTF-8 text.")


def compose(text: str) -> str:
    """Return the text in NFC, in linear time."""
    if text.isascii():
        return text
    if len(text) <= _LONGEST_RUN:
        return unicodedata.normalize("NFC", text)
    cuts = [0, *(run.end() for run in _LONG_RUN.finditer(text)), len(text)]
    return "".join(unicodedata.normalize("NFC", text[a:b]) for a, b in itertools.pairwise(cuts))


def stream_text(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[str]:
    """Yield a stream's text in pieces of bounded size, each as soon as it has arrived.

    Line ends are "\\n". The pieces are not normalised, since one may end inside a letter.
    A stray byte in Unicode text becomes U+FFFD, so that it spoils only its own word.
    """
    _check_encoding(encoding, name)
    chunks = _unpacked(stream, name)
    head = next(chunks, b"")
    codec = _unicode_codec(head, encoding)
    if codec in (None, "utf-8"):
        _refuse_binary(head, name)
    chunks = itertools.chain([head], chunks)
    pieces: Iterator[str]
    if codec:
        pieces = codecs.iterdecode(chunks, codec, "replace")
    else:
        pieces = _decode_unmarked(chunks, name, encoding)
    after_return = False
    for piece in pieces:
        rest = piece.removeprefix("\n") if after_return else piece
        after_return = piece.endswith("\r")
        yield _unix_lines(rest).replace("\ufeff", "")


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    """Yield bytes as they arrive; the first piece is long enough to hold a byte-order mark."""
    read = getattr(stream, "read1", stream.read)
    head = read(_CHUNK)
    while 0 < len(head) < 4 and not head.endswith(b"\n") and (more := read(_CHUNK)):
        head += more
    if head:
        yield head
        yield from iter(lambda: read(_CHUNK), b"")


def _unpacked(stream: BinaryIO, name: str) -> Iterator[bytes]:
    chunks = _chunks(stream)
    head = next(chunks, b"")
    return unpacked(head, itertools.chain([head], chunks), name)


def encoding_problem(encoding: str) -> str | None:
    """Say so if no encoding of text has this name."""
    try:
        b"a".decode(encoding, "replace")
    except (LookupError, ValueError):
        return f'no encoding is called "{encoding}". Use a name such as utf-8 or windows-1251.'
    return None


def _check_encoding(encoding: str | None, name: str) -> None:
    if encoding is not None and (problem := encoding_problem(encoding)):
        raise file_error(name, problem)


def _unicode_codec(data: bytes, encoding: str | None) -> str | None:
    """Return the encoding that a byte-order mark, or the look of UTF-16, gives away."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    head = data[:4096]
    if b"\0" not in head or len(head) < 4:
        return None
    for codec, high, low in ("utf-16-le", 1, 0), ("utf-16-be", 0, 1):
        # The high byte is small in every alphabetic script.
        small = sum(byte < 32 and byte not in b"\n\r" for byte in head[high::2])
        if small >= 0.4 * len(head) and head[high::2].count(0) > 4 * head[low::2].count(0):
            return codec
    wide = codecs.lookup(encoding).name if encoding else ""
    if wide.startswith(("utf-16", "utf-32")):
        return wide if wide.endswith("e") else f"{wide}-le"
    return None


def _refuse_binary(data: bytes, name: str) -> None:
    head = data[:4096]
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    kind = next((kind for mark, kind in _OTHER_FORMATS.items() if head.startswith(mark)), None)
    if kind or controls > max(8, len(head) / 20):
        message = f"this is {kind or 'binary data'}, not text. Save it as UTF-8 text or CSV."
        raise NotTextError(Origin(name).error(message))


def _decode_as(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        line = _unix_lines(data[: error.start].decode(codec, "replace")).count("\n") + 1
        message = (
            f"the byte 0x{data[error.start]:02X} is not valid {codec}: the file is damaged or "
            "mixes encodings. Retype this line, and save the file as UTF-8."
        )
        raise LexguessError(Origin(name, line).error(message)) from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Return whether the bytes hold more UTF-8 than a code page would give by chance."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - stray
    # Pairs of bytes in Asian encodings often pass for UTF-8, but seldom for its Latin letters.
    return valid > stray or bool(re.search("[a-z][À-ÿ]|[À-ÿ][a-z]", text))


def _require_western(words: list[bytes], data: bytes, start: Origin) -> None:
    """Raise an error that names the likely encodings, unless the words are Windows-1252."""
    if code_pages.is_western(words):
        return
    pages = code_pages.likely_code_pages(words, data)[:3]
    word = next(
        (w for w in words if len({w.decode(p, "replace") for p in pages}) == len(pages)), words[0]
    )
    likely = " or ".join(f'{page} ("{word[:40].decode(page, "replace")}")' for page in pages)
    ascii_start = re.match(rb"[\0-\x7f]*", data)
    lines = _unix_lines(ascii_start[0].decode()).count("\n") if ascii_start else 0
    message = (
        f"the text is not UTF-8, and its encoding cannot be told for sure. It may be {likely}. "
        f"Save it as UTF-8, or give --encoding {pages[0]} "
        f'(for the files of a project, encoding = "{pages[0]}" in lexguess.toml).'
    )
    raise LexguessError(Origin(start.file, start.line + lines).error(message))


def _decode_unmarked(chunks: Iterable[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Decode as UTF-8 until the bytes show a code page, and then check that it is the Western."""
    chunks = _whole_words(chunks)
    line, is_utf8 = 1, False
    for chunk in chunks:
        try:
            text = chunk.decode()
        except UnicodeDecodeError:
            if not is_utf8 and not _is_mostly_utf8(chunk):
                break
            text = chunk.decode("utf-8", "replace")
        is_utf8 = is_utf8 or not chunk.isascii()
        line += text.count("\n")
        yield text
    else:
        return
    chunks = itertools.chain([chunk], chunks)
    if encoding:
        yield from codecs.iterdecode(chunks, encoding, "replace")
        return
    evidence: list[bytes] = []
    for chunk in chunks:
        if len(evidence) < 500 and not chunk.isascii():
            evidence += code_pages.telling_words(chunk)
            _require_western(evidence, chunk, Origin(name, line))
        line += chunk.count(b"\n")
        yield chunk.decode(code_pages.WESTERN, "replace")


def _whole_words(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut the bytes anew, so that no piece ends inside a line, or at worst a UTF-8 character."""
    rest = b""
    for chunk in chunks:
        data = rest + chunk
        end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        if not end and len(data) > _CHUNK:
            end = len(data) - 1
            while end > len(data) - 4 and 0x80 <= data[end] < 0xC0:
                end -= 1
        if end:
            yield data[:end]
        rest = data[end:]
    if rest:
        yield rest
