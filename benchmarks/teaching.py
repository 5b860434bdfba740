"""Corrections and teaching, in a project learned from twenty Russian tables."""

import statistics
import subprocess
from collections import Counter, defaultdict

import pandas as pd

from benchmarks.asking import percentiles
from benchmarks.common import LEXGUESS, data_folder, measure, report, run_parts, work_folder
from benchmarks.exporting import PROJECTS
from benchmarks.speakers import (
    common_lemmas,
    first_fix,
    forms_of,
    russian_tables,
    talking,
    write_tables,
)
from lexguess import Project
from lexguess.grammar.entries import Form
from lexguess.guessing.scoring import scripted_questions
from lexguess.project import workspace_of

MADE_UP = {"sje": ("gurrpa", "+N"), "gag": ("tumbak", "<n>")}


def started(name):
    return Project.learn(work_folder(name) / "ru", data_folder() / "speakers/ru.start.tsv")


def spellings(table):
    return {form for _, form in table}


def questions(words=300, skip=0):
    """By yes and no alone. The constants were chosen with `--skip 1000`."""
    guesser = workspace_of(started("teaching-questions")).guesser

    def row(title, is_hinted):
        counts, asked = Counter(), []
        for lemma in common_lemmas()[skip : skip + words]:
            (table,) = russian_tables()[lemma]
            hint = guesser.parse_tags(table[0].tags.split("+")[1] * is_hinted)

            def is_right(guess, table=table):
                return spellings(guesser.inflector.table(guess.entry)) == spellings(table)

            result, number = scripted_questions(guesser, lemma, table, True, hint)
            counts["had"] += any(map(is_right, guesser.guess([lemma], (), True, hint)))
            counts["none" if not result else "right" if is_right(result) else "wrong"] += 1
            asked.append(number)
            counts["asked"] += number * bool(result and is_right(result))
        shares = (f"{counts[key]} ({counts[key] / words:.1%})" for key in ("wrong", "none"))
        return (
            title,
            counts["had"],
            counts["right"],
            *shares,
            f"{statistics.mean(asked):.2f}",
            f"{counts['asked'] / counts['right']:.2f}",
        )

    header = [
        "Given",
        "Have a right candidate",
        "Right",
        "Wrong",
        "None of these",
        "Questions",
        "For a right one",
    ]
    rows = row("The lemma", False), row("The lemma and its part of speech", True)
    report(f"Yes and no alone, {words} common lemmas", header, rows)


def settle(send, lemma, waits):
    """Answer questions on a word, and correct its table. Return its entry and the typed forms."""
    (table,), typed = russian_tables()[lemma], 0
    turn, wait = send(lemma)
    waits["The next word's question"].append(wait + sum(waits.pop("saving", ())))
    while "result" not in turn:
        if question := turn["question"]:
            form = Form(question["tags"], question["form"])
            turn, _ = send("y" if form in table else "n")
            continue
        if "forms" not in turn:
            turn, _ = send(":table")
        fix = first_fix(forms_of(turn), table)
        typed += bool(fix)
        turn, wait = send(fix or ("y" if "lemma" in turn else ":skip"))
        waits["A corrected table" if fix else "saving"].append(wait)
    return turn["result"], typed


def corrections(words=300, skip=0):
    """A speaker who corrects what does not fit, and looks over each saved table."""
    project, waits = started("teaching-corrections"), defaultdict(list)
    lemmas, typed, at_once = common_lemmas()[skip : skip + words], Counter(), set()
    with talking("-C", project.folder, "ask", "--lemma") as send:
        for lemma in lemmas:
            entry, typed[lemma] = settle(send, lemma, waits)
            (table,) = russian_tables()[lemma]
            shown = project.inflect(entry).forms
            if spellings(shown) == spellings(table):
                at_once.add(lemma)
                continue
            send(":undo")
            while fix := first_fix(shown, table):
                shown = forms_of(send(fix)[0])
                typed[lemma] += 1
            send("y")

    def row(first):
        own = lemmas[first : first + 100]
        tables = {x: [project.inflect(e.entry).forms for e in project.entries(x)] for x in own}
        right = sum(
            list(map(spellings, tables[x])) == [spellings(russian_tables()[x][0])] for x in own
        )
        mean = f"{statistics.mean(typed[lemma] for lemma in own):.2f}"
        return f"{first + 1}-{first + len(own)}", len(at_once.intersection(own)), right, mean

    header = ["Words", "Right without :undo", "Right in the end", "Typed forms per word"]
    report("With corrections", header, map(row, range(0, words, 100)))


