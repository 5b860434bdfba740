"""A scripted speaker who knows a file of inflection tables, and talks to a command by its pipes."""

import gzip
import json
import subprocess
import time
from collections import defaultdict
from contextlib import contextmanager
from functools import cache

from benchmarks.common import LEXGUESS, data_folder
from lexguess.grammar.entries import Form, by_cell
from lexguess.reading.features import tags


def read_tables(path):
    """Return the tables of each lemma in a file of three columns, each as a list of forms."""
    tables, spelt = defaultdict(list), cache(tags)
    with gzip.open(path, "rt", encoding="utf-8") as file:
        for block in file.read().strip().split("\n\n"):
            rows = [line.split("\t") for line in block.split("\n")]
            tables[rows[0][0]].append([Form(spelt(cell), form) for _, form, cell in rows if form])
    return dict(tables)


@cache
def russian_tables():
    return read_tables(data_folder() / "speakers/ru.tsv.gz")


@cache
def common_lemmas():
    """Return the lemmas that have one table and are not among the first twenty, commonest first."""
    start = (data_folder() / "speakers/ru.start.tsv").read_text(encoding="utf-8")
    given, tables = {line.split("\t")[0] for line in start.split("\n")}, russian_tables()
    with gzip.open(data_folder() / "speakers/ru.freqs.gz", "rt", encoding="utf-8") as file:
        words = [next(cell for cell in line.split() if not cell[0].isdigit()) for line in file]
    return [word for word in words if len(tables.get(word, ())) == 1 and word not in given]


def write_tables(path, lemmas):
    """Write the tables of some lemmas, with a dash in each cell that a word lacks."""
    tables = [(lemma, russian_tables()[lemma][0]) for lemma in lemmas]
    cells = defaultdict(dict)
    for _, table in tables:
        cells[table[0].tags.split("+")[1]].update(by_cell(table))
    with path.open("w", encoding="utf-8") as file:
        for lemma, table in tables:
            own = by_cell(table)
            for cell in own | cells[table[0].tags.split("+")[1]]:
                for form in own.get(cell, "-"):
                    print(lemma, form, cell[1:].replace("+", ";"), sep="\t", file=file)
            print(file=file)
    return path


def first_fix(shown, table):
    """Return the correction of the first wrong cell, or None if all are right."""
    seen, right = by_cell(shown), by_cell(table)
    cells = seen | right if seen.keys() & right.keys() else right
    wrong = (cell for cell in cells if set(seen.get(cell, ())) != set(right.get(cell, ())))
    return next((f":fix {cell} {', '.join(right.get(cell, '-'))}" for cell in wrong), None)


class Speaker:
    """Knows the tables of some lemmas, and judges entries by them."""

    def __init__(self, tables):
        self.tables, self._by_form = tables, defaultdict(list)
        for lemma, own in tables.items():
            for table in own:
                for form in {form for _, form in table}:
                    self._by_form[form].append((lemma, table))

    def knows(self, word):
        return word in self._by_form

    def table_of(self, word, shown):
        """Return the word's table that is most like the one shown, or None if it has none."""
        tables = (table for _, table in self._by_form.get(word, ()))
        return max(tables, key=lambda own: len({*own} & {*shown}) / len(own), default=None)

    def is_right(self, lemma, forms):
        """Tell whether a table of this lemma has, in its own cells, the same set of forms."""
        for table in self.tables.get(lemma, ()):
            cells = by_cell(table)
            if {form for tags, form in forms if tags in cells} == {form for _, form in table}:
                return True
        return False


def forms_of(turn):
    return [Form(form["tags"], form["form"]) for form in turn.get("forms", ())]


@contextmanager
def talking(*arguments):
    """Give a function that sends a line, if any, and returns the reply with the wait for it."""
    command = [*LEXGUESS, *map(str, arguments), "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, encoding="utf-8", **pipes) as process:

        def send(line=None):
            start = time.perf_counter()
            if line is not None:
                print(line, file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline() or "null")
            return reply, time.perf_counter() - start

        send.process = process
        yield send
