"""On random grammars, inflect, explain and generate give what HFST's own tools give.

The tools compile LEXC that the test writes itself, not any that lexguess has written.
"""

import random
from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import pytest

from lexguess import Project

LETTERS = ["a", "i", "k", "p", "s", "t"]
MACRON = "\u0304"
MARKED = f"k{MACRON}"
SETTERS = ["@P.X.A@", "@P.X.B@", "@N.X.A@", "@U.X.A@", "@P.Y.A@"]
FLAGS = [*SETTERS, "@U.X.B@", "@R.X.A@", "@R.X@", "@D.X.A@", "@D.Y@", "@C.X@", "@C.X.A@"]
NUMBERS, CASES = ["+SG", "+PL", "+DU"], ["+NOM", "+GEN", "+DAT"]
KINDS = ["twolc", "twolc -D", "twolc -R", "xfst", "twolc", "xfst"]


@dataclass
class Line:
    sublexicon: str
    upper: str
    pieces: list
    """The flags and the strings of the lower side."""
    next: str
    weight: int = 0

    @property
    def flags(self):
        return "".join(piece for piece in self.pieces if piece in FLAGS)

    @property
    def letters(self):
        return "".join(piece for piece in self.pieces if piece not in FLAGS)

    @property
    def sides(self):
        return f"{self.flags + self.upper or 0}:{''.join(self.pieces) or 0}"


