"""Find a word's readings with the compiled guesser."""

import json
from functools import cached_property
from pathlib import Path

from lexguess.fst.lookup import Lookup, TaggedGuesser
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Reading


class PatternGuesser(TaggedGuesser):
    """The guesser of a project with patterns, given its folder of work files."""

    def __init__(self, work: Path) -> None:
        super().__init__(work / "tagged-guesser.fst")
        self._work = work
        self._codes, self._first_tags = json.loads((work / "base-forms.json").read_bytes())

    @cached_property
    def _convert(self) -> Lookup:
        return Lookup(self._work / "converter.fst")

    def lemma_readings(self, lemma: str) -> list[Reading]:
        """Return the entries that have this lemma though it is none of their forms, such as a root.

        The guesser reads forms, so the converter is asked instead, with each code in question.
        """
        return [
            Reading(entry, self._first_tags[entry.entry_class], weight)
            for code in self._codes
            for output, weight in self._convert(f"{lemma} {code}").items()
            if (entry := Entry.parse(output)).entry_class in self._first_tags
        ]
