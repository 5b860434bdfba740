"""Read the affix tables: the sublexicons that words pass through after and before their stem."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lexguess import limits
from lexguess.faults import Fault, Origin
from lexguess.grammar.cells import read_rows, read_styles, read_weight
from lexguess.grammar.lexicon import END, ROOT, Morph
from lexguess.grammar.symbols import FLAG, MORPHOPHONEME, split_tags, unescape
from lexguess.reading.tables import Row

_COLUMNS = {
    "ID": [],
    "NEXT": [],
    "MPHON": [],
    "FEAT": [],
    "BASE": ["BASEF"],
    "FLAG": [],
    "WEIGHT": [],
    "STYLE": [],
    "COMMENT": [],
}


@dataclass(frozen=True)
class Affix:
    """One row of an affix table."""

    sublexicon: str
    next: tuple[str, ...]
    mphon: str
    tags: tuple[str, ...]
    base: str | None
    """What the stem needs to become the lemma. None where the cell is empty."""
    flags: tuple[str, ...]
    weight: float
    styles: frozenset[str]
    origin: Origin

    def morphs(self) -> Iterator[Morph]:
        """Yield a morph for each sublexicon that the row continues to."""
        upper = "".join(self.tags)
        for name in self.next:
            yield Morph(
                self.sublexicon, upper, self.mphon, name, self.origin, self.flags, self.weight
            )


def read_affixes(paths: Iterable[Path], encoding: str | None, faults: list[Fault]) -> list[Affix]:
    """Read the tables. A row that is turned off is kept, and continues nowhere."""
    affixes = []
    for path in paths:
        sublexicon = ""
        for row in read_rows([path], _COLUMNS, ["ID", "NEXT", "MPHON"], encoding, faults):
            sublexicon = row["ID"] or sublexicon
            if any(row[column] for column in _COLUMNS if column not in ("ID", "COMMENT")):
                faults += map(row.origin.error, _problems(row, sublexicon))
                if sublexicon:
                    affixes.append(_affix(row, sublexicon, faults))
    return affixes


def _affix(row: Row, sublexicon: str, faults: list[Fault]) -> Affix:
    names = () if row["NEXT"].startswith("!") else row["NEXT"].split()
    features = (item if "+" in item else f"+{item}" for item in row["FEAT"].split())
    return Affix(
        sublexicon=sublexicon,
        next=tuple(dict.fromkeys(names)),
        mphon=unescape(row["MPHON"]),
        tags=tuple(tag for item in features for tag in _tags(item)),
        base={"": None, "!": ""}.get(row["BASE"], unescape(row["BASE"])),
        flags=tuple(FLAG.findall(_flag_text(row["FLAG"]))),
        weight=read_weight(row["WEIGHT"], row.origin, faults),
        styles=read_styles(row["STYLE"]),
        origin=row.origin,
    )


def _tags(item: str) -> tuple[str, ...]:
    tags = split_tags(item)
    return tags if "".join(tags) == item else (item,)


def _flag_text(cell: str) -> str:
    # Spreadsheets take a leading @ for a formula, so the signs may be left out.
    return "".join(item if "@" in item else f"@{item}@" for item in cell.split())


def _problems(row: Row, sublexicon: str) -> Iterator[str]:
    if not sublexicon:
        yield "ID: the first row of a table must name its sublexicon."
    if row["ID"] in (ROOT, END):
        yield f'ID: "{row["ID"]}" is reserved. Entries belong in a headword table or in lexc/.'
    if len(row["ID"].split()) > 1:
        yield f'ID: "{row["ID"]}" is several names. A sublexicon has one, without spaces.'
    if not row["NEXT"]:
        yield 'NEXT: the cell is empty. Name a sublexicon, or write "#" to end the word.'
    if FLAG.sub("", _flag_text(row["FLAG"])):
        yield f'FLAG: "{row["FLAG"]}" is not a flag diacritic such as @P.CASE.GEN@ or @R.CASE@.'
    for column in ("MPHON", "BASE", "FEAT"):
        if re.search("@[^@]*@", row[column]):
            yield f"{column}: a flag diacritic belongs in the column FLAG."
    for column in ("MPHON", "BASE"):
        rest = MORPHOPHONEME.sub("_", re.sub("%.", "_", row[column]))
        if brace := re.search("[{}]", rest):
            yield f'{column}: a "{brace[0]}" has no partner. For the character, write %{brace[0]}.'
        if len(rest) > limits.WORD_LENGTH:
            yield f"{column}: the cell is past the limit of {limits.WORD_LENGTH} characters."
