"""Scores of the Finnish grammar, for benchmarks/finnish.py and, on samples, for tests/finnish/."""

import gzip
import random
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

CLASSES = {"verbs": range(52, 79), "nominals": range(1, 52)}
SEED = 2018
HARMONY = str.maketrans("aouäöy", "BBBFFF")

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
    return items if not size or size >= len(items) else random.Random(SEED).sample(items, size)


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


def made_up(words_by_code, size):
    """Return dictionary lines of new words: one word's first syllable before the rest of another.

    The two have the same code and the same harmony.
    """
    groups = defaultdict(list)
    for code, words in words_by_code.items():
        for word in sorted(words):
            if parts := re.fullmatch(
                "([b-df-hj-np-tv]*[aeiouyäö]+)([b-df-hj-np-tv][a-zäö]+)", word
            ):
                groups[code, "".join(sorted(set(word.translate(HARMONY)) & set("BF")))].append(
                    parts
                )
    listed, choose = set().union(*words_by_code.values()), random.Random(SEED).choice
    lines = {
        f"{word} {code}"
        for (code, _), group in sorted(groups.items())
        for parts in group
        if (word := choose(group)[1] + parts[2]) not in listed
    }
    return sample(lines, size)


def guessed_back(project, entries, forms_each=None):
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
