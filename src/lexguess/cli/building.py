"""The commands that start, build and check a project."""

import re
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, print_fields
from lexguess.operations.templates import TEMPLATES, is_stand_in
from lexguess.project import Project


@click.command()
@click.argument("folder", metavar="DIR", type=options.FOLDER)
@click.option(
    "--from",
    "template",
    type=click.Choice(TEMPLATES, case_sensitive=False),
    required=True,
    help="The template to copy.",
)
@click.option(
    "--style", "styles", metavar="S", multiple=True, help="A style to turn on. Repeatable."
)
def init(folder: Path, template: str, styles: tuple[str, ...]) -> None:
    """Start a project from a template.

    \b
    Example:
      lexguess init old-finnish --from finnish --style archaic
    """
    Project.init(folder, template, styles=styles)
    note(f"Started a project in {folder}. Its tables are in csv/; `doit` there builds it.")


@click.command()
def build() -> None:
    """Build the transducers. The same as `doit`.

    \b
    Example:
      lexguess -C my-project build
    """
    project = current_project()
    project.build()
    note(f"The transducers in {project.folder / 'build'} are up to date.")


@click.command()
@options.json
def check(as_json: bool) -> None:
    """Find faults in the tables and rules.

    Errors, which also stop the build, make the exit status 1. Warnings do not.

    \b
    Example:
      lexguess check
    """
    project = Project(click.get_current_context().obj, progress=_note_steps)
    if is_stand_in(project.folder):
        note(f"{Path.cwd()} is in no project, so this checks the Finnish one that lexguess has.")
    faults = project.check()
    for fault in faults:
        if as_json:
            print_fields(fault)
        else:
            click.echo(str(fault))
    errors = sum(fault.level == "error" for fault in faults)
    note(f"{counted(errors, 'error')}, {counted(len(faults) - errors, 'warning')}.")
    click.get_current_context().exit(1 if errors else 0)


def _note_steps(message: str) -> None:
    """Show the build's progress without its warnings, which `check` lists afterwards."""
    if not re.search(r"(?:^|: )warning: |^[\d,]+ more warnings", message):
        note(message)
