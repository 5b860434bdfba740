"""Files as people save them, and input past each limit."""

import csv
import gzip
import io
import resource
import subprocess
import time
import unicodedata
import zipfile
from functools import partial

import pandas as pd

from benchmarks.common import (
    KOTUS,
    LEXGUESS,
    data_folder,
    finnish_copy,
    report,
    run_parts,
    work_folder,
)
from lexguess import Project

MEGABYTE = 2**20
TRANSDUCERS = "converter", "analyzer", "generator", "guesser"


def as_text(path, rows, encoding="utf-8", delimiter=",", end="\n", head="", form="NFC"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
    path.write_bytes(unicodedata.normalize(form, head + text.getvalue()).encode(encoding))
    return path


def padded(path, rows):
    lines = ([" Taulukko "], [], *([f" {cell} " for cell in row] + ["", ""] for row in rows), [])
    return as_text(path, lines, end="\r")


def as_book(suffix, path, rows):
    pd.DataFrame(rows, dtype=object).to_excel(path.with_suffix(suffix), header=False, index=False)
    return path.with_suffix(suffix)


WAYS = {
    "UTF-8": as_text,
    "UTF-8 with a byte-order mark, CRLF": partial(as_text, encoding="utf-8-sig", end="\r\n"),
    "UTF-16 with tabs": partial(as_text, encoding="utf-16", delimiter="\t", end="\r\n"),
    "Windows-1252 with semicolons": partial(as_text, encoding="cp1252", delimiter=";"),
    "A `sep=;` line, decomposed letters": partial(
        as_text, delimiter=";", head="sep=;\n", form="NFD"
    ),
    "A title, padding, empty rows and columns, CR": padded,
    "`.xlsx`": partial(as_book, ".xlsx"),
    "`.ods`": partial(as_book, ".ods"),
}


def saved_results(save):
    """Return the transducers of the Finnish tables saved in one way, and a list's entries."""
    project = finnish_copy(work_folder("saved"))
    for path in sorted((project.folder / "csv").iterdir()):
        rows = list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))))
        path.unlink()
        save(path, rows)
    lines = (data_folder() / KOTUS["2024"]).read_text(encoding="utf-8").splitlines()[::10]
    fitting = (line for line in lines if line.encode("cp1252", "ignore").decode("cp1252") == line)
    listed = save(project.folder / "list.csv", [line.split("\t") for line in fitting])
    project.build()
    built = [(project.folder / "build" / f"{name}.fst").read_bytes() for name in TRANSDUCERS]
    return built, [(row.headword, row.entries) for row in project.convert(listed)]


def saved():
    def rows():
        clean = None
        for way, save in WAYS.items():
            built, entries = saved_results(save)
            clean = clean or (built, entries)
            same = sum(a == b for a, b in zip(built, clean[0], strict=True))
            alike = sum(a == b for a, b in zip(entries, clean[1], strict=False))
            yield way, f"{same} of {len(built)}", f"{alike:,} of {len(clean[1]):,}"

    header = ["Saved as", "Transducers equal, byte for byte", "Conversions equal"]
    report("The Finnish tables and a headword list", header, rows())


def repeated(path, piece, times):
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as stream:
        stream.writelines([piece] * times)
    return path


def ods(path, content):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content)
    return path


def large_files(folder):
    """Yield what each case is, a command's arguments, and its standard input."""
    path, letters = folder / "list", b"a" * MEGABYTE
    yield "A word of 200 MB", ["analyze"], repeated(path, letters, 200)
    yield "A file of 200 MB", ["convert", path], None
    yield "A `.gz` of 1.5 GB", ["convert", repeated(folder / "list.gz", letters, 1500)], None
    yield "An `.ods` of 200 MB", ["convert", ods(path, letters * 200)], None
    row = (
        '<table-row number-rows-repeated="999999999"><table-cell><p>a</p></table-cell></table-row>'
    )
    yield "A billion rows", ["convert", ods(path, f"<table>{row}</table>")], None
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    bomb = f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><a>&e9;</a>'
    yield "A billion XML entities", ["convert", repeated(path, bomb.encode(), 1)], None
    yield "Ten million XML levels", ["convert", repeated(path, b"<a>" * MEGABYTE, 10)], None


def large_grammars(folder):
    def added(name, text):
        (folder / "csv" / name).write_text(text, encoding="utf-8")

    header = "CONT,ICLASS,MPHON\n/v,X,"
    added("x-patterns.csv", f"{header}<{'[' * 100_000}a{']' * 100_000}>")
    yield "100,000 nested brackets", ["build"], None
    added("x-patterns.csv", f"{header}<[[a^999]^999]^999>")
    yield "A pattern of a billion symbols", ["build"], None
    added("x-patterns.csv", f"{header}<[a|b]* a [a|b]^40>")
    (folder / "lexguess.toml").write_text("time_limit = 3\n")
    yield "A pattern of 2⁴⁰ states, with `time_limit = 3`", ["build"], None
    (folder / "csv" / "x-patterns.csv").unlink()
    rows = (f"X{n},X{(n + 1) % 20} #,{letter},T{n}{letter}" for n in range(20) for letter in "aeo")
    added("x-affixes.csv", "\n".join(["ID,NEXT,MPHON,FEAT", "/x,X0,,", *rows]))
    yield "A loop with billions of forms in a round", ["inflect", "--all", "cat /x"], None


def refusal(folder, title, arguments, stdin):
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (2**30, 2**30))
    start = time.perf_counter()
    with (stdin or folder / "dodo.py").open("rb") as source:
        done = subprocess.run(
            [*LEXGUESS, *arguments], cwd=folder, stdin=source, capture_output=True, preexec_fn=cap
        )
    said = done.stderr.decode()
    assert done.returncode == 1 and "Traceback" not in said, said
    message = said.splitlines()[-1].replace(f"{folder}/", "")
    return title, f"{time.perf_counter() - start:.1f}", message[:110]


def limits():
    folder = Project.init(work_folder("limits"), "english").folder
    Project(folder).build()
    cases = (case for source in (large_files, large_grammars) for case in source(folder))
    rows = (refusal(folder, *case) for case in cases)
    report("Refusals under a 1 GB memory cap", ["Input", "Seconds", "Message"], rows)
    work_folder("limits")


if __name__ == "__main__":
    run_parts(__doc__, saved, limits)
