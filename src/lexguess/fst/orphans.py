"""End a compiler when its parent dies. No thread of its own can: HFST holds Python's lock."""

import os
import signal
import sys
import time
from contextlib import suppress

_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.2


def die_with(parent: int) -> None:
    """Have this process killed when its parent ends, however that ends."""
    if not _ask_kernel():
        _fork_watcher(parent)
    if os.getppid() != parent:
        os._exit(1)


def _ask_kernel() -> bool:
    """Linux signals when the thread that started this process ends, so that one must wait."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            return not ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    return False


def _fork_watcher(parent: int) -> None:
    watched = os.getpid()
    if os.fork():
        return
    try:
        os.closerange(0, 256)  # The parent reads the pipes until all have closed them.
        while os.getppid() == watched:
            try:
                os.kill(parent, 0)
            except OSError:
                os.kill(watched, signal.SIGKILL)
            time.sleep(_POLL_SECONDS)
    finally:
        os._exit(0)
