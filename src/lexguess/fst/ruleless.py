"""Compile a lexicon that needs no rules. Run this in a child process."""

from pathlib import Path

from lexguess.fst.compiler import by_characters, inverted
from lexguess.fst.files import compile_lexc, write_for_lookup


def compile_without_rules(lexc: Path, analyzer: Path, generator: Path) -> None:
    """Compile the analyzer and the generator."""
    transducer = compile_lexc(lexc)
    write_for_lookup(by_characters(inverted(transducer)), analyzer)
    write_for_lookup(transducer, generator)
