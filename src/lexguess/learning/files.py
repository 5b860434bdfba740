"""Spell a learned grammar as the files of a project."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from lexguess.grammar.symbols import split_tags
from lexguess.learning import affixes, patterns
from lexguess.learning.grammar import Grammar
from lexguess.learning.patterns import Row
from lexguess.learning.preparing import Prepared
from lexguess.learning.rules import rules_text
from lexguess.learning.stress import stress_marks
from lexguess.learning.tag_names import tag_names_section
from lexguess.lexc.escaping import escape, escape_symbol
from lexguess.ranking.weights import weights_text
from lexguess.reading.inflection_tables import InflectionTable, tags
from lexguess.reading.loose_spelling import toml_list
from lexguess.reading.words import code_points, is_alphabetic
from lexguess.reading.writing import csv_text

LISTED = "lexc/listed.lexc"
FILLED = "csv/filled-forms.csv"

_MOST_EXPECTED = 25_000
"""Past so many forms, the build checks only those of the model words and the listed words."""
_PREFIXES_PER_LOOKUP = 100
"""The generator tries each prefix, and so many take as long as the rest of a lookup."""

_SETTINGS = """\
# The symbol for no letter in morphophonemes. It is deleted after the rules.
zero = "{zero}"
"""
_SPELLING = """
[spelling]
# The tables mark stress, which texts may leave out: {names}.
ignore = {marks}
"""

_README = """\
# A lexguess project, learned from {source}

`lexguess learn` wrote this project from {tables:,} inflection tables. From here on its files are
the source: edit them in a spreadsheet or a text editor, and the next command rebuilds.

```sh
doit                      # build the transducers into build/
lexguess check            # find faults after an edit
lexguess analyze {word}
lexguess guess {word}
lexguess ask              # add words by answering questions
lexguess harvest CORPUS   # propose new words from a text
```

| File | What it holds |
|---|---|
| `csv/headwords.csv` | Each word, with a model word as its class code. Add words here. |
| `csv/patterns.csv` | How headwords become stems. A row with a weight is for guessing. |
| `csv/affixes.csv` | The entry classes: each form's affixes and tags, with the model word's form. |
| `twolc/rules.twolc` | The sound rules, and how a trigger such as `{{^1}}` changes a stem. |
| `csv/weights.csv` | The counts that rank candidates. |
| `csv/forms.csv` | Forms from the tables, which each build checks. |
"""
_README_ROWS = {
    FILLED: "The forms that were filled in, least sure first. Nobody has confirmed them.",
    LISTED: "The words that no pattern can express, form by form.",
}


def project_files(grammar: Grammar, prepared: Prepared, source: str) -> dict[str, bytes]:
    """Return the files by their paths in the project. `source` names the file of tables."""
    classes, models, zero = grammar.classes, grammar.models, grammar.morphophonemes.zero
    features = dict.fromkeys(cell for table in prepared.tables for cell, _ in table.cells)
    order = list(dict.fromkeys(map(tags, features)))
    places = {table: place for place, table in enumerate(prepared.tables)}
    words = sorted((places[w.table], w.table.lemma, m.code) for m in models for w in m.members)
    texts = {
        "lexguess.toml": _settings(zero, prepared.tables) + tag_names_section(order),
        "csv/patterns.csv": _table(patterns.HEADER, patterns.pattern_rows(grammar)),
        "csv/affixes.csv": _table(
            affixes.HEADER, affixes.affix_rows(classes, grammar.speller, order)
        ),
        "csv/headwords.csv": _table(("headword", "class"), dict.fromkeys(w[1:] for w in words)),
        "csv/weights.csv": "\ufeff" + weights_text(grammar.entries),
        "csv/forms.csv": _table(("ANALYSIS", "FORM"), _expected_rows(grammar, prepared)),
        "twolc/rules.twolc": rules_text(grammar),
    }
    if prepared.filled:
        header = "ANALYSIS", "FORM", "CONFIDENCE", "COMMENT"
        texts[FILLED] = _table(header, _filled_rows(prepared))
    if grammar.listed:
        texts[LISTED] = _listed_lexc(grammar.listed, affixes.has_prefixes(classes))
    forms = (form for table in prepared.tables for _, form in reversed(table.cells))
    word = next((form for form in forms if all(map(is_alphabetic, form))), "WORD")
    texts["README.md"] = _README.format(source=source, tables=len(prepared.tables), word=word)
    for name, what in _README_ROWS.items():
        texts["README.md"] += f"| `{name}` | {what} |\n" * (name in texts)
    return {name: text.encode(errors="replace") for name, text in texts.items()}


def _settings(zero: str, tables: Sequence[InflectionTable]) -> str:
    text = _SETTINGS.format(zero=zero)
    if marks := stress_marks(tables):
        text += _SPELLING.format(names=code_points("".join(marks)), marks=toml_list(marks))
    return text


def _table(header: Row, rows: Iterable[Row]) -> str:
    # The byte-order mark tells Excel that the file is UTF-8.
    return "\ufeff" + csv_text(header, rows).replace("\r\n", "\n")


def _expected_rows(grammar: Grammar, prepared: Prepared) -> Sequence[Row]:
    prefixes = {prefix for one in grammar.classes for prefix, _ in one.prefixes.values()}
    most = _MOST_EXPECTED // (1 + len(prefixes) // _PREFIXES_PER_LOOKUP)
    tables = prepared.tables
    if sum(len(table.cells) for table in tables) > most:
        tables = [*(word.table for m in grammar.models for word in m.members[:1]), *grammar.listed]
    rows = [
        (table.lemma + tags(features), form)
        for table in tables
        for filled in [prepared.filled.get(table, ())]
        for features, form in table.cells
        # A star would say that the form is wrong.
        if features not in filled and form[0] != "*"
    ]
    return rows[:: 1 + len(rows) // (most + 1)]


def _filled_rows(prepared: Prepared) -> Iterator[Row]:
    found = [
        (confidence[features], table.lemma + tags(features), form)
        for table, confidence in prepared.filled.items()
        for features, form in table.cells
        if features in confidence and form[0] != "*"
    ]
    return ((analysis, form, f"{chance:.2f}", "filled") for chance, analysis, form in sorted(found))


def _listed_lexc(tables: Sequence[InflectionTable], has_prefixes: bool) -> str:
    used = {tag for table in tables for cell, _ in table.cells for tag in split_tags(tags(cell))}
    declared = " ".join(map(escape_symbol, sorted(used)))
    lines = ["! Words that no pattern can express. Each line gives an analysis and its form.", ""]
    lines += ["Multichar_Symbols"]
    lines += textwrap.wrap(declared, 100, break_long_words=False, break_on_hyphens=False)
    lines += ["", "LEXICON Root"]
    end = affixes.NO_PREFIX if has_prefixes else "#"
    for table in tables:
        lines += (f"{escape(table.lemma + tags(c))}:{escape(f)} {end} ;" for c, f in table.cells)
        lines.append("")
    if has_prefixes:
        lines += [f"LEXICON {end}", f"@D.{affixes.FEATURE}@ # ;", ""]
    return "\n".join(lines)
