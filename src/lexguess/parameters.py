"""The fitted numbers. `parameters.toml` has them, with the data and the script behind each."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def fitted(model: str) -> dict[str, Any]:
    """Return one model's table of `parameters.toml`."""
    paths = Path(__file__).parent.glob("parameters*.toml")
    return dict(tomllib.loads("".join(path.read_text("utf-8") for path in paths))[model])
