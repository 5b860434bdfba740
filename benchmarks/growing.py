"""A scripted speaker's sitting with `grow`, from twenty tables, and the harvest that it leads to.

The speaker says y to a table that is right in every cell, otherwise fixes the first wrong cell, and
says :uninflected for a word that has no table. Only the protocol passes between the two.
"""

import json
import shutil
import statistics
import sys
import time
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from benchmarks.asking import percentiles
from benchmarks.common import KOTUS, ROOT, data_folder, kilobytes, report, run_parts, work_folder
from benchmarks.speakers import Speaker, first_fix, forms_of, russian_tables, talking
from lexguess import Project
from lexguess.grammar.entries import Entry
from lexguess.harvesting.sampling import SampledIndex
from lexguess.operations.corpora import load_corpus, seen_by
from lexguess.operations.harvesting import harvest
from lexguess.project import workspace_of
from lexguess.ranking.evidence import stratified_sample

SAMPLE, UNFITTED = 20_000, 3
"""The size of a sample, and a seed that takes other words than the score was fitted on."""
PLOT = ROOT / "docs" / "images" / "growing.svg"
CHANGING = 5
"""A Finnish form has all but so many last letters of its lemma."""
FINNISH_START = """talo kirja päivä kieli hevonen ihminen kaupunki käsi maa vesi työ kysymys uusi
vanha suuri sanoa antaa nähdä puhua haluta""".split()  # noqa: SIM905


class Point(NamedTuple):
    words: int
    typed: int
    accepted: int
    right: int
    precision: float
    mean_score: float
    is_estimate: bool


class Russian:
    def __init__(self):
        self.speaker, self.corpus = (
            Speaker(russian_tables()),
            data_folder() / "speakers/ru.freqs.gz",
        )

    def start(self, folder):
        return Project.learn(folder / "project", data_folder() / "speakers/ru.start.tsv")

    def is_right(self, lemma, forms):
        return self.speaker.is_right(lemma, forms)


class Finnish:
    """The speaker knows the core table that the written grammar gives each headword of Kotus."""

    corpus = "wordfreq:fi"

    def __init__(self):
        from benchmarks.harvest import make_judge

        self._judge = make_judge(Project(ROOT))
        self._table = cache(self._judge.inflector.table)
        self._by_start = defaultdict(set)
        for row in Project(ROOT).convert(data_folder() / KOTUS["2024"]):
            self._by_start[row.headword[:-CHANGING]].update(row.entries)
        for lemma, entries in self._judge.listed.items():
            self._by_start[lemma[:-CHANGING]].update(entries)
        self.speaker = self

    def _tables(self, lemma):
        return [self._table(Entry.parse(entry)) for entry in sorted(self._judge.listed[lemma])]

    def table_of(self, word, shown):
        entries = sorted(x for n in range(len(word)) for x in self._by_start.get(word[:n], ()))
        tables = (self._table(Entry.parse(entry)) for entry in entries)
        tables = [own for own in tables if word in {form for _, form in own}]
        return max(tables, key=lambda own: len({*own} & {*shown}) / len(own), default=None)

    def start(self, folder):
        with (folder / "start.tsv").open("w", encoding="utf-8") as file:
            for lemma in FINNISH_START:
                for tags, form in self._tables(lemma)[0]:
                    print(lemma, form, tags[1:].replace("+", ";"), sep="\t", file=file)
                print(file=file)
        return Project.learn(folder / "project", folder / "start.tsv")

    def is_right(self, lemma, forms):
        """The rule of benchmarks/harvest_judge.py. None is a nominal that nobody can judge."""
        spelt, spell = {form for _, form in forms}, self._judge.voikko.spell
        if lemma in self._judge.listed:
            return any(spelt == {form for _, form in own} for own in self._tables(lemma))
        if not forms[0].tags.startswith("+V+"):
            return None
        return spell(lemma) and sum(map(spell, spelt)) >= 0.8 * len(spelt)


def judged(language, folder, words, typed, types):
    """Harvest the corpus or, as an estimate, about so many `types` of it. 0 stands for all."""
    workspace = workspace_of(Project(folder))
    corpus, inflector, scale = (
        load_corpus(workspace, language.corpus),
        workspace.grammar.inflector,
        1,
    )
    if types:
        models = stratified_sample(corpus.lexicon)[:100]
        known = {form for entry in models for _, form in inflector.table(entry)}
        sample = SampledIndex(corpus.index, types / corpus.index.types, UNFITTED, known)
        corpus, scale = seen_by(workspace, sample), sample.scale
    found = harvest(workspace, corpus)
    verdicts = [
        (language.is_right(x.lemma, inflector.table(Entry.parse(x.entry))), x) for x in found
    ]
    own = [(is_right, x.score) for is_right, x in verdicts if is_right is not None] or [(0, 0)]
    right, scores = zip(*own, strict=True)
    counts = round(scale * len(found)), round(scale * sum(right))
    return Point(words, typed, *counts, statistics.mean(right), statistics.mean(scores), scale > 1)


