"""The commands that teach words, list the lexicon's entries, and take them out."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, first_few, note, note_warnings, print_json, print_table
from lexguess.grammar.entries import Form
from lexguess.project import workspace_of

if TYPE_CHECKING:
    from lexguess.operations.entries import LexiconEntry
    from lexguess.operations.teaching import Taught

_FORMS_SHOWN = 4


@click.command()
@click.argument("tables", type=options.INPUT)
@click.option(
    "--homonym", is_flag=True, help="Keep the lemma's other entries of that part of speech."
)
@options.encoding
@options.json
def teach(tables: Path, homonym: bool, encoding: str | None, as_json: bool) -> None:
    """Make each inflection table a word of the lexicon, with exactly the given forms.

    Cells that are empty or left out are predicted; write - where the word has no form. A learned
    grammar gains the classes that it lacks. In any other, such a word gets exceptions.

    \b
    Example:
      lexguess teach more-verbs.csv
    """
    from lexguess.operations import teaching

    workspace = workspace_of(current_project())
    lessons, warnings = teaching.read_lessons(workspace, tables, encoding)
    note_warnings(warnings)
    results, _ = teaching.teach(workspace, workspace.guesser, lessons, homonym)
    if as_json:
        for taught in results:
            print_json(_fields(taught))
        return
    label = workspace.grammar.entry_label
    print_table([], ([taught.lemma, label(taught.entry), outcome(taught)] for taught in results))
    note(f"Taught {counted(len(results), 'table')}.")


def outcome(taught: "Taught") -> str:
    """Say what is special about a taught word."""
    odd, filled = ([form for _, form in own] for own in (taught.exceptions, taught.filled))
    remarks = (
        "a new class" * taught.new_class,
        f"exceptions: {first_few(odd, _FORMS_SHOWN)}" * bool(odd),
        f"filled in: {first_few(filled, _FORMS_SHOWN)}" * bool(filled),
        f"replaces {' and '.join(taught.replaced)}" * bool(taught.replaced),
    )
    return "; ".join(filter(None, remarks))


@click.command()
@click.argument("lemmas", metavar="[LEMMA]...", nargs=-1)
@click.option("--exceptions", is_flag=True, help="Only the words with forms that no class gives.")
@options.json
def entries(lemmas: tuple[str, ...], exceptions: bool, as_json: bool) -> None:
    """List the lexicon's entries, or those of some lemmas, with their glosses and their places.

    \b
    Example:
      lexguess entries --exceptions
    """
    from lexguess.operations.entries import list_entries, with_lemma

    workspace = workspace_of(current_project())
    with workspace.layout.reporting():
        found = list_entries(workspace, lemmas, exceptions)
        if as_json:
            for entry in found:
                print_json(_fields(entry))
        else:
            rows = [_row(entry, workspace.grammar.entry_label(entry.entry)) for entry in found]
            used = [place for place in range(6) if any(row[place] for row in rows)]
            print_table([], ([row[place] for place in used] for row in rows))
        for lemma in lemmas:
            if not with_lemma(workspace, lemma):
                note(f'The lexicon has no lemma "{lemma}".')


def _row(entry: "LexiconEntry", label: str) -> list[str]:
    odd = first_few([f"{tags} {form}" for tags, form in entry.exceptions], _FORMS_SHOWN)
    gloss, place = entry.gloss and f"'{entry.gloss}'", f"{entry.file}:{entry.line}"
    return [entry.lemma, label, place, gloss, entry.note, odd]


@click.command()
@click.argument("texts", metavar="ENTRY...", nargs=-1, required=True)
@options.json
def remove(texts: tuple[str, ...], as_json: bool) -> None:
    """Take entries out of the project's files. A lemma serves where it has one entry.

    Given a word that has been rejected, it takes the rejection back.

    \b
    Example:
      lexguess remove "blog{DOUBLE} /v"
    """
    from lexguess.operations import removing

    workspace = workspace_of(current_project())
    for removed in removing.remove(workspace, texts):
        if as_json:
            print_json(asdict(removed))
        else:
            label = workspace.grammar.entry_label(removed.entry)
            click.echo(f'Took "{label}" out of {removed.file}, line {removed.line}.')


def _fields(result: "Taught | LexiconEntry") -> dict[str, object]:
    def plain(value: object) -> object:
        if not isinstance(value, tuple):
            return value
        return [item._asdict() if isinstance(item, Form) else item for item in value]

    return {name: plain(getattr(result, name)) for name in result.__dataclass_fields__}
