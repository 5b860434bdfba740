"""Start a project from a template that ships with lexguess."""

import zlib
from collections.abc import Sequence
from pathlib import Path

from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, Layout, disk_errors, is_project
from lexguess.faults import LexguessError, Origin, did_you_mean
from lexguess.grammar.settings import read_settings
from lexguess.reading.drafts import drafted

TEMPLATES = ("finnish", "english")
NO_PROJECT = (
    "There is no project here, so nothing is saved. "
    "`lexguess init DIR --from finnish` starts one of your own."
)

_DODO = '''\
"""Build this lexguess project with `doit`."""

from lexguess.tasks import *  # noqa: F403
'''


def template_files(name: str) -> dict[str, bytes]:
    """Return a template's files by their paths in a project."""
    folder = _folder(name)
    paths = [folder / SETTINGS, *(p for sub in SOURCE_FOLDERS for p in (folder / sub).glob("*"))]
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(paths)
        if path.is_file() and path.name[0] not in ".~"
    }


def _folder(name: str) -> Path:
    if name not in TEMPLATES:
        raise LexguessError(f'no template is called "{name}".{did_you_mean(name, TEMPLATES)}')
    package = Path(__file__).parents[1]
    packaged = package / "templates" / name
    # In a checkout, the first template is the repository's own project.
    return packaged if packaged.is_dir() else package.parents[1]


def create_from_template(folder: Path, name: str, styles: Sequence[str]) -> None:
    """Write a template into a folder that is new or empty, with some styles on."""
    files = template_files(name)
    if styles:
        import tomlkit

        from lexguess.backends.tables.sources import TableSources

        layout = Layout(_folder(name))
        sources = TableSources(layout, read_settings(layout.settings))
        known = {s for row in sources.affixes.rows for s in row.styles}
        known |= {s for row in sources.patterns.rows for s in row.styles}
        for style in styles:
            if style.lower() not in known:
                hint = did_you_mean(style, known)
                raise LexguessError(f'the template {name} has no style "{style}".{hint}')
        settings = tomlkit.parse(files[SETTINGS])
        settings["styles"] = list(styles)
        files[SETTINGS] = tomlkit.dumps(settings).encode()
    create_project(folder, files)


def create_project(folder: Path, files: dict[str, bytes]) -> None:
    """Write a project's files into a folder that is new, or has only hidden files."""
    files = {"dodo.py": _DODO.encode(), "build/.gitignore": b"*\n!.gitignore\n"} | files
    require_unused(folder)
    with disk_errors(folder):
        for name in (*SOURCE_FOLDERS, "build"):
            (folder / name).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)


def require_unused(folder: Path) -> None:
    """Refuse a folder that has any but hidden files."""
    with disk_errors(folder):
        if folder.exists() and any(path.name[0] != "." for path in folder.iterdir()):
            message = "the folder has files in it already. Name a new or an empty one."
            raise LexguessError(Origin(str(folder)).error(message))


def find_project(start: Path) -> Path | None:
    """Return the folder or the nearest one above it that is a project."""
    return next(filter(is_project, (start, *start.parents)), None)


def cached_project() -> Path:
    """Return a copy of the first template in the user's cache, to stand in for a project."""
    files = template_files(TEMPLATES[0])
    checksum = zlib.crc32(repr(files).encode())
    folder = _cache() / f"{TEMPLATES[0]}-{checksum:08x}"
    if not folder.is_dir():
        with disk_errors(folder):
            folder.parent.mkdir(parents=True, exist_ok=True)
            try:
                with drafted(folder) as (draft,):
                    create_project(draft, files)
            except OSError:
                if not folder.is_dir():  # Or else another command was quicker.
                    raise
    return folder


def is_stand_in(root: Path) -> bool:
    """Tell whether a project is one that `cached_project` gave."""
    return root.parent == _cache().resolve()


def _cache() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("lexguess")
