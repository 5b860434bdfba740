"""Other people's grammars: as checkouts without some entries, and as HFST's tools build them."""

import random
import re
import shutil
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common import data_folder, work_folder
from lexguess.adopting.notation import Notation
from lexguess.adopting.outline import entry_lines
from lexguess.lexc.merging import read_lexc
from lexguess.reading.words import case_variants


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
    removed: int = 0
    """How many lines a trial removes, if not a tenth."""
    twoc: str = ""

    @property
    def folder(self):
        return data_folder() / "grammars" / self.name

    def lexc_files(self, folder=None):
        folder = folder or self.folder
        if not self.lexc:
            return [folder / name for name in (self.folder / "files.txt").read_text().split()]
        return list(dict.fromkeys(p for pattern in self.lexc for p in sorted(folder.glob(pattern))))

    def sources(self, checkout):
        """Return the folder of a checkout that holds the grammar's files."""
        return checkout if self.rules.startswith("apertium") else checkout / "src/fst/morphology"


APERTIUM = {"Nouns": "<n>", "Verbs": "<v>"}
CREE_NOUNS = "NOUN_INDEP_STEMS", "NOUN_DEP_KINSHIP_STEMS", "NOUN_DEP_NONKINSHIP_STEMS"
GRAMMARS = {
    "sje": Grammar(
        "sje",
        ("root.lexc", "*.lexc", "stems/*.lexc", "affixes/*.lexc"),
        "phonology.twolc",
        {"Noun": "+N", "Verb": "+V"},
        ("#", "»", "«", "^"),
    ),
    "gag": Grammar("gag", ("*.lexc",), "apertium-gag.gag.twol", APERTIUM, dotless=True),
    "fao": Grammar(
        "fao",
        (),
        "phonology.twolc",
        {"Nouns": "+N", "Shortnouns": "+N", "Verbs": "+V"},
        ("#", ">", "»", "«"),
        removed=300,
    ),
    "crk": Grammar(
        "crk",
        (),
        "phonology.xfscript",
        dict.fromkeys(CREE_NOUNS, "+N") | {"VERBSTEMS": "+V"},
        ("<", ">"),
        removed=300,
    ),
    "est": Grammar(
        "est",
        (),
        "phonology.twolc",
        {"PlainNouns": "+N", "DeverbalNouns": "+N", "SimpleVerbs": "+V", "EerVerbs": "+V"},
        ("#", ">", "»", "«", "˘", "ˈ", "ʲ"),
        removed=300,
    ),
    "tur": Grammar(
        "tur", ("*.lexc",), "apertium-tur.tur.twol", APERTIUM, dotless=True, removed=300
    ),
    "kir": Grammar(
        "kir",
        ("*.lexc",),
        "apertium-kir.kir.twol",
        APERTIUM,
        removed=300,
        twoc="apertium-kir.kir.twoc",
    ),
}
SMALL = "sje", "gag"


def tool(folder, *command, stdin=""):
    options = {"capture_output": True, "encoding": "utf-8", "check": True, "timeout": 1800}
    return subprocess.run(list(map(str, command)), cwd=folder, input=stdin, **options).stdout


def rule_command(grammar, target):
    """Return the command that compiles the grammar's rules."""
    source = grammar.folder / grammar.rules
    if source.suffix == ".xfscript":
        return [
            "hfst-xfst",
            "-q",
            "-e",
            f"source {source}",
            "-e",
            f"save stack {target}",
            "-e",
            "quit",
        ]
    return ["hfst-twolc", "-q", source, "-o", target]


def compiled_rules(grammar):
    """Return the files of the grammar's rules as HFST's tools compile them, once for all runs."""
    folder = work_folder("adopting-rules", keep=True)
    commands = {f"{grammar.name}.hfst": rule_command(grammar, "draft")}
    if grammar.twoc:
        twoc = grammar.folder / grammar.twoc
        commands[f"{grammar.name}.twoc.hfst"] = ["hfst-twolc", "-q", twoc, "-o", "draft"]
    for name, command in commands.items():
        if not (folder / name).exists():
            tool(folder, *command)
            (folder / "draft").replace(folder / name)
    return [folder / name for name in commands]


