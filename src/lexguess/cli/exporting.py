"""The command that writes the lexicon for other programs."""

from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.corpora import progress_bars
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note
from lexguess.operations import exporting
from lexguess.project import workspace_of


@click.command()
@click.argument("name", metavar="FORMAT", type=click.Choice(exporting.FORMATS))
@click.option(
    "-o", "--output", metavar="PATH", type=options.INPUT, required=True, help="Where to write."
)
@click.option("--all", "everything", is_flag=True, help="Every form, and not just the core tables.")
@click.option("--language", metavar="TAG", help="The language, such as fi-FI. An .oxt needs it.")
@click.option("--corpus", metavar="FILE", help="For zhfst: suggest its common words first.")
@options.encoding
def export(
    name: str,
    output: Path,
    everything: bool,
    language: str | None,
    corpus: str | None,
    encoding: str | None,
) -> None:
    """Write the lexicon as a list of forms, a dictionary or a spell checker.

    \b
    FORMAT      PATH
    forms       Lemma, form and features, as in UniMorph. - is standard output.
    dictionary  A row for each entry in .csv or .xlsx, or a page to search in .html
    hunspell    Writes PATH.aff and PATH.dic, or a LibreOffice extension in .oxt
    zhfst       A speller for hfst-ospell and Divvun, in .zhfst

    \b
    Example:
      lexguess export hunspell -o finnish.oxt --language fi-FI
    """
    workspace = workspace_of(current_project())
    with progress_bars() as meter:
        done = exporting.export(
            workspace, name, output, everything, language, corpus, encoding, meter
        )
    for copy in done.replaced:
        note(f"A file in the way may have held work of yours. Its old content is now in {copy}.")
    what = "the speller"
    if done.words is not None and done.forms is not None:
        what = f"{counted(done.words, 'word')} with {counted(done.forms, 'form')}"
    where = "standard output" if str(output) == "-" else " and ".join(done.files)
    note(f"Wrote {what} to {where}.")
