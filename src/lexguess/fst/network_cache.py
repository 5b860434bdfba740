"""Keep a compiled network with a note of what it was made from. Use this in a child process.

A learned grammar gains a pattern or two with each lesson. Adding those to the last network takes a
fraction of the time of compiling them all.
"""

import json
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import read_all, write_all
from lexguess.reading.drafts import drafted

_NOTE, _NETWORK = f"note-{hfst.__version__}.json", "network.hfst"


class NetworkCache(NamedTuple):
    """A zip file, whose checksums keep a damaged network from HFST, and a folder to work in."""

    path: Path
    scratch: Path

    def note(self) -> Any:
        """Return the note, or None if the file is missing or damaged."""
        with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(self.path) as saved:
            return None if saved.testzip() else json.loads(saved.read(_NOTE))
        return None

    def network(self) -> Transducer:
        """Return the network that the `note` tells of."""
        with zipfile.ZipFile(self.path) as saved:
            return read_all(Path(saved.extract(_NETWORK, self.scratch)))[0]

    def save(self, note: object, network: Transducer) -> None:
        """Replace both."""
        write_all([network], self.scratch / _NETWORK)
        with (
            drafted(self.path, folder=self.scratch) as (draft,),
            zipfile.ZipFile(draft, "w") as saved,
        ):
            saved.writestr(_NOTE, json.dumps(note))
            saved.write(self.scratch / _NETWORK, _NETWORK)
