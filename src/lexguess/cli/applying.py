"""The command that gives the accepted entries to an adopted grammar."""

import os
import sys

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, note_warnings, print_fields
from lexguess.project import workspace_of


@click.command()
@click.option("--dry-run", is_flag=True, help="Print a unified diff, and change nothing.")
@options.json
def apply(dry_run: bool, as_json: bool) -> None:
    """Move the accepted entries into an adopted grammar's own files.

    Each line goes beside the words that are like it. Nothing else in the files changes.

    \b
    Example:
      lexguess apply --dry-run
    """
    from lexguess.operations.applying import apply_entries

    workspace = workspace_of(current_project())
    done = apply_entries(workspace, dry_run)
    if as_json:
        for entry in done.entries:
            print_fields(entry)
    elif dry_run:
        sys.stdout.write(done.diff)
    else:
        label = workspace.refresh().grammar.entry_label
        for entry in done.entries:
            click.echo(f"{os.path.relpath(entry.file)}:{entry.line}: {label(entry.entry)}")
    note_warnings(done.warnings)
    if done.entries:
        moved = counted(len(done.entries), "entry", "entries")
        note(f"{'Would move' if dry_run else 'Moved'} {moved} into the grammar.")
    elif not done.warnings:
        note("No entry waits in lexc/.")
