"""Predict a word's whole table from the cells that a speaker has given."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import NamedTuple

from lexguess.grammar.entries import Entry, Form, by_cell, word_class
from lexguess.grammar.exceptions import Cells, changed_alike
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.cell_analogy import Analogy
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.phrases import likely_tail

# These are chosen, not fitted.
_COMPARED, _FORMS_SOUGHT = 60, 4
_NEARLY_COMPLETE = 0.02
"""Where so few words lack a class, a form that no class gives is a quirk of its own word."""

_Table = dict[str, list[str]]


@dataclass(frozen=True)
class Evidence:
    """What a speaker has said of a word."""

    word: str
    is_lemma: bool
    cells: Cells
    """The cells that stand, with no form where the word lacks one."""
    right: Sequence[Form] = ()
    """Forms that have been confirmed. One without tags stands in some cell."""
    wrong: Sequence[Form] = ()
    may_rename: bool = False
    """A form in the cell of the lemma takes the place of the word, though that is the lemma."""
    hints: frozenset[str] = frozenset()
    """Tags that the word's analysis holds, unless a cell says otherwise."""
    examples: Sequence[WordTable] = ()
    """Words to go by that the guesser's lexicon does not have yet."""
    passed: Sequence[Form] = ()
    """The forms that stood above the newest correction, which is the last of `cells`."""


class Near(NamedTuple):
    """A candidate with its table."""

    entry: Entry
    word: WordTable


def are_kin(one: Collection[Form], other: Collection[Form]) -> bool:
    """Tell whether two tables are of one part of speech: by its tag, or by a shared cell."""
    if word_class(one) and word_class(one) == word_class(other):
        return True
    return not {tags for tags, _ in one}.isdisjoint(tags for tags, _ in other)


def has_cells(table: Sequence[Form], cells: Cells) -> bool:
    """Tell whether a table has just these forms in these cells, and is of their part of speech."""
    own = by_cell(table) if cells else {}
    # A verb lacks a noun's singular too.
    is_kin = any(cells.values()) or not cells or are_kin(table, [Form(t, "") for t in cells])
    return is_kin and all(set(own.get(tags, ())) == set(cells[tags]) for tags in cells)


def kin_candidates(guesser: Guesser, said: Evidence) -> list[Near]:
    """Return the candidates of the right part of speech, the nearest first."""
    given = [form for forms in said.cells.values() for form in forms]
    sought = list(dict.fromkeys([said.word, *given[::-1], *(form for _, form in said.right)]))
    found = guesser.guess([said.word], (), said.is_lemma, said.hints, _COMPARED)
    if said.hints and said.cells:
        found += guesser.guess([said.word], (), said.is_lemma, top=_COMPARED)
    if sought[1:]:
        found += guesser.guess(sought[: _FORMS_SOUGHT + 1], (), said.is_lemma, top=_COMPARED)
    cells, kin = [Form(tags, "") for tags in said.cells], []
    for entry in dict.fromkeys(with_capital(guesser, guess, said.word).entry for guess in found):
        table = guesser.inflector.table(entry)
        if not cells or are_kin(table, cells):
            kin.append(Near(entry, WordTable(guesser.inflector.lemmas(entry)[0], table)))
    return sorted(kin, key=lambda near: _misses(near.word.forms, said))


def with_capital(guesser: Guesser, guess: Guess, typed: str) -> Guess:
    """Give a candidate the capitals that a word was typed with, if its rules allow that."""
    inner = [] if typed.isupper() else [n for n, x in enumerate(typed) if n and x.isupper()]
    for last in (*reversed(inner), 0):
        if (found := _beginning_with(guesser, guess, typed[: last + 1])) is not guess:
            return found
    return guess


def _beginning_with(guesser: Guesser, guess: Guess, capital: str) -> Guess:
    small, lower = guess.lemma[: len(capital)], guesser.spelling.lower
    if capital in (small, lower(capital)) or lower(capital) != lower(small):
        return guess
    # An adopted grammar's entry spells the word twice.
    stem = re.sub(f"(^|:){re.escape(small)}", lambda at: at[1] + capital, guess.entry.stem)
    entry, lemma = Entry(stem, guess.entry.entry_class), capital + guess.lemma[len(capital) :]
    if guesser.inflector.lemmas(entry) != [lemma]:
        return guess
    return replace(guess, entry=entry, lemma=lemma, known=entry in guesser.lexicon)


def _misses(table: Sequence[Form], said: Evidence) -> int:
    """Count what a table has against the evidence. A cell that stands counts most."""
    cells, forms = by_cell(table), {*table, *(Form("", form) for _, form in table)}
    fixed = sum(set(cells.get(tags, ())) != set(own) for tags, own in said.cells.items())
    right = sum(form not in forms for form in said.right if form.tags not in said.cells)
    return 2 * fixed + right + sum(f in forms for f in said.wrong if f.tags not in said.cells)


