"""Try a change in a copy of the project, before any file of the user's is touched."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.building.layout import Layout
from lexguess.building.steps import stamp_path
from lexguess.operations.workspace import Workspace
from lexguess.reading.writing import replace_file


@contextmanager
def drafted_project(workspace: Workspace, files: Mapping[str, bytes | None]) -> Iterator[Workspace]:
    """Give a copy with these files changed or, for None, deleted. The two share compiled rules."""
    layout, rules = workspace.layout, workspace.plan["rules"]
    with TemporaryDirectory(prefix="lexguess-", ignore_cleanup_errors=True) as folder:
        draft = Workspace(Path(folder).resolve(), lambda _: None)
        compiled = *rules.targets, stamp_path(layout, rules), layout.rule_cache
        for path in filter(Path.exists, (*layout.sources(), *compiled)):
            _put(draft.layout, str(path.relative_to(layout.root)), path.read_bytes())
        write_draft(draft, files)
        yield draft
        with suppress(OSError):
            replace_file(layout.rule_cache, draft.layout.rule_cache.read_bytes())


def write_draft(draft: Workspace, files: Mapping[str, bytes | None]) -> None:
    """Change more files of a copy."""
    for name, content in files.items():
        _put(draft.layout, name, content)
    draft.reread()


def _put(layout: Layout, name: str, content: bytes | None) -> None:
    path = layout.root / name
    path.parent.mkdir(parents=True, exist_ok=True)
    if content is None:
        path.unlink(missing_ok=True)
    else:
        path.write_bytes(content)
