"""How well `complete` fills empty cells, mostly with no complete table and no lemma given."""

import random
import time
from statistics import mean

from benchmarks.common import LEXGUESS, data_folder, measure, report, run_parts
from benchmarks.few_tables import LANGUAGES, source
from benchmarks.paradigms import SETS, wiktionary
from lexguess import InflectionTable, complete_tables, read_inflection_tables

HEADER = ["Data", "Forms given", "Right", "Mean confidence", "Rated 0.9 or more", "Right of those"]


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


def score(partial, whole):
    """Return the shares that `HEADER` names. A cell that stays empty is wrong."""
    results = [
        (cell in right.cells, done.confidence.get(cell[0], 0))
        for table, done, right in zip(partial, complete_tables(partial), whole, strict=True)
        for (_, given), cell in zip(table.cells, done.table.cells, strict=True)
        if not given
    ]
    sure = [is_right for is_right, confidence in results if confidence >= 0.9]
    means = map(mean, zip(*results, strict=True))
    return *means, len(sure) / len(results), sum(sure) / max(1, len(sure))


def row(name, given, shares):
    return name, given, *(f"{share:.1%}" for share in shares)


def cell_filling():
    folder = data_folder() / "cell-filling"
    for name in "fi-nouns", "fi-verbs":
        whole = read_inflection_tables(folder / f"{name}.full.tsv.gz")
        for given in 2, 3:
            partial = read_inflection_tables(folder / f"{name}.{given}.tsv.gz")
            yield row(name, given, score(partial, whole))


def wiktionary_sets():
    found = {3: [], 6: []}
    for name in SETS:
        tables = wiktionary(name)
        for given, scores in found.items():
            scores.append(score(*hide(tables, given)))
            yield row(name, given, scores[-1])
    for given, scores in found.items():
        yield row("mean", given, map(mean, zip(*scores, strict=True)))


def unimorph():
    for name in "est", "mlt", "nav", "sme":
        tables = read_inflection_tables(data_folder() / "unimorph" / f"{name}.tsv.gz")
        yield row(name, 6, score(*hide(tables, 6)))


def shared_task(languages=("basque", *LANGUAGES)):
    """Fill `covered-dev` with the help of `train-medium`."""

    def measured(language):
        partial, train, whole = (
            read_inflection_tables(source(language, part))
            for part in ("covered-dev", "train-medium", "uncovered-dev")
        )
        start = time.process_time()
        done = complete_tables(partial, train)
        seconds = time.process_time() - start
        right = {(table.lemma, cell) for table in whole for cell in table.cells}
        return 100 * mean(
            (table.lemma, cell) in right
            for table, one in zip(partial, done, strict=True)
            for (_, given), cell in zip(table.cells, one.table.cells, strict=True)
            if not given
        ), seconds

    rows = {language: measured(language) for language in languages}
    if others := [row for language, row in rows.items() if language != "basque"]:
        rows["mean without basque"] = map(mean, zip(*others, strict=True))
    shown = ((name, *(f"{x:.1f}" for x in row)) for name, row in rows.items())
    report("Empty cells of covered-dev", ["Language", "Per cent right", "CPU s"], shown)


def commands():
    for name in "fi-nouns.3", "fi-verbs.3":
        cost = measure([*LEXGUESS, "complete", data_folder() / "cell-filling" / f"{name}.tsv.gz"])
        yield name, f"{cost.cpu_seconds:.1f}", f"{cost.megabytes:.0f}"


SOURCES = {"cell-filling": cell_filling, "wiktionary": wiktionary_sets, "unimorph": unimorph}


def accuracy(data=tuple(SOURCES)):
    for name in data:
        report(f"Empty cells of {name}", HEADER, SOURCES[name]())


def cost():
    report("Completing 1,000 tables", ["File", "CPU s", "MB"], commands())


if __name__ == "__main__":
    run_parts(__doc__, accuracy, shared_task, on_request=[cost])
