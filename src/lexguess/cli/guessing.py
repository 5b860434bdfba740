"""The command that proposes entries for words."""

import click

from lexguess.cli.inputs import answer_each, current_project, given_words, note_strange_letter
from lexguess.cli.output import encoding_option, json_option, print_json, print_table
from lexguess.project import workspace_of
from lexguess.reading.words import clean_word
from lexguess.results import candidate


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1)
@click.option(
    "--top",
    metavar="N",
    type=click.IntRange(0),
    default=10,
    help="Show N candidates (10); 0 for all.",
)
@click.option("--same", is_flag=True, help="All the words are forms of one word.")
@click.option("--not", "wrong", metavar="FORM", multiple=True, help="A wrong form. Repeatable.")
@click.option("--lemma", is_flag=True, help="The word is the base form.")
@click.option("--tags", metavar="TAGS", default="", help="Tags that its analysis holds: +V+PAST.")
@encoding_option
@json_option
def guess(
    words: tuple[str, ...],
    top: int,
    same: bool,
    wrong: tuple[str, ...],
    lemma: bool,
    tags: str,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Propose the entries that could give a word, best first.

    \b
    Example:
      lexguess guess --same puramme purki
    """
    workspace = workspace_of(current_project())
    guesser = workspace.guesser
    alphabet = guesser.tagged.alphabet
    wanted = guesser.parse_tags(tags)
    excluded = [clean_word(form, alphabet) for form in wrong]

    def answer(*forms: str) -> None:
        spelt = [clean_word(form, alphabet) for form in forms]
        guesses = guesser.guess(spelt, excluded, lemma, wanted, top)
        if not guesses:
            for form in spelt:
                if guesser.tagged.unknown_letters(form) or workspace.settings.zero in form:
                    note_strange_letter(form, alphabet, workspace.settings.zero)
        if as_json:
            candidates = [
                {"entry": c.entry, "lemma": c.lemma, "weight": round(c.weight, 6), "known": c.known}
                for c in map(candidate, guesses)
            ]
            print_json({"word": forms[0], "candidates": candidates})
        else:
            click.echo(" ".join(forms) + ("" if guesses else ": no candidates"))
            rows = [
                (f"{g.probability:4.0%}", str(g.entry), g.lemma, "in the lexicon" * g.known)
                for g in guesses
            ]
            print_table([], rows, indent="  ")

    if not same:
        answer_each(words, encoding, answer)
    elif forms := [word for _, word in given_words(words, encoding)]:
        answer(*forms)
