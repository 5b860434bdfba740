"""Read the pattern and class tables: how the headwords of each class code map to stems."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from lexguess import limits
from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.cells import read_rows, read_styles, read_weight
from lexguess.grammar.expressions import (
    Definition,
    Expression,
    ExpressionError,
    measure,
    names_in,
    operator,
    order_definitions,
    parse_expression,
    spell,
)
from lexguess.grammar.symbols import MORPHOPHONEME, Splitter, unescape
from lexguess.reading.codes import normalise_code
from lexguess.reading.tables import Row, read_number

_COLUMNS = {"CONT": ["ID"], "ICLASS": ["NEXT"], "MPHON": [], "STYLE": [], "COMMENT": []}
_DEFINE = {"define", "definition", "definitions"}


@dataclass(frozen=True)
class Pattern:
    """A mapping from the headwords of some class codes to the stems of some entry classes."""

    classes: tuple[str, ...]
    codes: tuple[str, ...]
    expression: Expression
    weight: float
    styles: frozenset[str]
    comment: str
    origin: Origin
    class_origins: tuple[Origin, ...]
    """Where each entry class is named: the pattern's own row, or one of a classes table."""


@dataclass(frozen=True)
class Patterns:
    """All pattern tables of a project. A definition comes after those that it uses."""

    definitions: tuple[Definition, ...]
    rows: tuple[Pattern, ...]


def read_patterns(
    paths: Iterable[Path],
    class_paths: Iterable[Path],
    symbols: Collection[str],
    encoding: str | None,
    faults: list[Fault],
) -> Patterns:
    """Read the tables. `symbols` are the rules'; faulty rows are left out and go to `faults`."""
    rows = list(read_rows(paths, _COLUMNS, ["ICLASS", "MPHON"], encoding, faults))
    classes = _read_classes(class_paths, encoding, faults)
    defining = [row for row in rows if _is_definition(row)]
    names = {row["ICLASS"] for row in defining}
    definitions, extents = order_definitions(_definitions(defining, names, symbols, faults), faults)
    patterns = []
    for row in rows:
        if _is_definition(row) or row["ICLASS"].startswith("!") or not _has_content(row):
            continue
        try:
            expression, weight = _parse_cell(row["MPHON"], names, symbols)
            if not extents.keys() >= names_in(expression):
                continue  # The definition's own fault says it all.
            measure(expression, extents)
        except ExpressionError as error:
            faults.append(row.origin.error(f"MPHON: {error}"))
            continue
        patterns += [
            Pattern(
                classes=tuple(name for name, _ in targets),
                codes=tuple(codes),
                expression=expression,
                weight=read_weight(weight, row.origin, faults),
                styles=read_styles(row["STYLE"]),
                comment=" ".join(row["COMMENT"].split()),
                origin=row.origin,
                class_origins=tuple(origin for _, origin in targets),
            )
            for targets, codes in _targets(row, classes, faults).items()
        ]
    return Patterns(tuple(definitions), tuple(patterns))


def _is_definition(row: Row) -> bool:
    return row["CONT"].lower() in _DEFINE


def _has_content(row: Row) -> bool:
    return any(row[column] for column in ("CONT", "ICLASS", "MPHON"))


def _codes(cell: str) -> list[str]:
    # A star that stands apart belongs to the code before it: `V02 *`.
    codes = re.sub(r"\s+\*", "*", cell).replace(",", " ").split()
    return list(dict.fromkeys(map(normalise_code, codes)))


Targets = tuple[tuple[str, Origin], ...]


def _read_classes(
    paths: Iterable[Path], encoding: str | None, faults: list[Fault]
) -> dict[str, Targets]:
    classes: dict[str, Targets] = defaultdict(tuple)
    for row in read_rows(paths, {"ID": [], "NEXT": []}, ["ID", "NEXT"], encoding, faults):
        if bool(row["ID"]) != bool(row["NEXT"]):
            message = "a row needs both a class code in ID and its entry class in NEXT."
            faults.append(row.origin.error(message))
        elif not row["NEXT"].startswith("!"):
            for code in _codes(row["ID"]):
                classes[code] += tuple((name, row.origin) for name in row["NEXT"].split())
    return dict(classes)


def _targets(
    row: Row, classes: dict[str, Targets], faults: list[Fault]
) -> dict[Targets, list[str]]:
    """Group a row's codes by the entry classes that they lead to."""
    codes = _codes(row["ICLASS"])
    if not codes:
        faults.append(row.origin.error("ICLASS: the pattern has no class code."))
    # In the layout with a classes table, the first column may name the lexicon Root.
    own = tuple((name, row.origin) for name in row["CONT"].split() if name != "Root")
    groups = defaultdict(list)
    for code in codes:
        if targets := own or classes.get(code):
            groups[targets].append(code)
        else:
            faults.append(
                row.origin.error(
                    f'CONT is empty, and no classes table gives an entry class for "{code}".'
                    + did_you_mean(code, classes)
                )
            )
    return groups


def _definitions(
    rows: Sequence[Row], names: Collection[str], symbols: Collection[str], faults: list[Fault]
) -> dict[str, Definition]:
    definitions: dict[str, Definition] = {}
    for row in rows:
        name = row["ICLASS"]
        text = re.sub(r"(?<!%);$", "", row["MPHON"]).strip()
        try:
            if not re.fullmatch(r"[^\W_]\w*", name) or name == "0":
                raise ExpressionError("a definition's name, in ICLASS, is letters and digits.")
            inner = re.fullmatch("<(.*)>", text)
            expression = parse_expression(inner[1] if inner else text, names, symbols)
        except ExpressionError as error:
            faults.append(row.origin.error(f"{name or 'Define'}: {error}"))
            continue
        first = definitions.setdefault(name, Definition(name, expression, row.origin))
        if first.expression != expression:
            message = f'"{name}" has another definition already, at {first.origin}.'
            faults.append(row.origin.error(message))
    return definitions


def _parse_cell(
    cell: str, names: Collection[str], symbols: Collection[str]
) -> tuple[Expression, str]:
    """Return a pattern's expression, and the text of its weight."""
    if cell.startswith("<"):
        match = re.fullmatch(r"<(.*)>([^>]*)", cell)
        if not match:
            raise ExpressionError('the "<" is not closed.')
        return parse_expression(match[1], names, symbols), match[2].strip()
    pair, _, weight = cell.rpartition(" ")
    if not pair or pair.endswith("%") or read_number(weight) is None:
        pair, weight = cell, ""
    match = re.fullmatch(r"((?:%.|[^:%])+)(?::((?:%.|[^:%])*))?", pair.strip())
    if not match or re.search(r"[][*+|<>]", re.sub("%.", "", MORPHOPHONEME.sub("", pair))):
        raise ExpressionError(
            "write a regular expression between < and >, or one word as headword:stem."
        )
    headword = unescape(match[1])
    stem = headword if match[2] is None else unescape(match[2])
    split = Splitter({*symbols, *MORPHOPHONEME.findall(stem)})
    if max(len(headword), len(split(stem))) > limits.WORD_LENGTH:
        raise ExpressionError(f"the word is past the limit of {limits.WORD_LENGTH} characters.")
    return (*spell(split(headword)), operator(":"), *spell(split(stem))), weight
