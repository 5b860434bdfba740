"""Name the letter that keeps a word from having any result."""

from collections.abc import Container

from lexguess.reading.orthography import Orthography
from lexguess.reading.words import describe_letter, letters


def strange_letter(word: str, spelling: Orthography, deleted: Container[str]) -> str | None:
    """Say which of a word's letters the alphabet lacks, or is deleted after the rules, if any."""
    if zero := next((letter for letter in letters(word) if letter in deleted), ""):
        return zero_problem(word, zero)
    unknown = min(map(spelling.unknown_letters, spelling.cases(word)), key=len)
    if not unknown:
        return None
    return f'"{word}": the grammar has no character {describe_letter(unknown[0])}.'


def zero_problem(text: str, zero: str) -> str:
    """Say why a word that holds the zero symbol is refused."""
    return (
        f'"{text}" holds {zero}, which the setting zero deletes after the rules. '
        "Choose another zero symbol in lexguess.toml to use this letter."
    )
