"""A tenth of the Kotus list that nothing is trained or tuned on, and a project that lacks it."""

import zlib
from collections import defaultdict

from benchmarks.common import KOTUS, data_folder, finnish_copy, work_folder
from lexguess.project import workspace_of
from lexguess.ranking.weights import weights_text
from lexguess.reading.headwords import read_headwords

UNGUESSED_CODES = ("", "50", "51", "99")
"""Compounds and uninflected words."""


def tenth_of(word):
    return zlib.crc32(word.lower().encode()) % 10


def is_held_out(word):
    return tenth_of(word) == 0


def kotus_words(project, edition="2024"):
    """Return each verb and each nominal of classes 1-49 with its lexemes, in the list's order."""
    converter = workspace_of(project).grammar.converter
    words = defaultdict(dict)
    for headword in read_headwords(data_folder() / KOTUS[edition]):
        if headword.code not in UNGUESSED_CODES:
            for lexeme in converter.convert(headword).lexemes:
                words[headword.word].setdefault(lexeme.entry, lexeme)
    return {word: list(lexemes.values()) for word, lexemes in words.items()}


def without_held_out_entries(folder, styles=(), tenths=(0,)):
    """Return a Finnish project whose headwords lack the tenth. Its weights still have it."""
    project = finnish_copy(folder, styles)
    for path in (project.folder / "csv").glob("*headwords.csv"):
        header, *rows = path.read_text(encoding="utf-8").splitlines(keepends=True)
        kept = (row for row in rows if tenth_of(row.partition(",")[0]) not in tenths)
        path.write_text(header + "".join(kept), encoding="utf-8")
    for path in (project.folder / "csv").glob("*forms.csv"):
        path.unlink()  # Some of the expected forms are of words that are now gone.
    return project


def held_out_project(folder=None, styles=(), tenths=(0,)):
    """Return a Finnish project whose weights and headwords lack the tenth, and that tenth.

    The tenth maps each headword to its lexemes. A candidate that inflects like any one is right.
    Of several `tenths` the project lacks all, and the last is returned.
    """
    project = without_held_out_entries(folder or work_folder("held-out"), styles, tenths)
    words = kotus_words(project)
    training = (x for word in words if tenth_of(word) not in tenths for x in words[word])
    weights = project.folder / "csv" / "weights.csv"
    # The counts of tags come from a corpus, and say nothing about any one word.
    tags = [
        row for row in weights.read_text("utf-8-sig").splitlines(True) if row.startswith("tags,")
    ]
    text = weights_text((lexeme.entry, lexeme.lemma) for lexeme in training)
    weights.write_text(text + "".join(tags), encoding="utf-8")
    return project, {word: words[word] for word in words if tenth_of(word) == tenths[-1]}
