"""Paradigm counts and speed beside paradigmextract, on the five Wiktionary sets.

Run as `./run python -m benchmarks.paradigms`, with LEXGUESS_DATA set and
`pip install paradigmextract==0.1.1`. The peer takes minutes; `--no-peer` leaves it out.
"""

import argparse
import gc
import os
import sys
import time
from pathlib import Path

from lexguess.paradigms.extraction import extract_paradigms, generalize_paradigms
from lexguess.reading.inflection_tables import read_inflection_tables

SETS = ["de-nouns", "de-verbs", "es-verbs", "fi-nominals", "fi-verbs"]


def data_folder():
    folder = os.environ.get("LEXGUESS_DATA")
    if not folder or not Path(folder).is_dir():
        sys.exit("Set LEXGUESS_DATA to the folder of public data sets.")
    return Path(folder)


def wiktionary(name):
    paths = (data_folder() / "wiktionary" / f"{name}.{part}.tsv.gz" for part in ("train", "dev"))
    return [table for path in paths for table in read_inflection_tables(path)]


def timed(function, argument):
    """Return the result and the CPU time, without the collector's walks over the input."""
    gc.collect()
    gc.freeze()
    start = time.process_time()
    result = function(argument)
    return result, time.process_time() - start


def peer(tables):
    from paradigmextract.pextract import learnparadigms

    given = [
        ([form for _, form in table.cells], [[("msd", features)] for features, _ in table.cells])
        for table in tables
    ]
    return timed(learnparadigms, given)


def check_round_trips():
    tables = wrong = inexact = 0
    for path in sorted(data_folder().glob("*/*.tsv.gz")):
        paradigms = extract_paradigms(read_inflection_tables(path))
        for paradigm in paradigms + generalize_paradigms(paradigms):
            for member in paradigm.members:
                given = {cell for cell in member.table.cells if cell[1]}
                wrong += set(paradigm.inflect(member.x, member.y)) != given
        tables += sum(len(paradigm.members) for paradigm in paradigms)
        inexact += sum(not member.exact for paradigm in paradigms for member in paradigm.members)
    print(f"{tables} tables: {wrong} not given back exactly, {inexact} past the search limit")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-peer", action="store_true")
    with_peer = not parser.parse_args().no_peer
    ours = theirs = tenths = 0.0
    print("set          tables  paradigms  generalized  CPU s   peer: paradigms  CPU s")
    for name in SETS:
        tables = wiktionary(name)
        paradigms, seconds = timed(extract_paradigms, tables)
        tenths += timed(extract_paradigms, tables[::10])[1]
        ours += seconds
        general = generalize_paradigms(paradigms)
        line = f"{name:12} {len(tables):6} {len(paradigms):10} {len(general):12} {seconds:6.2f}"
        if with_peer:
            found, seconds = peer(tables)
            theirs += seconds
            line += f" {len(found):17} {seconds:6.1f}"
        print(line, flush=True)
    if with_peer:
        print(f"{ours:.2f} s against {theirs:.1f} s: {theirs / ours:.0f} times the peer's speed")
    print(f"ten times the tables take {ours / tenths:.1f} times as long", flush=True)
    check_round_trips()


if __name__ == "__main__":
    main()
