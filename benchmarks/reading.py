"""Time and memory of reading big lists, and of refusing input past each limit.

Every case runs in a process of its own under a 1 GB memory cap.
"""

import gzip
import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import deque
from pathlib import Path

from lexguess.faults import LexguessError
from lexguess.reading.corpus import read_corpus
from lexguess.reading.headwords import read_headwords
from lexguess.reading.words import clean_word, read_words

MEGABYTE = 2**20


def words(path):
    with Path(path).open("rb") as stream:
        for _, word in read_words(stream, path):
            clean_word(word)


READERS = {
    "headwords": lambda path: read_headwords(Path(path)),
    "corpus": lambda source: deque(read_corpus(source, "-'"), maxlen=0),
    "words": words,
}


def measure(reader, source):
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    start, outcome = time.process_time(), "read"
    try:
        READERS[reader](source)
    except LexguessError as error:
        outcome = f"refused: {error.faults[0].message[:70]}"
    seconds = time.process_time() - start
    # getrusage would report the peak of the parent, which has made the big files.
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    print(f"{seconds:6.2f} s CPU {int(peak) // 1024:5} MB  {outcome}")


def repeated(path, piece, times, head=b"", tail=b""):
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as stream:
        stream.writelines([head, *[piece] * times, tail])
    return path


def ods(path, content):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content)
    return path


def cases(data, folder):
    table = (data / "kotus" / "nykysuomensanalista2024.csv").read_bytes()
    header, rows = table.split(b"\n", 1)
    xml = (data / "kotus" / "kotus-sanalista_v1.xml").read_bytes()
    records = xml[xml.index(b"<st>") : xml.rindex(b"</kotus")]
    for n in 1, 10:
        yield f"2024 list x{n}", "headwords", repeated(folder / "a", rows, n, header + b"\n")
        yield f"XML list x{n}", "headwords", repeated(folder / "a", records, n, b"<a>", b"</a>")
    novel = (data / "corpora" / "fi-papin-rouva.txt").read_bytes()
    yield "38 MB of text", "corpus", repeated(folder / "a", novel, 100)
    frequencies = (data / "corpora" / "fi-web.freqs").read_bytes()
    yield "a million counts", "corpus", repeated(folder / "a", frequencies, 10)
    yield "wordfreq:fi", "corpus", "wordfreq:fi"
    yield "500,000 words", "words", repeated(folder / "a", "pää\nkala\n".encode(), 250_000)

    letters = b"a" * MEGABYTE
    yield "word of 200 MB", "words", repeated(folder / "a", letters, 200)
    yield "file of 200 MB", "headwords", folder / "a"
    yield "gzip of 1.5 GB", "headwords", repeated(folder / "a.gz", letters, 1500)
    yield "zip of 200 MB", "headwords", ods(folder / "a", letters * 200)
    cell = "<table-cell><p>a</p></table-cell>"
    row = f'<table-row number-rows-repeated="999999999">{cell}</table-row>'
    yield "a billion rows", "headwords", ods(folder / "a", f"<table>{row}</table>")
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    bomb = f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><a>&e9;</a>'
    yield "XML entities", "headwords", repeated(folder / "a", bomb.encode(), 1)
    yield "XML nesting", "headwords", repeated(folder / "a", b"<a>" * MEGABYTE, 10)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for title, reader, source in cases(Path(os.environ["LEXGUESS_DATA"]), Path(folder)):
            print(f"{title:18}", end="", flush=True)
            command = [sys.executable, "-m", "benchmarks.reading", reader, str(source)]
            subprocess.run(command, check=True)


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(*sys.argv[1:])
    else:
        main()
