"""The analyzer that a grammar's own build has made, which decides what is known."""

from collections.abc import Callable

from lexguess.grammar.protocols import Analyzer
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.orthography import Orthography


class OwnAnalyzer:
    """Analyzes with `own`. A transducer cannot be turned round, so `built` gives the generator."""

    def __init__(self, own: Analyzer, built: Callable[[], Analyzer]) -> None:
        self._own, self._built = own, built

    def spelling(self, generating: bool = False) -> Orthography:
        return self._built().spelling(True) if generating else self._own.spelling()

    def spellings(self, word: str, loose: LooseSpelling | None = None) -> list[str]:
        return self._own.spellings(word, loose)

    def analyze(self, word: str) -> list[str]:
        return self._own.analyze(word)

    def lexicon_analyses(self, word: str) -> list[str]:
        return self._own.lexicon_analyses(word)

    def generate(self, analysis: str) -> list[str]:
        return self._built().generate(analysis)
