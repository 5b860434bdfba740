"""Paradigm counts and speed beside paradigmextract, and the round trip of every public table.

Run as `python -m benchmarks.paradigms`, with LEXGUESS_DATA set and paradigmextract 0.1.1
installed. The peer takes minutes; `--no-peer` leaves it out.
"""

import argparse
import gc
import time

from benchmarks.common import LEXGUESS, data_folder, measure, report
from lexguess import extract_paradigms, generalize_paradigms, read_inflection_tables

SETS = ["de-nouns", "de-verbs", "es-verbs", "fi-nominals", "fi-verbs"]


def wiktionary(name, parts=("train", "dev")):
    paths = (data_folder() / "wiktionary" / f"{name}.{part}.tsv.gz" for part in parts)
    return [table for path in paths for table in read_inflection_tables(path)]


def timed(function, argument):
    """Return the result and the CPU time, without the collector's walks over the input."""
    gc.collect()
    gc.freeze()
    start = time.process_time()
    result = function(argument)
    seconds = time.process_time() - start
    gc.unfreeze()
    return result, seconds


def peer(tables):
    from paradigmextract.pextract import learnparadigms

    given = [
        ([form for _, form in table.cells], [[("msd", features)] for features, _ in table.cells])
        for table in tables
    ]
    return timed(learnparadigms, given)


def side_by_side(with_peer):
    ours = theirs = tenths = 0.0
    for name in SETS:
        tables = wiktionary(name)
        paradigms, seconds = timed(extract_paradigms, tables)
        tenth = timed(extract_paradigms, tables[::10])[1]
        ours, tenths = ours + seconds, tenths + tenth
        row = [name, f"{len(tables):,}", len(paradigms), len(generalize_paradigms(paradigms))]
        row += [f"{seconds:.2f}", f"{seconds / tenth:.1f}"]
        if with_peer:
            found, other = peer(tables)
            theirs += other
            row += [len(found), f"{other:.1f}", f"{other / seconds:.0f}"]
        yield row
    total = ["all", "", "", "", f"{ours:.2f}", f"{ours / tenths:.1f}"]
    yield total + ["", f"{theirs:.1f}", f"{theirs / ours:.0f}"] * with_peer


def round_trips():
    for folder in "wiktionary", "cell-filling", "unimorph", "saldo":
        tables = wrong = inexact = 0
        for path in sorted((data_folder() / folder).glob("*.tsv.gz")):
            read = read_inflection_tables(path)
            paradigms = extract_paradigms(read)
            for found in paradigms, generalize_paradigms(paradigms):
                wrong += len(read) - sum(
                    set(paradigm.inflect(m.x, m.y)) == {cell for cell in m.table.cells if cell[1]}
                    for paradigm in found
                    for m in paradigm.members
                )
            tables += len(read)
            inexact += sum(not m.exact for paradigm in paradigms for m in paradigm.members)
        yield folder, f"{tables:,}", wrong, inexact


def commands():
    for name in "wiktionary/fi-verbs.train", "saldo/sv-nouns":
        path = data_folder() / f"{name}.tsv.gz"
        cost = measure([*LEXGUESS, "paradigms", path, "--generalize", "--json"])
        yield name, f"{cost.cpu_seconds:.1f}", f"{cost.megabytes:.0f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-peer", action="store_true")
    with_peer = not parser.parse_args().no_peer
    # A child starts with the memory of its parent, so the commands run before any table is read.
    report("The whole command, with reading", ["File", "CPU s", "MB"], commands())
    header = ["Set", "Tables", "Paradigms", "Generalized", "CPU s", "Times a tenth's CPU"]
    header += ["Peer's paradigms", "Peer's CPU s", "Times the peer's speed"] * with_peer
    report("Paradigms of the Wiktionary tables", header, side_by_side(with_peer))
    header = ["Data", "Tables", "Not given back exactly", "Past the search limit"]
    report("Tables from their paradigms, plain and generalized", header, round_trips())


if __name__ == "__main__":
    main()
