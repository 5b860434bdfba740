"""Compare a word's candidates: by the few forms in which they differ, or by a tag alone."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Form
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.operations.asking import Desk
from lexguess.web.grids import common_tags, tags_of

SHOWN = 4
_TELLING, _COMPARED = 3, 8


@dataclass(frozen=True)
class Card:
    """A candidate, with forms that the best one lacks."""

    guess: Guess
    kind: tuple[str, ...]
    """The tags that all its forms have, such as its part of speech."""
    exemplar: str | None
    telling: Sequence[Form]


@dataclass(frozen=True)
class Choice:
    """One of several tags that a word may have, and a form that it would have with that."""

    lemma: str
    tags: tuple[str, ...]
    form: Form


def cards(desk: Desk, dialogue: Dialogue) -> list[Card]:
    """Return the best candidates, or the one that is settled."""
    turn, shown = dialogue.turn, 1 if dialogue.result else SHOWN
    tables, found = turn.tables(shown), []
    spelt = {form for _, form in tables[0]}
    for n, guess in enumerate(desk.current(turn.candidates[:shown])):
        own = sorted(set(tables[n]) - set(tables[0]), key=lambda f: (turn.rarity(n, f.tags), f))
        own = [form for form in own if form.form not in spelt] or own
        exemplar = None if guess.known else desk.guesser.exemplar(guess.entry)
        kind = common_tags(tags for tags, _ in tables[n])
        found.append(Card(guess, kind, exemplar, own[:_TELLING]))
    return found


def choices(dialogue: Dialogue) -> list[Choice]:
    """Return the kinds of word to choose from, if the question is only about which kind it is."""
    if not (question := dialogue.question) or not dialogue.hangs_on_tags:
        return []
    tables = dialogue.turn.tables(_COMPARED)
    kinds = [common_tags(tags for tags, _ in table) for table in tables]
    asked = next((n for n, table in enumerate(tables) if question in table), None)
    if asked is None:
        return []
    cell = set(tags_of(question.tags)).difference(kinds[asked])
    found: dict[tuple[str, ...], Form] = {}
    for kind, table in zip(kinds, tables, strict=True):
        for form in table:
            if form.form == question.form and set(tags_of(form.tags)).difference(kind) == cell:
                found.setdefault(kind, form)
    if len(found) < 2:
        return []
    lemma = dialogue.turn.candidates[asked].lemma
    for guess, kind, table in zip(dialogue.turn.candidates, kinds, tables, strict=False):
        for form in (x for x in table if guess.lemma == lemma and x.form == lemma):
            found.setdefault(kind, form)
    shared = set.intersection(*map(set, found))
    own = {kind: tuple(tag for tag in kind if tag not in shared) or kind for kind in found}
    return [Choice(lemma, own[kind], form) for kind, form in found.items()]
