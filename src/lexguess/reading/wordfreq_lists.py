"""The frequency lists of the package wordfreq."""

import importlib
import re
from collections.abc import Callable, Iterator
from itertools import filterfalse

from lexguess.faults import LexguessError, Origin, did_you_mean
from lexguess.reading.tokens import Tokeniser

WORDFREQ = "wordfreq:"

_PLACEHOLDER = re.compile(r"0[0.,]")
"""wordfreq counts all numbers of one shape together, with a zero for each digit."""


def read_wordfreq(
    source: str, tokenise: Tokeniser, progress: Callable[[int, int], None]
) -> Iterator[tuple[str, int]]:
    """Yield a list of the wordfreq package, scaled so that its rarest words count 1."""
    origin, language = Origin(source), source.removeprefix(WORDFREQ).strip()
    try:
        wordfreq = importlib.import_module("wordfreq")
    except ImportError:
        message = "this list needs the package wordfreq. Run pip install wordfreq."
        raise LexguessError(origin.error(message)) from None
    # wordfreq itself would silently give the list of the nearest language that it has.
    files = wordfreq.available_languages("best")
    if language.lower() not in files:
        message = (
            f'wordfreq has no list for "{language}".{did_you_mean(language, files)} '
            f"It has {', '.join(sorted(files))}."
        )
        raise LexguessError(origin.error(message))
    # Each band is a hundredth of a power of ten rarer than the one before it.
    bands = wordfreq.read_cBpack(files[language.lower()])
    rarest = max(place for place, band in enumerate(bands) if band)
    done, total = 0, sum(map(len, bands))
    for place, band in enumerate(bands):
        count = round(10 ** ((rarest - place) / 100))
        for text in filterfalse(_PLACEHOLDER.search, band):
            for word in tokenise(text):
                yield word, count
        done += len(band)
        progress(done, total)
