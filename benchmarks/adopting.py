"""Adopt real grammars: agreement with HFST's own build, accuracy on removed entries, and cost.

It needs Debian's hfst. With --reuse, the projects and builds of the last run serve again.
"""

import json
import random
import shutil
import time
from collections import Counter, defaultdict
from functools import cache
from itertools import islice

from benchmarks.common import (
    LEXGUESS,
    Cost,
    measure,
    need_hfst_tools,
    report,
    run_parts,
    work_folder,
)
from benchmarks.real_grammars import (
    GRAMMARS,
    build_by_tools,
    compiled_rules,
    lay_out,
    own_analyses,
    own_build,
    random_paths,
    removed_lines,
    rule_command,
    yaml_forms,
)
from lexguess import Project
from lexguess.adopting.notation import ASIDE
from lexguess.adopting.outline import is_marked
from lexguess.backends.adopted.deriving import MARKS
from lexguess.guessing.scoring import scripted_questions
from lexguess.machine import collect_garbage_rarely
from lexguess.project import workspace_of

SAMPLED_FORMS, NON_WORDS = 2_000, 500
READ_LINES = 100


@cache
def adopted(name, seed, reuse):
    """Adopt a checkout without the lines that a seed removes. Return its folder, and those."""
    grammar = GRAMMARS[name]
    folder, removed = work_folder(f"adopting-{name}-{seed}", reuse), removed_lines(grammar, seed)
    if not (folder / "project").exists():
        lay_out(grammar, folder / "checkout", removed)
        rules = compiled_rules(grammar)
        Project.adopt(folder / "project", rules=rules, checkout=folder / "checkout")
    return folder, removed


def lexc_in(grammar, folder):
    return grammar.lexc_files(grammar.sources(folder / "checkout"))


def built(grammar, folder):
    """Return the folder in which HFST's tools have built the checkout."""
    if not (folder / "tools/analyzer.hfstol").exists():
        build_by_tools(grammar, lexc_in(grammar, folder), folder / "tools")
    return folder / "tools"


