"""The command that shows why a word comes out as it does."""

import click

from lexguess.cli import options
from lexguess.cli.batches import answer_each
from lexguess.cli.inputs import current_project
from lexguess.cli.output import print_fields, print_table
from lexguess.diagnosis.explanation import ExplainedPath
from lexguess.faults import Origin
from lexguess.project import workspace_of


@click.command()
@click.argument("queries", metavar="WORD...", nargs=-1)
@click.option("--tags", metavar="TAGS", default="", help="The tags of an entry's form: +V+PAST.")
@click.option("--form", metavar="FORM", help="The form that you expect of an analysis or entry.")
@options.encoding
@options.json
def explain(
    queries: tuple[str, ...], tags: str, form: str | None, encoding: str | None, as_json: bool
) -> None:
    """Show the rows and rules behind a result, or the one that blocks it.

    WORD is a word form, an analysis, or any entry with tags.

    \b
    Examples:
      lexguess explain puran
      lexguess explain purkaa+V+PRES+ACT+1SG --form purkan
      lexguess explain 'pur{kØ}{aØe} /v' --tags +V+PAST+ACT+3SG
    """
    project = current_project()
    workspace_of(project).grammar.inflector  # noqa: B018 - a fault of the grammar is told once.

    def answer(query: str) -> None:
        explanation = project.explain(query, tags=tags, form=form)
        if as_json:
            print_fields(explanation)
            return
        if not explanation.paths:
            click.echo(f"{query}: {explanation.problem}\n")
        for path in explanation.paths:
            _print_path(path)

    answer_each(queries, encoding, answer)


def _print_path(path: ExplainedPath) -> None:
    click.echo(f"{path.analysis}  →  {path.form or '(no form)'}\n")
    rows = [
        (
            str(Origin(row.file, row.line)) or "(given)",
            row.sublexicon,
            row.upper,
            row.lower,
            " ".join([*row.flags, row.next]),
        )
        for row in path.rows
    ]
    print_table(["row", "sublexicon", "analysis", "morphophonemes", "next"], rows, indent="  ")
    if path.alignment:
        click.echo()
        lines = [[symbol or "0" for symbol in side] for side in zip(*path.alignment, strict=True)]
        if path.position is not None:
            lines.append(["^" * (at == path.position) for at in range(len(path.alignment))])
        print_table([], lines, indent="  ")
    if changes := [rule for rule in path.rules if rule.results]:
        click.echo()
        steps = [(", ".join(r.results), r.name, str(Origin(r.file, r.line))) for r in changes]
        print_table([], [(path.morphophonemic, "", ""), *steps], indent="  ")
    if path.problem:
        click.echo(f"\n  {path.problem}")
    click.echo()
