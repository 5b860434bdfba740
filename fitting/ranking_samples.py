"""The data that the ranking is fitted on: projects, and the candidates of words that they lack.

Every word comes from training data. The tenth of Kotus, the dev tables and the seeds that the
benchmarks report on are not read.
"""

from collections import defaultdict
from functools import partial
from random import Random
from typing import NamedTuple

from benchmarks import real_grammars
from benchmarks.common import data_folder
from benchmarks.held_out import held_out_project
from benchmarks.learning import write_tables
from lexguess import Project
from lexguess.faults import LexguessError
from lexguess.guessing.scoring import Word, hint, listed_words, table_word
from lexguess.operations.learning import learn_project
from lexguess.project import workspace_of
from lexguess.ranking.estimates import CoreTables, core_tables
from lexguess.ranking.weights import Counts, read_weights
from lexguess.reading.inflection_tables import read_inflection_tables

KEPT = 12
"""A word keeps its right candidates and so many of the best. The rest are too unlikely to count."""


class Candidate(NamedTuple):
    lemma: str
    entry_class: str
    change: str
    has_known_root: bool
    readings: list[tuple[str | None, float]]
    """The tags, or None for a lemma, and the grammar's own weight of each way to give the word."""
    table: int
    """0 for a right candidate. Those with the same lemma and forms have the same number."""


class Sample(NamedTuple):
    counts: Counts
    cores: CoreTables
    from_lemma: list[list[Candidate]]
    from_form: list[list[Candidate]]


def finnish(folder, size):
    """Count eight tenths of Kotus, and try words of the ninth."""
    project, words = held_out_project(folder, tenths=(0, 1))
    lexemes = (lexeme for lexemes in words.values() for lexeme in lexemes)
    return project, _some(listed_words(workspace_of(project).guesser, lexemes), 4 * size)


def learned(path, count, folder, size):
    """Learn `count` random tables of a file, and try others."""
    tables = read_inflection_tables(data_folder() / f"{path}.tsv.gz")
    Random(count).shuffle(tables)
    source = write_tables(folder / "tables.tsv", tables[:count])
    learn_project(source, folder / "project", complete=False, force=False, encoding=None)
    project, seen = Project(folder / "project"), {table.lemma for table in tables[:count]}
    workspace = workspace_of(project)
    others = [table for table in tables if table.lemma not in seen][: min(size, 5 * count)]
    return project, [table_word(workspace.guesser, t, workspace.grammar.tags) for t in others]


def adopted(name, seed, folder, size):
    """Adopt a grammar without a random tenth of its nouns and verbs, and try those."""
    grammar = real_grammars.GRAMMARS[name]
    removed = real_grammars.removed_lines(grammar, seed)
    files = real_grammars.lay_out(grammar, folder / "grammar", removed)
    project = Project.adopt(folder / "project", files, real_grammars.compiled_rules(grammar))
    lexemes = (workspace_of(project).grammar.sources.outline.lexeme(line.morph) for line in removed)
    return project, _some([Word(lexeme.lemma, (lexeme.entry,)) for lexeme in lexemes], size)


WIKTIONARY = {
    "de-nouns": 1700,
    "de-verbs": 1100,
    "es-verbs": 2500,
    "fi-nominals": 3000,
    "fi-verbs": 3000,
}
CONLL = "bulgarian", "czech", "dutch", "hungarian", "polish", "russian", "swedish"
SOURCES = {
    "kotus": finnish,
    **{
        f"{name}-{count}": partial(learned, f"wiktionary/{name}.train", count)
        for name, most in WIKTIONARY.items()
        for count in (30, 200, most)
    },
    **{f"{name}-25": partial(learned, f"conll2017/{name}.train-medium", 25) for name in CONLL},
    **{name: partial(adopted, name, 100) for name in real_grammars.SMALL},
}


def _some(words, size):
    return Random(0).sample(words, min(size, len(words)))


def draw_sample(project, words):
    """Guess each word from its lemma and part of speech, and from a random form."""
    guesser = workspace_of(project).guesser
    tables, from_lemma, from_form = guesser.model.tables, [], []
    for word in words:
        if word.entries and (table := guesser.inflector.table(word.entries[0])):
            form = Random(word.lemma).choice(table).form
            from_lemma.append(candidates(guesser, word, word.lemma, is_lemma=True))
            from_form.append(candidates(guesser, word, form, is_lemma=False))
    counts = read_weights((project.folder / "csv").glob("*weights.csv"), tables.cells, None, [])
    cores = core_tables(guesser.inflector)
    return Sample(counts, cores, list(filter(None, from_lemma)), list(filter(None, from_form)))


def candidates(guesser, word, form, is_lemma):
    """Return the candidates that the model alone ranks, or none if no right one is among them.

    Known words, compounds and other capitals are left out: their weights are not fitted.
    """
    tags = hint(guesser, word.entries[0]) if is_lemma else frozenset()
    try:
        rivals = sorted(guesser.rivals([form], (), is_lemma, tags), key=lambda rival: rival[:2])
    except LexguessError:
        return []
    readings = defaultdict(list)
    spelt = guesser.tagged.readings(form) + is_lemma * guesser.tagged.lemma_readings(form)
    for entry, cell, weight in spelt:
        readings[entry].append((cell, weight))
    table = guesser.inflector.table
    numbers = {(word.lemma, frozenset(table(entry))): 0 for entry in word.entries}
    found = []
    for _, entry, lemma, tail, last_part in rivals:
        is_wanted = len(found) < KEPT or (lemma == word.lemma and all(c.table for c in found))
        if is_wanted and entry in readings and not last_part:
            number = numbers.setdefault((lemma, frozenset(table(entry))), len(numbers))
            ways = [(None, min(w for _, w in readings[entry]))] if is_lemma else readings[entry]
            has_root = "~" in tail.change and guesser.lexicon.has_root(entry.stem)
            if len(found) < KEPT or not number:
                found.append(Candidate(lemma, entry[1], tail.change, has_root, ways, number))
    return [] if all(candidate.table for candidate in found) else found
