"""Index the endings of the forms that a grammar's own entries give.

The search tries a class first where the rest of a word is such an ending of it.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from lexguess.adopting.citation import Citations
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.grammar.entries import Entry, Form

_NONE: frozenset[str] = frozenset()


def save_endings(
    inflector: AdoptedInflector,
    tables: Mapping[Entry, Iterable[Form]],
    citations: Citations,
    path: Path,
) -> None:
    """Write the classes that have each ending: in any cell, and in the lemma's."""
    realiser = inflector.realiser
    of_forms: dict[str, set[str]] = defaultdict(set)
    of_lemmas: dict[str, set[str]] = defaultdict(set)
    for entry, table in tables.items():
        name, trails = (
            entry.entry_class,
            realiser.advance(realiser.start, inflector.stem_symbols(entry)),
        )
        stems = {text for _, text in trails if text}
        for tags, form in table:
            for ending in (form.partition(stem)[2] for stem in stems if stem in form):
                of_forms[ending].add(name)
                if name not in citations or tags in citations.cells(name):
                    of_lemmas[ending].add(name)
    path.write_text(json.dumps([of_forms, of_lemmas], default=sorted), encoding="utf-8")


class UsualEndings:
    """Reads what `save_endings` wrote."""

    def __init__(self, path: Path) -> None:
        self._of_forms, self._of_lemmas = (
            {ending: frozenset(names) for ending, names in part.items()}
            for part in json.loads(path.read_bytes())
        )

    def classes(self, ending: str, is_lemma: bool) -> frozenset[str]:
        """Return the classes in which a core form, or the lemma, has this after its stem."""
        return (self._of_lemmas if is_lemma else self._of_forms).get(ending, _NONE)
