"""Fit [harvest_doubts]: whether an entry that a learned grammar has harvested is right.

Each grammar is learned from a few tables, may be taught more, and harvests a tenth or less of a
frequency list. The labels come from the language's other tables. Only the Russian ones hold nearly
every word. Elsewhere an entry with none of their forms has no label, and two more coefficients take
up the bias of that. They are not saved.

A harvest's first pass uses the score, so fit twice after a large change.
"""

import pickle
import random
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from benchmarks.common import data_folder, report, run_parts, work_folder
from benchmarks.speakers import Speaker, read_tables
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess import Project
from lexguess.grammar.entries import Form
from lexguess.harvesting.doubts import Features, logistic
from lexguess.harvesting.sampling import SampledIndex
from lexguess.harvesting.search import find_entries
from lexguess.harvesting.shapes import Shape
from lexguess.operations.corpora import load_corpus, seen_by
from lexguess.operations.harvesting import MIN_SCORE, looked_up
from lexguess.project import workspace_of
from lexguess.workers import unmetered

TYPES, PULL = 20_000, 0.01
CENTRE = {
    "word_odds": 0.5,
    "log_probability": 1.0,
    "log_rivals": -0.3,
    "short_stem": -0.2,
    "shared": -1.0,
    "is_defective": -1.0,
    "inflected_lemma": -3.0,
    "surprise": -0.7,
    "shortfall": -0.5,
    "stand_in": -1.0,
    "replaced": -0.5,
    "group_flaw": -0.5,
    "strays": -1.0,
    "group_doubt": -0.5,
    "log_novelty": -0.01,
}
"""An L2 penalty pulls the coefficients towards these, or towards 0. These keep their signs."""


class Setup(NamedTuple):
    files: tuple[str, ...]
    corpus: str
    learned: int
    taught: int = 0
    """So many more tables are taught, each of a shape that no earlier one has."""
    weight: float = 1.0


RUSSIAN = ("speakers/ru",), "speakers/ru.freqs.gz"
GERMAN = ("wiktionary/de-nouns.train",), "wordfreq:de"
FINNISH = ("wiktionary/fi-nominals.train",), "wordfreq:fi"
SETUPS = {
    "ru-20": Setup(*RUSSIAN, 20, weight=2),
    "ru-20+120": Setup(*RUSSIAN, 20, 120, weight=2),
    "sv-20": Setup(("saldo/sv-nouns",), "wordfreq:sv", 20),
    "de-20": Setup(*GERMAN, 20),
    "es-20": Setup(("wiktionary/es-verbs.train",), "wordfreq:es", 20),
    "fi-30": Setup(*FINNISH, 30),
}


def write(path, words):
    with path.open("w", encoding="utf-8") as file:
        for lemma, table in words:
            for tags, form in table:
                print(lemma, form, tags[1:].replace("+", ";"), sep="\t", file=file)
            print(file=file)
    return path


def start(name, setup, tables):
    """Return the project, which is kept for the next fit."""
    folder = work_folder(f"fitting-{name}", keep=True)
    if (folder / "project").exists():
        return Project(folder / "project")
    words = [(lemma, own[0]) for lemma, own in tables.items() if lemma.isalpha()]
    sizes = defaultdict(int)
    for _, table in words:
        sizes[table[0].tags] = max(sizes[table[0].tags], len({tags for tags, _ in table}))
    words = [word for word in words if len({*dict(word[1])}) == sizes[word[1][0].tags]]
    random.Random(name).shuffle(words)
    first, by_shape = words[: setup.learned], {}
    for word in words[:10_000]:
        by_shape.setdefault(Shape.of(*word), word)
    project = Project.learn(folder / "project", write(folder / "first.tsv", first))
    if more := [word for word in by_shape.values() if word not in first][: setup.taught]:
        project.teach(write(folder / "more.tsv", more))
    return project


def labelled(name, setup, tables):
    """Return the features of the entries that have a label, the labels, and the entries."""
    workspace = workspace_of(start(name, setup, tables))
    is_whole = setup.corpus == RUSSIAN[1]
    whole = load_corpus(workspace, data_folder() / setup.corpus if is_whole else setup.corpus).index
    inflector = workspace.grammar.inflector
    known = {
        form.lower() for x in workspace.grammar.lexemes for _, form in inflector.table(x.entry)
    }
    corpus = seen_by(workspace, SampledIndex(whole, TYPES / whole.types, 0, known))
    with looked_up(workspace, corpus, unmetered) as decoder:
        found = find_entries(corpus, decoder, unmetered)
    small = defaultdict(list)
    for lemma, own in tables.items():
        if corpus.index.has(lemma.lower()):
            small[lemma.lower()] += ([Form(tags, f.lower()) for tags, f in table] for table in own)
    speaker, rows = Speaker(small), []
    for winner, features in zip(found.winners, found.features, strict=True):
        if is_whole or 2 * sum(map(speaker.knows, winner.forms)) > len(winner.forms):
            shape, stem = winner.table.shape, winner.table.shape.stem(winner.lemma.lower())
            slots = zip(shape.cells, shape.slots, strict=True)
            forms = [Form(t, stem + x) for cells, slot in slots for t in cells for x in slot]
            rows.append((features, speaker.is_right(winner.lemma.lower(), forms), winner))
    features, labels, winners = zip(*rows, strict=True)
    return np.array(features), np.array(labels), winners


def gathered(names):
    """Label the named setups anew, and return them all."""
    files, found = None, {}
    for name, setup in SETUPS.items():
        path = work_folder(f"fitting-{name}", keep=True) / "labelled.pickle"
        if name in names:
            if files != setup.files:
                files, tables = setup.files, {}
                for file in files:
                    tables |= read_tables(data_folder() / f"{file}.tsv.gz")
            path.write_bytes(pickle.dumps(labelled(name, setup, tables)))
        if path.exists():
            found[name] = pickle.loads(path.read_bytes())
    return found


def design(name, features):
    is_partial = SETUPS[name].corpus != RUSSIAN[1]
    own = [Features._fields.index(feature) for feature in ("intercept", "word_odds")]
    return np.hstack([features, features[:, own] * is_partial])


def fit(found):
    cases, weights = [], []
    for name, (features, labels, _) in found.items():
        for row, label in zip(design(name, features), labels, strict=True):
            cases.append(([row, np.zeros(len(row))], [label, not label]))
        weights += [SETUPS[name].weight / max(len(labels), 1000)] * len(labels)
    centre = [*(CENTRE.get(name, 0.0) for name in Features._fields), 0.0, 0.0]
    bounds = [(0 if x > 0 else None, 0 if x < 0 else None) for x in centre]
    return fit_logit(cases, centre, PULL, centre, weights, bounds)


def doubts(setups=tuple(SETUPS), write=False):
    """The setups that are not named are taken from the last run."""
    found = gathered(setups)
    coefficients = fit(found)

    def row(name):
        features, labels, _ = found[name]
        scores = logistic(design(name, features) @ coefficients)
        taken = scores >= MIN_SCORE
        shares = (f"{x[taken].mean():.1%}" if taken.any() else "-" for x in (labels, scores))
        return name, len(labels), labels.sum(), taken.sum(), labels[taken].sum(), *shares

    header = ["Grammar", "Labelled", "Right", "Accepted", "Right", "Precision", "Mean score"]
    report("The fit", header, map(row, found))
    save("harvest_doubts", dict(zip(Features._fields, coefficients, strict=False)), write)


if __name__ == "__main__":
    run_parts(__doc__, doubts)
