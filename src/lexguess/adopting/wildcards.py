"""Find the lines that let an analyzer take almost any string of letters for a word."""

import re
from collections import Counter
from collections.abc import Iterator

from lexguess.adopting.notation import ONLY_GENERATED
from lexguess.adopting.outline import Outline
from lexguess.faults import Fault
from lexguess.grammar.lexicon import END, reachable
from lexguess.lexc.merging import LexcGrammar

_COMMON_LETTERS = 8
_LITERAL = re.compile(r'%.|"[^"]*"')


def wildcard_lines(whole: LexcGrammar, outline: Outline) -> Iterator[Fault]:
    """Warn at each regular expression that repeats the commonest letters as a whole word."""
    grammar = whole.without(ONLY_GENERATED)
    lowers = (
        line.morph.lower for line in grammar.lines if line.morph.sublexicon in outline.prefixes
    )
    counts = Counter(filter(str.islower, text := "".join(lowers))) or Counter(
        filter(str.isalpha, text)
    )
    common = {letter for letter, _ in counts.most_common(_COMMON_LETTERS)}
    silent = {
        name: [m for m in morphs if not m.expression and not _has_letters(m.lower, outline)]
        for name, morphs in grammar.sublexicons.items()
    }
    starts = reachable(silent, [grammar.root])
    definitions = {name: text for name, text, _ in grammar.definitions}
    for morph in (line.morph for line in grammar.lines if line.morph.expression):
        if morph.sublexicon in starts and END in reachable(silent, [morph.next]):
            text = _LITERAL.sub(" ", _expanded(morph.expression, definitions))
            letters = set(re.findall(r"(?<!\w)\w(?!\w)", text))
            is_wide = ("?" in text and "&" not in text) or 4 * len(common & letters) >= 3 * len(
                common
            )
            if is_wide and set(text) & set("+*"):
                yield morph.origin.warning(
                    "this line matches almost any word, so nonsense counts as known and a harvest "
                    f"finds nothing. Put {ONLY_GENERATED} in its comment, or name an analyzer "
                    "without it in the setting grammar.analyzer."
                )


def _has_letters(lower: str, outline: Outline) -> bool:
    return bool(lower) and any(
        len(symbol) == 1 and symbol not in "<>" for symbol in outline.notation.split(lower)
    )


def _expanded(expression: str, definitions: dict[str, str]) -> str:
    """Add the text of the definitions that an expression uses."""
    texts, left = [expression], dict(definitions)
    for text in texts:
        texts += (left.pop(name) for name in re.findall(r"\w+", text) if name in left)
    return " ".join(texts)
