"""The command line: arguments and presentation."""

import gc
import io
import os
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from lexguess.cli.output import is_plain
from lexguess.faults import LexguessError
from lexguess.machine import collect_garbage_rarely

# Each command with its module, which is imported only when it is needed.
_COMMANDS = {
    "init": "building",
    "build": "building",
    "check": "building",
    "convert": "converting",
    "analyze": "lookups",
    "generate": "lookups",
    "inflect": "lookups",
    "guess": "guessing",
    "ask": "asking",
    "teach": "lexicon",
    "entries": "lexicon",
    "remove": "lexicon",
    "grow": "growing",
    "harvest": "harvesting",
    "coverage": "harvesting",
    "explain": "explaining",
    "train": "training",
    "evaluate": "training",
    "paradigms": "paradigms",
    "complete": "paradigms",
    "learn": "learning",
    "adopt": "adopting",
    "apply": "applying",
    "export": "exporting",
    "serve": "serving",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"{__name__}.{_COMMANDS[cmd_name]}"), cmd_name
        )
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except LexguessError as error:
            click.echo(str(error), err=True)
            ctx.exit(1)
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)
        except OSError as error:
            # Python would try the same write again on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            if isinstance(error, BrokenPipeError):
                ctx.exit(0)
            click.echo(f"{error.filename or 'the output'}: {error.strerror or error}.", err=True)
            ctx.exit(1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "-C",
    "folder",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The project. By default the current folder, or the nearest project above it.",
)
@click.version_option(package_name="lexguess")
@click.pass_context
def lexguess(context: click.Context, folder: Path | None) -> None:
    """Grow a finite-state lexicon. Outside any project, the commands work on Finnish.

    \b
    Example:
      lexguess guess puramme
    """
    context.obj = folder
    if is_plain():
        context.color = False


def _open_closed_streams() -> None:
    """Let a closed standard stream be an empty one. The next file opened would take its number."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode, encoding="utf-8"))


def main() -> None:
    """Run the command line."""
    collect_garbage_rarely()
    _open_closed_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        lexguess(prog_name="lexguess")
    finally:
        gc.freeze()  # Python would otherwise search all that was loaded, on its way out.
