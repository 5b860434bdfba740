"""Read the rule files of someone else's grammar, whatever they are called."""

import re
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lexguess.faults import Fault, Origin, gathering
from lexguess.grammar.rules import TWOLC_SUFFIXES, XFST_SUFFIXES, Rules
from lexguess.grammar.twolc import parse_twolc
from lexguess.grammar.xfst import parse_xfst
from lexguess.reading.text import read_text

_TWOLC_SECTION = re.compile(r"^\s*(?:Alphabet|Rules)(?!\S)", re.MULTILINE)
_XFST_STATEMENT = re.compile(r"^\s*(?:define|regex|read)\b", re.MULTILINE)


def is_compiled(path: Path) -> bool:
    """Tell a file of HFST's transducers from a source file."""
    with suppress(OSError), path.open("rb") as file:
        return file.read(5) == b"HFST\0"
    return False


def read_rule_sources(
    paths: Sequence[Path], encoding: str | None, symbols: Container[str], faults: list[Fault]
) -> Rules:
    """Read twolc files, or xfst scripts and bare regular expressions, as one set of rules.

    They need not declare the `symbols` that the lexicon does.
    """
    twolc: dict[str, str] = {}
    xfst: dict[str, str] = {}
    for path in paths:
        with gathering(faults):
            text, suffix = read_text(path, encoding), path.suffix.lower()
            is_xfst = suffix in XFST_SUFFIXES
            if suffix in TWOLC_SUFFIXES or (not is_xfst and _TWOLC_SECTION.search(text)):
                twolc[str(path)] = text
            else:
                xfst[str(path)] = (
                    text if is_xfst or _XFST_STATEMENT.search(text) else f"regex {text}"
                )
    if twolc and xfst:
        faults.append(mixed_rules(Path(next(iter(xfst)))))
    found: list[Fault] = []
    rules = parse_twolc(twolc, found) if twolc else parse_xfst(xfst, found, reads_lexc=True)
    # HFST takes an undeclared name for a symbol, and a grammar that works may count on it.
    for fault in found:
        match fault.code:
            case ("undeclared-name", name):
                faults += [] if name in symbols else [replace(fault, level="warning")]
            case _:
                faults.append(fault)
    return rules if getattr(rules, "statements", True) else parse_xfst({}, faults)


def mixed_rules(path: Path) -> Fault:
    """Return the error for a rule file of another kind than the others."""
    return Origin(str(path)).error(
        "the rules must all be two-level rules, all xfst scripts or all compiled. "
        "Name only the file that the grammar's build applies to its lexicon."
    )
