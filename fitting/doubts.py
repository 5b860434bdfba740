"""Fit [learned_reranking] and then [harvest_doubts]: the harvest of a learned grammar.

Each grammar is learned from a few tables, may be taught more, and harvests a tenth or less of a
frequency list. The labels come from the language's other tables. Only the Russian ones hold nearly
every word. Elsewhere an entry with none of their forms has no label, and two more coefficients take
up the bias of that. They are not saved.

A harvest's first pass uses the score, so fit twice after a large change.
"""

import random
from collections import defaultdict
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from benchmarks.common import data_folder, report, run_parts, work_folder
from benchmarks.speakers import Speaker, read_tables
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess import Project
from lexguess.grammar.entries import Form
from lexguess.harvesting import reranking
from lexguess.harvesting.doubts import Features, logistic, score
from lexguess.harvesting.sampling import SampledIndex
from lexguess.harvesting.search import cover_corpus, learn_priors
from lexguess.harvesting.shapes import Shape
from lexguess.operations.corpora import load_corpus, seen_by
from lexguess.operations.harvesting import LEARNED_MIN_SCORE, looked_up
from lexguess.parameters import fitted
from lexguess.project import workspace_of
from lexguess.workers import unmetered

TYPES, PULL, RERANKING_PULL, FEW = 20_000, 0.005, 0.01, 1000
"""A grammar with fewer labels than `FEW` counts for less than the others."""
CENTRE = {
    "word_odds": 0.5,
    "log_probability": 1.0,
    "log_rivals": -0.3,
    "short_stem": -0.2,
    "shared": -0.5,
    "is_defective": -1.0,
    "inflected_lemma": -3.0,
    "surprise": -0.7,
    "lemma_surprise": -0.5,
    "stand_in": -1.0,
    "replaced": -0.5,
    "strays": -1.0,
    "group_odds": 0.5,
    "group_doubt": -0.5,
    "group_surprise": -0.5,
    "group_strays": -1.0,
}
"""An L2 penalty pulls the coefficients towards these, or towards 0. These keep their signs."""


class Setup(NamedTuple):
    files: tuple[str, ...]
    corpus: str
    learned: int
    taught: int = 0
    """So many more tables are taught, each of a shape that no earlier one has."""
    again: bool = False
    """It is then learned again."""
    weight: float = 1.0


RUSSIAN = ("speakers/ru",), "speakers/ru.freqs.gz"
GERMAN = ("wiktionary/de-nouns.train",), "wordfreq:de"
FINNISH = ("wiktionary/fi-nominals.train",), "wordfreq:fi"
SETUPS = {
    "ru-20": Setup(*RUSSIAN, 20, weight=2),
    "ru-20+120": Setup(*RUSSIAN, 20, 120, weight=2),
    "ru-60+80": Setup(*RUSSIAN, 60, 80, again=True, weight=2),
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
    if setup.again:
        project.learn_again()
    return project


class Harvest:
    """One grammar's n-best lists, with the tables that judge them."""

    def __init__(self, name, setup, stack):
        tables = {}
        for file in setup.files:
            tables |= read_tables(data_folder() / f"{file}.tsv.gz")
        workspace, self.weight = workspace_of(start(name, setup, tables)), setup.weight
        self.is_whole = setup.corpus == RUSSIAN[1]
        source = data_folder() / setup.corpus if self.is_whole else setup.corpus
        whole, grammar = load_corpus(workspace, source).index, workspace.grammar
        known = {f.lower() for x in grammar.lexemes for _, f in grammar.inflector.table(x.entry)}
        self.corpus = seen_by(workspace, SampledIndex(whole, TYPES / whole.types, 0, known))
        self.decoder = stack.enter_context(looked_up(workspace, self.corpus, unmetered))
        self.reranker = cover_corpus(self.corpus, self.decoder, unmetered)
        learn_priors(self.reranker, self.corpus, self.decoder, unmetered)
        small = defaultdict(list)
        for lemma, own in tables.items():
            if self.corpus.index.has(lemma.lower()):
                small[lemma.lower()] += ([Form(t, f.lower()) for t, f in table] for table in own)
        self._speaker = Speaker(small)

    def _is_right(self, lemma, shape):
        stem, slots = shape.stem(lemma.lower()), zip(shape.cells, shape.slots, strict=True)
        forms = [Form(t, stem + x) for cells, slot in slots for t in cells for x in slot]
        return self._speaker.is_right(lemma.lower(), forms)

    def choices(self):
        """Yield the features of each list that has both right and wrong entries, and the labels."""
        for span in self.reranker.spans.tolist():
            found = self.reranker.hypotheses(*span)
            right = [self._is_right(x.decoded.lemma, self.decoder.shape(x.decoded)) for x in found]
            if any(right) and not all(right):
                yield np.array([x.features for x in found]), np.array(right)

    def labelled(self):
        """Return the features of the winners that have a label, and the labels."""
        found = score(self.reranker.winners(unmetered), self.corpus, self.decoder)
        knows = self._speaker.knows
        kept = [self.is_whole or 2 * sum(map(knows, x.forms)) > len(x.forms) for x in found.winners]
        labels = np.array([self._is_right(x.lemma, x.table.shape) for x in found.winners])
        own = [Features._fields.index(feature) for feature in ("intercept", "word_odds")]
        bias = found.features[:, own] * (not self.is_whole)
        return np.hstack([found.features, bias])[kept], labels[kept]


def fit_reranking(harvests):
    """Where several entries of a list are right, they share its count as they do now."""
    centre, cases, weights = reranking.Features(**fitted("harvest_reranking")), [], []
    for harvest in harvests:
        in_use, own = harvest.reranker.coefficients, list(harvest.choices())
        cases += [(rows, softmax(np.where(right, rows @ in_use, -np.inf))) for rows, right in own]
        weights += [harvest.weight / max(len(own), FEW)] * len(own)
    return reranking.Features(*fit_logit(cases, centre, RERANKING_PULL, centre, weights).tolist())


def fit_doubts(harvests, found):
    cases, weights = [], []
    for harvest, (features, labels) in zip(harvests, found, strict=True):
        for row, label in zip(features, labels, strict=True):
            cases.append(([row, np.zeros(len(row))], [label, not label]))
        weights += [harvest.weight / max(len(labels), FEW)] * len(labels)
    centre = [*(CENTRE.get(name, 0.0) for name in Features._fields), 0.0, 0.0]
    bounds = [(0 if x > 0 else None, 0 if x < 0 else None) for x in centre]
    return fit_logit(cases, centre, PULL, centre, weights, bounds)


def doubts(write=False):
    with ExitStack() as stack:
        harvests = [Harvest(name, setup, stack) for name, setup in SETUPS.items()]
        chooser = fit_reranking(harvests)
        for harvest in harvests:
            harvest.reranker.coefficients = chooser
        found = [harvest.labelled() for harvest in harvests]
    coefficients = fit_doubts(harvests, found)

    def row(name, own):
        scores, labels = logistic(own[0] @ coefficients), own[1]
        taken = scores >= LEARNED_MIN_SCORE
        shares = (f"{x[taken].mean():.1%}" if taken.any() else "-" for x in (labels, scores))
        return name, len(labels), labels.sum(), taken.sum(), labels[taken].sum(), *shares

    header = ["Grammar", "Labelled", "Right", "Accepted", "Right", "Precision", "Mean score"]
    report("The fit", header, map(row, SETUPS, found))
    save("learned_reranking", chooser._asdict(), write)
    save("harvest_doubts", dict(zip(Features._fields, coefficients, strict=False)), write)


if __name__ == "__main__":
    run_parts(__doc__, doubts)
