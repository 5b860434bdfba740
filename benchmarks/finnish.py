"""Measure the Finnish grammar against Kotus, Wiktionary, Voikko and a treebank.

    LEXGUESS_DATA=DIR ./run python -m benchmarks.finnish [MEASURE...] [--sample N] [--misses N]

The tests in tests/finnish/ run the same measures on small samples.
"""

import argparse
import gzip
import os
import random
import shutil
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from lexguess import Project

ROOT = Path(__file__).resolve().parent.parent
KOTUS = {"2024": "kotus/nykysuomensanalista2024.csv", "2006": "kotus/kotus-sanalista_v1.xml"}
CLASSES = {"verbs": range(52, 79), "nominals": range(1, 52)}
SEED = 2018

VERB_TAGS = {
    "NFIN;INF1": "INF1+NOM",
    "NFIN;INF1;TRA": "INF1+TRA+PX3",
    "NFIN;INF2;INE": "INF2+ACT+INE",
    "NFIN;INF2;INS": "INF2+ACT+MAN",
    **{f"NFIN;INF3;{c}": f"INF3+ACT+{c}" for c in ("INE", "ELA", "ILL", "ADE", "ABE", "INS")},
    "NFIN;INF4;NOM": "INF4+SG+NOM",
    "NFIN;INF4;PRT": "INF4+SG+PAR",
    "PTCP;PRS": "PCP1+ACT+SG+NOM",
    "PTCP;PST": "PCP2+ACT+SG+NOM",
    "PTCP;PRS;PASS": "PCP1+PSS+SG+NOM",
    "PTCP;PST;PASS": "PCP2+PSS+SG+NOM",
    "PTCP;AGT": "PCPA+SG+NOM",
    "PTCP;NEG": "PCPN+SG+NOM",
}
MOODS = {
    "IND;PRS": "PRES",
    "IND;PST": "PAST",
    "COND;PRS": "COND",
    "POT;PRS": "POTN",
    "IMP;PRS": "IMPV",
}
PERSONS = {
    **{f"{person};{n}": f"ACT+{person}{n}" for person in "123" for n in ("SG", "PL")},
    "PASS": "PSS+4PE",
    "PASS;NEG": "PSS+NEG",
}
VERB_TAGS |= {f"{m};{p}": f"{MOODS[m]}+{PERSONS[p]}" for m in MOODS for p in PERSONS}


@dataclass
class Score:
    """How many cases were right, and the wrong ones by the word that they belong to."""

    right: int = 0
    total: int = 0
    misses: dict = field(default_factory=lambda: defaultdict(list))

    def count(self, word, is_right, case):
        self.total += 1
        self.right += is_right
        if not is_right:
            self.misses[word].append(case)

    @property
    def share(self):
        return self.right / self.total


def copy_grammar(folder, styles=()):
    """Return the Finnish project, copied to `folder` with `styles` on and not yet built."""
    for name in ("csv", "lexc", "twolc"):
        shutil.copytree(ROOT / name, folder / name)
    settings = (ROOT / "lexguess.toml").read_text(encoding="utf-8")
    settings = settings.replace("styles = []", f"styles = {list(styles)}")
    (folder / "lexguess.toml").write_text(settings, encoding="utf-8")
    return Project(folder)


def sample(items, size):
    items = sorted(items)
    return items if size is None or size >= len(items) else random.Random(SEED).sample(items, size)


def of_kind(conversions, kind):
    """Return the conversions whose code is a Kotus class of verbs, or of nominals."""
    return [c for c in conversions if c.code and int(c.code.split("*")[0]) in CLASSES[kind]]


def entries_by_word(conversions):
    entries = defaultdict(set)
    for conversion in conversions:
        if not conversion.problem:
            entries[conversion.headword].update(map(str, conversion.entries))
    return entries


def converted(conversions):
    """Score the inflections that give an entry and no problem."""
    score = Score()
    for c in conversions:
        score.count(c.headword, bool(c.entries) and not c.problem, f"{c.code}: {c.problem}")
    return score


def wiktionary_tables(path):
    """Return each lemma's one-word forms with their features, accusatives aside."""
    tables = defaultdict(list)
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for line in filter(str.strip, lines):
            lemma, form, features = line.rstrip("\n").split("\t")
            if " " not in form and "ACC" not in features:
                tables[lemma].append((form, features))
    return tables


def tags_of(features):
    """Return the tags, after the part of speech, that Wiktionary's features stand for."""
    kind, rest = features.split(";", 1)
    if kind == "V":
        return [VERB_TAGS[rest]]
    case, number = rest.replace("PRT", "PAR").split(";")
    return ["PL+COM", "PL+COM+PX3"] if case == "COM" else [f"{number}+{case}"]


def wiktionary_agreement(project, conversions, tables, size=None):
    """Score the forms of the tables that a word's entries have in the same cell of their core."""
    entries, score = entries_by_word(conversions), Score()
    listed = {conversion.headword for conversion in conversions}
    for word in sample(listed & tables.keys(), size):
        cells = defaultdict(set)
        for entry in entries[word]:
            for form in project.inflect(entry).forms:
                cells[form.tags.split("+", 2)[2]].add(form.form)
        for form, features in tables[word]:
            ours = sorted({found for tags in tags_of(features) for found in cells[tags]})
            score.count(word, form in ours, f"{form} (here {'/'.join(ours) or 'nothing'})")
    return score


