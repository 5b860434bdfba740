"""Find the files that seem meant for the build, but that it passes over for their names."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from lexguess.building.layout import TABLE_KINDS, Layout
from lexguess.faults import Fault, LexguessError, Origin, nearest
from lexguess.reading.tables import TABLE_SUFFIXES

_ENDINGS = {"lexc": ".lexc", "twolc": ".twolc or .xfst"}
_ALIKE = 0.8


def unread_files(layout: Layout, named: Iterable[Path]) -> Iterator[Fault]:
    """Yield a warning for each. The settings have `named` some more files that are read."""
    with suppress(LexguessError, OSError):  # The build says what is wrong with the folders.
        read = set(layout.sources())
        for folder in ("csv", *_ENDINGS):
            for path in sorted((layout.root / folder).glob("[!.~#]*")):
                if path not in read and path.is_file() and (ending := _meant_ending(path)):
                    message = f"this file is not read, since its name does not end in {ending}."
                    yield Origin(str(path)).warning(message)
        adopted = set(map(Path.resolve, (*read, *named)))
        for path in sorted((layout.root / "lexc").glob("[!.]*/**/[!.~#]*")):
            if path.suffix.lower() == ".lexc" and path.resolve() not in adopted:
                message = "this file is not read, since it is in a subfolder. Move it up to lexc/."
                yield Origin(str(path)).warning(message)


def _meant_ending(path: Path) -> str:
    suffix = path.suffix.lower()
    if path.parent.name in _ENDINGS:
        # An editor adds .txt, and hides it. Notes have such names too, but without a second dot.
        is_meant = (
            len(path.suffixes) > 1 if suffix == ".txt" else not suffix and path.name.islower()
        )
        return _ENDINGS[path.parent.name] * is_meant
    name = path.name.lower().partition(".")[0]
    kinds = (k for k in TABLE_KINDS if nearest(name[-len(k) :], [k], cutoff=_ALIKE))
    kind = next(kinds, "") if suffix in (*TABLE_SUFFIXES, ".txt") else ""
    return kind and f"{kind}.csv"
