"""The lexicon's entries as the build keeps them: a record for each source, quick to load."""

import json
from dataclasses import dataclass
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
        sublexicons = [(name, origin.file, origin.line) for name, origin in self.sublexicons]
        data = [self.lexemes.columns(), self.morphs, sublexicons, self.symbols]
        text = json.dumps(data, default=Morph.row, ensure_ascii=False)
        path.write_text(layout.relative_json(text), "utf-8", "backslashreplace")

    @classmethod
    def load(cls, path: Path) -> "Record":
        """Read what `save` wrote."""
        lexemes, morphs, sublexicons, symbols = json.loads(path.read_bytes())
        places = tuple((name, Origin(file, line)) for name, file, line in sublexicons)
        return cls(Lexemes(**lexemes), tuple(map(Morph.from_row, morphs)), places, tuple(symbols))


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
