"""What `check` finds in an adopted project beyond the faults of its build."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.diagnosis.blame import blame
from lexguess.faults import Fault, Origin
from lexguess.grammar.entries import Lexeme
from lexguess.reading.text import read_bytes

_LEAST_ENTRIES = 3


def adopted_gaps(grammar: AdoptedSources, lexemes: Iterable[Lexeme]) -> list[Fault]:
    """Warn of lemmas that no entry generates, and of classes that the patterns have missed."""
    inflector, citations = grammar.inflector, grammar.citations
    classes: dict[str, list[Lexeme]] = defaultdict(list)
    wrong: dict[str, tuple[Lexeme, set[str]]] = {}
    generated = set()
    for lexeme in lexemes:
        if (name := lexeme.entry.entry_class) not in citations:
            generated.add(lexeme.lemma)
        elif citations.is_among(lexeme.lemma, forms := citations.of(lexeme.entry)):
            generated.add(lexeme.lemma)
            classes[name].append(lexeme)
        elif lexeme.entry.stem.startswith(f"{lexeme.lemma}{grammar.outline.usual_tags(name)}:"):
            wrong.setdefault(lexeme.lemma, (lexeme, forms))
    faults = [fault for path in grammar.affix_files for fault in _decomposed(path)]
    for lexeme, forms in (wrong[lemma] for lemma in wrong.keys() - generated):
        stem = inflector.stem_symbols(lexeme.entry)
        gives = f'it gives "{min(forms)}"' if forms else blame(inflector.realiser, stem)
        faults.append(lexeme.origin.warning(f'"{lexeme.entry}" does not give its lemma: {gives}.'))
    covered = {name for row in grammar.patterns.rows for name in row.classes}
    return faults + [
        members[0].origin.warning(
            f'no pattern leads to the class "{name}", which has {len(members):,} entries, so it '
            "is never guessed. Add a row to csv/patterns.csv, or run `lexguess adopt --again`."
        )
        for name, members in classes.items()
        if name not in covered and len(members) >= _LEAST_ENTRIES
    ]


def outdated_analyzer(sources: AdoptedSources) -> Iterator[Fault]:
    """Warn if the grammar's own analyzer was built before the last change of its files."""
    for path in sources.analyzer_files:
        files = [*sources.affix_files, *sources.rule_files]
        if newer := [file for file in files if file.stat().st_mtime > path.stat().st_mtime + 60]:
            yield Origin(str(path)).warning(
                f"this analyzer is older than {newer[0].name}, so it may lack words that the "
                "grammar has. Build the grammar again."
            )


def _decomposed(path: Path) -> Iterator[Fault]:
    """Warn of lines that the grammar's own build spells otherwise, since HFST composes nothing."""
    for number, line in enumerate(read_bytes(path).splitlines(), 1):
        if not unicodedata.is_normalized("NFC", line.partition(b"!")[0].decode(errors="replace")):
            yield Origin(str(path), number).warning(
                "a letter and its accent are two characters here. lexguess reads them as one, "
                "and HFST does not. Save the line in Unicode's composed form, NFC."
            )
