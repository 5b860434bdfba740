"""Read the files of a whole LEXC grammar as one, and write them as one file that HFST takes."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from lexguess.faults import Fault, Origin, did_you_mean, gathering
from lexguess.grammar.lexicon import END, ROOT, Morph, group, trim
from lexguess.lexc.escaping import escape_name
from lexguess.lexc.reader import LexcFile, Line, parse_lexc, with_zeros
from lexguess.lexc.writer import place
from lexguess.reading.text import read_text

_READS_FILE = re.compile(r'@(?:txt|stxt|bin|re|pl)\s*"')
_QUOTED = re.compile(r'%.|"(?:\\.|[^"\\])*"|\{(?:%.|[^}%])*\}|(@\s*")')
_ZERO = re.compile("%(0)|(%.)")
_BARE_ANGLE = re.compile(r"(%.)|[<>]")


@dataclass(frozen=True)
class LexcGrammar:
    """Some LEXC files together. Sublexicons that share a name are one."""

    files: tuple[LexcFile, ...]

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The declared multicharacter symbols."""
        return frozenset(symbol for file in self.files for symbol in file.symbols)

    @cached_property
    def lines(self) -> list[Line]:
        """All lines, in the order of the files."""
        return [line for file in self.files for line in file.lines]

    @cached_property
    def names(self) -> dict[str, Origin]:
        """Each sublexicon, with the first line that declares it."""
        names: dict[str, Origin] = {}
        for file in self.files:
            for name, origin in file.sublexicons:
                names.setdefault(name, origin)
        return names

    @cached_property
    def sublexicons(self) -> dict[str, list[Morph]]:
        """The lines by their sublexicon."""
        return group(line.morph for line in self.lines)

    @property
    def root(self) -> str:
        """The sublexicon that begins a word: Root, or else the first one."""
        return ROOT if ROOT in self.names else next(iter(self.names), ROOT)

    @property
    def definitions(self) -> list[tuple[str, str, Origin]]:
        """Each definition's name, regular expression and place."""
        return [definition for file in self.files for definition in file.definitions]

    def without(self, mark: str) -> "LexcGrammar":
        """Return the grammar without the lines whose comment holds a mark."""
        return LexcGrammar(
            tuple(
                replace(file, lines=[line for line in file.lines if mark not in line.comment])
                for file in self.files
            )
        )

    def expressions(self) -> list[tuple[str, str, Origin]]:
        """Return the definitions, and then the lines that are regular expressions, unnamed."""
        morphs = (line.morph for line in self.lines if line.morph.expression)
        return [*self.definitions, *(("", morph.expression, morph.origin) for morph in morphs)]


def read_lexc(
    paths: Iterable[Path],
    encoding: str | None,
    faults: list[Fault],
    symbols: Iterable[str] = (),
    sublexicon: str = "",
) -> LexcGrammar:
    """Read files as if they were joined end to end, after `symbols` and inside `sublexicon`."""
    files = []
    section, known = "", set(symbols)
    for path in paths:
        with gathering(faults):
            text = read_text(path, encoding)
            file = parse_lexc(text, str(path), faults, sublexicon, section, known, as_hfst=True)
            files.append(file)
            sublexicon = file.sublexicons[-1][0] if file.sublexicons else sublexicon
            section = file.section
            known.update(file.symbols)
    grammar = LexcGrammar(tuple(files))
    for _, text, origin in grammar.expressions():
        if _READS_FILE.search(text) or any(_QUOTED.findall(text)):
            faults.append(origin.error("this is refused: an expression may not read files."))
    return grammar


def undefined_sublexicons(grammar: LexcGrammar) -> Iterator[Fault]:
    """Warn at the first line that continues to each sublexicon that no file defines."""
    uses: dict[str, list[Origin]] = defaultdict(list)
    for line in grammar.lines:
        if line.morph.next not in grammar.names and line.morph.next != END:
            uses[line.morph.next].append(line.morph.origin)
    for name, (first, *others) in uses.items():
        lines = f"this line and {len(others):,} more give" if others else "this line gives"
        hint = did_you_mean(name, grammar.names)
        yield first.warning(f'no sublexicon is called "{name}", so {lines} no word.{hint}')


def merged_lexc(grammar: LexcGrammar, title: str) -> str:
    """Write the lines that lie on a path to the end of a word, each spelt as in its own file."""
    alive = trim(grammar.sublexicons, [grammar.root], END)
    sublexicons: dict[str, list[str]] = {grammar.root: []}
    respell = zero_speller(grammar.symbols)
    for line in grammar.lines:
        morph = line.morph
        if morph.sublexicon in alive and (morph.next in alive or morph.next == END):
            sublexicons.setdefault(morph.sublexicon, []).append(_line_text(line, respell))
    return "\n".join([f"! {title}", *_declarations(grammar), *_sublexicons(sublexicons), ""])


def zero_speller(symbols: Collection[str]) -> Callable[[str], str]:
    """Return what takes the `%` off each zero of these symbols in a string of LEXC.

    HFST reads such a symbol rightly for certain only if it is declared and used with bare zeros.
    """
    symbol = re.compile(with_zeros(symbols))
    return lambda text: symbol.sub(lambda found: _ZERO.sub(r"\1\2", found[0]), text)


def _declarations(grammar: LexcGrammar) -> Iterator[str]:
    if grammar.symbols:
        yield from [
            "Multichar_Symbols",
            *(escape_name(s) if s != "0" else "%0" for s in sorted(grammar.symbols)),
        ]
    if grammar.definitions:
        yield "Definitions"
        yield from (f"{name} = {text} ;" for name, text, _ in grammar.definitions)


def _sublexicons(sublexicons: dict[str, list[str]]) -> Iterator[str]:
    for name, lines in sublexicons.items():
        # LEXC has no empty sublexicon, so one without lines matches nothing.
        yield from [f"\nLEXICON {escape_name(name)}", *(lines or ["< [a - a] > # ;"])]


def _line_text(line: Line, respell: Callable[[str], str]) -> str:
    morph, text = line.morph, line.text
    if not morph.expression:
        # Xerox's compiler takes a bare < or > in a string, and HFST does not.
        text = _BARE_ANGLE.sub(lambda match: match[1] or f"%{match[0]}", respell(text))
    weight = f' "weight: {morph.weight:f}"' if morph.weight else ""
    comment = " ".join(place(morph.origin).split())
    return f"{text} {escape_name(morph.next)}{weight} ; ! {comment}".lstrip()