def removed_lines(grammar, seed):
    """Return the lines of some random nouns and verbs."""
    lexc = read_lexc(grammar.lexc_files(), None, [])
    notation = Notation.detect(lexc.symbols, (line.morph for line in lexc.lines))
    lines = entry_lines(lexc, notation, grammar.parts_of_speech)
    return random.Random(seed).sample(lines, grammar.removed or len(lines) // 10)


def lay_out(grammar, checkout, removed=()):
    """Write a checkout of a grammar without some lines, and return its LEXC files."""
    folder, places = grammar.sources(checkout), [line.morph.origin for line in removed]
    names = [path.relative_to(grammar.folder) for path in grammar.lexc_files()]
    for name in names:
        gone = {place.line for place in places if Path(place.file) == grammar.folder / name}
        rows = (grammar.folder / name).read_bytes().split(b"\n")
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        kept = (row for number, row in enumerate(rows, 1) if number not in gone)
        (folder / name).write_bytes(b"\n".join(kept))
    for name in filter(None, (grammar.rules, grammar.twoc)):
        shutil.copyfile(grammar.folder / name, folder / name)
    if folder != checkout:
        listed = " \\\n\t\t".join(map(str, names[1:]))
        (folder / "Makefile.am").write_text(
            f"GT_LEXC_ROOT=$(srcdir)/root.lexc\nGT_LEXC_SRCS_L1_L2={listed}\n"
            "GT_LEXC_SRCS=$(GT_LEXC_SRCS_L1_L2) $(L1)\n"
        )
    return [folder / name for name in names]


def own_build(grammar, files, rules, folder, strict=False):
    """Return the commands that make `analyzer.hfstol` in `folder`, as the grammar's build does."""
    rows = "\n".join(path.read_text(encoding="utf-8") for path in files).split("\n")
    text = "\n".join(row for row in rows if "Dir/RL" not in row)
    (folder / "all.lexc").write_text(text, encoding="utf-8")
    signs = "|".join(f'"{sign}"' for sign in grammar.signs)
    (folder / "signs.regex").write_text(f"[{signs}] -> 0", encoding="utf-8")
    is_cascade = grammar.rules.endswith(".xfscript")
    join = ["hfst-compose", "-F"] if is_cascade else ["hfst-compose-intersect"]
    steps = [[*join, "-2", rules[0], "-1"]]
    steps += [["hfst-compose", "-F", "-2", "signs.hfst", "-1"]] * bool(signs)
    steps += [["hfst-invert"]]
    steps += [["hfst-compose-intersect", "-2", twoc, "-1"] for twoc in rules[1:]]
    steps += [["hfst-minimize", "--encode-weights"], ["hfst-fst2fst", "-w"]]
    names = [*(f"step{n}.hfst" for n in range(len(steps) - 1)), "analyzer.hfst", "analyzer.hfstol"]
    return [
        *[["hfst-regexp2fst", "signs.regex", "-o", "signs.hfst"]] * bool(signs),
        ["hfst-lexc", "-q", *["--Werror"] * strict, "all.lexc", "-o", names[0]],
        *([*step, names[n], "-o", names[n + 1]] for n, step in enumerate(steps)),
    ]


def build_by_tools(grammar, files, folder, strict=False):
    folder.mkdir(exist_ok=True)
    for command in own_build(grammar, files, compiled_rules(grammar), folder, strict):
        tool(folder, *command)


def own_analyses(grammar, folder, words):
    """Return each word's analyses by the `own_build` in `folder`.

    Like `lexguess analyze`, it also tries a capitalised word in small letters.
    """
    cases = {word: case_variants(word, grammar.dotless) for word in words}
    spellings = "\n".join(set().union(*cases.values())) + "\n"
    text = tool(folder, "hfst-lookup", "-q", "analyzer.hfstol", stdin=spellings)
    analyses = defaultdict(set)
    for word, *analysis in (row.split("\t") for row in text.splitlines() if row):
        if analysis[1:] and analysis[1] != "inf":
            analyses[word].add(analysis[0])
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
    for row in tool(folder, "hfst-fst2txt", "analyzer.hfst").splitlines():
        state, *arc = row.split("\t")
        arcs[state].append((arc[0], arc[1]) if arc[2:] else (None, ""))
    while True:
        state, word = "0", ""
        while arcs[state] and len(word) < 200:
            state, symbol = chance.choice(arcs[state])
            word += symbol
        if state is None:
            yield re.sub("@[^@]+@", "", word.replace("@_SPACE_@", " "))
