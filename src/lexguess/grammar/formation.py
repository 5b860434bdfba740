"""Read the tables of word formation: which words compound, derive or stand outside the lexicon."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.cells import is_on, read_rows, read_styles, read_weight
from lexguess.grammar.expressions import (
    Expression,
    ExpressionError,
    measure,
    order_definitions,
    parse_expression,
)
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.patterns import Patterns
from lexguess.grammar.settings import Settings
from lexguess.grammar.symbols import Symbols, split_tags
from lexguess.reading.tables import Row

TABLE = "word-formation"
FIRST, LAST, DERIVED, WORD = KINDS = "first", "last", "derived", "word"
ANY_TAGS = "*"
PART_END = "#"
"""What follows a first part in an analysis."""
_NAMES = ("KIND", "FROM", "LEMMA", "TAGS", "FORM", "SUFFIX", "FEAT", "WEIGHT", "STYLE", "COMMENT")


@dataclass(frozen=True)
class Formation:
    """One row: some words of a source, and what they can be in a freely formed word."""

    kind: str
    source: str
    """The sublexicon at which the words begin. Root stands for the lexicon."""
    lemma: Expression
    """What their lemmas must match. Empty takes all."""
    tags: tuple[Symbols, ...]
    """How their analyses may end. ANY_TAGS stands for any run of tags."""
    form: Expression
    """From such a word's form to the part, as that is written."""
    suffix: str
    """The entry that follows the part in a derived word."""
    features: Symbols
    """The tags that end a derived word's analysis."""
    weight: float
    origin: Origin


def read_formations(
    paths: Iterable[Path],
    patterns: Patterns,
    symbols: Collection[str],
    settings: Settings,
    faults: list[Fault],
) -> list[Formation]:
    """Return the rows that are on. Faulty ones are left out, and go to `faults`."""
    definitions = {definition.name: definition for definition in patterns.definitions}
    _, extents = order_definitions(definitions, [])
    found = []
    for row in read_rows(paths, dict.fromkeys(_NAMES, ()), ["KIND"], settings.encoding, faults):
        if not any(row[name] for name in _NAMES[:-1]):
            continue
        problems = list(_problems(row))
        expressions: dict[str, Expression] = {"LEMMA": ()}
        for column in ("LEMMA", "FORM") if row["LEMMA"] else ("FORM",):
            try:
                text = _bare(row[column]) or "?+"
                expressions[column] = parse_expression(text, definitions, symbols)
                measure(expressions[column], extents)
            except ExpressionError as error:
                problems.append(f"{column}: {error}")
        weight = read_weight(row["WEIGHT"], row.origin, faults)
        faults += map(row.origin.error, problems)
        if not problems and is_on(read_styles(row["STYLE"]), settings.styles):
            features = (item if "+" in item else f"+{item}" for item in row["FEAT"].split())
            found.append(
                Formation(
                    kind=row["KIND"].lower(),
                    source=row["FROM"] or ROOT,
                    lemma=expressions["LEMMA"],
                    tags=tuple(map(_tag_pattern, row["TAGS"].split() or [ANY_TAGS])),
                    form=expressions["FORM"],
                    suffix=row["SUFFIX"],
                    features=tuple(tag for item in features for tag in split_tags(item)),
                    weight=weight,
                    origin=row.origin,
                )
            )
    return found


def _bare(cell: str) -> str:
    if cell.startswith("<") and not cell.endswith(">"):
        raise ExpressionError('the "<" is not closed. A weight belongs in the column WEIGHT.')
    return cell[1:-1] if cell.startswith("<") else cell


def _tag_pattern(item: str) -> Symbols:
    # Spreadsheets take a leading plus sign for a formula, so it may be left out.
    pieces = (item if item[0] in "+<*" else f"+{item}").split(ANY_TAGS)
    tags = [split_tags(p) if "".join(split_tags(p)) == p else (p,) for p in pieces]
    return tuple(tag for piece in tags for tag in (ANY_TAGS, *piece))[1:]


def _problems(row: Row) -> Iterator[str]:
    kind = row["KIND"].lower()
    if kind not in KINDS:
        yield f'KIND: "{kind}" is none of {", ".join(KINDS)}.{did_you_mean(kind, KINDS)}'
    elif kind == DERIVED and not row["FEAT"]:
        yield "FEAT: a derived word needs a tag that marks it, such as DER."
    elif kind != DERIVED:
        for column in filter(row.__getitem__, ("SUFFIX", "FEAT")):
            yield f"{column}: only a row of the kind {DERIVED} has one."
    if kind == WORD and row["FROM"] in ("", ROOT):
        yield "FROM: name the LEXICON of a file in lexc/ at which these words begin."
