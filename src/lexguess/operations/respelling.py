"""Spell anew the entries that the review files name, once the grammar has been learned again."""

import json
import re
from collections.abc import Mapping

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.guessing.carrying import Carrier
from lexguess.guessing.model_words import WordTable
from lexguess.operations.decisions import DECISIONS, QUEUE, Review
from lexguess.operations.editing import Editor

_FIELD = re.compile(r'("entry"\s*:\s*)("(?:\\.|[^"\\])*")')


def respell_review(editor: Editor, entries: Mapping[Entry, Entry], carrier: Carrier) -> None:
    """Change nothing but the entries. One that the new grammar lacks is left as it is."""
    grammar, review = editor.workspace.grammar, Review(editor.workspace.layout)
    review.decisions(), review.queue()  # They refuse a damaged file, and a later format.

    def respelt(field: re.Match[str]) -> str:
        try:
            old = grammar.read_lexeme(json.loads(field[2]))
        except LexguessError:
            return field[0]
        table = WordTable(old.lemma, grammar.inflector.table(old.entry, True))
        new = entries.get(old.entry) or carrier(old.entry, table) or old.entry
        return field[1] + json.dumps(str(new), ensure_ascii=False)

    for name in DECISIONS, QUEUE:
        editor.change.write(name, _FIELD.sub(respelt, editor.change.text(name)))
