"""The command that starts a project from a grammar that exists already."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, print_fields, print_table
from lexguess.grammar.settings import Conflicts
from lexguess.project import Project, workspace_of

if TYPE_CHECKING:
    from lexguess.guessing.scoring import LexiconScore

_LISTS = ("--lexc", "--rules", "--lexicon")


class _WithLists(click.Command):
    """A command whose options take several values each, as a shell's `*` gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        option = ""
        for argument in args:
            if argument.startswith("-"):
                option = name if (name := argument.partition("=")[0]) in _LISTS else ""
            elif option and spread[-1] != option:
                spread.append(option)
            spread.append(argument)
        return super().parse_args(ctx, spread)


@click.command(cls=_WithLists)
@click.argument("checkout", required=False, type=click.Path(path_type=Path))
@click.option(
    "--lexc",
    metavar="FILE...",
    multiple=True,
    type=options.INPUT,
    help="The LEXC files, or their folder.",
)
@click.option(
    "--rules",
    metavar="FILE...",
    multiple=True,
    type=options.INPUT,
    help="The rules, if there are any: twolc, xfst, or compiled by HFST. A foma or xfst "
    "script that reads its own LEXC needs no --lexc.",
)
@click.option("--dix", metavar="FILE", type=options.INPUT, help="An Apertium monodix.")
@click.option(
    "--analyzer",
    metavar="FILE",
    type=options.INPUT,
    help="The grammar's own compiled analyzer, which then decides what is known.",
)
@click.option(
    "-D",
    "--dont-resolve-right",
    is_flag=True,
    help="Leave right-arrow conflicts unresolved, as hfst-twolc -D does.",
)
@click.option(
    "-R",
    "--resolve-left",
    is_flag=True,
    help="Resolve left-arrow conflicts, as hfst-twolc -R does.",
)
@click.option(
    "--lexicon",
    "lexicons",
    metavar="NAME...",
    multiple=True,
    help="The open stem lexicons, in place of those that are detected.",
)
@click.option(
    "-o", "--output", "folder", metavar="DIR", type=options.FOLDER, help="The new project's folder."
)
@click.option(
    "--again", is_flag=True, help="In an adopted project: derive its patterns and weights anew."
)
@options.encoding
@options.json
def adopt(
    checkout: Path | None,
    lexc: tuple[Path, ...],
    rules: tuple[Path, ...],
    dix: Path | None,
    analyzer: Path | None,
    dont_resolve_right: bool,
    resolve_left: bool,
    lexicons: tuple[str, ...],
    folder: Path | None,
    again: bool,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Write a project that guesses entries for an existing grammar.

    CHECKOUT is the folder of a GiellaLT or Apertium language, whose files are found as its own
    build finds them. The project refers to those files, and only `apply` changes them.

    \b
    Example:
      lexguess adopt lang-xxx -o new
      lexguess adopt --lexc root.lexc stems/*.lexc affixes/*.lexc --rules phonology.twolc -o new
    """
    from lexguess.operations.adoption import adopt_grammar, write_tables

    if again:
        given = checkout, lexc, rules, lexicons, folder, encoding, dont_resolve_right, resolve_left
        if dix or analyzer or any(given):
            raise click.UsageError("--again takes the grammar from the project's lexguess.toml.")
        found = write_tables(workspace_of(current_project()))
    elif (checkout or lexc or rules or dix) and folder:
        conflicts = Conflicts(not dont_resolve_right, resolve_left)
        found = adopt_grammar(
            folder, lexc, rules, lexicons, encoding, note, conflicts, checkout, dix, analyzer
        )
    else:
        raise click.UsageError(
            "Name a checkout or files (--lexc, --dix), and a new folder with -o."
        )
    if as_json:
        print_fields(found)
        return
    sizes = ", ".join(f"{name} ({size:,})" for name, size in found.lexicons.items())
    settings = workspace_of(Project(folder) if folder else current_project()).settings
    if settings.grammar and settings.grammar.dix:
        click.echo(f"Sections: {sizes}")
        click.echo(
            f"{counted(found.classes, 'paradigm')} in use; "
            f"{counted(found.irregular, 'entry', 'entries')} left out as restricted or irregular"
        )
    else:
        click.echo(f"Open lexicons: {sizes}")
        classes = counted(found.classes, "class", "classes")
        click.echo(
            f"{counted(found.patterns, 'pattern')} for {classes}; "
            f"{counted(found.irregular, 'entry', 'entries')} left out as variant or irregular"
        )
        click.echo(f"Deleted after the rules: {' '.join(found.deleted) or 'nothing'}")
    _print_scores(found.scores)
    for warning in found.warnings:
        note(str(warning))
    if folder:
        note(f"Try it: lexguess -C {shlex.quote(str(folder))} guess WORD")


def _print_scores(scores: "Sequence[LexiconScore]") -> None:
    header = "Lexicon", "Hidden", "Lemma: first", "One form: top five", "Per guess"
    rows = [
        (
            x.lexicon,
            str(x.words),
            f"{x.lemma_first:.0%}",
            f"{x.form_top5:.0%}",
            f"{x.seconds:.3f} s",
        )
        for x in scores
    ]
    if rows:
        print_table(header, rows)
