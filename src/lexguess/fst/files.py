"""Read and write transducer files. Only a child process may: a bad file aborts its reader."""

import errno
import io
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from lexguess.faults import LexguessError, Origin
from lexguess.fst.acceptor import with_longer_index
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.file_names import utf8_name
from lexguess.grammar.settings import Conflicts


def prepare() -> None:
    """Set HFST up. Without encoded weights, determinising a weighted loop never ends."""
    hfst.XfstCompiler().set("encode-weights", "ON")


def compile_lexc(path: Path) -> Transducer:
    """Compile a file that lexguess has written."""
    prepare()
    messages = io.StringIO()
    with utf8_name(path) as name:
        transducer = hfst.compile_lexc_file(name, verbosity=1, output=messages)
    if transducer is None:
        said = " ".join(messages.getvalue().split())[-200:]
        raise LexguessError(Origin(str(path)).error(f"HFST cannot compile this file: {said}"))
    return transducer


def compile_twolc_file(source: Path, target: Path, conflicts: Conflicts) -> bool:
    """Compile two-level rules as `hfst-twolc` does, and tell whether that worked."""
    # These keywords are swapped in the binding.
    with utf8_name(source) as source_name, utf8_name(target) as target_name:
        return not hfst.compile_twolc_file(
            source_name,
            target_name,
            silent=True,
            resolve_right_conflicts=conflicts.resolve_left_conflicts,
            resolve_left_conflicts=conflicts.resolve_right_conflicts,
        )


def read_all(path: Path) -> list[Transducer]:
    """Return the transducers in a file."""
    with utf8_name(path) as name:
        stream = hfst.HfstInputStream(name)
    transducers = list(stream.read_all())
    stream.close()
    return transducers


def read_editable(path: Path) -> Transducer:
    """Return the transducer of a file that `write_for_lookup` wrote, in the ordinary format.

    HFST's conversion looks for every symbol in the index, which has room only for the input
    symbols. It reads past the end, and may crash or invent arcs. So it gets a longer index.
    """
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "padded.fst")).write_bytes(with_longer_index(path))
        (transducer,) = read_all(copy)
    transducer.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
    return transducer


def write_all(transducers: Iterable[Transducer], path: Path) -> None:
    """Write transducers of one type to a file."""
    transducers = list(transducers)
    with utf8_name(path) as name:
        stream = hfst.HfstOutputStream(filename=name, type=transducers[0].get_type())
    for transducer in transducers:
        stream.write(transducer)
    stream.close()
    # HFST says nothing when a write fails, so the file must prove that it is whole.
    if not path.stat().st_size or len(read_all(path)) != len(transducers):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))


def write_for_lookup(transducer: Transducer, path: Path) -> None:
    """Convert a transducer, in place, to the weighted optimized-lookup format, and write it."""
    transducer.convert(hfst.ImplementationType.HFST_OLW_TYPE)
    write_all([transducer], path)
