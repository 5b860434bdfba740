"""The commands that analyze, generate and inflect."""

import sys

import click

from lexguess import limits
from lexguess.cli import options
from lexguess.cli.batches import answer_each
from lexguess.cli.inputs import current_project, note_strange_letter
from lexguess.cli.output import note, print_json, print_json_results, print_table
from lexguess.grammar.entries import by_cell
from lexguess.operations.analyzing import guessed_analyses
from lexguess.project import workspace_of


def _print_results(query: str, results: list[str], none: str) -> None:
    sys.stdout.write("".join(f"{query}\t{result}\n" for result in results or [none]))


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1)
@click.option("--guess", is_flag=True, help="Analyze an unknown word by its best candidates.")
@options.encoding
@options.json
def analyze(words: tuple[str, ...], guess: bool, encoding: str | None, as_json: bool) -> None:
    """Give the lemma and tags of words.

    \b
    Example:
      lexguess analyze ikäsin
    """
    workspace = workspace_of(current_project())
    analyzer = workspace.grammar.analyzer
    spelling = analyzer.spelling()
    letters = spelling.widened(workspace.grammar.symbols)

    if guess:
        workspace.guesser  # noqa: B018 - built and loaded before any worker is forked.

    def answer(word: str) -> None:
        spelt = spelling.clean(word)
        known = analyzer.analyze(spelt)
        analyses = known or (guessed_analyses(workspace, word) if guess else [])
        if not analyses and not (spelt.isascii() and spelt.isalpha()):
            note_strange_letter(spelt, letters, workspace.settings.zero)
        if as_json and guess:
            print_json({"word": word, "analyses": analyses, "guessed": analyses != known})
        elif as_json:
            print_json_results("word", word, "analyses", analyses)
        else:
            _print_results(
                word, known or [f"{one}\t(guessed)" for one in analyses], "(no analysis)"
            )

    answer_each(words, encoding, answer)


@click.command()
@click.argument("analyses", metavar="ANALYSIS...", nargs=-1)
@options.encoding
@options.json
def generate(analyses: tuple[str, ...], encoding: str | None, as_json: bool) -> None:
    """Give the forms of a lemma with tags.

    \b
    Example:
      lexguess generate iätä+V+PAST+ACT+1SG
    """
    analyzer = workspace_of(current_project()).grammar.analyzer
    spelling = analyzer.spelling(generating=True)

    def answer(analysis: str) -> None:
        forms = analyzer.generate(spelling.clean(analysis))
        if as_json:
            print_json_results("analysis", analysis, "forms", forms)
        else:
            _print_results(analysis, forms, "(no form)")

    answer_each(analyses, encoding, answer)


@click.command()
@click.argument("entries", metavar="ENTRY...", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Add the forms outside the core table.")
@options.encoding
@options.json
def inflect(
    entries: tuple[str, ...], everything: bool, encoding: str | None, as_json: bool
) -> None:
    """Give the core table of any entry, in the lexicon or not.

    \b
    Example:
      lexguess inflect 'pur{kØ}{aØe} /v'
    """
    project = current_project()
    workspace = workspace_of(project)
    if workspace.grammar.inflector.is_endless() and (everything or not workspace.settings.core):
        note(
            "The affixes loop, so the forms are endless. The table is limited to one round of "
            f"each loop, and to {limits.FORMS:,} forms."
        )

    def answer(entry: str) -> None:
        table = project.inflect(entry, all=everything)
        if as_json:
            forms = [{"tags": tags, "form": form} for tags, form in table.forms]
            print_json({"entry": table.entry, "lemma": table.lemma, "forms": forms})
            return
        rows = [(tags, ", ".join(forms)) for tags, forms in by_cell(table.forms).items()]
        print_table([workspace.grammar.entry_label(table.entry), table.lemma], rows)

    answer_each(entries, encoding, answer)
