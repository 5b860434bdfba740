"""What the workbench remembers of a project, in `review/workbench.json`: its language and text."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace

from lexguess.building.layout import Layout
from lexguess.operations.decisions import FORMAT
from lexguess.operations.saving import save_file, saving

PROFILE, TEXTS = "review/workbench.json", "texts"


@dataclass(frozen=True)
class Profile:
    """Any part may be empty."""

    language: str = ""
    text: str = ""
    """The last corpus that was uploaded, as a path from the project's folder."""
    text_name: str = ""
    encoding: str = ""


def read_profile(layout: Layout) -> Profile:
    """Return the profile. All of it can be given again, so a damaged one is empty."""
    with suppress(OSError, ValueError, AttributeError, RecursionError):
        data = json.loads((layout.root / PROFILE).read_bytes())
        return Profile(*(str(data.get(field.name, "")) for field in fields(Profile)))
    return Profile()


def update_profile(layout: Layout, **changes: str) -> None:
    """Change some parts of the profile."""
    with saving(layout):
        profile = asdict(replace(read_profile(layout), **changes))
        text = json.dumps({"format": FORMAT} | profile, ensure_ascii=False, indent=1)
        save_file(layout.root / PROFILE, f"{text}\n")


def keep_text(layout: Layout, content: bytes) -> str:
    """Keep an uploaded corpus under its checksum, and return its path from the project's folder."""
    name = f"{TEXTS}/{hashlib.sha1(content).hexdigest()[:12]}"
    with saving(layout):
        if not (layout.root / name).exists():
            save_file(layout.root / name, content)
    return name
