"""Accuracy of `complete` on empty cells, with no complete table and no lemma given.

Run as `./run python -m benchmarks.completion`, with LEXGUESS_DATA set. Name parts to run only
those: cell-filling, wiktionary, unimorph.
"""

import random
import sys
import time
from statistics import mean

from benchmarks.paradigms import SETS, data_folder, wiktionary
from lexguess.paradigms.completion import complete_tables
from lexguess.reading.inflection_tables import InflectionTable, read_inflection_tables


def hide(tables, given, seed=1):
    """Return up to 1,000 tables with `given` random forms left in each, and the whole tables."""
    chance = random.Random(seed)
    large = [table for table in tables if len(dict(table.cells)) > given]
    whole = chance.sample(large, min(1000, len(large)))
    partial = []
    for table in whole:
        forms = dict(table.cells)
        kept = chance.sample(sorted(forms), given)
        cells = tuple((cell, forms[cell] if cell in kept else "") for cell in forms)
        partial.append(InflectionTable("", cells))
    return partial, whole


def measure(name, partial, whole):
    start = time.process_time()
    completions = complete_tables(partial)
    seconds = time.process_time() - start
    results = [
        (cell in right.cells, done.confidence.get(cell[0], 0))
        for table, done, right in zip(partial, completions, whole, strict=True)
        for (_, given), cell in zip(table.cells, done.table.cells, strict=True)
        if not given
    ]
    accuracy = mean(is_right for is_right, _ in results)
    sure = [is_right for is_right, confidence in results if confidence >= 0.9]
    print(
        f"{name:28} {accuracy:6.1%}  mean confidence {mean(c for _, c in results):6.1%}  "
        f"at 0.9 or more: {len(sure) / len(results):4.0%} of forms, "
        f"{sum(sure) / max(1, len(sure)):6.1%} right  {seconds:5.1f} s",
        flush=True,
    )
    return accuracy


def main():
    parts = sys.argv[1:] or ["cell-filling", "wiktionary", "unimorph"]
    if "cell-filling" in parts:
        folder = data_folder() / "cell-filling"
        for name in "fi-nouns", "fi-verbs":
            whole = read_inflection_tables(folder / f"{name}.full.tsv.gz")
            for given in 2, 3:
                partial = read_inflection_tables(folder / f"{name}.{given}.tsv.gz")
                measure(f"cell-filling/{name} {given}", partial, whole)
    if "wiktionary" in parts:
        found = {3: [], 6: []}
        for name in SETS:
            tables = wiktionary(name)
            for given, scores in found.items():
                scores.append(measure(f"wiktionary/{name} {given}", *hide(tables, given)))
        for given, scores in found.items():
            print(f"wiktionary mean {given}: {mean(scores):.1%}", flush=True)
    if "unimorph" in parts:
        for name in "est", "mlt", "nav", "sme":
            tables = read_inflection_tables(data_folder() / "unimorph" / f"{name}.tsv.gz")
            measure(f"unimorph/{name} 6", *hide(tables, 6))


if __name__ == "__main__":
    main()