def sampled_forms(project, folder):
    """Return forms from the random paths of HFST's build, and from the project's own tables."""
    grammar, chance = workspace_of(project).grammar, random.Random(0)
    paths = (form for form in random_paths(folder, chance) if form == form.strip())
    forms = dict.fromkeys(islice((form for form in paths if 0 < len(form) < 60), 10_000))
    forms = dict.fromkeys(islice(forms, SAMPLED_FORMS // 2))
    while len(forms) < SAMPLED_FORMS:
        if table := grammar.inflector.table(chance.choice(grammar.lexemes).entry):
            forms[chance.choice(table).form] = None
    return list(forms)


def non_words(forms):
    """Return forms with their letters shuffled. Chance makes a few of them words."""
    chance = random.Random(0)
    long = [form for form in reversed(forms) if form.isalpha() and len(form) > 5]
    return ["".join(chance.sample(form.lower(), len(form.lower()))) for form in long[:NON_WORDS]]


def agreement(grammars=tuple(GRAMMARS), reuse=False):
    def rows():
        for grammar in map(GRAMMARS.get, grammars):
            folder, _ = adopted(grammar.name, 0, reuse)
            project, tools = Project(folder / "project"), built(grammar, folder)
            sample = sampled_forms(project, tools)
            sets = {"its tests": yaml_forms(grammar), "sampled": sample}
            sets["shuffled"] = non_words(sample)
            theirs = own_analyses(grammar, tools, [w for words in sets.values() for w in words])
            for source, words in sets.items():
                if words:
                    others = [w for w in words if set(project.analyze(w)) != theirs[w]]
                    known = sum(bool(theirs[w]) for w in words)
                    counts = len(words), known, len(words) - len(others)
                    yield grammar.name, source, *(f"{n:,}" for n in counts), " ".join(others[:8])

    header = "Grammar", "Forms", "Number", "Known to HFST's", "Same analyses", "Differing"
    report("Agreement with the HFST tools", header, rows())


def try_line(guesser, lexeme, tag, chance):
    """Guess an entry from its lemma and from a form, and ask about it."""
    table_of = guesser.inflector.table
    if not (table := table_of(lexeme.entry)):
        return Counter(words=1, formless=1)
    word, right, start = chance.choice(table).form, set(table), time.process_time()
    by_form = guesser.guess([word], top=5)
    by_lemma = guesser.guess([lexeme.lemma], (), True, frozenset([tag]), 5)
    tally = Counter(words=1, seconds=(time.process_time() - start) / 2)
    for given, guesses in (("lemma", by_lemma), ("form", by_form)):
        hits = [set(table_of(guess.entry)) == right for guess in guesses]
        tally.update({f"{given} 1": any(hits[:1]), f"{given} 5": any(hits)})
    tally["homonym"] += any(x.known and set(table_of(x.entry)) != right for x in by_lemma[:1])
    hits = [spellings(table_of(guess.entry)) == spellings(table) for guess in by_lemma]
    tally.update({"spelt 1": any(hits[:1]), "spelt 5": any(hits)})
    result, tally["questions"] = scripted_questions(guesser, word, table)
    tally["asked"] += bool(result) and set(table_of(result.entry)) == right
    return tally


def spellings(table):
    return {form for _, form in table}


def trial(grammar, seed, reuse):
    """Guess the entries that a seed removes. Return the counts by part of speech, and in all.

    "unmarked" leaves out the lines that the grammar itself marks as variants or as derived.
    """
    folder, removed = adopted(grammar.name, seed, reuse)
    workspace, chance = workspace_of(Project(folder / "project")), random.Random(seed)
    guesser, outline = workspace.guesser, workspace.grammar.sources.outline
    counts = defaultdict(Counter)
    for line in removed:
        tag = grammar.parts_of_speech[line.morph.sublexicon]
        tally = try_line(guesser, outline.lexeme(line.morph), tag, chance)
        tags = outline.notation.tags(line.morph.upper)
        is_aside = is_marked(line, MARKS) or any(map(ASIDE.match, tags))
        for label in (tag, "all", *["unmarked"] * (not is_aside)):
            counts[label] += tally
    return counts


def accuracy(grammars=tuple(GRAMMARS), seeds=(0,), reuse=False):
    collect_garbage_rarely()  # As the commands do.

    def row(name, label, tally):
        def shares(*keys):
            return " / ".join(f"{tally[key] / tally['words']:.1%}" for key in keys)

        ranks = (shares(f"{given} 1", f"{given} 5") for given in ("lemma", "spelt", "form"))
        questions, seconds = (tally[key] / tally["words"] for key in ("questions", "seconds"))
        means = f"{questions:.2f}", f"{seconds:.3f}"
        sizes = tally["words"], tally["formless"]
        return name, label, *sizes, *ranks, shares("asked"), *means, shares("homonym")

    def rows():
        for grammar in map(GRAMMARS.get, grammars):
            totals = defaultdict(Counter)
            for seed in seeds:
                for label, tally in trial(grammar, seed, reuse).items():
                    totals[label] += tally
            for label in ("all", *dict.fromkeys(grammar.parts_of_speech.values()), "unmarked"):
                yield row(grammar.name, label, totals[label])

    header = "Grammar", "Entries", "Number", "Without forms", "Lemma", "Lemma, tags aside"
    header += "One form", "`ask`", "Questions", "CPU s per guess", "A known homonym first"
    report("Removed entries: first place / top five", header, rows())


def first_guess(grammars=tuple(GRAMMARS), reuse=False):
    def rows():
        for name in grammars:
            folder, removed = adopted(name, 0, reuse)
            project = Project(folder / "project")
            project.build()
            word = workspace_of(project).grammar.sources.outline.lexeme(removed[0].morph).lemma
            cost = measure([*LEXGUESS, "-C", "project", "guess", word], folder)
            yield name, f"{cost.seconds:.1f} s ({cost.cpu_seconds:.1f})", f"{cost.megabytes:.0f} MB"

    report("`lexguess guess WORD`", ("Grammar", "Time (CPU)", "Memory"), rows())


def turkish(reuse=False):
    """Harvest all of wordfreq's list, give the entries back, and build with HFST's tools."""
    import wordfreq

    grammar, (source, _) = GRAMMARS["tur"], adopted("tur", 0, reuse)
    folder = work_folder("adopting-turkish")
    shutil.copytree(source / "checkout", folder / "checkout")
    rules = compiled_rules(grammar)
    Project.adopt(folder / "project", rules=rules, checkout=folder / "checkout").build()
    lexguess = [*LEXGUESS, "-C", "project"]
    harvest = [*lexguess, "harvest", "wordfreq:tr", "-o", "project/lexc/new.lexc"]
    cost = measure(harvest, folder)
    measure([*lexguess, "apply", "--json"], folder, stdout=folder / "moves.jsonl")
    moves = list(map(json.loads, (folder / "moves.jsonl").read_text("utf-8").splitlines()))
    files = lexc_in(grammar, folder)
    build_by_tools(grammar, files, folder / "tools", strict=True)
    words = {w: share for w, share in wordfreq.get_frequency_dict("tr").items() if w.isalpha()}

    def coverage(tools):
        known = [word for word, found in own_analyses(grammar, tools, words).items() if found]
        tokens = sum(map(words.get, known)) / sum(words.values())
        return f"{len(known) / len(words):.1%} / {tokens:.1%}"

    row = [f"{len(words):,}", f"{cost.seconds:.0f} s ({cost.cpu_seconds:.0f})"]
    row += f"{cost.megabytes:.0f} MB", f"{len(moves):,}"
    row += coverage(built(grammar, source)), coverage(folder / "tools")
    header = "Words", "Harvest (CPU)", "Memory", "Lines applied", "Before", "After"
    report("Turkish: coverage of types / tokens", header, [row])
    lines = files[0].read_text("utf-8").split("\n")
    for move in random.Random(0).sample(moves, min(READ_LINES, len(moves))):
        print(lines[move["line"] - 1])


def total(commands, folder):
    costs = [measure(command, folder) for command in commands]
    return Cost(
        sum(cost.seconds for cost in costs),
        sum(cost.cpu_seconds for cost in costs),
        max(cost.megabytes for cost in costs),
    )


def cost(grammars=tuple(GRAMMARS)):
    def rows():
        for grammar in map(GRAMMARS.get, grammars):
            folder = work_folder(f"adopting-{grammar.name}-cost")
            files = lay_out(grammar, folder / "checkout")
            rules = ["rules.hfst", *compiled_rules(grammar)[1:]]
            tools = [rule_command(grammar, rules[0]), *own_build(grammar, files, rules, folder)]
            theirs = total(tools, folder)
            adopt = [*LEXGUESS, "adopt", "checkout", "-o", "project"]
            ours = total([adopt, [*LEXGUESS, "-C", "project", "build"]], folder)
            times = (f"{c.seconds:.1f} s ({c.cpu_seconds:.1f})" for c in (theirs, ours))
            ratio = (
                f"{ours.seconds / theirs.seconds:.2f} ({ours.cpu_seconds / theirs.cpu_seconds:.2f})"
            )
            yield grammar.name, *times, ratio, f"{ours.megabytes:.0f} MB"

    header = "Grammar", "HFST tools (CPU)", "`adopt` and `build` (CPU)", "Ratio (CPU)", "Memory"
    report("Cost of adopting", header, rows())


if __name__ == "__main__":
    need_hfst_tools()
    run_parts(__doc__, agreement, accuracy, first_guess, turkish, cost)
