"""Carry people's edits of a learned grammar's files over to those that are learned anew.

What an affix row does to the given words is in their tables, and so is learned again. Comments and
all other added rows and lines go to the end of the new file. A deleted one is deleted again.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from lexguess.backends.growth import Relearned
from lexguess.backends.records import load_records
from lexguess.backends.tables.sources import TableSources
from lexguess.faults import Fault, Origin, raise_errors
from lexguess.grammar.lexicon import reachable
from lexguess.learning import provenance
from lexguess.learning.provenance import GENERATED, KEY_COLUMNS, RECORD, Part
from lexguess.reading.table_editing import EditedTable

_WAY_OUT = "Nothing is changed. Take the edit back, or go on with `lexguess teach`."


def with_edits(
    sources: TableSources,
    read: Callable[[str], str],
    generated: Mapping[str, bytes],
    given_classes: Collection[str],
) -> Relearned:
    """Return the grammar's new files. It is an error if an edit cannot be kept."""
    record, root = provenance.read_record(read(RECORD)), sources.layout.root
    files: dict[str, bytes | None] = {RECORD: provenance.record_of(generated)}
    used = reachable(sources.affixes.sublexicons, given_classes) | set(
        sources.affixes.morphotactics.prefixes
    )
    faults, kept, unknown = list[Fault](), list[Origin](), list[str]()
    own_sublexicons = {row.sublexicon for row in sources.affixes.rows}
    for taught, name in GENERATED.items():
        new = generated.get(name, b"").decode("utf-8-sig")
        files[taught] = None
        for old in name, taught:
            if old not in record or not (root / old).exists():
                unknown += [old] * (root / old).exists()
                continue
            parts = list(provenance.parts(old, read(old)))
            added = [part for part in parts if part.checksum not in record[old]]
            deleted = record[old].difference(part.checksum for part in parts)
            unknown += [old] * bool(added or deleted)
            if name.endswith("affixes.csv"):
                learned = {
                    p.cells["id"] for p in parts if p.cells and p not in added and "id" in p.cells
                }
                own_sublexicons -= learned
                added = list(_not_in_tables(old, added, learned & used, faults))
            elif name.endswith("weights.csv"):
                added = [part for part in added if not (part.cells and part.cells.get("class"))]
            else:
                new = _without(name, new, {c for c in deleted if c[0] != "!"}, old, added, faults)
            kept += (Origin(old, part.line) for part in added if not part.is_comment)
            new = _with(name, new, added)
        if name not in record and name.endswith("affixes.csv"):
            own_sublexicons -= {
                r.sublexicon for r in sources.affixes.rows if r.origin.file == str(root / name)
            }
        files[name] = ("\ufeff" * name.endswith(".csv") + new).encode() if new else None
    faults += _dependent_lines(sources, own_sublexicons)
    raise_errors(faults)
    return Relearned(files, kept, unknown)


def _in_the_way(origin: Origin, reason: str) -> Fault:
    """Return the error for an edit that cannot be kept."""
    return origin.error(f"this edit is in the way of learning again: {reason}. {_WAY_OUT}")


def _not_in_tables(
    name: str, added: Sequence[Part], learned: Collection[str], faults: list[Fault]
) -> Iterator[Part]:
    for part in added:
        if not part.cells or part.cells.get("id") not in learned:
            yield part
        elif column := next((c for c in ("style", "weight") if c in part.cells), None):
            reason = f"its class is learned anew, and a table cannot show a {column.upper()}"
            faults.append(_in_the_way(Origin(name, part.line), reason))


def _without(
    name: str, text: str, deleted: set[str], old: str, added: Sequence[Part], faults: list[Fault]
) -> str:
    lines = {part.checksum: part.line for part in provenance.parts(name, text)}
    if deleted - lines.keys():
        line = next((part.line for part in added if not part.is_comment), 0)
        reason = "a generated line has been changed or deleted, and the new grammar lacks that line"
        faults.append(_in_the_way(Origin(old, line), reason))
    gone = {lines[checksum] for checksum in deleted & lines.keys()}
    return "\n".join(line for n, line in enumerate(text.split("\n"), 1) if n not in gone)


def _with(name: str, text: str, added: Sequence[Part]) -> str:
    if not added:
        return text
    if not name.endswith(".csv"):
        has_rules = "Rules" in text.split("\n") or all(part.is_comment for part in added)
        return "\n".join([text, *["Rules"] * (not has_rules), *(part.text for part in added), ""])
    table = EditedTable(text, KEY_COLUMNS)
    for part in added:
        if part.cells:
            table.append([{column.upper(): cell for column, cell in part.cells.items()}])
        else:
            table.comment(part.text)
    return table.text()


def _dependent_lines(sources: TableSources, lasting: Collection[str]) -> Iterator[Fault]:
    """Refuse the lines of LEXC that are no entries, and so cannot be spelt anew."""
    learned = {row.sublexicon for row in sources.affixes.rows}.difference(lasting)
    for morph in (morph for record in load_records(sources.layout) for morph in record.morphs):
        if morph.next in learned:
            yield _in_the_way(
                morph.origin, f'the line continues to "{morph.next}", which is learned anew'
            )
