"""How much of Finnish running text is analyzed, and how many misspellings, beside Voikko.

text: the treebank's tokens. slips: words with one wrong letter. `--harvest` adds a row for the
lexicon with a harvest of wordfreq's list.
"""

import random
import shutil
from functools import cache

import libvoikko

from benchmarks.common import (
    KOTUS,
    LEXGUESS,
    data_folder,
    finnish_copy,
    measure,
    report,
    run_parts,
    work_folder,
)

NO_WORDS = {"PUNCT", "SYM", "X"}
LETTERS = "abdefghijklmnoprstuvyäö"


def tokens(data):
    """Return the treebank's forms and lemmas, without punctuation, symbols and foreign words."""
    lines = (data / "corpora/fi-treebank-dev.tsv").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if line)
    return [(form, lemma) for form, lemma, kind, *_ in rows if kind not in NO_WORDS]


def plain(lemma):
    """Sources differ in the marks between a compound's parts, and in the capitals of names."""
    return lemma.replace("#", "").lower()


def shares(pairs, lemmas_of):
    """Return the share of tokens that have a lemma, and of those that have the right one."""
    found = {form: set(map(plain, lemmas_of(form))) for form in {form for form, _ in pairs}}
    known = sum(bool(found[form]) for form, _ in pairs)
    right = sum(plain(lemma) in found[form] for form, lemma in pairs)
    return known / len(pairs), right / len(pairs)


def analyzed_by(project, **options):
    return lambda form: [analysis.split("+")[0] for analysis in project.analyze(form, **options)]


def misspellings(words, voikko, count):
    """Return words that Voikko rejects, each one letter away from a word that it accepts."""
    chance, found = random.Random(0), {}
    words = [word for word in words if word.isalpha() and word.islower() and voikko.spell(word)]
    while len(found) < count:
        word, letter = chance.choice(words), chance.choice(LETTERS)
        place = chance.randrange(len(word))
        start, rest = word[:place], word[place + 1 :]
        slip = start + chance.choice([rest, letter + rest, letter + word[place:]])
        if slip and not voikko.spell(slip):
            found[slip] = None
    return list(found)


def kotus_copy(name):
    project = finnish_copy(work_folder(name))
    shutil.copy(data_folder() / KOTUS["2024"], project.folder / "csv/kotus-headwords.csv")
    return project


@cache
def with_kotus():
    return kotus_copy("running-text")


@cache
def with_harvest():
    project = kotus_copy("running-text-harvest")
    measure([*LEXGUESS, "harvest", "wordfreq:fi", "-o", "lexc/harvested.lexc"], project.folder)
    return project


def projects(harvest):
    yield "The shipped lexicon", finnish_copy(work_folder("running-text-shipped"))
    yield "With the 2024 Kotus list", with_kotus()
    if harvest:
        yield "With a harvest of `wordfreq:fi` too", with_harvest()


def text(harvest=False):
    pairs, voikko = tokens(data_folder()), libvoikko.Voikko("fi")

    def analyzers():
        yield "Voikko", lambda form: [one.get("BASEFORM", "") for one in voikko.analyze(form)]
        for name, project in projects(harvest):
            yield name, analyzed_by(project)
            yield "… and `--guess`", analyzed_by(project, guess=True)

    rows = ([name, *(f"{s:.1%}" for s in shares(pairs, one))] for name, one in analyzers())
    report(f"{len(pairs):,} tokens", ["Analyzer", "Analyzed", "With the right lemma"], rows)


def slips(harvest=False, sample=3000):
    forms = [form for form, _ in tokens(data_folder())]
    voikko = libvoikko.Voikko("fi")
    lists = [misspellings(words, voikko, sample) for words in (forms, sorted(set(forms)))]
    rows = (
        [name, *(f"{sum(bool(project.analyze(w)) for w in ws) / sample:.1%}" for ws in lists)]
        for name, project in projects(harvest)
    )
    header = ["Analyzer", "Slips of tokens", "Slips of types"]
    report(f"Analyzed, of {sample:,} slips that Voikko rejects", header, rows)


if __name__ == "__main__":
    run_parts(__doc__, text, slips)