class Grammar:
    """Stems, two layers of suffixes, perhaps prefixes, and rules that name some of their flags."""

    def __init__(self, seed, is_written):
        self.random = rng = random.Random(f"{seed} {is_written}")
        self.is_written = is_written
        self.kind, *self.options = KINDS[seed % len(KINDS)].split()
        self.has_one_rule = seed % len(KINDS) == 4
        # The macron is part of a symbol, a symbol of its own, or unknown to the rules.
        self.symbols = [*LETTERS, "ts", *[[MARKED], [MACRON], []][(seed + seed // 6) % 3]]
        self.prefixes = ["", "NEG+"] if rng.random() < 0.5 else [""]
        self.stems = [self._stem(start) for start in ("ka", "pi", "sa", "ti", "ak")]
        self.affixes = [
            *(self._affix("Start", tag, "Root") for tag in self.prefixes if self.prefixes[1:]),
            Line("/n", "+N", [], "Number"),
            *(self._affix("Number", tag, "Case") for tag in [*NUMBERS, "+PL"]),
            *(self._affix("Case", tag, "#") for tag in [*CASES, "+GEN"]),
        ]
        used = sorted({piece for line in self.lines for piece in line.pieces if piece in FLAGS})
        self.named = rng.sample(used, min(2, len(used)))
        self.unnamed = [flag for flag in used if flag not in self.named]
        self.rules = self._two_level() if self.kind == "twolc" else self._cascade()

    @property
    def lines(self):
        return [*self.stems, *self.affixes]

    def _text(self, most):
        choices = [*LETTERS, "t", "s", "ts", MARKED]
        return "".join(self.random.choices(choices, k=self.random.randint(0, most)))

    def _stem(self, start):
        text = start + self._text(2) + self.random.choice("tpak")
        pieces = [text]
        if not self.is_written and self.random.random() < 0.4:
            pieces = [start, text[2:]]
            pieces.insert(self.random.randint(0, 2), self.random.choice(SETTERS))
        return Line("Root", text, pieces, "/n")

    def _affix(self, sublexicon, tag, continuation):
        rng = self.random
        pieces = [self._text(2)]
        # Only LEXC can have a flag after the letters, and a 0 that parts a digraph.
        if not self.is_written and rng.random() < 0.3:
            pieces.append("t0s")
        if tag not in ("", "+SG", "+NOM") and rng.random() < 0.8:
            flag = rng.choice(FLAGS if sublexicon == "Case" else SETTERS)
            pieces.insert(0 if self.is_written else rng.randint(0, len(pieces)), flag)
        return Line(sublexicon, tag, pieces, continuation, rng.randint(0, 2))

    def _context(self, spell):
        near = self.random.choice([*self.named, *self.named, *self.symbols])
        return self.random.choice([f"_ {spell(near)}", f"_ ? {spell(near)}", f"{spell(near)} _"])

    def _two_level(self):
        def context():
            return self._context(lambda symbol: f"{symbol}:")

        rules = [
            f"p:b <=> {context()} ;",
            f"ts:n <=> {context()} ;",
            f"t:d <=> {context()} ;",
            f"a:0 <=> {context()} ;",
            "s:z => _ i: ;",
            f"s:z => {self.random.choice(self.symbols)}: _ i: ;",
            f"k:g <=> _ {(near := self.random.choice(self.symbols))}: ;",
            f"k:h <=> _ {near}: {self.random.choice(self.symbols)}: ;",
        ]
        pairs = "p:b ts:n t:d a:0 s:z k:g k:h"
        if self.has_one_rule:  # Only then does HFST show flags to two-level rules.
            first, last = self.named[0], self.named[-1]
            rules, pairs = [f"t:d <=> _ {first}: ; {last}: _ ; _ a: ;"], "t:d"
        text = f"Alphabet {' '.join(self.symbols + self.named)} {pairs} ;\nRules\n"
        return text + "".join(f'"rule {n}" {rule}\n' for n, rule in enumerate(rules))

    def _cascade(self):
        def context():
            return self._context(lambda symbol: f'"{symbol}"')

        rules = [
            f"p -> b || {context()}",
            f'"ts" -> n || {context()}',
            f"t -> [d::1 | t::2 | s::2] || {context()}",
            f"a -> 0 || {context()}",
            "[..] -> e::3 || s _ s",
        ]
        if MARKED in self.symbols:
            rules.append(f'"{MARKED}" -> g || _ a')
        definitions = "".join(f"define R{n} {rule} ;\n" for n, rule in enumerate(rules, 1))
        return f"{definitions}regex {' .o. '.join(f'R{n + 1}' for n in range(len(rules)))} ;\n"

    def lexc(self):
        multichars = [symbol for symbol in self.symbols if len(symbol) > 1]
        declared = ["NEG+", "+N", *NUMBERS, *CASES, *FLAGS, *multichars]
        names = {"Start": "Root", "Root": "Stems"}
        sublexicons = defaultdict(list, Root=[] if self.prefixes[1:] else ["Stems ;"])
        for line in self.lines:
            sublexicons[names.get(line.sublexicon, line.sublexicon)].append(
                f'{line.sides} {names.get(line.next, line.next)} "weight: {line.weight}" ;'
            )
        parts = ("\n".join([f"LEXICON {name}", *lines]) for name, lines in sublexicons.items())
        return "\n".join([f"Multichar_Symbols {' '.join(declared)}", *parts, ""])

    def write_tables(self, folder):
        for name in ("csv", "twolc", "lexc"):
            (folder / name).mkdir(parents=True)
        rows = (
            f"{x.sublexicon},{x.next},{x.letters},{x.upper},{x.flags},{x.weight}\n"
            for x in self.affixes
        )
        (folder / "csv/affixes.csv").write_text("ID,NEXT,MPHON,FEAT,FLAG,WEIGHT\n" + "".join(rows))
        (folder / f"twolc/rules.{self.kind}").write_text(self.rules)
        (folder / "lexguess.toml").write_text(
            f"[rules]\nresolve_right_conflicts = {str('-D' not in self.options).lower()}\n"
            f"resolve_left_conflicts = {str('-R' in self.options).lower()}\n"
        )
        lines = "".join(f"{line.upper}:{line.letters}0 /n ;\n" for line in self.stems)
        (folder / "lexc/stems.lexc").write_text(f"LEXICON Root\n{lines}")


def compiled_by_hfst(grammar, folder, tool):
    """Return the generator that HFST's tools make."""
    lexicon, rules, whole, generator = (folder / f"{n}.hfst" for n in "lrwg")
    tool("hfst-lexc", "-q", folder / "g.lexc", "-o", lexicon)
    if grammar.kind == "twolc":
        tool("hfst-twolc", "-q", *grammar.options, folder / "r.twolc", "-o", rules)
        tool("hfst-compose-intersect", "-q", lexicon, rules, "-o", whole)
    else:
        # As in two-level rules, a flag that no rule names is passed over.
        unnamed = [flag for flag in FLAGS if f'"{flag}"' not in grammar.rules]
        ignored = " | ".join(f'"{flag}"' for flag in unnamed)
        script = f"{grammar.rules}define All ;\nregex All / [{ignored}] ;\nsave stack {rules}\n"
        tool("hfst-xfst", "-q", stdin=script)
        tool("hfst-compose", "-q", lexicon, rules, "-o", whole)
    tool("hfst-fst2fst", "-w", whole, "-o", generator)
    return generator


def looked_up(tool, transducer, analyses):
    """Return each analysis's forms, with the lowest weight of each."""
    found = {analysis: {} for analysis in analyses}
    output = tool("hfst-lookup", "-q", transducer, stdin="\n".join(analyses) + "\n").stdout
    for analysis, form, weight in (line.split("\t") for line in output.splitlines() if line):
        if weight != "inf":
            found[analysis][form] = min(float(weight), found[analysis].get(form, 1e9))
    return found


@pytest.mark.parametrize("is_written", [True, False], ids=["written", "adopted"])
@pytest.mark.parametrize("seed", range(6))
def test_inflect_explain_and_generate_agree_with_hfst(seed, is_written, tmp_path, hfst_tool):
    grammar = Grammar(seed, is_written)
    (lexc := tmp_path / "g.lexc").write_text(grammar.lexc())
    (rules := tmp_path / f"r.{grammar.kind}").write_text(grammar.rules)
    if is_written:
        grammar.write_tables(tmp_path / "p")
        project = Project(tmp_path / "p")
    else:
        project = Project.adopt(
            tmp_path / "p",
            lexc,
            rules,
            resolve_right_conflicts="-D" not in grammar.options,
            resolve_left_conflicts="-R" in grammar.options,
        )
    cells = list(product(grammar.prefixes, map("".join, product(["+N"], NUMBERS, CASES))))
    analyses = [start + stem.upper + end for stem in grammar.stems for start, end in cells]
    expected = looked_up(hfst_tool, compiled_by_hfst(grammar, tmp_path, hfst_tool), analyses)
    assert sum(map(bool, expected.values())) >= len(NUMBERS)
    for stem in grammar.stems:
        entry = f"{stem.letters} /n" if is_written else f"{stem.sides} /n ;"
        table = project.inflect(entry, all=True).forms
        for start, end in cells:
            forms = expected[analysis := start + stem.upper + end]
            best_first = sorted(forms, key=lambda form: (forms[form], form))
            assert project.generate(analysis) == best_first, analysis
            assert {x.form for x in table if x.tags == start + end} == set(forms), analysis
            paths = project.explain(analysis).paths
            assert {path.form for path in paths if not path.problem} == set(forms), analysis
    assert looked_up(hfst_tool, project.folder / "build/generator.fst", analyses) == expected
