"""Let a harvest find the compounds that the analyzer only puts together from their parts."""

import re

from lexguess.grammar.protocols import Analyzer
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.orthography import Orthography

_JOINT = re.compile(r"[+>\]][^#]*#.|\+Cmp(?![A-Za-z])|<(?:cmp|compound)[^>]*>")
"""A second word after the tags of a first, or GiellaLT's or Apertium's tag for a first part."""


class WithoutCompounds:
    """An analyzer whose lexicon lacks those words."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer

    def spelling(self, generating: bool = False) -> Orthography:
        return self._analyzer.spelling(generating)

    def spellings(self, word: str, loose: LooseSpelling | None = None) -> list[str]:
        return self._analyzer.spellings(word, loose)

    def analyze(self, word: str) -> list[str]:
        return self._analyzer.analyze(word)

    def lexicon_analyses(self, word: str) -> list[str]:
        return [x for x in self._analyzer.lexicon_analyses(word) if not _JOINT.search(x)]

    def generate(self, analysis: str) -> list[str]:
        return self._analyzer.generate(analysis)
