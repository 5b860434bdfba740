"""Adopt two real grammars: agreement with HFST's own build, accuracy on removed entries, and cost.

It needs Debian's hfst.
"""

import random
import re
import subprocess
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from benchmarks.common import (
    LEXGUESS,
    Cost,
    data_folder,
    measure,
    need_hfst_tools,
    report,
    run_parts,
    work_folder,
)
from lexguess import Project
from lexguess.adopting.notation import ASIDE, Notation
from lexguess.adopting.outline import entry_lines, is_marked
from lexguess.backends.adopted.deriving import MARKS
from lexguess.guessing.dialogue import scripted_questions
from lexguess.lexc.merging import read_lexc
from lexguess.machine import collect_garbage_rarely
from lexguess.operations.asking import Desk
from lexguess.project import workspace_of
from lexguess.reading.words import case_variants

SAMPLED_FORMS = 5_000


@dataclass(frozen=True)
class Grammar:
    name: str
    lexc: tuple[str, ...]
    rules: str
    parts_of_speech: dict[str, str]
    """The lexicons of nouns and verbs, with their tags."""
    signs: tuple[str, ...] = ()
    """What the grammar's own build deletes after the rules. lexguess is not told."""
    dotless: bool = False
    """In the language, I is the capital of ı. lexguess is not told this either."""

    @property
    def folder(self):
        return data_folder() / "grammars" / self.name

    def lexc_files(self, folder=None):
        folder = folder or self.folder
        return list(dict.fromkeys(p for pattern in self.lexc for p in sorted(folder.glob(pattern))))


GRAMMARS = {
    "sje": Grammar(
        "sje",
        ("root.lexc", "*.lexc", "stems/*.lexc", "affixes/*.lexc"),
        "phonology.twolc",
        {"Noun": "+N", "Verb": "+V"},
        ("#", "»", "«", "^"),
    ),
    "gag": Grammar(
        "gag", ("*.lexc",), "apertium-gag.gag.twol", {"Nouns": "<n>", "Verbs": "<v>"}, dotless=True
    ),
}


def tool(folder, *command, stdin=""):
    options = {"capture_output": True, "encoding": "utf-8", "check": True, "timeout": 900}
    return subprocess.run(list(map(str, command)), cwd=folder, input=stdin, **options).stdout


def compiled_rules(grammar):
    """Return the grammar's rules as `hfst-twolc` compiles them, once for all runs."""
    folder = work_folder("adopting-rules", keep=True)
    path = folder / f"{grammar.name}.hfst"
    if not path.exists():
        tool(folder, "hfst-twolc", "-q", grammar.folder / grammar.rules, "-o", "draft")
        (folder / "draft").replace(path)
    return path


def own_build(files, rules, folder):
    """Return the commands that join a grammar's lexicon with its compiled rules, in `folder`."""
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    (folder / "all.lexc").write_text(text, encoding="utf-8")
    return [
        ["hfst-lexc", "-q", "all.lexc", "-o", "lexicon.hfst"],
        ["hfst-compose-intersect", "-1", "lexicon.hfst", "-2", rules, "-o", "raw.hfst"],
    ]


def own_analyses(grammar, folder, words):
    """Return each word's analyses by the `own_build` in `folder`.

    Like `lexguess analyze`, it also tries a capitalised word in small letters.
    """
    signs = "|".join(f'"{sign}"' for sign in grammar.signs)
    deleting = f"[{signs}] -> 0" if signs else "?*"
    tool(folder, "hfst-regexp2fst", "-o", "signs.hfst", stdin=deleting)
    tool(folder, "hfst-compose", "-F", "-1", "raw.hfst", "-2", "signs.hfst", "-o", "generator.hfst")
    tool(folder, "hfst-invert", "generator.hfst", "-o", "analyzer.hfst")
    tool(folder, "hfst-fst2fst", "-w", "analyzer.hfst", "-o", "analyzer.hfstol")
    cases = {word: case_variants(word, grammar.dotless) for word in words}
    spellings = set().union(*cases.values())
    text = tool(folder, "hfst-lookup", "-q", "analyzer.hfstol", stdin="\n".join(spellings) + "\n")
    analyses = defaultdict(set)
    for word, analysis, weight in (row.split("\t") for row in text.splitlines() if row):
        if weight != "inf":
            analyses[word].add(analysis)
    return {word: set().union(*(analyses[v] for v in cases[word])) for word in words}