def predict_table(guesser: Guesser, said: Evidence, can_grow: bool) -> WordTable:
    """Return the table of the best class that agrees with the speaker, or else one by analogy."""
    near = next((near.word for near in kin_candidates(guesser, said)), None)
    fits = near and not _misses(near.forms, said)
    given = [*(f for forms in said.cells.values() for f in forms), *(f for _, f in said.right)]
    tail = likely_tail(guesser, said.word, given) if can_grow else ""
    if near and fits and all(form.endswith(tail) for _, form in near.forms):
        return near
    if tail:
        head = predict_table(guesser, _without(tail, said), can_grow)
        return WordTable(head.lemma + tail, tuple(Form(t, form + tail) for t, form in head.forms))
    nearest = by_cell(near.forms if near else ())
    lemma = near.lemma if near and not said.is_lemma else said.word
    models = guesser.models.like(
        lemma, [*said.cells, *nearest] or guesser.models.usual_cells(said.hints)
    )
    models += [x for x in said.examples if are_kin(x.forms, [Form(t, "") for t in said.cells])]
    cells = _cell_order(nearest, models, said.cells)
    known = by_cell(form for form in said.right if form.tags in cells)
    known |= {tags: list(forms) for tags, forms in said.cells.items()}
    known |= {tags: [] for tags in _lacking_too(known, cells, models) if tags not in known}
    citation = _citation_cell([*models, *filter(None, [near])])
    if citation and (near or said.is_lemma):
        known.setdefault(citation, [lemma])
    if known.get(citation) and lemma not in known[citation]:
        lemma = known[citation][0] if said.may_rename or not said.is_lemma else lemma

    newest = next(reversed(list(said.cells)), "")
    analogy = Analogy(lemma, citation, cells, models, said.wrong, newest, by_cell(said.passed))

    def predicted() -> _Table:
        table = _adapted(nearest, known, lemma)
        changed = sum(not set(own) <= set(nearest.get(tags, ())) for tags, own in known.items())
        is_quirk = changed < 2 or guesser.novelty < _NEARLY_COMPLETE
        if can_grow or not (nearest and is_quirk):
            table = analogy.table(known, table)
        return {tags: known.get(tags, table.get(tags, [])) for tags in cells}

    table = predicted()
    # A form without tags stands where it fits best, and then tells of the other cells too.
    for form in dict.fromkeys([*(form for tags, form in said.right if not tags), said.word]):
        homes = [t for t in table if any(guesser.spelling.stands_for(form, x) for x in table[t])]
        if homes:
            known.setdefault(homes[0], table[homes[0]])
        elif not (said.is_lemma and form == said.word) and (
            tags := _likeliest_cell(form, table, known)
        ):
            known[tags] = [form]
            table = predicted()
    whole = tuple(Form(tags, form) for tags in table for form in table[tags])
    if citation and not table.get(citation) and whole and not said.is_lemma:
        lemma = whole[0].form
    return WordTable(lemma, whole)


def _without(tail: str, said: Evidence) -> Evidence:
    """Return what the evidence on a phrase says of its head."""

    def cut(forms: Iterable[Form]) -> list[Form]:
        return [Form(tags, form.removesuffix(tail)) for tags, form in forms if form.endswith(tail)]

    cells = {tags: [f.removesuffix(tail) for f in forms] for tags, forms in said.cells.items()}
    word = said.word.removesuffix(tail)
    return replace(said, word=word, cells=cells, right=cut(said.right), wrong=cut(said.wrong))


def _cell_order(nearest: _Table, models: Sequence[WordTable], given: Iterable[str]) -> list[str]:
    """Return the cells of the nearest class, or else those that most of the models have."""
    usual = Counter(tuple(by_cell(model.forms)) for model in models).most_common(1)
    cells = usual[0][0] if usual and set(nearest) <= set(usual[0][0]) else nearest
    return list(dict.fromkeys([*cells, *given]))


def _citation_cell(words: Sequence[WordTable]) -> str:
    """Return the cell that most words have their lemma in, or "" if there is none."""
    counts = Counter(tags for word in words for tags, form in word.forms if form == word.lemma)
    return next((tags for tags, count in counts.most_common(1) if 2 * count > len(words)), "")


def _lacking_too(known: Cells, cells: Sequence[str], models: Sequence[WordTable]) -> set[str]:
    """Return the cells that go missing together with those that the word is said to lack."""
    if not (lacking := {tags for tags in known if not known[tags]}):
        return set()
    gaps = [set(cells).difference(tags for tags, _ in model.forms) for model in models]
    if alike := [gap for gap in gaps if lacking <= gap]:
        return set.intersection(*alike)
    shared = set.intersection(*(set(split_tags(tags)) for tags in lacking))
    under = {tags for tags in cells if shared <= set(split_tags(tags))}
    return under if len(lacking) > 1 and not any(known.get(tags) for tags in under) else set()


def _adapted(nearest: _Table, known: Cells, lemma: str) -> _Table:
    """Repeat each correction in the forms that are built on the corrected one."""
    pairs = [
        (old, new)
        for tags, forms in known.items()
        for old, new in zip(nearest.get(tags, ()), forms, strict=False)
        if old not in forms and old != lemma
    ]
    confirmed = [form for forms in known.values() for form in forms if form != lemma]
    pairs = [
        pair
        for pair in pairs
        if not any(changed_alike(*pair, f) for f in confirmed if f != pair[1])
    ]

    def adapted(form: str) -> str:
        found = (changed_alike(old, new, form) for old, new in pairs if form != lemma)
        return next(filter(None, found), form)

    return {tags: list(map(adapted, forms)) for tags, forms in nearest.items()}


def _likeliest_cell(form: str, table: Mapping[str, Sequence[str]], known: Cells) -> str:
    likeness = {
        tags: max(SequenceMatcher(None, form, own).ratio() for own in forms)
        for tags, forms in table.items()
        if forms and tags not in known
    }
    return max(likeness, key=likeness.__getitem__, default="")
