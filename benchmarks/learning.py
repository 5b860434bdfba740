"""Projects learned from inflection tables: what they give back, what they guess, and their cost.

The projects are kept under build/benchmarks/, and rebuilt only where `learn` writes other files.
"""

import json
import shutil
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path

from benchmarks import speakers
from benchmarks.common import LEXGUESS, data_folder, measure, report, run_parts, work_folder
from lexguess import Project
from lexguess.fst.binding import hfst
from lexguess.fst.files import read_editable
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.symbols import FLAG
from lexguess.learning.accuracy import table_accuracy
from lexguess.operations.corpora import load_corpus
from lexguess.operations.learning import learn_project
from lexguess.paradigms.extraction import extract_paradigms
from lexguess.project import workspace_of
from lexguess.reading.inflection_tables import read_inflection_tables, tags

WIKTIONARY = "de-nouns", "de-verbs", "es-verbs", "fi-nominals", "fi-verbs"
UNIMORPH = "est", "mlt", "nav", "sme"


def training_file(name):
    if name in UNIMORPH:
        return data_folder() / "unimorph" / f"{name}.tsv.gz"
    return data_folder() / "wiktionary" / f"{name}.train.tsv.gz"


def write_tables(path, tables):
    blocks = ("".join(f"{t.lemma}\t{form}\t{cell}\n" for cell, form in t.cells) for t in tables)
    path.write_text("\n".join(blocks), encoding="utf-8")
    return path


@cache
def learned(name, source):
    """Return the project of some tables, and the summary. The last run's build/ stays in place."""
    folder = work_folder("learning", keep=True) / name
    with tempfile.TemporaryDirectory() as draft:
        summary = learn_project(source, Path(draft), complete=False, force=False, encoding=None)
        for path in folder.glob("[ctl]*/*"):
            if not Path(draft, path.relative_to(folder)).exists():
                path.unlink()
        shutil.copytree(draft, folder, copy_function=copy_if_changed, dirs_exist_ok=True)
    return Project(folder), summary


def copy_if_changed(source, target):
    if not Path(target).exists() or Path(target).read_bytes() != Path(source).read_bytes():
        shutil.copyfile(source, target)


def by_cell(forms):
    cells = defaultdict(set)
    for cell, form in forms:
        cells[cell].add(form)
    return dict(cells)


def generator_forms(path):
    """Return the forms of each analysis that a compiled generator has, by walking all its arcs.

    A lookup tries every prefix before it reads the lemma, which for Navajo takes a tenth of a
    second. Here the prefixes are walked once, and joined to the rest by their flags.
    """
    transducer = read_editable(path)
    graph = hfst.HfstBasicTransducer(transducer)

    @cache
    def arcs(state):
        found = []
        for arc in graph.transitions(state):
            pair = arc.get_input_symbol(), arc.get_output_symbol()
            flags = pair[:1] if FLAG.fullmatch(pair[0]) else ()
            upper, lower = ("" if flags or side == hfst.EPSILON else side for side in pair)
            found.append((upper, lower, flags, arc.get_target_state()))
        return found

    def rests(state, upper, lower, flags):
        if graph.is_final_state(state):
            yield upper, lower, flags
        for up, low, more, target in arcs(state):
            yield from rests(target, upper + up, lower + low, flags + more)

    prefixes, agenda = defaultdict(list), [(0, "", NO_FLAGS)]
    while agenda:
        state, text, held = agenda.pop()
        for arc in arcs(state):
            if arc[0]:
                prefixes[arc].append((text, held))
            elif (after := apply_flags(held, arc[2])) is not None:
                agenda.append((arc[3], text + arc[1], after))
    forms = defaultdict(set)
    for (up, low, _, state), before in prefixes.items():
        passing = {(): before}
        for upper, lower, flags in rests(state, up, low, ()):
            for size in range(1, len(flags) + 1):
                if (some := flags[:size]) not in passing:
                    tried = passing[some[:-1]]
                    passing[some] = [p for p in tried if apply_flags(p[1], some) is not None]
            forms[upper].update(text + lower for text, _ in passing[flags])
    return {analysis: found for analysis, found in forms.items() if found}


def regenerated(name):
    """Compare all that the generator has with the tables."""
    project, summary = learned(name, training_file(name))
    workspace_of(project).ensure("analyzer.fst")
    got = generator_forms(project.folder / "build" / "generator.fst")
    tables = read_inflection_tables(training_file(name))
    wanted = by_cell((t.lemma + tags(cell), form) for t in tables for cell, form in t.cells if form)
    wrong = {a.partition("+")[0] for a in got.keys() | wanted if got.get(a) != wanted.get(a)}
    lemmas = {table.lemma for table in tables}
    listed = f"{len(summary.listed)} ({len(summary.listed) / summary.tables:.2%})"
    counts = (
        summary.tables,
        len(lemmas),
        len(lemmas) - len(wrong),
        summary.codes,
        summary.entry_classes,
    )
    return name, *(f"{count:,}" for count in counts), summary.morphophonemes, listed


