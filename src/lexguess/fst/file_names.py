"""Name a file to the `hfst` package, which takes only names that are UTF-8."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


@contextmanager
def utf8_name(path: Path) -> Iterator[str]:
    """Give a file's name or, in a folder with a Latin-1 name for instance, that of a link to it."""
    if str(path).encode(errors="replace") == os.fsencode(path):
        yield str(path)
        return
    with TemporaryDirectory(prefix="lexguess-") as folder:
        link = Path(folder, "file")
        link.symlink_to(path.absolute())
        yield str(link)
