"""Find the entries of a lemma that is none of their forms, such as a root.

The guesser reads forms, so it cannot. The converter is asked instead, with each code in question.
"""

import json
from collections.abc import Sequence
from functools import cached_property, partial
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.building.sources import Sources
from lexguess.building.steps import Drafts, Step
from lexguess.faults import LexguessError
from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import Lookup, Reading, TaggedGuesser
from lexguess.grammar.entries import Entry
from lexguess.grammar.settings import Settings
from lexguess.grammar.tables import guessing_patterns

_CODES = "base-forms.json"


def base_forms_step(layout: Layout, settings: Settings) -> Step:
    """Return the step that lists the class codes whose lemmas are no forms."""
    tables = layout.tables("patterns", "classes", "affixes")
    return Step(
        "base-forms",
        "Find the classes whose lemma is none of their forms",
        [*tables, layout.work / "sample-stems.json", layout.work / "rules.json"],
        [layout.work / _CODES],
        partial(_list_codes, layout, settings),
        after=["tables"],
        settings=(settings.encoding, settings.styles, settings.zero, settings.core),
    )


def _list_codes(layout: Layout, settings: Settings, drafts: Drafts) -> None:
    sources = Sources(layout, settings)
    samples = json.loads((layout.work / "sample-stems.json").read_bytes())
    lacking = {
        name: tags
        for name in sources.inflector.classes
        if (tags := _first_tags(sources.inflector, name, samples.get(name, ()))) is not None
    }
    rows = guessing_patterns(sources.patterns, settings.styles)
    codes = sorted({row.codes[0] for row in rows if not lacking.keys().isdisjoint(row.classes)})
    drafts[0].write_text(json.dumps([codes, lacking]), encoding="utf-8")


def _first_tags(inflector: Inflector, name: str, stems: Sequence[str]) -> str | None:
    """Return the tags of a class's first form, unless a stem shows that its lemma is a form."""
    first = None
    for stem in stems:
        entry = Entry(stem, name)
        try:
            table = inflector.table(entry)
            if not {form for _, form in table}.isdisjoint(inflector.lemmas(entry)):
                return None
        except LexguessError:  # The table is too large. Only a command that needs it has to fail.
            return None
        first = table[0].tags if table else first
    return first


class PatternGuesser(TaggedGuesser):
    """The guesser of a project with patterns, given its folder of work files."""

    def __init__(self, work: Path) -> None:
        super().__init__(work / "tagged-guesser.fst")
        self._work = work
        self._codes, self._first_tags = json.loads((work / _CODES).read_bytes())

    @cached_property
    def _convert(self) -> Lookup:
        return Lookup(self._work / "converter.fst")

    def lemma_readings(self, lemma: str) -> list[Reading]:
        """Return the entries that have this lemma though it is none of their forms."""
        return [
            Reading(entry, self._first_tags[entry.entry_class], weight)
            for code in self._codes
            for output, weight in self._convert(f"{lemma} {code}").items()
            if (entry := Entry.parse(output)).entry_class in self._first_tags
        ]
