"""Adopt Apertium's Macedonian monodix: agreement with lttoolbox, accuracy, `apply` and cost.

It needs Debian's lttoolbox and lttoolbox-dev.
"""

import difflib
import random
import re
import shutil
import sys
import time
from collections import Counter, defaultdict
from statistics import mode

from benchmarks.adopting import total
from benchmarks.common import LEXGUESS, data_folder, report, run_parts, work_folder
from benchmarks.real_grammars import tool
from lexguess import Project
from lexguess.guessing.scoring import scripted_questions
from lexguess.machine import collect_garbage_rarely
from lexguess.operations.asking import Desk
from lexguess.project import workspace_of

PARTS = {"n": "<n>", "vblex": "<vblex>", "adj": "<adj>"}


def dictionary():
    return data_folder() / "grammars/mkd/apertium-mkd.mkd.dix"


def lt_analyses(dix, folder, words):
    """Return what `lt-proc` makes of each word as a whole, with the dictionary's own capitals."""
    tool(folder, "lt-comp", "lr", dix, "analyzer.bin")
    text = "".join(re.sub(r"([][^$/\\@<>{}])", r"\\\1", word) + "\n\0" for word in words)
    answers = tool(folder, "lt-proc", "-z", "-w", "analyzer.bin", stdin=text).split("\0")
    found = {}
    for word, answer in zip(words, answers, strict=False):
        unit = re.fullmatch(r"\^((?:\\.|[^$\\])*)\$\s*", answer)
        fields = re.findall(r"(?:\\.|[^/\\])+", unit[1])[1:] if unit else []
        found[word] = {re.sub(r"\\(.)", r"\1", field) for field in fields if field[0] != "*"}
    return found


def agreement(sample=5000):
    folder = work_folder("monodix-agreement")
    rows = tool(folder, "lt-expand", dictionary()).splitlines()
    forms = {re.split(r"(?<!\\):", row)[0] for row in rows if "__REGEXP__" not in row}
    forms = sorted(re.sub(r"\\(.)", r"\1", form) for form in forms if "~" not in form)
    chance = random.Random(0)
    ends = ["", "-ти", "-ви", "-тата", " г.", "-ри", "-тите"]
    sources = {
        "Sampled from `lt-expand`": chance.sample(forms, sample),
        "With a space": [form for form in forms if " " in form],
        "Numbers": [f"{chance.randrange(3000)}{chance.choice(ends)}" for _ in range(500)],
        "Written backwards": [form[::-1].lower() for form in chance.sample(forms, 500)],
    }
    theirs = lt_analyses(dictionary(), folder, [w for words in sources.values() for w in words])
    project = Project.adopt(folder / "project", dix=dictionary())

    def row(name, words):
        others = [word for word in words if set(project.analyze(word)) != theirs[word]]
        counts = len(words), sum(bool(theirs[word]) for word in words), len(words) - len(others)
        return name, *(f"{count:,}" for count in counts), ", ".join(others[:8])

    header = "Forms", "Number", "Known to `lt-proc`", "Same analyses", "Differing"
    report("Agreement with lttoolbox", header, (row(*source) for source in sources.items()))


def trial(whole, seed, size):
    """Remove nouns, verbs and adjectives, guess them back, and give them back with `apply`.

    The right tables are those of the `whole` dictionary, so the rest may have no class for one.
    """
    folder, chance = work_folder(f"monodix-{seed}"), random.Random(seed)
    lines = dictionary().read_text(encoding="utf-8").split("\n")
    simple = re.compile(
        rf'\s*<e lm="([^"]+)">.*<par n="([^"]*__({"|".join(PARTS)}))"\s*/>\s*</e>'
        r"\s*(?:<!--.*-->\s*)?"
    )
    words = {n: found for n, line in enumerate(lines) if (found := simple.fullmatch(line))}
    words = {n: found for n, found in words.items() if "<g>" not in lines[n]}
    removed = chance.sample(sorted(words), size)
    kept = [line for n, line in enumerate(lines) if n not in removed]
    (dix := folder / "mkd.dix").write_text("\n".join(kept), encoding="utf-8")
    project = Project.adopt(folder / "project", dix=dix)
    desk = Desk(workspace_of(project))
    guesser, table_of = desk.guesser, desk.grammar.inflector.table
    models = defaultdict(list)
    for n in words.keys() - set(removed):
        models[words[n][3]].append((words[n][1], words[n][2]))
    counts, settled = defaultdict(Counter), []
    for n in removed:
        lemma, paradigm, part = words[n].groups()
        table = whole.inflector.table(whole.read_entry(lines[n].partition("<!--")[0]))
        word, start = chance.choice(table).form, time.process_time()
        by_form = guesser.guess([word], top=5)
        tally = Counter(words=1, seconds=time.process_time() - start)
        by_lemma = guesser.guess([lemma], (), True, frozenset([PARTS[part]]), 5)
        for given, guesses in ("lemma", by_lemma), ("form", by_form):
            hits = [set(table_of(guess.entry)) == set(table) for guess in guesses]
            tally.update({f"{given} 1": any(hits[:1]), f"{given} 5": any(hits)})
        tally["analogy"] = by_analogy(lemma, models[part]) == paradigm
        result, tally["questions"] = scripted_questions(guesser, word, table)
        if result:
            tally["asked"] += set(table_of(result.entry)) == set(table)
            settled.append((word, result))
        for label in PARTS[part], "all":
            counts[label] += tally
    counts["all"].update(give_back(project, desk, dix, settled))
    return counts


