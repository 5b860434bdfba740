"""What a speaker says in one turn, and what all their answers on a word come to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form, by_cell, word_class
from lexguess.guessing.predicting import are_kin


@dataclass(frozen=True, slots=True)
class Fix:
    """A correction: this cell has exactly these forms, which may be none."""

    tags: str
    forms: tuple[str, ...]
    is_switch: bool = False
    """The cell is of another part of speech than the table was, so earlier cells no longer hold."""
    passed: tuple[Form, ...] = ()
    """The forms above the cell, which the speaker has left as they are."""

    @classmethod
    def of(cls, tags: str, forms: Iterable[str], table: Sequence[Form]) -> "Fix":
        """Return a correction of a table."""
        is_switch = bool(word_class(table)) and not are_kin([Form(tags, "")], table)
        cells = list(by_cell(table))
        above = cells[: cells.index(tags)] if tags in cells else []
        return cls(tags, tuple(forms), is_switch, tuple(f for f in table if f.tags in above))


@dataclass(frozen=True, slots=True)
class Answer:
    """What a speaker says in one turn. A form without tags may stand in any cell."""

    right: tuple[Form, ...] = ()
    wrong: tuple[Form, ...] = ()
    unsure: Form | None = None
    pick: Entry | None = None
    fix: Fix | None = None
    stray: str = ""
    """A form so unlike the word that it may be a slip. It waits, and rules no candidate out."""

    @classmethod
    def to(cls, question: Form, verdict: bool | None) -> "Answer":
        """Return yes, no or, for None, "don't know"."""
        if verdict is None:
            return cls(unsure=question)
        return cls((question,)) if verdict else cls(wrong=(question,))


@dataclass
class Said:
    """The answers that still hold. A correction overrules what was said of its cell before."""

    right: list[Form] = field(default_factory=list)
    wrong: list[Form] = field(default_factory=list)
    unsure: list[Form] = field(default_factory=list)
    picks: set[Entry] = field(default_factory=set)
    cells: dict[str, tuple[str, ...]] = field(default_factory=dict)
    typed: list[str] = field(default_factory=list)
    """The right forms that the speaker has spelt, and not merely confirmed."""
    strays: list[str] = field(default_factory=list)
    passed: tuple[Form, ...] = ()

    def check(self, answer: Answer) -> None:
        """Refuse an answer that says the opposite of an earlier one."""
        fixed = [Form(tags, form) for tags, forms in self.cells.items() for form in forms]
        pairs = [(r, w, "right") for r in (*self.right, *fixed) for w in answer.wrong]
        pairs += [(r, w, "wrong") for r in answer.right for w in self.wrong]
        for right, wrong, verdict in pairs:
            if right.form == wrong.form and wrong.tags in ("", right.tags):
                raise LexguessError(
                    f'That contradicts the answer that "{right.form}" is {verdict}. '
                    "Undo to change it."
                )


def gather(answers: Iterable[Answer]) -> Said:
    """Return what some answers come to."""
    said = Said()
    for answer in answers:
        said.right += answer.right
        said.wrong += answer.wrong
        said.unsure += filter(None, [answer.unsure])
        said.picks.update(filter(None, [answer.pick]))
        said.typed += (form for tags, form in answer.right if not tags)
        said.strays += filter(None, [answer.stray])
        said.strays = [form for form in said.strays if Form("", form) not in answer.wrong]
        if fix := answer.fix:
            if fix.is_switch:
                said.cells, said.right = {}, [form for form in said.right if not form.tags]
            said.right = [form for form in said.right if form.tags != fix.tags]
            said.wrong = [
                form
                for form in said.wrong
                if form.tags != fix.tags and (form.tags or form.form not in fix.forms)
            ]
            said.cells.pop(fix.tags, None)  # The newest correction comes last.
            said.cells[fix.tags], said.passed = fix.forms, fix.passed
            said.typed += fix.forms
    return said
