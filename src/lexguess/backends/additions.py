"""Tell which entries have been added to `lexc/` since the analyzer was compiled.

A few new entries are quicker to follow in Python than to compile in, so the commands know an
accepted entry at once. The next build puts it in `analyzer.fst`.
"""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

from lexguess.backends.records import Record, lexemes_of, record_files
from lexguess.backends.sources import Sources
from lexguess.building.steps import code_version, digest
from lexguess.faults import Origin
from lexguess.grammar.entries import Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT, START, reachable

_MOST = 1000


def save_contents(sources: Sources, records: list[Record], path: Path) -> None:
    """Note what the analyzer is made of."""
    contents = {
        "rest": _all_but_entries(sources, records),
        "entries": _keys(lexemes_of(records[1:])),
    }
    path.write_text(json.dumps(contents), encoding="utf-8")


def added_lexemes(sources: Sources, records: list[Record], path: Path) -> list[Lexeme]:
    """Return the entries added since `save_contents`. None, if it takes a build to catch up."""
    try:
        contents = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return []
    written = lexemes_of(records[1:])
    old, new = set(contents["entries"]), _keys(written)
    added = [written[index] for index, key in enumerate(new) if key not in old]
    if (
        len(added) > _MOST
        or not old <= set(new)
        or contents["rest"] != _all_but_entries(sources, records)
    ):
        return []
    # Where words compound, a new entry also makes new words with each old one.
    affixes = sources.with_entries((), records)
    starts = {*sources.inflector.classes, *(morph.next for morph in affixes.pop(ROOT))}
    return added if reachable(affixes, starts).isdisjoint([ROOT, START]) else []


def _keys(lexemes: Lexemes) -> list[str]:
    return [f"{e} {weight}" for e, weight in zip(lexemes.entries, lexemes.weights, strict=True)]


def _all_but_entries(sources: Sources, records: list[Record]) -> str:
    layout = sources.layout
    files = [*sources.affix_files, layout.build / "rules.fst", record_files(layout)[0]]
    if sources.settings.forms_freely:
        files += layout.tables("patterns", "word-formation")
    lines = [replace(m, origin=Origin()) for record in records for m in record.morphs]
    symbols = [symbol for record in records for symbol in record.symbols]
    state = code_version(), sources.settings, list(map(digest, files)), lines, symbols
    return hashlib.sha1(repr(state).encode()).hexdigest()
