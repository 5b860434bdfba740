import gzip
import io
import sys
from pathlib import Path

import pytest

from lexguess import limits
from lexguess.reading.text import compose, read_text, stream_text

TEXT = "ID,MPHON\nšakki,pur{kØ}{aä} §\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "windows-1252"]


class Trickle(io.BytesIO):
    def read1(self, size):
        return self.read(7)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_encoding_and_line_end_gives_the_clean_text(saved, encoding, line_end):
    data = TEXT.replace("\n", line_end).encode(encoding)
    assert read_text(saved(data)) == TEXT
    assert read_text(saved(gzip.compress(data))) == TEXT
    assert "".join(stream_text(Trickle(data), "pipe")) == TEXT


def test_cyrillic_in_utf16_needs_no_byte_order_mark(saved):
    assert read_text(saved("слово\nдело\n".encode("utf-16-le"))) == "слово\nдело\n"


def test_a_decomposed_letter_is_composed(saved):
    assert read_text(saved("pa\u0308a\u0308")) == "pää"


def test_an_endless_run_of_marks_loses_none():
    assert len(compose("x" + "\u0301\u0323" * 100_000)) == 200_001


def test_joined_files_lose_their_inner_marks(saved):
    assert read_text(saved("\ufeffa\n\ufeffb\n\x1a")) == "a\nb\n"
    assert read_text(saved(gzip.compress(b"a\n") + gzip.compress(b"b\n"))) == "a\nb\n"


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("pää\r\n".encode())))
    assert read_text(Path("-")) == "pää\n"


def test_a_given_encoding_leaves_unicode_files_alone(saved):
    assert read_text(saved("дом".encode("cp1251")), "cp1251") == "дом"
    assert read_text(saved("дом"), "cp1251") == "дом"


@pytest.mark.parametrize("name", ["klingon", "base64", "idna"])
def test_an_unknown_encoding_is_named(saved, faults, name):
    [(_, message)] = faults(read_text, saved(b"\xe4"), name)
    assert f'no encoding is called "{name}"' in message


def test_a_stray_byte_in_utf8_is_an_error_at_its_line(saved, faults):
    [(line, message)] = faults(read_text, saved("pää\nkala\n".encode() + b"p\xe4\xe4t\xe4\n"))
    assert line == 3
    assert "mixes encodings" in message


def test_a_nul_is_an_error_at_its_line(saved, faults):
    [(line, message)] = faults(read_text, saved("kala\nko\0ira\n"))
    assert line == 2
    assert "U+0000" in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7 words", "a PDF document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Office file"),
        (bytes(range(256)) * 4, "binary data"),
        (gzip.compress(TEXT.encode())[:-6], "cut short"),
        (b"\x1f\x8bnot gzip at all", "damaged"),
    ],
)
def test_what_is_not_text_is_named(saved, faults, content, cause):
    assert cause in faults(read_text, saved(content))[0][1]


def test_a_missing_file_and_a_folder_are_explained(tmp_path, faults):
    assert faults(read_text, tmp_path / "none") == [(0, "there is no such file.")]
    assert faults(read_text, tmp_path) == [(0, "this is a folder, not a file.")]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_content_past_the_size_limit_is_refused(saved, faults, monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    assert len(read_text(saved(pack(b"a" * 2**20)))) == 2**20
    assert "limit of 1 MB" in faults(read_text, saved(pack(b"a" * (2**20 + 1))))[0][1]