def regeneration(sets=(*WIKTIONARY, *UNIMORPH)):
    header = "Set", "Tables", "Lemmas", "Exact", "Codes", "Classes", "Morphophonemes", "Listed"
    report("The training tables, given back", header, map(regenerated, sets))


def on_dev(name):
    workspace = workspace_of(learned(name, training_file(name))[0])
    tables = read_inflection_tables(data_folder() / "wiktionary" / f"{name}.dev.tsv.gz")
    corpora = None, load_corpus(workspace, f"wordfreq:{name[:2]}")
    found = (table_accuracy(workspace.guesser, tables, corpus) for corpus in corpora)
    return name, *(f"{100 * one.tables:.1f} / {100 * one.forms:.2f}" for one in found)


def accuracy(sets=WIKTIONARY):
    header = "Set", "From the lemma", "With wordfreq"
    rows = (on_dev(name) for name in sets if name in WIKTIONARY)
    report("Per cent of tables / of forms right on dev", header, rows)


def swedish():
    """Learn the first table of each of the 11 commonest paradigms, and harvest all the lemmas."""
    folder = work_folder("learning", keep=True)
    tables = read_inflection_tables(data_folder() / "saldo" / "sv-nouns.tsv.gz")
    paradigms = sorted(extract_paradigms(tables), key=lambda paradigm: -len(paradigm.members))
    models = [paradigm.members[0].table for paradigm in paradigms[:11]]
    project, _ = learned("sv-nouns", write_tables(folder / "sv-nouns.tsv", models))
    right = defaultdict(list)
    for table in tables:
        right[table.lemma].append(by_cell((tags(cell), form) for cell, form in table.cells))
    lemmas, found = folder / "sv-lemmas.txt", folder / "sv-harvest.json"
    lemmas.write_text("".join(f"{lemma}\n" for lemma in right), encoding="utf-8")
    harvest = ["harvest", "wordfreq:sv", "--lemmas", lemmas, "--min-score", "0", "--json"]
    measure([*LEXGUESS, *harvest], project.folder, stdout=found)
    is_right = [
        by_cell(project.inflect(one["entry"]).forms) in right[one["lemma"]]
        for one in map(json.loads, found.read_text(encoding="utf-8").splitlines()[:10_000])
    ]
    rows = ((f"{top:,}", f"{100 * sum(is_right[:top]) / top:.1f}") for top in (100, 1000, 10_000))
    report("Swedish nouns from 11 tables", ("Top", "Per cent right"), rows)


def from_russian(size):
    folder, lemmas = work_folder("learning", keep=True), speakers.common_lemmas()
    source = speakers.write_tables(folder / f"ru-{size}.tsv", lemmas[:size])
    workspace = workspace_of(learned(f"ru-{size}", source)[0])
    new = read_inflection_tables(speakers.write_tables(folder / "ru.tsv", lemmas[500:3500:10]))
    found = table_accuracy(workspace.guesser, new)
    words = [table.cells[number % len(table.cells)][1] for number, table in enumerate(new)]
    words = list(filter(None, words))
    readings = len(workspace.grammar.bulk_search()(words).words) / len(words)
    return size, f"{100 * found.tables:.1f} / {100 * found.forms:.1f}", f"{readings:.0f}"


def russian():
    """Learn the commonest Russian lemmas, and guess 300 rarer ones."""
    header = "Tables", "Per cent of tables / of cells", "Readings of a form"
    report("Russian", header, map(from_russian, (50, 100, 200, 500)))


def costs():
    folder = work_folder("learning-cost")
    verbs = training_file("fi-verbs")
    dev = verbs.with_name("fi-verbs.dev.tsv.gz")
    tables = read_inflection_tables(verbs) + read_inflection_tables(dev)
    for chosen in tables[::350][:20], tables[:7000]:
        source = write_tables(folder / f"{len(chosen)}.tsv", chosen)
        project = source.with_suffix("")
        steps = [
            measure([*LEXGUESS, "learn", source, "-o", project]),
            measure([*LEXGUESS, "build"], project),
        ]
        seconds = *(step.seconds for step in steps), sum(step.cpu_seconds for step in steps)
        peak = max(step.megabytes for step in steps)
        yield f"{len(chosen):,}", *(f"{time:.1f}" for time in seconds), f"{peak:,.0f}"


def cost():
    header = "Finnish verb tables", "learn, s", "build, s", "CPU s", "Peak MB"
    report("Learning and building", header, costs())


if __name__ == "__main__":
    run_parts(__doc__, regeneration, accuracy, swedish, russian, cost)