def sit(language, project, options, most_words, most_typed, stops):
    """Hold the sitting, and copy the project after each number of words in `stops`."""
    words = typed = peak = 0
    waits, copies, start = [], [], time.perf_counter()
    log = (project.folder.parent / "transcript.txt").open("w", encoding="utf-8", buffering=1)
    with log, talking("-C", project.folder, "grow", language.corpus, *options) as send:
        turn, first = send()
        while turn and words < most_words and typed < most_typed:
            table = language.speaker.table_of(turn["word"], forms_of(turn))
            print(words + 1, turn["word"], turn["entry"], turn["reason"], sep="\t", file=log)
            while "result" not in turn:
                line = first_fix(forms_of(turn), table) or "y" if table else ":uninflected"
                typed += line.startswith(":fix")
                last, (turn, wait) = turn, send(line if typed <= most_typed else ":skip")
                print("", line, f"{wait:.2f} s", sep="\t", file=log)
                if turn == last:
                    turn, wait = send(":skip")
                waits += [wait] * ("result" not in turn)
            turn, further = send()
            waits.append(wait + further)
            print("", "next", f"{further:.2f} s", sep="\t", file=log)
            words += 1
            if words % 20 == 0:
                print(f"{words} words, {typed} typed forms", file=sys.stderr)
            peak = max(peak, kilobytes(send.process.pid)) if words % 5 == 0 else peak
            if words in stops:
                copy = project.folder.with_name(f"after-{words}")
                shutil.copytree(project.folder, copy, ignore=shutil.ignore_patterns("build"))
                copies.append((copy, words, typed))
    minutes = (time.perf_counter() - start) / 60
    slow = f"{statistics.mean(wait >= 3 for wait in waits):.1%}"
    header = [
        "First word",
        "Later waits",
        "Median",
        "95%",
        "Longest",
        "3 s or more",
        "All",
        "Memory",
    ]
    row = (
        f"{first:.0f} s",
        len(waits),
        *percentiles(waits),
        slow,
        f"{minutes:.1f} min",
        f"{peak / 1024:,.0f} MB",
    )
    report("The speaker's waits", header, [row])
    return [
        *(copy for copy in copies if copy[1] < words),
        (project.folder, words, min(typed, most_typed)),
    ]


def curve(name, language, options, words, typed, stops, types):
    """The harvests on the way are always estimated. The first and the last take `types`."""
    project = language.start(work_folder(f"growing-{name}"))
    start = project.folder.with_name("after-0")
    shutil.copytree(project.folder, start)
    *middle, last = sit(language, project, options, words, typed, stops)
    copies = [
        (*last, types),
        *[(start, 0, 0, types)] * (0 in stops),
        *((*x, SAMPLE) for x in middle),
    ]
    points = []

    def row(copy):
        points.append(point := judged(language, *copy))
        (project.folder.parent / "curve.json").write_text(json.dumps(points), "utf-8")
        counts = (f"{'about ' * point.is_estimate}{n:,}" for n in point[2:4])
        return *point[:2], *counts, *(f"{share:.1%}" for share in point[4:6])

    header = ["Words", "Typed forms", "Accepted", "Right", "Precision", "Mean score"]
    report(f"The harvest after the sitting: {name}", header, map(row, copies))


def chosen(words=1000, typed=600, stops=(0, 30, 100, 250), types=0):
    curve("chosen", Russian(), [], words, typed, stops, types)


def random(words=1000, typed=600, stops=(30, 100, 250), types=0):
    curve("random", Russian(), ["--audit", 1], words, typed, stops, types)


def finnish(words=1000, typed=600, stops=(0,), types=0):
    curve("finnish", Finnish(), [], words, typed, stops, types)


def plot():
    """Draw the last runs of `chosen` and `random`."""
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "lexguess", "font.size": 9})
    figure, (right, precision) = plt.subplots(1, 2, figsize=(8, 3), layout="constrained")
    curves = defaultdict(list)
    for name in "chosen", "random":
        path = work_folder(f"growing-{name}", keep=True) / "curve.json"
        curves[name] = [Point(*row) for row in json.loads(path.read_text("utf-8"))]
    for name, points in curves.items():
        points = sorted({point.words: point for point in [min(curves["chosen"]), *points]}.values())
        words = [point.words for point in points]
        right.plot(words, [point.right for point in points], "o-", label=f"{name} words")
        precision.plot(words, [100 * point.precision for point in points], "o-")
    for panel, title in (right, "right entries in the harvest"), (precision, "its precision, %"):
        panel.set(xlabel="words answered", ylabel=title)
        panel.grid(alpha=0.3)
    right.set_ylim(0)
    right.legend(loc="lower right")
    figure.savefig(PLOT, metadata={"Date": None})


if __name__ == "__main__":
    run_parts(__doc__, chosen, random, finnish, plot)
