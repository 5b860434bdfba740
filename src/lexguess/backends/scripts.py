"""Find the LEXC files that a foma or xfst script reads. They must lie in or below its folder."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from lexguess.adopting.rule_files import is_compiled
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.rules import TWOLC_SUFFIXES
from lexguess.grammar.whole_scripts import lexicon_statements
from lexguess.grammar.xfst import Command, parse_xfst
from lexguess.lexc.merging import read_lexc
from lexguess.reading.text import read_text

_READS_LEXC = re.compile(r"(?m)(?:^|;)[ \t]*read[ \t]+lexc\b")


def reads_lexc(script: Path, encoding: str | None) -> bool:
    """Tell whether a rule file is a script that reads its own lexicon."""
    if script.suffix.lower() in TWOLC_SUFFIXES or is_compiled(script):
        return False
    return bool(_READS_LEXC.search(read_text(script, encoding)))


def script_lexicons(rules: Iterable[Path], encoding: str | None) -> list[Path]:
    """Return the files of the lexicon that the first of some rule files reads, if it reads one."""
    found: list[Path] = []
    for place, script in enumerate(rules):
        if not reads_lexc(script, encoding):
            continue
        if place:
            message = "a script that reads the lexicon must be the first rule file."
            raise LexguessError(Origin(str(script)).error(message))
        faults: list[Fault] = []
        text = read_text(script, encoding)
        (commands,) = parse_xfst({str(script): text}, faults, reads_lexc=True).scripts
        # An undeclared name may be a symbol of the lexicon, which the build will know.
        raise_errors(fault for fault in faults if not fault.code)
        paths = {c: _confined(script, c) for c in commands if c.verb == "lexc"}
        faults = []
        statements = lexicon_statements(commands, faults)
        raise_errors(faults)
        found = list(dict.fromkeys(paths[command] for command in statements))
        if found[1:]:
            _require_apart({paths[command]: command.origin for command in statements}, encoding)
    return found


def _confined(script: Path, command: Command) -> Path:
    path = script.parent / command.name
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(script.parent)):
        message = f'"{command.name}" is refused: a script may read only in or below its own folder.'
        raise LexguessError(command.origin.error(message))
    if not path.is_file():
        raise LexguessError(command.origin.error(f"there is no file {path}."))
    return path


def _require_apart(files: dict[Path, Origin], encoding: str | None) -> None:
    """Files are read as one, which is their union only if they share Root and no other name."""
    homes: dict[str, Path] = {}
    for path, origin in files.items():
        names = read_lexc([path], encoding, []).names
        shared = [name for name in names if name != ROOT and homes.setdefault(name, path) != path]
        if shared or ROOT not in names:
            reason = f"{homes[shared[0]].name} has a LEXICON {shared[0]} too" if shared else ""
            message = f"this cannot be followed: {reason or 'the file has no LEXICON Root'}."
            raise LexguessError(origin.error(f"{message} Rename the lexicon."))
