"""The commands that go through a whole corpus."""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.corpora import open_corpus, progress_bars
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, note_copy, print_json, print_table
from lexguess.harvesting import reports
from lexguess.harvesting.reports import Harvested
from lexguess.operations import harvesting
from lexguess.project import workspace_of

_DOUBTFUL = 0.3


@click.command()
@click.argument("corpus")
@click.option(
    "--min-score",
    metavar="P",
    type=float,
    help=f"Accept from this probability up ({harvesting.MIN_SCORE}; in a learned project, "
    f"{harvesting.LEARNED_MIN_SCORE}; with --lemmas, 0).",
)
@click.option(
    "--lemmas",
    metavar="FILE",
    type=options.INPUT,
    help="Find the entries of these words, and no others.",
)
@click.option(
    "-o", "--output", metavar="LEXC", type=options.OUTPUT, help="Write the entries to this file."
)
@click.option(
    "--review",
    metavar="CSV",
    type=options.OUTPUT,
    help="Write a table with the doubtful entries too.",
)
@click.option(
    "--compounds", is_flag=True, help="Also find compounds that are analyzed only by their parts."
)
@click.option("--baseline", is_flag=True, help="Use the criterion of Koskenniemi (2018) instead.")
@options.encoding
@options.json
def harvest(
    corpus: str,
    min_score: float | None,
    lemmas: Path | None,
    output: Path | None,
    review: Path | None,
    compounds: bool,
    baseline: bool,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Find the new entries in a corpus, best first.

    CORPUS is running text, a word list, a frequency list, a folder of such files, or a name such
    as wordfreq:fi. `lexguess ask --queue` goes through the table that --review writes.

    \b
    Example:
      lexguess harvest news.txt.gz -o lexc/news.lexc --review news.csv
    """
    if min_score is not None and not 0 <= min_score <= 1:
        raise click.BadParameter("a probability is from 0 to 1.", param_hint="--min-score")
    if baseline and (lemmas or min_score is not None):
        raise click.UsageError("--baseline has no scores, and takes no --lemmas or --min-score.")
    if compounds and (lemmas or baseline):
        raise click.UsageError("--compounds takes no --lemmas or --baseline.")
    if output and output.suffix.lower() == ".csv" and not review:
        output, review = None, output
    options.refuse_workbooks(output, review)
    options.refuse_same(
        "CORPUS, --lemmas, --output and --review", Path(corpus), lemmas, output, review
    )
    workspace = workspace_of(current_project())
    # A long run should not end in finding that its files cannot be used.
    if review:
        harvesting.open_review(workspace, review, encoding)
    if output:
        harvesting.check_target(workspace, output)
    words = lemmas and harvesting.read_lemmas(workspace, lemmas, encoding)
    sure = harvesting.usual_min_score(workspace) if min_score is None else min_score
    least = 0.0 if lemmas and min_score is None else sure
    lowest = min(least, _DOUBTFUL) if review else least
    loaded = open_corpus(workspace, corpus, encoding)
    with progress_bars() as meter:
        if words:
            found = harvesting.harvest_lemmas(workspace, loaded, words, lowest, meter)
        elif baseline:
            found = harvesting.harvest_baseline(workspace, loaded, meter)
        else:
            found = harvesting.harvest(workspace, loaded, lowest, meter, compounds)
    table = review and harvesting.open_review(workspace, review, encoding)
    refused = table.refused if table else set()
    accepted = [one for one in found if one.score >= least and one.entry not in refused]
    if review and table:
        note_copy(review, table.save(reports.review_rows(found, sure)))
    if output:
        note_copy(output, harvesting.save_harvest(workspace, accepted, corpus, output))
    if as_json:
        for one in accepted:
            print_json(_fields(one))
    elif not output and not review:
        sys.stdout.write(harvesting.harvest_lexc(workspace, accepted, corpus))
    summary = f"Found {counted(len(accepted), 'new entry', 'new entries')}"
    if doubtful := sum(one.score < least and one.entry not in refused for one in found):
        summary += f", and {doubtful:,} more to review in {review}"
    note(f"{summary}.")
    if accepted and not (lemmas or baseline) and harvesting.is_unaudited(workspace):
        note("A grammar of few tables can be sure and wrong. `lexguess grow` checks these scores.")


def _fields(found: Harvested) -> dict[str, object]:
    score = round(found.score, 6)
    fields = {"entry": found.entry, "lemma": found.lemma, "score": score, "forms": found.forms}
    return fields | ({"gloss": found.gloss} if found.gloss else {})


@click.command()
@click.argument("corpus")
@click.option(
    "--top",
    metavar="N",
    type=click.IntRange(0),
    default=20,
    help="Show N unknown words (20); 0 for all.",
)
@options.encoding
@options.json
def coverage(corpus: str, top: int, encoding: str | None, as_json: bool) -> None:
    """Show how much of a corpus the analyzer knows, and the commonest words that it lacks.

    \b
    Example:
      lexguess coverage novel.txt --top 50
    """
    workspace = workspace_of(current_project())
    loaded = open_corpus(workspace, corpus, encoding)
    with progress_bars() as meter:
        found = harvesting.coverage(workspace, loaded, top, meter)
    if found.hint:
        note(found.hint)
    if as_json:
        print_json({name: value for name, value in asdict(found).items() if value is not None})
        return
    sizes = ("tokens", found.known_tokens, found.tokens), ("types", found.known_types, found.types)
    print_table(
        ["", "all", "known", "share"],
        [(name, f"{size:,}", f"{known:,}", f"{known / size:.1%}") for name, known, size in sizes],
    )
    if found.unknown:
        click.echo()
        label = workspace.grammar.entry_label
        print_table(
            ["unknown word", "count", "best guess", "lemma"],
            [(x.word, f"{x.count:,}", label(x.entry or ""), x.lemma or "") for x in found.unknown],
        )
