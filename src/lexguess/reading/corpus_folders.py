"""The files of a corpus that is a folder of texts."""

import os
from pathlib import Path

from lexguess.reading.text import file_error

_NO_TEXTS = ("thumbs.db", "desktop.ini", "__macosx")


def folder_files(folder: Path) -> list[Path]:
    """Return the files in a folder and below it, each once, without hidden and backup files."""

    def refuse(error: OSError) -> None:
        raise file_error(str(error.filename), f"the folder cannot be read: {error.strerror}.")

    files: dict[str, Path] = {}
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        real = os.path.realpath(parent)
        folders[:] = [] if real in visited else sorted(filter(_is_wanted, folders))
        visited.add(real)
        for name in sorted(filter(_is_wanted, names)):
            if (path := Path(parent, name)).is_file():
                key = os.path.realpath(path) if path.is_symlink() else f"{real}{os.sep}{name}"
                files.setdefault(key, path)
    return list(files.values())


def _is_wanted(name: str) -> bool:
    is_spare = name.startswith((".", "~$")) or name.endswith(("~", ".bak"))
    return not is_spare and name.lower() not in _NO_TEXTS
