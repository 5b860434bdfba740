"""Run a command in a process of its own. It may fork workers, which threads cannot do safely."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lexguess.faults import LexguessError

PYTHON = (sys.executable, "-P", "-m")


def run_command(project: Path | None, arguments: Sequence[str]) -> list[str]:
    """Return the lines that `lexguess` prints. If it fails, its message is the error."""
    if not all(argument.isprintable() for argument in arguments if argument.startswith("--")):
        raise LexguessError("A box holds a control character. Take it out.")
    command = [*PYTHON, "lexguess", *(["-C", str(project)] if project else []), *arguments]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode:
        said = [line for line in done.stderr.splitlines() if not line.endswith("…")]
        raise LexguessError("\n".join(said[-10:]) or f"`lexguess {arguments[0]}` was stopped.")
    return done.stdout.split("\n")[:-1]
