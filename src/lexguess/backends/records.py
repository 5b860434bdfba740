"""The lexicon's entries as the build keeps them: a record for each source, quick to load."""

import json
from dataclasses import astuple, dataclass, replace
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.faults import Origin
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import Morph


@dataclass(frozen=True)
class Record:
    """What the build has made of the grammar's own entries, or of one file in `lexc/`."""

    lexemes: Lexemes
    morphs: tuple[Morph, ...] = ()
    sublexicons: tuple[tuple[str, Origin], ...] = ()
    symbols: tuple[str, ...] = ()

    def save(self, path: Path, layout: Layout) -> None:
        """Write the record. Its places stay true when the project's folder is moved."""

        def place(origin: Origin) -> tuple[str, int]:
            return layout.relative(origin.file), origin.line

        files = {file: layout.relative(file) for file in set(self.lexemes.files)}
        data = {
            "lexemes": replace(
                self.lexemes, files=[files[f] for f in self.lexemes.files]
            ).columns(),
            "morphs": [(*astuple(m)[:4], place(m.origin), *astuple(m)[5:]) for m in self.morphs],
            "sublexicons": [(name, place(origin)) for name, origin in self.sublexicons],
            "symbols": self.symbols,
        }
        path.write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> "Record":
        """Read what `save` wrote."""
        data = json.loads(path.read_bytes())
        return cls(
            Lexemes(**data["lexemes"]),
            tuple(
                Morph(name, upper, lower, next_, Origin(*place), tuple(flags), weight, expression)
                for name, upper, lower, next_, place, flags, weight, expression in data["morphs"]
            ),
            tuple((name, Origin(*place)) for name, place in data["sublexicons"]),
            tuple(data["symbols"]),
        )


def record_files(layout: Layout) -> list[Path]:
    """Return the file of the grammar's own record, and then that of each file in `lexc/`."""
    written = (layout.work / "written" / f"{path.name}.json" for path in layout.written_files())
    return [layout.work / "entries.json", *written]


def load_records(layout: Layout) -> list[Record]:
    """Return the records of the `record_files`."""
    return list(map(Record.load, record_files(layout)))


def lexemes_of(records: list[Record]) -> Lexemes:
    """Return the entries of some records."""
    return Lexemes.joined(record.lexemes for record in records)
