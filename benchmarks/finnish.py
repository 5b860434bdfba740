"""Measure the Finnish grammar against Kotus, Wiktionary, Voikko and a treebank.

    ./run python -m benchmarks.finnish [MEASURE...] [--sample N] [--misses N]

The tests in tests/finnish/ run the same measures on small samples.
"""

import argparse
import gzip
import random
import shutil
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from benchmarks.common import KOTUS, data_folder, finnish_copy, report, work_folder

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
    """Score the core forms, comitatives aside, of the words that Voikko accepts."""
    entries, score = entries_by_word(conversions), Score()
    for word in sample(entries, size):
        if voikko.spell(word):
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


class Bench:
    """The projects and converted lists that the measures share. Each is made when first needed."""

    def __init__(self, size):
        self.data = data_folder()
        self.size = size

    @cached_property
    def project(self):
        return finnish_copy(work_folder("finnish"))

    @cached_property
    def lists(self):
        return {year: self.project.convert(self.data / name) for year, name in KOTUS.items()}

    def by_list(self):
        """Yield the verbs and the nominals of each Kotus list."""
        for kind in CLASSES:
            for year, conversions in self.lists.items():
                yield kind, year, of_kind(conversions, kind)

    def codeless(self, year):
        return [conversion for conversion in self.lists[year] if not conversion.code]


def measure_conversion(bench):
    for kind, year, conversions in bench.by_list():
        target = {"verbs": "99.5%", "nominals": "99%"}[kind]
        yield f"Kotus {year}, {kind}", target, converted(conversions)
    reverse = bench.project.convert(bench.data / "rdmsf/verbs.txt")
    yield "Reverse Dictionary, verbs", "100%", converted(reverse)
    for year, target in (("2024", ""), ("2006", "82%")):
        yield f"Kotus {year}, headwords without a code", target, converted(bench.codeless(year))


def measure_wiktionary(bench):
    for kind, year, conversions in bench.by_list():
        for split in ("train", "dev"):
            tables = wiktionary_tables(bench.data / f"wiktionary/fi-{kind}.{split}.tsv.gz")
            score = wiktionary_agreement(bench.project, conversions, tables, bench.size)
            target = {"verbs": "98.5%", "nominals": "98%"}[kind]
            yield f"Kotus {year}, {kind}, {split}", target, score


def measure_voikko(bench):
    import libvoikko

    judge = libvoikko.Voikko("fi")
    for kind, year, conversions in bench.by_list():
        score = voikko_acceptance(bench.project, conversions, judge, bench.size)
        yield f"Kotus {year}, {kind}", {"verbs": "97%", "nominals": "96%"}[kind], score
    score = voikko_acceptance(bench.project, bench.codeless("2006"), judge, bench.size)
    yield "Kotus 2006, headwords without a code", "95%", score


def measure_round_trip(bench):
    styled = finnish_copy(work_folder("finnish-styled"), ["archaic", "rare"])
    for kind, year, conversions in bench.by_list():
        simple = [c for c in conversions if c.code not in ("50", "51")]
        entries = sample(set().union(*entries_by_word(simple).values()), bench.size)
        yield f"Kotus {year}, {kind}, no style", "", round_trip(bench.project, entries, 1)
        yield f"Kotus {year}, {kind}, both styles", "100%", round_trip(styled, entries, 1)


def measure_treebank(bench):
    tokens = treebank_tokens(bench.data)
    for year, name in KOTUS.items():
        whole = finnish_copy(work_folder(f"finnish-kotus-{year}"))
        source = bench.data / name
        shutil.copy(source, whole.folder / f"csv/kotus-headwords{source.suffix}")
        listed = {conversion.headword for conversion in bench.lists[year]}
        known = Counter({token: n for token, n in tokens.items() if token[1] in listed})
        yield f"Kotus {year}: a listed lemma is analyzed", "95%", analyzed_lemmas(whole, known)
    yield "The lemma is among the candidates", "95%", guessed_lemmas(bench.project, tokens)
    yield "Shipped lexicon: the lemma is analyzed", "", analyzed_lemmas(bench.project, tokens)


MEASURES = {
    "conversion": ("Inflections that convert", measure_conversion),
    "wiktionary": ("Wiktionary's forms generated under the right tags", measure_wiktionary),
    "voikko": ("Core forms that Voikko accepts", measure_voikko),
    "round-trip": ("Forms guessed back to their entry", measure_round_trip),
    "treebank": ("Treebank tokens that get the right lemma", measure_treebank),
}


def run(bench, name, misses):
    """Print one measure's table, and for each row the `misses` words with the most misses."""
    title, measure = MEASURES[name]
    results = list(measure(bench))
    rows = ([row, target, f"{s.share:.2%}", f"{s.total:,}"] for row, target, s in results)
    report(title, ["Words", "Target", "Measured", "Cases"], rows)
    for row, _, score in results:
        worst = sorted(score.misses.items(), key=lambda item: -len(item[1]))[:misses]
        for word, cases in worst:
            print(f"{row}: {word}, {len(cases)}: {', '.join(list(dict.fromkeys(cases))[:3])}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("measures", nargs="*", help=f"any of {', '.join(MEASURES)}; default all")
    parser.add_argument("--sample", type=int, help="words per row; default all")
    parser.add_argument("--misses", type=int, default=0, help="words with most misses to show")
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - MEASURES.keys():
        parser.error(f"no measure is called {', '.join(sorted(unknown))}")
    bench = Bench(arguments.sample)
    for name in arguments.measures or MEASURES:
        run(bench, name, arguments.misses)


if __name__ == "__main__":
    main()
