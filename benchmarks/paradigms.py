"""Paradigm counts, the round trip of every public table, and speed beside paradigmextract.

`cost` needs paradigmextract 0.1.1, which takes minutes. `--sets de-nouns` is the quickest.
"""

import gc
import time
from statistics import mean

from benchmarks.common import data_folder, report, run_parts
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


def counts(sets):
    for name in sets:
        tables = wiktionary(name)
        paradigms = extract_paradigms(tables)
        general = generalize_paradigms(paradigms)
        yield name, f"{len(tables):,}", len(paradigms), len(general)


def side_by_side(sets):
    def speeds(ours, tenth, theirs):
        return f"{ours:.2f}", f"{theirs:.1f}", f"{theirs / ours:.0f}", f"{ours / tenth:.1f}"

    times = []
    for name in sets:
        tables = wiktionary(name)
        paradigms, seconds = timed(extract_paradigms, tables)
        tenth = mean(timed(extract_paradigms, tables[start::10])[1] for start in range(10))
        found, theirs = peer(tables)
        times.append((seconds, tenth, theirs))
        yield name, len(paradigms), len(found), *speeds(*times[-1])
    yield "all", "", "", *speeds(*map(sum, zip(*times, strict=True)))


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


def accuracy(sets=SETS):
    header = ["Set", "Tables", "Paradigms", "Generalized"]
    report("Paradigms of the Wiktionary tables", header, counts(sets))
    header = ["Data", "Tables", "Not given back exactly", "Past the search limit"]
    report("Tables from their paradigms, plain and generalized", header, round_trips())


def cost(sets=SETS):
    header = ["Set", "Paradigms", "Peer's paradigms", "CPU s", "Peer's CPU s"]
    header += ["Times the peer's speed", "Times a tenth's CPU"]
    report("Extraction beside paradigmextract", header, side_by_side(sets))


if __name__ == "__main__":
    run_parts(__doc__, accuracy, cost)
