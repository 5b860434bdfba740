"""Exceptions: the cells in which a word differs from its entry class, and the words without one.

A listed word is an entry whose class begins with `#`, such as `sein #v` or the uninflected `und #`.
All its cells are exceptions.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from os.path import commonprefix
from pathlib import Path

from lexguess.faults import Fault, Origin, gathering
from lexguess.grammar.cells import read_rows
from lexguess.grammar.entries import Entry, Form, by_cell
from lexguess.grammar.lexicon import END
from lexguess.grammar.symbols import split_tags

COLUMNS = ("ENTRY", "TAGS", "FORM", "GLOSS", "NOTE")
LACKING = "-"
"""Stands for the form of a cell that the word does not have."""

Cells = Mapping[str, Sequence[str]]
"""The forms of some cells, by their tags. A cell without any is one that the word lacks."""


@dataclass(frozen=True)
class Exceptional:
    """The cells of one entry that its class does not decide, and their first row."""

    cells: Cells
    origin: Origin
    lines: Sequence[int] = ()
    """Its lines, where they are LEXC."""

    def is_gap(self, entry: Entry) -> bool:
        """Tell whether the word points at a gap in the grammar, as an uninflected one does not."""
        return not is_listed(entry) or len(self.cells) > 1


def is_listed(entry: Entry) -> bool:
    """Tell whether an entry has no class, but only the forms that are written out for it."""
    return entry.entry_class.startswith(END)


def listed_entry(lemma: str, word_class: str) -> Entry:
    """Return the entry of a listed word, given the tag of its part of speech or none."""
    return Entry(lemma, END + "".join(filter(str.isalnum, word_class)).lower())


def read_exceptions(
    path: Path, encoding: str | None, faults: list[Fault]
) -> dict[Entry, Exceptional]:
    """Read the table, in which each row gives one form of one entry."""
    found: dict[Entry, tuple[dict[str, list[str]], Origin]] = {}
    columns = dict.fromkeys(COLUMNS[:3], ())
    for row in read_rows([path], columns | {"COMMENT": ("NOTE",)}, COLUMNS[:3], encoding, faults):
        tags, form = row["TAGS"], row["FORM"]
        with gathering(faults, row.origin):
            entry = Entry.parse(row["ENTRY"])
            if not tags and not form:
                continue  # The row only holds a gloss or a note.
            if not tags or " " in tags or ";" in tags or tags.isalnum():
                message = f'TAGS: expected tags such as +N+PL or <n><pl>, and got "{tags}".'
                faults.append(row.origin.error(message))
            elif not form:
                message = f'FORM: the cell is empty. Write "{LACKING}" if the word lacks this form.'
                faults.append(row.origin.error(message))
            else:
                forms = found.setdefault(entry, ({}, row.origin))[0].setdefault(tags, [])
                forms += [form] * (form not in (LACKING, *forms))
    return {entry: Exceptional(*fields) for entry, fields in found.items()}


def differences(regular: Iterable[Form], wanted: Iterable[Form]) -> dict[str, list[str]]:
    """Return the exceptions that turn one table into another."""
    old, new = by_cell(regular), by_cell(wanted)
    return {
        tags: new.get(tags, [])
        for tags in new | old
        if set(old.get(tags, ())) != set(new.get(tags, ()))
    }


def with_exceptions(table: Iterable[Form], cells: Cells, core: Collection[Form]) -> list[Form]:
    """Return some of an entry's regular forms with its exceptions in their place.

    A form outside the `core` table follows the core cell that its tags begin with: where
    *Kangasalalla* becomes *Kangasalla*, *Kangasalallakin* becomes *Kangasallakin*. One that is not
    built on the regular form of that cell is left out.
    """
    regular, bases = by_cell(table), by_cell(core)
    found: list[Form] = []
    for tags in regular | dict(cells):
        forms = cells.get(tags, regular.get(tags, ()))
        if tags not in cells and (base := _core_cell(tags, bases)) in cells:
            forms = [new for form in forms for new in _following(form, bases[base], cells[base])]
        found += (Form(tags, form) for form in dict.fromkeys(forms))
    return found


def _core_cell(tags: str, core: Collection[str]) -> str:
    parts = split_tags(tags)
    starts = ("".join(parts[:size]) for size in range(len(parts), 0, -1))
    return next((start for start in starts if start in core), "")


def _following(form: str, olds: Sequence[str], news: Sequence[str]) -> list[str]:
    old = max(olds, key=lambda one: _shared(one, form))
    if old in news:
        return [form]
    return list(filter(None, (changed_alike(old, new, form) for new in news if new not in olds)))


def changed_alike(old: str, new: str, form: str) -> str | None:
    """Change a form as `old` changes to `new`, if it begins like `old` as far as the change."""
    start = _shared(old, new)
    end = _shared(old[start:][::-1], new[start:][::-1])
    head = old[: len(old) - end]
    return new[: len(new) - end] + form[len(head) :] if form.startswith(head) else None


def _shared(one: str, other: str) -> int:
    return len(commonprefix([one, other]))  # noqa: RUF071