def by_analogy(lemma, models):
    """Return the commonest paradigm of the lemmas that share the longest ending with this one."""
    endings = (lemma[cut:] for cut in range(len(lemma) + 1))
    rhymes = ([name for other, name in models if other.endswith(end)] for end in endings)
    return mode(next(filter(None, rhymes)))


def give_back(project, desk, dix, settled):
    before = dix.read_bytes().split(b"\n")
    for _, guess in settled:
        desk.accept(guess)
    applied = project.apply()
    changes = difflib.SequenceMatcher(None, before, dix.read_bytes().split(b"\n")).get_opcodes()
    analyses = lt_analyses(dix, dix.parent, [word for word, _ in settled])
    return {
        "settled": len(settled),
        "applied": len(applied),
        "added": sum(j2 - j1 for kind, _, _, j1, j2 in changes if kind != "equal"),
        "lost": sum(i2 - i1 for kind, i1, i2, _, _ in changes if kind != "equal"),
        "analyzed": sum(any(f"{g.lemma}<" in a for a in analyses[word]) for word, g in settled),
    }


def accuracy(seeds=(0, 1, 2), size=300):
    collect_garbage_rarely()  # As the commands do.
    totals = defaultdict(Counter)
    project = Project.adopt(work_folder("monodix-whole") / "project", dix=dictionary())
    whole = workspace_of(project).grammar

    def row(label, tally):
        def shares(*keys):
            return " / ".join(f"{tally[key] / tally['words']:.1%}" for key in keys)

        ranks = shares("lemma 1", "lemma 5"), shares("analogy"), shares("form 1", "form 5")
        means = (
            f"{tally['questions'] / tally['words']:.1f}",
            f"{tally['seconds'] / tally['words']:.4f}",
        )
        return label, tally["words"], *ranks, shares("asked"), *means

    def rows():
        for seed in seeds:
            counts = trial(whole, seed, size)
            for label, tally in counts.items():
                totals[label] += tally
            yield row(f"seed {seed}", counts["all"])
        yield from (row(label, totals[label]) for label in (*PARTS.values(), "all"))

    header = "Entries", "Number", "Lemma", "By the longest ending", "One form", "`ask`"
    report(
        "Removed entries: first place / top five", (*header, "Questions", "CPU s per guess"), rows()
    )
    header = "Settled", "Applied", "Lines added", "Lines changed", "Analyzed by `lt-proc`"
    keys = "settled", "applied", "added", "lost", "analyzed"
    report("The settled entries in the dictionary", header, [[totals["all"][key] for key in keys]])


def cost():
    folder = work_folder("monodix-cost")
    commands = {
        "`lt-comp`, both ways": [["lt-comp", d, dictionary(), f"{d}.bin"] for d in ("lr", "rl")],
        "`adopt`": [[*LEXGUESS, "adopt", "--dix", dictionary(), "-o", "project"]],
        "`build` after it": [[*LEXGUESS, "-C", "project", "build"]],
        "A first `guess`": [[*LEXGUESS, "-C", "project", "guess", "блогираше"]],
    }
    costs = {name: total(own, folder) for name, own in commands.items()}
    peer = next(iter(costs.values())).cpu_seconds
    rows = (
        (
            name,
            f"{c.seconds:.1f}",
            f"{c.cpu_seconds:.1f}",
            f"{c.cpu_seconds / peer:.1f}",
            f"{c.megabytes:.0f}",
        )
        for name, c in costs.items()
    )
    report("Cost of adopting", ("Command", "Seconds", "CPU s", "CPU, to `lt-comp`", "MB"), rows)


if __name__ == "__main__":
    if not (shutil.which("lt-comp") and shutil.which("lt-proc")):
        sys.exit("Install lttoolbox (Debian: lttoolbox and lttoolbox-dev).")
    run_parts(__doc__, cost, agreement, accuracy)  # A child's peak memory includes its parent's.
