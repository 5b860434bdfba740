"""Read a project's rule files, of either kind."""

from collections.abc import Sequence
from pathlib import Path

from lexguess.faults import Fault, Origin, gathering
from lexguess.grammar.twolc import TwoLevelRules, parse_twolc
from lexguess.grammar.xfst import Cascade, parse_xfst
from lexguess.reading.text import read_text

Rules = TwoLevelRules | Cascade

TWOLC_SUFFIXES = (".twolc", ".twol")
XFST_SUFFIXES = (".xfst", ".xfscript")


def read_rules(paths: Sequence[Path], encoding: str | None, faults: list[Fault]) -> Rules:
    """Read the files as one set of rules. No files make a cascade that changes nothing."""
    twolc: dict[str, str] = {}
    xfst: dict[str, str] = {}
    for path in paths:
        with gathering(faults):
            texts = xfst if path.suffix.lower() in XFST_SUFFIXES else twolc
            texts[str(path)] = read_text(path, encoding)
    if twolc and xfst:
        message = "a project has two-level rules or an xfst cascade, not both."
        faults.append(Origin(next(iter(xfst)), 1).error(message))
    if twolc and (rules := parse_twolc(twolc, faults)).statements:
        return rules
    return parse_xfst(xfst, faults)
