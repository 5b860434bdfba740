"""Make the guesser that `hfst-lookup` users get. Run this in a child process."""

from collections.abc import Collection
from pathlib import Path

from lexguess.fst.binding import hfst
from lexguess.fst.compiler import rename_output
from lexguess.fst.files import prepare, read_all, write_for_lookup


def strip_guesser(network: Path, tags: Collection[str], target: Path) -> None:
    """Write the guesser that gives entries alone, from the one that gives their tags too."""
    prepare()
    (transducer,) = read_all(network)
    rename_output(transducer, dict.fromkeys(tags, hfst.EPSILON))
    transducer.minimize()
    write_for_lookup(transducer, target)
