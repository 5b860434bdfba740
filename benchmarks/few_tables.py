"""Projects learned from 10 and from 50 tables, in the languages of CoNLL-SIGMORPHON 2017.

Each is learned and built by the commands, and guesses the lemmas of `uncovered-dev`.
"""

import csv
import statistics
from functools import cache

from benchmarks.common import LEXGUESS, data_folder, measure, report, run_parts, work_folder
from benchmarks.learning import by_cell, generator_forms
from lexguess import Project
from lexguess.learning.accuracy import table_accuracy
from lexguess.project import workspace_of
from lexguess.reading.inflection_tables import read_inflection_tables, tags

LANGUAGES = tuple(
    """arabic bulgarian czech dutch estonian finnish georgian haida hindi hungarian irish khaling
    latin lithuanian macedonian navajo northern-sami norwegian-nynorsk polish quechua russian
    serbo-croatian sorani swedish turkish welsh""".split()  # noqa: SIM905
)
SIZES = "medium", "low"
CANDIDATES = 40


def source(language, part):
    return data_folder() / "conll2017" / f"{language}.{part}.tsv.gz"


@cache
def baseline():
    with (data_folder() / "conll2017" / "baseline.tsv").open(encoding="utf-8") as file:
        return {(row[0], row[1]): row[3] for row in csv.reader(file, delimiter="\t")}


def cells_of(tables):
    return by_cell((t.lemma + tags(cell), form) for t in tables for cell, form in t.cells if form)


def is_offered(guesser, table):
    """Tell whether one of the lemma's first candidates of its part of speech has its table."""
    wanted = by_cell((tags(cell), form) for cell, form in table.cells if form)
    tables = (
        by_cell(guesser.inflector.table(g.entry)) for g in guesser.guess([table.lemma], lemma=True)
    )
    kin = (got for got in tables if not got.keys().isdisjoint(wanted))
    first = zip(range(CANDIDATES), kin, strict=False)
    return any(all(got.get(cell) == forms for cell, forms in wanted.items()) for _, got in first)


def learn_and_build(train, folder):
    """Return the seconds of wall time and of CPU."""
    steps = [
        measure([*LEXGUESS, "learn", train, "-o", folder]),
        measure([*LEXGUESS, "build"], folder),
    ]
    return sum(step.seconds for step in steps), sum(step.cpu_seconds for step in steps)


def measured(language, size):
    folder, train = work_folder("few-tables") / language, source(language, f"train-{size}")
    learn_and_build(train, folder)
    given_back = generator_forms(folder / "build" / "generator.fst")
    guesser = workspace_of(Project(folder)).guesser
    tables = read_inflection_tables(source(language, "uncovered-dev"))
    accuracy = table_accuracy(guesser, tables)
    return (
        100 * accuracy.tables,
        100 * accuracy.forms,
        float(baseline()[language, size]),
        100 * statistics.fmean(is_offered(guesser, table) for table in tables),
        100.0 * (given_back == cells_of(read_inflection_tables(train))),
        len((folder / "csv" / "affixes.csv").read_bytes().splitlines()) - 1,
    )


def report_languages(title, header, rows):
    columns = list(zip(*rows.values(), strict=True))
    rows |= {"Mean": map(statistics.fmean, columns), "Median": map(statistics.median, columns)}
    shown = ((name, *(f"{x:.1f}" for x in row)) for name, row in rows.items())
    report(title, ("Language", *header), shown)


def accuracy(languages=LANGUAGES, sizes=SIZES):
    header = "Tables", "Cells", "Baseline's cells", f"Among {CANDIDATES}", "Given back"
    for size in sizes:
        rows = {language: measured(language, size) for language in languages}
        report_languages(f"From train-{size}", (*header, "Affix rows"), rows)


def cost(languages=LANGUAGES):
    folder = work_folder("few-tables-cost")
    rows = {x: learn_and_build(source(x, "train-medium"), folder / x) for x in languages}
    report_languages("Learning and building from train-medium", ("Seconds", "CPU s"), rows)


if __name__ == "__main__":
    run_parts(__doc__, accuracy, cost)
