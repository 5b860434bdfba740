"""The `hfst` package, or a message that says how to get it."""

from typing import Any

from lexguess.faults import LexguessError

try:
    import hfst
except ImportError:
    raise LexguessError(
        "the Python package hfst is missing. It has wheels for Python 3.11 and 3.12 on Linux "
        "x86-64 and macOS. To get such a Python, type this line, and install lexguess with "
        "python3.12:\n"
        "    curl -LsSf https://astral.sh/uv/install.sh | sh && "
        "~/.local/bin/uv python install 3.12\n"
        "On other Linux machines, install Debian's python3-hfst and make the environment with "
        "`python3 -m venv --system-site-packages`. On Windows, work inside WSL."
    ) from None

__all__ = ["Transducer", "hfst"]

Transducer = Any
"""An `hfst.HfstTransducer`. The package has no type annotations."""
