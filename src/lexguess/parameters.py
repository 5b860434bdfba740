"""The fitted numbers. `parameters.toml` has them, with the data and the script behind each."""

import tomllib
from pathlib import Path

_MODELS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def fitted(model: str) -> dict[str, float]:
    """Return one model's table of `parameters.toml`."""
    numbers: dict[str, float] = _MODELS[model]
    return numbers