def yaml_forms(grammar):
    """Return the forms in a GiellaLT grammar's YAML tests."""
    texts = (path.read_text(encoding="utf-8") for path in grammar.folder.glob("tests/*.yaml"))
    cells = (cell for text in texts for cell in re.findall(r"(?m)^ +\S+\+\S+: *([^#\n]+)", text))
    return sorted({form for cell in cells for form in re.findall(r"[^\s,~\[\]]+", cell)})


def random_paths(folder, chance):
    """Yield words of the `own_build` in `folder`, without end. `hfst-fst2strings -r` can hang.

    Flags are not obeyed, so some of the words are ones that both analyzers must refuse.
    """
    arcs = defaultdict(list)
    for row in tool(folder, "hfst-fst2txt", "raw.hfst").splitlines():
        state, *arc = row.split("\t")
        arcs[state].append((arc[0], arc[2]) if arc[2:] else (None, ""))
    while True:
        state, word = "0", ""
        while arcs[state] and len(word) < 200:
            state, symbol = chance.choice(arcs[state])
            word += symbol
        if state is None:
            yield re.sub("@[^@]+@", "", word.replace("@_SPACE_@", " "))


def sampled_forms(project, folder):
    """Return forms from the random paths of HFST's build, and from the project's own tables."""
    workspace, chance = workspace_of(project), random.Random(0)
    forms = set(islice(random_paths(folder, chance), SAMPLED_FORMS // 2))
    lexemes = list(workspace.grammar.lexemes)
    for lexeme in chance.sample(lexemes, min(SAMPLED_FORMS // 2, len(lexemes))):
        if table := workspace.grammar.inflector.table(lexeme.entry):
            forms.add(chance.choice(table).form)
    return sorted(form for form in forms if form == form.strip() and 0 < len(form) < 100)


def agreement(grammars=tuple(GRAMMARS)):
    def rows():
        for grammar in map(GRAMMARS.get, grammars):
            folder = work_folder(f"adopting-{grammar.name}-agreement")
            files = grammar.lexc_files()
            for command in own_build(files, compiled_rules(grammar), folder):
                tool(folder, *command)
            project = Project.adopt(folder / "project", files, [grammar.folder / grammar.rules])
            unsigned = str.maketrans("", "", "".join(grammar.signs))
            sample = sorted({f.translate(unsigned) for f in sampled_forms(project, folder)} - {""})
            sources = {"its tests": yaml_forms(grammar), "sampled": sample}
            theirs = own_analyses(grammar, folder, [w for words in sources.values() for w in words])
            for source, words in sources.items():
                if words:
                    others = [w for w in words if set(project.analyze(w)) != theirs[w]]
                    counts = (
                        len(words),
                        sum(bool(theirs[w]) for w in words),
                        len(words) - len(others),
                    )
                    yield grammar.name, source, *(f"{n:,}" for n in counts), " ".join(others[:8])

    header = "Grammar", "Forms", "Number", "Known to HFST's", "Same analyses", "Differing"
    report("Agreement with the HFST tools", header, rows())


def without_a_tenth(grammar, folder, seed):
    """Copy a grammar without a random tenth of its nouns and verbs, and return their lines."""
    files = [folder / path.relative_to(grammar.folder) for path in grammar.lexc_files()]
    lexc = read_lexc(grammar.lexc_files(), None, [])
    notation = Notation.detect(lexc.symbols, (line.morph for line in lexc.lines))
    lines = entry_lines(lexc, notation, grammar.parts_of_speech)
    removed = random.Random(seed).sample(lines, len(lines) // 10)
    places = [line.morph.origin for line in removed]
    for source, target in zip(grammar.lexc_files(), files, strict=True):
        gone = {place.line for place in places if Path(place.file) == source}
        rows = source.read_text(encoding="utf-8").split("\n")
        target.parent.mkdir(parents=True, exist_ok=True)
        kept = (row for number, row in enumerate(rows, 1) if number not in gone)
        target.write_text("\n".join(kept), encoding="utf-8")
    return removed


def trial(grammar, seed):
    """Guess the entries that a seed removes. Return the counts by lexicon, and in all.

    "unmarked" leaves out the lines that the grammar itself marks as variants or as derived.
    """
    folder = work_folder(f"adopting-{grammar.name}-{seed}")
    removed = without_a_tenth(grammar, folder / "grammar", seed)
    files = grammar.lexc_files(folder / "grammar")
    workspace = workspace_of(Project.adopt(folder / "project", files, [compiled_rules(grammar)]))
    desk, chance = Desk(workspace), random.Random(seed)
    guesser, table_of = desk.guesser, workspace.grammar.inflector.table
    outline, counts, accepted = workspace.grammar.sources.outline, defaultdict(Counter), []
    for line in removed:
        morph, tally = line.morph, Counter()
        lexeme, tag = outline.lexeme(morph), grammar.parts_of_speech[morph.sublexicon]
        if table := table_of(lexeme.entry):
            word, right, start = chance.choice(table).form, set(table), time.process_time()
            by_form = guesser.guess([word], top=5)
            tally.update(words=1, seconds=time.process_time() - start)
            by_lemma = guesser.guess([lexeme.lemma], (), True, frozenset([tag]), 5)
            for given, guesses in (("lemma", by_lemma), ("form", by_form)):
                hits = [set(table_of(guess.entry)) == right for guess in guesses]
                tally.update({f"{given} 1": any(hits[:1]), f"{given} 5": any(hits)})
            hits = [spellings(table_of(guess.entry)) == spellings(table) for guess in by_lemma]
            tally.update({"spelt 1": any(hits[:1]), "spelt 5": any(hits)})
            result, tally["questions"] = scripted_questions(guesser, word, table)
            if result:
                tally["asked"] += set(table_of(result.entry)) == right
                accepted.append((word, result))
        else:
            tally["formless"] += 1
        is_aside = is_marked(line, MARKS) or any(
            map(ASIDE.match, outline.notation.tags(morph.upper))
        )
        for label in (morph.sublexicon, "all", *["unmarked"] * (not is_aside)):
            counts[label] += tally
    counts["all"].update(accepted=len(accepted), pasted=paste(grammar, folder, desk, accepted))
    return counts


def spellings(table):
    return {form for _, form in table}


def paste(grammar, folder, desk, accepted):
    """Save entries, put their lines in the grammar's files, and count those that HFST then uses."""
    for _, guess in accepted:
        desk.accept(guess)
    files = grammar.lexc_files(folder / "grammar")
    _, *sections = re.split(r"(?m)^LEXICON (\S+)\n", desk.accepted.text())
    for name, lines in zip(sections[::2], sections[1::2], strict=True):
        for path in files:
            parts = re.split(
                rf"(?m)(^LEXICON\s+{name}(?!\S).*\n)", path.read_text("utf-8"), maxsplit=1
            )
            path.write_text("".join([*parts[:2], lines * bool(parts[1:]), *parts[2:]]), "utf-8")
    for command in own_build(files, compiled_rules(grammar), folder):
        tool(folder, *command)
    analyses = own_analyses(grammar, folder, [word for word, _ in accepted])
    lemma = desk.grammar.sources.outline.notation.lemma
    return sum(guess.lemma in map(lemma, analyses[word]) for word, guess in accepted)


def accuracy(grammars=tuple(GRAMMARS), seeds=(0, 1, 2)):
    collect_garbage_rarely()  # As the commands do.
    totals = {name: defaultdict(Counter) for name in grammars}

    def row(name, label, tally):
        def shares(*keys):
            return " / ".join(f"{tally[key] / tally['words']:.1%}" for key in keys)

        ranks = (shares(f"{given} 1", f"{given} 5") for given in ("lemma", "spelt", "form"))
        means = (f"{tally[key] / tally['words']:.2f}" for key in ("questions", "seconds"))
        return name, label, tally["words"], tally["formless"], *ranks, shares("asked"), *means

    def rows():
        for grammar in map(GRAMMARS.get, grammars):
            for seed in seeds:
                counts = trial(grammar, seed)
                for label, tally in counts.items():
                    totals[grammar.name][label] += tally
                yield row(grammar.name, f"seed {seed}", counts["all"])
            for label in (*grammar.parts_of_speech, "unmarked", "all"):
                yield row(grammar.name, label, totals[grammar.name][label])

    header = "Grammar", "Entries", "Number", "Without forms", "Lemma", "Lemma, tags aside"
    header += "One form", "`ask`", "Questions", "CPU s per guess"
    report("Removed entries: first place / top five", header, rows())
    report(
        "Accepted lines in the grammar's own files",
        ("Grammar", "Accepted", "Analyzed by HFST's build"),
        ((name, t["all"]["accepted"], t["all"]["pasted"]) for name, t in totals.items()),
    )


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
            files, rules = grammar.lexc_files(), grammar.folder / grammar.rules
            twolc = ["hfst-twolc", "-q", rules, "-o", "rules.hfst"]
            theirs = total([twolc, *own_build(files, "rules.hfst", folder)], folder)
            adopt = [*LEXGUESS, "adopt", "--lexc", *files, "--rules", rules, "-o", "project"]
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
    run_parts(__doc__, agreement, accuracy, cost)