def harvested(project, most):
    """Put so many of the harvest's best entries in the lexicon."""
    found = project.harvest(data_folder() / "speakers/ru.freqs.gz", min_score=0.3)[:most]
    lines = (f"{one.entry} ; ! {one.lemma}\n" for one in found)
    (project.folder / "lexc/harvested.lexc").write_text("LEXICON Root\n" + "".join(lines), "utf-8")


def snapshot(project):
    """Return the tables of each lemma."""
    grammar, tables = workspace_of(project).grammar, defaultdict(set)
    for lexeme in grammar.lexemes:
        tables[lexeme.lemma].add(frozenset(grammar.inflector.table(lexeme.entry)))
    return tables


def keeping(entries=5000, tables=300):
    """Harvest, teach, and learn again."""
    project, lemmas = started("teaching-keeping"), common_lemmas()[:tables]
    harvested(project, entries)
    before, source = snapshot(project), write_tables(project.folder.parent / "more.tsv", lemmas)

    def row(*command):
        cost = measure([*LEXGUESS, "-C", project.folder, *command])
        after, taught = snapshot(project), set(lemmas)
        exact = sum(
            set(project.generate(x + f.tags)) >= {f.form}
            for x in lemmas
            for f in russian_tables()[x][0]
        )
        whole = sum(frozenset(russian_tables()[lemma][0]) in after[lemma] for lemma in lemmas)
        others = [lemma for lemma in before | after if lemma not in taught]
        changed = sum(before[lemma] != after[lemma] for lemma in others)
        cells = sum(len(russian_tables()[lemma][0]) for lemma in lemmas)
        name = " ".join(word for word in command if isinstance(word, str))
        return (
            f"`{name}`",
            f"{whole} of {tables}",
            f"{exact:,} of {cells:,}",
            f"{changed} of {len(others):,}",
            f"{cost.cpu_seconds:.0f} s",
        )

    header = ["After", "Exact tables", "Generated forms", "Other lemmas changed", "CPU"]
    report(
        "Nothing saved changes",
        header,
        (row(*c) for c in (["teach", source], ["learn", "--again"])),
    )


def exceptions(grammars=("sje", "gag")):
    """Give an adopted grammar a made-up noun with one odd form, and ask HFST's own lookup."""

    def row(name):
        project = PROJECTS[name](work_folder(f"teaching-{name}"))
        lemma, tag = MADE_UP[name]
        (best,) = project.guess(lemma, lemma=True, tags=tag, top=1)
        *others, (cell, regular) = project.inflect(best.entry).forms
        odd, others = regular[:-1] + "ii", [form for form in others if form.tags != cell]
        rows = [(lemma, form, features) for features, form in [*others, (cell, odd)]]
        project.teach(pd.DataFrame(rows, columns=["lemma", "form", "features"]))
        project.build()
        analysis = min(project.analyze(odd), key=len)
        command = ["hfst-lookup", "-q", project.folder / "build/generator.fst"]
        found = subprocess.check_output(command, input=analysis + "\n", encoding="utf-8")
        is_analyzed = analysis in project.analyze(regular)
        return name, f"`{analysis}`", regular, odd, " ".join(found.split()[1::3]), is_analyzed

    header = ["Grammar", "Analysis", "Regular", "Taught", "`hfst-lookup`", "Regular analyzed"]
    report("Exceptions in adopted grammars", header, map(row, grammars))


def grown(tables, entries):
    """Return a project that has harvested, has been taught and has learned again."""
    project = started("teaching-cost")
    harvested(project, entries)
    project.teach(write_tables(project.folder.parent / "more.tsv", common_lemmas()[: tables - 20]))
    project.learn_again()
    return project


def cost(tables=200, entries=15000, words=60):
    """The waits in a grown project, on words that it lacks."""
    project, lemmas = grown(tables, entries), common_lemmas()
    project.guess(lemmas[0])
    known, waits = {entry.lemma for entry in project.entries()}, defaultdict(list)
    after_saving = []
    with talking("-C", project.folder, "ask", "--lemma") as send:
        for lemma in (lemma for lemma in lemmas if lemma not in known):
            was_taught = "saving" in waits
            settle(send, lemma, waits)
            after_saving += waits["The next word's question"][-1:] * was_taught
            if len(after_saving) == words:
                break
    rows = {"From a correction to the new table": waits["A corrected table"]}
    rows["From the y that saves it to the next word's question"] = after_saving
    title = f"The wait, with {tables} tables and {len(known):,} entries"
    header = ["For", "Times", "Median", "95%", "Longest"]
    report(title, header, ((name, len(own), *percentiles(own)) for name, own in rows.items()))


if __name__ == "__main__":
    run_parts(__doc__, questions, corrections, keeping, exceptions, cost)
