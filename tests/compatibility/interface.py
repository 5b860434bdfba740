"""The parts of the interface. Each is described from a copy of a release's folder."""

import sys
import tomllib

import lexguess
from tests.compatibility.command_line import commands, printed_json, root_command
from tests.compatibility.driving import KINDS, run
from tests.compatibility.python_names import exported_names
from tests.compatibility.routes import routes

_DOIT = [sys.executable, "-m", "doit"]


def built_files(release):
    """Return the files that `doit` puts in build/. The names of its tasks are no promise."""
    found = {}
    for kind in KINDS:
        folder = release / kind / "project"
        run(folder, program=_DOIT)
        files = (path.name for path in (folder / "build").glob("[!.]*") if path.is_file())
        found[kind] = {"build/": dict.fromkeys(sorted(files), True)}
    return found


def settings(release):
    """Return whether each key in the projects' lexguess.toml is a setting that is read."""
    keys = set()
    for kind in KINDS:
        table = tomllib.loads((release / kind / "project" / "lexguess.toml").read_text("utf-8"))
        keys |= table.keys()
        keys |= {
            f"{name}.{key}" for name in ("compounds", "grammar") for key in table.get(name, ())
        }
    folder = release / "settings"
    folder.mkdir()
    return {key: is_setting(folder, key) for key in sorted(keys)}


def is_setting(folder, key):
    """Tell whether a date, which no setting takes, is refused for more than its key's name."""

    def refusal(name):
        (folder / "lexguess.toml").write_text(f"{name} = 1979-05-27\n", encoding="utf-8")
        faults = lexguess.Project(folder).check()
        return next((fault.message for fault in faults if fault.file == "lexguess.toml"), "")

    section, dot, last = key.rpartition(".")
    unknown = refusal(f"{section}{dot}qqq").replace("qqq", last)
    return bool(message := refusal(key)) and not message.startswith(unknown)


PARTS = {
    "commands": lambda _: commands(root_command()),
    "json": printed_json,
    "routes": routes,
    "python": lambda _: exported_names(lexguess),
    "doit": built_files,
    "settings": settings,
}
