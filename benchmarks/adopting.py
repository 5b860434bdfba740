"""Adopt two real grammars: agreement with HFST's own build, cost, and accuracy on removed entries.

    python -m benchmarks.adopting [cost] [accuracy] [--seeds 0 1 2] [--grammars sje gag]
"""

import argparse
import random
import re
import shutil
import subprocess
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common import LEXGUESS, Cost, data_folder, measure, report, work_folder
from lexguess import Project
from lexguess.adopting.notation import ASIDE
from lexguess.adopting.outline import entry_lines, is_marked
from lexguess.building.adoption import adopt_grammar
from lexguess.project import workspace_of


@dataclass(frozen=True)
class Grammar:
    name: str
    lexc: tuple[str, ...]
    rules: str
    parts_of_speech: dict[str, str]
    """The lexicons of nouns and verbs, with their tags."""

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
    ),
    "gag": Grammar("gag", ("*.lexc",), "apertium-gag.gag.twol", {"Nouns": "<n>", "Verbs": "<v>"}),
}


def tool(*command, stdin=""):
    arguments = list(map(str, command))
    return subprocess.run(
        arguments, input=stdin, capture_output=True, encoding="utf-8", check=True
    ).stdout


def compiled_rules(grammar):
    """Return the grammar's rules as `hfst-twolc` compiles them, once for all runs."""
    path = work_folder("adopting-rules", keep=True) / f"{grammar.name}.hfst"
    if not path.exists():
        tool("hfst-twolc", "-q", grammar.folder / grammar.rules, "-o", path.with_suffix(".draft"))
        path.with_suffix(".draft").replace(path)
    return path


def own_build(files, rules, folder, deleted):
    """Return the commands of a grammar's own build, which leave analyzer.hfstol in `folder`."""
    (folder / "all.lexc").write_text("\n".join(path.read_text() for path in files))
    steps = [
        ["hfst-lexc", "-q", "all.lexc", "-o", "lexicon.hfst"],
        ["hfst-compose-intersect", "-1", "lexicon.hfst", "-2", rules, "-o", "0.hfst"],
    ]
    for at, symbol in enumerate(deleted):
        change = ["-f", f"{symbol}:{symbol}", "-t", f"{symbol}:@0@"]
        steps.append(["hfst-substitute", *change, f"{at}.hfst", "-o", f"{at + 1}.hfst"])
    return steps


def total(costs):
    return Cost(
        sum(cost.seconds for cost in costs),
        sum(cost.cpu_seconds for cost in costs),
        max(cost.megabytes for cost in costs),
    )


def without_a_tenth(grammar, folder, seed):
    """Copy a grammar without a random tenth of its nouns and verbs, and return their lines."""
    from lexguess.adopting.notation import Notation
    from lexguess.lexc.merging import read_lexc

    shutil.copytree(grammar.folder, folder, copy_function=shutil.copyfile)
    lexc = read_lexc(grammar.lexc_files(folder), None, [])
    notation = Notation.detect(lexc.symbols, (line.morph for line in lexc.lines))
    lines = entry_lines(lexc, notation, grammar.parts_of_speech)
    removed = random.Random(seed).sample(lines, len(lines) // 10)
    for file in {line.morph.origin.file for line in removed}:
        gone = {line.morph.origin.line for line in removed if line.morph.origin.file == file}
        rows = Path(file).read_text().split("\n")
        Path(file).write_text("\n".join(r for n, r in enumerate(rows, 1) if n not in gone))
    return removed