def voikko_acceptance(project, conversions, voikko, size=None):
    """Score the core forms, comitatives aside, of the words that Voikko has as base forms."""
    entries, score = entries_by_word(conversions), Score()
    for word in sample(entries, size):
        if any(reading.get("BASEFORM") == word for reading in voikko.analyze(word)):
            forms = (form for entry in entries[word] for form in project.inflect(entry).forms)
            for form in sorted({form.form for form in forms if "+COM" not in form.tags}):
                score.count(word, voikko.spell(form), form)
    return score


def round_trip(project, entries, forms_each=None):
    """Score the core forms that are guessed back to their entry, or to one with the same table."""

    def table(entry):
        inflection = project.inflect(entry)
        return inflection.lemma, {form.form for form in inflection.forms}

    score = Score()
    for entry in entries:
        lemma, forms = table(entry)
        for form in sample(forms, forms_each):
            guessed = [str(c.entry) for c in project.guess([form], top=0) if c.lemma == lemma]
            found = entry in guessed or any(table(other) == (lemma, forms) for other in guessed)
            score.count(entry, found, form)
    return score


def treebank_tokens(data):
    """Count the lower-case nouns, adjectives and verbs as pairs of form and lemma."""
    lines = (data / "corpora/fi-treebank-dev.tsv").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if line)
    return Counter(
        (form, lemma.replace("#", ""))
        for form, lemma, kind, *_ in rows
        if kind in ("NOUN", "ADJ", "VERB") and form.islower()
    )


def lemmas_found(tokens, lemmas_of):
    score = Score()
    for (form, lemma), count in tokens.items():
        found = lemma in lemmas_of(form)
        for _ in range(count):
            score.count(lemma, found, form)
    return score


def analyzed_lemmas(project, tokens):
    """Score the tokens whose lemma is among their analyses."""
    return lemmas_found(tokens, lambda form: {a.split("+")[0] for a in project.analyze(form)})


def guessed_lemmas(project, tokens):
    """Score the tokens whose lemma is among their candidates."""
    return lemmas_found(tokens, lambda form: {c.lemma for c in project.guess([form], top=0)})


def measure_conversion(project, data, lists, size):
    for kind in CLASSES:
        for year, conversions in lists.items():
            yield f"Kotus {year} {kind} that convert", converted(of_kind(conversions, kind))
    reverse = project.convert(data / "rdmsf/verbs.txt")
    yield "Reverse Dictionary verbs that convert", converted(reverse)


def measure_wiktionary(project, data, lists, size):
    for kind in CLASSES:
        conversions = of_kind(lists["2024"] + lists["2006"], kind)
        for split in ("train", "dev"):
            tables = wiktionary_tables(data / f"wiktionary/fi-{kind}.{split}.tsv.gz")
            score = wiktionary_agreement(project, conversions, tables, size)
            yield f"Wiktionary forms generated, {kind}, {split}", score


def measure_voikko(project, data, lists, size):
    import libvoikko

    voikko = libvoikko.Voikko("fi")
    for kind in CLASSES:
        score = voikko_acceptance(project, of_kind(lists["2024"], kind), voikko, size)
        yield f"Core forms that Voikko accepts, {kind}", score


def measure_round_trip(project, data, lists, size):
    with tempfile.TemporaryDirectory() as folder:
        styled = copy_grammar(Path(folder), ["archaic", "rare"])
        for kind in CLASSES:
            simple = [c for c in of_kind(lists["2024"], kind) if c.code not in ("50", "51")]
            entries = sample(set().union(*entries_by_word(simple).values()), size)
            yield f"Round trip, {kind}, no style", round_trip(project, entries, 3)
            yield f"Round trip, {kind}, both styles", round_trip(styled, entries, 3)


def measure_treebank(project, data, lists, size):
    tokens = treebank_tokens(data)
    listed = {conversion.headword for conversion in lists["2024"]}
    with tempfile.TemporaryDirectory() as folder:
        whole = copy_grammar(Path(folder))
        shutil.copy(data / KOTUS["2024"], Path(folder, "csv/kotus-headwords.csv"))
        start = time.perf_counter()
        whole.build()
        print(f"Cold build with the Kotus 2024 list: {time.perf_counter() - start:.0f} s")
        known = Counter({token: n for token, n in tokens.items() if token[1] in listed})
        yield "Treebank tokens with a listed lemma, analyzed", analyzed_lemmas(whole, known)
        yield "Treebank tokens, lemma among the candidates", guessed_lemmas(whole, tokens)


MEASURES = {
    "conversion": measure_conversion,
    "wiktionary": measure_wiktionary,
    "voikko": measure_voikko,
    "round-trip": measure_round_trip,
    "treebank": measure_treebank,
}


def report(title, score, misses):
    print(f"{title}: {score.share:.2%} ({score.right:,} of {score.total:,})", flush=True)
    for word, cases in sorted(score.misses.items(), key=lambda item: -len(item[1]))[:misses]:
        print(f"    {word}, {len(cases)}: {', '.join(list(dict.fromkeys(cases))[:3])}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("measures", nargs="*", help=f"any of {', '.join(MEASURES)}; default all")
    parser.add_argument("--sample", type=int, help="words per measure; default all")
    parser.add_argument("--misses", type=int, default=0, help="words with most misses to show")
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - MEASURES.keys():
        parser.error(f"no measure is called {', '.join(sorted(unknown))}")
    if not os.environ.get("LEXGUESS_DATA"):
        parser.error("set LEXGUESS_DATA to the folder of public data sets")
    data = Path(os.environ["LEXGUESS_DATA"]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        project = copy_grammar(Path(folder))
        lists = {year: list(project.convert(data / name)) for year, name in KOTUS.items()}
        for name in arguments.measures or MEASURES:
            for title, score in MEASURES[name](project, data, lists, arguments.sample):
                report(title, score, arguments.misses)


if __name__ == "__main__":
    main()
