"""List the lexicon's entries with their glosses, their notes and their places."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path

from lexguess.building.layout import EXCEPTIONS
from lexguess.building.steps import digest
from lexguess.dix.writer import read_comment
from lexguess.faults import Fault, LexguessError, did_you_mean, nearest
from lexguess.grammar.entries import Form, Lexeme
from lexguess.grammar.exceptions import COLUMNS, LACKING, is_listed
from lexguess.lexc.comments import Comment, split_comment
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.workspace import Workspace
from lexguess.reading.annotations import Annotation
from lexguess.reading.headwords import read_headwords
from lexguess.reading.table_editing import EditedTable
from lexguess.reading.text import read_text

TAUGHT = "lexc/taught.lexc"

_QUOTED = re.compile(r'"([^"]*)"\s*(.*)')
"""Apertium's grammars give a gloss as a comment in quotation marks."""
_ALIKE = 0.7
_ELEMENT_LINES = 10


@dataclass(frozen=True, slots=True)
class LexiconEntry:
    """An entry of the lexicon, and the line that it stands on."""

    entry: str
    lemma: str
    gloss: str
    note: str
    file: str
    line: int
    exceptions: tuple[Form, ...] = ()
    """The forms that no class gives it. A cell that it lacks has the form "-"."""


class Annotations:
    """The glosses and notes of a project's entries. Each file is read when it is first needed."""

    def __init__(self, workspace: Workspace) -> None:
        self._layout, self._encoding = workspace.layout, workspace.settings.encoding
        self._lines: Callable[[str], list[str]] = cache(
            lambda file: read_text(self._layout.root / file, self._encoding).split("\n")
        )
        self._rows = cache(self._read_rows)

    def _read_rows(self, file: str) -> dict[int, Annotation]:
        path = self._layout.root / file
        return _row_annotations(path, digest(path), self._encoding)

    def __call__(self, lexeme: Lexeme) -> Annotation:
        file, found = lexeme.origin.file, Annotation()
        if comment := self.comment(lexeme):
            found = comment.annotation
            if quoted := _QUOTED.fullmatch(comment.lemma):
                found = found.over(Annotation(*quoted.groups()))
            elif not (found.gloss or comment.evidence or _names(comment, lexeme)):
                found = found.over(Annotation(note=comment.lemma))
        elif file.startswith("csv") and file != EXCEPTIONS:
            found = self._rows(file).get(lexeme.origin.line, found)
        return self.apart.get(str(lexeme.entry), Annotation()).over(found)

    def comment(self, lexeme: Lexeme) -> Comment | None:
        """Return the comment on an entry's line, if that is LEXC or a monodix."""
        file, at = lexeme.origin.file, lexeme.origin.line - 1
        suffix = Path(file).suffix.lower()
        if suffix == ".dix":
            element = "\n".join(self._lines(file)[at : at + _ELEMENT_LINES])
            return split_comment(f"! {read_comment(element)}")[1]
        if suffix != ".lexc":
            return None
        return split_comment("".join(self._lines(file)[at : at + 1]))[1]

    @cached_property
    def apart(self) -> dict[str, Annotation]:
        """Those of the words that have no line of their own to hold them."""
        found: dict[str, Annotation] = {}
        if self._layout.exceptions.exists():
            for _, row in EditedTable("\n".join(self._lines(EXCEPTIONS)), COLUMNS).rows():
                own = Annotation(row.get("gloss", ""), row.get("note", ""))
                found[row["entry"]] = found.get(row["entry"], own).over(own)
        return found


@lru_cache(16)
def _row_annotations(path: Path, _digest: str, encoding: str | None) -> dict[int, Annotation]:
    """A large table takes a while to parse, so that is done once for each content."""
    return {row.origin.line: row.annotation for row in read_headwords(path, encoding=encoding)}


def _names(comment: Comment, lexeme: Lexeme) -> bool:
    """Tell whether a comment is an entry's lemma, or its headword and its class code."""
    return lexeme.lemma in (comment.lemma, comment.lemma.rpartition(" ")[0])


def list_entries(
    workspace: Workspace, lemmas: Sequence[str] = (), exceptional: bool = False
) -> Iterator[LexiconEntry]:
    """Yield all entries, or those of some lemmas, or those that have exceptions to a class."""
    grammar, annotation = workspace.grammar, Annotations(workspace)
    named = (lexeme for lemma in lemmas for lexeme in with_lemma(workspace, lemma))
    exceptions = grammar.inflector.exceptions
    for lexeme in named if lemmas else grammar.lexemes:
        own = exceptions.get(lexeme.entry)
        if not exceptional or (own and own.is_gap(lexeme.entry)):
            cells = own.cells if own else {}
            forms = tuple(Form(tags, form) for tags in cells for form in cells[tags] or [LACKING])
            place = lexeme.origin.file, lexeme.origin.line
            yield LexiconEntry(str(lexeme.entry), lexeme.lemma, *annotation(lexeme), *place, forms)


def with_lemma(workspace: Workspace, typed: str) -> list[Lexeme]:
    """Return the lexemes of a lemma as a user types it."""
    lexemes = workspace.grammar.lexemes
    if found := lexemes.with_lemma(typed):
        return found
    spelling = workspace.grammar.spelling
    found = lexemes.with_lemma(word := spelling.clean(typed))
    if not found and spelling.is_loose:
        found = [x for x in lexemes if spelling.loose.matches(word, x.lemma)]
    return found


def find_entry(workspace: Workspace, text: str) -> list[Lexeme]:
    """Return each place of an entry, or of the one entry of a lemma."""
    grammar = workspace.grammar
    found = with_lemma(workspace, text.strip())
    if len(entries := dict.fromkeys(f'"{lexeme.entry}"' for lexeme in found)) > 1:
        raise LexguessError(f'"{text}" has several entries. Name one: {", ".join(entries)}.')
    if not found and " " in text.strip():
        wanted, lexemes = str(grammar.read_entry(text)), grammar.lexemes
        found = [lexemes[n] for n, entry in enumerate(lexemes.entries) if entry == wanted]
    if not found:
        alike = (lemma for lemma in grammar.lexemes.lemmas if lemma[:1] == text[:1])
        raise LexguessError(
            f'the lexicon has no entry or lemma "{text}".{did_you_mean(text, alike)}'
        )
    return found


def stale_comments(workspace: Workspace) -> Iterator[Fault]:
    """Warn where a line's comment names another lemma than its entry now has."""
    annotations = Annotations(workspace)
    for lexeme in workspace.grammar.lexemes:
        file = lexeme.origin.file
        comment = annotations.comment(lexeme) if file.startswith("lexc") else None
        if not comment or not comment.lemma or _names(comment, lexeme) or is_listed(lexeme.entry):
            continue
        is_one_word = comment.lemma.count(" ") == lexeme.lemma.count(" ")
        is_lemma = bool(comment.evidence or comment.annotation.gloss) or file in (ACCEPTED, TAUGHT)
        if is_one_word and (is_lemma or nearest(comment.lemma, [lexeme.lemma], _ALIKE)):
            forms = (form for _, form in workspace.grammar.inflector.table(lexeme.entry))
            # A person's comment may well show a form.
            if is_lemma or comment.lemma not in forms:
                yield lexeme.origin.warning(
                    f'the comment names "{comment.lemma}", but the entry has the lemma '
                    f'"{lexeme.lemma}". If the grammar has changed, `lexguess guess --lemma` gives '
                    "the word's entry. Otherwise mend the comment."
                )
