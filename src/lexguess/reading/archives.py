"""Unpack gzip, bzip2 and xz as a stream, in pieces of bounded size."""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from lexguess.faults import LexguessError, Origin

if TYPE_CHECKING:
    from bz2 import BZ2Decompressor
    from lzma import LZMADecompressor

_PIECE = 2**16
_BZIP2 = re.compile(rb"BZh[1-9]")
_XZ_MEMORY = 2**30


def unpacked(head: bytes, chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Return the chunks, unpacked if `head`, the first of them, begins an archive."""
    # The libraries' file classes would need the bytes that told us the format put back.
    if head.startswith(b"\x1f\x8b"):
        return _gunzip(chunks, _damaged(name, "gzip"))
    try:
        if _BZIP2.match(head):
            import bz2

            return _unpack(chunks, bz2.BZ2Decompressor, OSError, _damaged(name, "bzip2"))
        if head.startswith(b"\xfd7zX"):
            import lzma

            def start() -> lzma.LZMADecompressor:
                return lzma.LZMADecompressor(memlimit=_XZ_MEMORY)

            return _unpack(chunks, start, lzma.LZMAError, _damaged(name, "xz"))
    except ImportError as error:
        message = f"this Python was built without {error.name}. Unpack the file first."
        raise LexguessError(Origin(name).error(message)) from None
    return chunks


def _damaged(name: str, kind: str) -> LexguessError:
    message = f"the {kind} archive is damaged or cut short. Fetch or pack it again."
    return LexguessError(Origin(name).error(message))


def _gunzip(chunks: Iterable[bytes], damaged: LexguessError) -> Iterator[bytes]:
    unpacker = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk:
                if unpacker.eof:
                    if not (chunk := chunk.lstrip(b"\0")):
                        break
                    unpacker = zlib.decompressobj(wbits=31)
                if piece := unpacker.decompress(chunk, _PIECE):
                    yield piece
                chunk = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
    except zlib.error:
        raise damaged from None
    if not unpacker.eof:
        raise damaged


def _unpack(
    chunks: Iterable[bytes],
    start: "Callable[[], BZ2Decompressor | LZMADecompressor]",
    failure: type[Exception],
    damaged: LexguessError,
) -> Iterator[bytes]:
    """Unpack one stream after another. Unlike zlib, these unpackers keep their unread input."""
    unpacker = start()
    for chunk in chunks:
        while chunk or not (unpacker.eof or unpacker.needs_input):
            if unpacker.eof:
                if not (chunk := chunk.lstrip(b"\0")):
                    break
                unpacker = start()
            try:
                piece = unpacker.decompress(chunk, _PIECE)
            except failure:
                raise damaged from None
            if piece:
                yield piece
            chunk = unpacker.unused_data if unpacker.eof else b""
    if not unpacker.eof:
        raise damaged
