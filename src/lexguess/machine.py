"""How lexguess uses the machine's cores and memory."""

import gc
import os

_MOST_CORES = 16


def cores() -> int:
    """Return how many processes to run side by side."""
    own = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(own or 1, _MOST_CORES)


def collect_garbage_rarely() -> None:
    """Raise the collector's threshold, in a process that is lexguess's own.

    A lexicon is millions of small objects without cycles, and searching them only costs time.
    """
    gc.set_threshold(100_000)
