"""Take entries out of the lexicon, and take rejections back."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Lexeme
from lexguess.operations.decisions import DECISIONS, Decision, Review
from lexguess.operations.editing import Editor, editing
from lexguess.operations.entries import find_entry, with_lemma
from lexguess.operations.workspace import Workspace
from lexguess.reading.text import read_text


@dataclass(frozen=True, slots=True)
class Removed:
    """An entry that has been taken out, and where it stood."""

    entry: str
    file: str
    line: int


def remove(workspace: Workspace, texts: Sequence[str]) -> list[Removed]:
    """Take out entries, or the one entry of each lemma. If one cannot be, none is.

    For a word that is no lemma of the lexicon, and has been rejected or skipped, that is forgotten.
    """
    review = Review(workspace.layout)
    decided = [
        d for d in review.decisions().values() if d.word in texts and d.verdict != "accepted"
    ]
    decided = [decision for decision in decided if not with_lemma(workspace, decision.word)]
    entries = [text for text in texts if all(text != decision.word for decision in decided)]
    removed = _remove_entries(workspace, entries) if entries else []
    removed += (Removed(d.word, DECISIONS, _line(workspace, d)) for d in decided)
    if decided:
        review.decide(forget=[decision.key for decision in decided])
    return removed


def _line(workspace: Workspace, decision: Decision) -> int:
    text = read_text(workspace.layout.root / DECISIONS)
    return text.count("\n", 0, max(text.find(json.dumps(decision.word, ensure_ascii=False)), 0)) + 1


def _remove_entries(workspace: Workspace, texts: Sequence[str]) -> list[Removed]:
    with editing(workspace) as editor:
        lexemes = list(dict.fromkeys(x for text in texts for x in find_entry(workspace, text)))
        take_out(editor, lexemes)
    return [Removed(str(x.entry), x.origin.file, x.origin.line) for x in lexemes]


def take_out(editor: Editor, lexemes: Sequence[Lexeme]) -> None:
    """Remove lexemes with their expected forms, and the taught classes that only they have."""
    grammar = editor.workspace.grammar
    for lexeme in lexemes:
        editor.remove(lexeme)
    for lemma in dict.fromkeys(lexeme.lemma for lexeme in lexemes):
        own = grammar.lexemes.with_lemma(lemma)
        left = editor.full_table(lexeme for lexeme in own if lexeme not in lexemes)
        editor.forget_expected(lemma, editor.full_table(own) - left, ())
    if grammar.growth:
        grammar.growth.forget(editor.table, lexemes, ())
