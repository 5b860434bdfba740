"""The ranking, on a tenth of Kotus that the project lacks. benchmarks.speed times `guess`.

It needs Debian's hfst and the package wordfreq.
"""

import subprocess
from collections import defaultdict

from benchmarks import speed
from benchmarks.common import KOTUS, data_folder, need_hfst_tools, report, run_parts, work_folder
from benchmarks.held_out import is_held_out, without_held_out_entries
from lexguess.grammar.entries import Entry, part_of_speech
from lexguess.operations.conversion import HeadwordFile
from lexguess.operations.dictionaries import read_dictionary
from lexguess.operations.evaluation import evaluate
from lexguess.project import workspace_of
from lexguess.reading.headwords import read_headwords
from lexguess.reading.writing import write_csv


def held_out_lists(folder):
    """Write the tenth's verbs, its nominals as nouns, and both with their parts of speech."""
    lists = defaultdict(dict)
    for headword in read_headwords(data_folder() / KOTUS["2024"]):
        number = headword.code.partition("*")[0]
        if is_held_out(headword.word) and number.isdigit():
            if 1 <= int(number) <= 49:
                lists["nominals"][headword.word, headword.code, ""] = None
            elif 52 <= int(number) <= 78:
                lists["verbs"][headword.word, headword.code, ""] = None
            else:
                continue
            lists["all"][headword.word, headword.code, headword.pos] = None
    for name, rows in lists.items():
        write_csv(folder / f"{name}.csv", ["headword", "class", "pos"], rows)
    return {name: folder / f"{name}.csv" for name in lists}


def first_by_transducer(workspace, path, kind):
    """Return the share of lemmas whose lightest entry in `hfst-lookup` is right.

    Only the entries with that lemma and part of speech compete. A tie counts by its share.
    """
    inflector, right = workspace.grammar.inflector, defaultdict(set)
    for lexeme in read_dictionary(workspace, HeadwordFile(path)).lexemes:
        right[lexeme.lemma].add(frozenset(inflector.table(lexeme.entry)))
    command = ["hfst-lookup", "-q", str(workspace.layout.build / "guesser.fst")]
    output = subprocess.run(
        command, input="\n".join(right), capture_output=True, encoding="utf-8", check=True
    ).stdout
    found = defaultdict(list)
    for word, text, weight in (line.split("\t") for line in output.splitlines() if line):
        if weight != "inf" and part_of_speech(text) == kind:
            entry = Entry.parse(text)
            if inflector.lemmas(entry) == [word]:
                found[word].append((float(weight), entry))
    score = 0
    for word, results in found.items():
        lightest = [entry for weight, entry in results if weight == min(results)[0]]
        score += sum(frozenset(inflector.table(e)) in right[word] for e in lightest) / len(lightest)
    return score / len(right)


def accuracy():
    project = without_held_out_entries(work_folder("ranking"))
    header, *lines = speed.kotus_lines()
    kept = (line for line in lines if not is_held_out(line.partition("\t")[0]))
    (project.folder / "training.csv").write_text(header + "".join(kept), encoding="utf-8")
    project.train(project.folder / "training.csv", corpus="wordfreq:fi")
    project.build()
    workspace, lists = workspace_of(project), held_out_lists(project.folder)
    verbs, nominals, both = (
        evaluate(workspace, HeadwordFile(lists[n])) for n in ("verbs", "nominals", "all")
    )

    def row(given, result, first, top):
        return given, f"{result.words:,}", f"{first:.1%}", top and f"{top:.1%}"

    def by_lemma(given, result):
        return row(given, result, result.lemma_first, result.lemma_top3)

    def by_form(given, result):
        return row(given, result, result.form_first, result.form_top3)

    def by_transducer(name, result, kind):
        share = first_by_transducer(workspace, lists[f"{name}s"], kind)
        return row(f"A {name}'s lemma, by `guesser.fst` alone", result, share, "")

    rows = [
        by_lemma("A verb's lemma, `+V`", verbs),
        by_lemma("A nominal's lemma, `+N`", nominals),
        by_transducer("verb", verbs, "/v"),
        by_transducer("nominal", nominals, "/n"),
        by_form("One random core form, no hint", both),
        by_form("… of a verb", verbs),
        by_form("… of a nominal, taken as a noun", nominals),
    ]
    report("Ranking", ["Given", "Words", "First place", "Top three"], rows)
    confusions = (
        (c.given, c.count, c.word, f"`{c.expected}`", f"`{c.guessed}`")
        for given in ("lemma", "form")
        for c in [c for c in both.confusions if c.given == given][:5]
    )
    report("The commonest confusions", ["Given", "Words", "Example", "Right", "First"], confusions)


def main():
    need_hfst_tools()
    run_parts(__doc__, accuracy)


if __name__ == "__main__":
    main()
