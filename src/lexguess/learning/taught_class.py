"""Describe one inflection table as an entry class that can be added to any learned grammar.

The class shares no sublexicon, morphophoneme or trigger with what `learn` wrote, so adding it
cannot change another word. Letters that differ before or inside the stem become morphophonemes:
*singen, sang* is `s{i~a}ng`, and a suffix that begins with `{~2}` chooses the second letter.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from lexguess.grammar.entries import Form
from lexguess.lexc.escaping import regex_symbol
from lexguess.paradigms.alignment import align
from lexguess.paradigms.substrings import common_prefix
from lexguess.reading.words import letters

VOWEL = "TaughtVowel"

# These tell a change in the stem from an ending that happens to share a letter. They are chosen.
_MOST_GRADES, _MOST_MORPHOPHONEMES = 12, 8
_MOST_INNER_VALUES, _LONGEST_INNER = 4, 2
_ODD_WEIGHT = 1.5

_Grades = tuple[str, ...]
"""A morphophoneme's letter in each grade."""


@dataclass(frozen=True)
class TaughtClass:
    """A word's stem, and the affixes and the patterns of its class."""

    stem: str
    base: str
    suffixes: tuple[Form, ...]
    morphophonemes: tuple[_Grades, ...]
    patterns: tuple[tuple[str, float], ...]


def morphophoneme(grades: _Grades) -> str:
    """Return the symbol that has these letters."""
    return f"{{{'~'.join(grades)}}}"


def trigger(grade: int) -> str:
    """Return the symbol that chooses a grade, counted from 0. The lemma's grade needs none."""
    return f"{{~{grade + 1}}}" if grade else ""


def taught_class(
    lemma: str, table: Sequence[Form], zero: str, vowels: Collection[str], with_rules: bool
) -> TaughtClass | None:
    """Return a table's class. None means that its forms have too little in common to be a model."""
    words = [lemma, *(form for _, form in table)]
    if not set("".join(words)).isdisjoint(f"{{}}@%{zero}"):
        return None
    cut = _with_changes(words) if with_rules and zero else None
    variables, constants = cut or _plain(words)
    if 2 * len("".join(variables)) < min(map(len, words)) or not all(variables):
        return None
    inner = {word: constants[word][:-1] for word in words}
    grades = list(dict.fromkeys(inner.values()))
    gaps = [_morphophonemes([grade[n] for grade in grades], zero) for n in range(len(variables))]
    if len(grades) > _MOST_GRADES or sum(map(len, gaps)) > _MOST_MORPHOPHONEMES:
        return taught_class(lemma, table, zero, vowels, False)

    def suffix(word: str) -> str:
        return trigger(grades.index(inner[word])) + constants[word][-1]

    stem = "".join("".join(map(morphophoneme, g)) + x for g, x in zip(gaps, variables, strict=True))
    patterns = _patterns(variables, gaps, constants[lemma][-1], zero, vowels)
    suffixes = tuple(Form(tags, suffix(form)) for tags, form in table)
    symbols = tuple(dict.fromkeys(one for gap in gaps for one in gap))
    return TaughtClass(stem, suffix(lemma), suffixes, symbols, patterns)


_Cut = tuple[Sequence[str], dict[str, tuple[str, ...]]]
"""The parts that all words share, and what each word has before, between and after them."""


def _plain(words: Sequence[str]) -> _Cut:
    stem = "".join(common_prefix([tuple(letters(word)) for word in words]))
    return [stem], {word: ("", word[len(stem) :]) for word in words}


def _with_changes(words: Sequence[str]) -> _Cut | None:
    """Align the words. From the first gap that is more than a sound change, all is suffix."""
    alignment = align(words)
    variables, constants = alignment.variables, alignment.constants

    def is_change(gap: int) -> bool:
        values = {around[gap] for around in constants.values()}
        return len(values) <= _MOST_INNER_VALUES and max(map(len, values)) <= _LONGEST_INNER

    kept = next((gap for gap in range(1, len(variables)) if not is_change(gap)), len(variables))
    cut = {}
    for word, around in constants.items():
        size = len("".join((*around[:kept], *variables[:kept])))
        cut[word] = (*around[:kept], word[size:])
    changing = "".join(part for around in cut.values() for part in around[:-1])
    return (variables[:kept], cut) if variables and all(map(str.isalpha, changing)) else None


def _morphophonemes(values: Sequence[str], zero: str) -> list[_Grades]:
    spelt = list(map(letters, values))
    width = max(map(len, spelt))
    return list(zip(*(own + [zero] * (width - len(own)) for own in spelt), strict=True))


def _patterns(
    variables: Sequence[str],
    gaps: Sequence[Sequence[_Grades]],
    ending: str,
    zero: str,
    vowels: Collection[str],
) -> tuple[tuple[str, float], ...]:
    """Return a pattern for words of the same shape, and a heavier one for those less like it."""

    def kind(letter: str) -> str:
        return VOWEL if letter in vowels else f"\\{VOWEL}"

    def pattern(parts: Sequence[str]) -> str:
        pieces = []
        for gap, part in zip(gaps, parts, strict=True):
            for grades in gap:
                given = "0" if grades[0] == zero else regex_symbol(grades[0])
                pieces.append(f"{given}:{morphophoneme(grades)}")
            pieces.append(part)
        return " ".join([*pieces, *(f"{regex_symbol(letter)}:0" for letter in letters(ending))])

    first, *rest = map(letters, variables)
    same = [f"?* {kind(first[-1])}", *(" ".join(map(regex_symbol, part)) for part in rest)]
    runs = (" ".join(f"[{name}]^{{1,3}}" for name, _ in groupby(part, kind)) for part in rest)
    alike = [same[0] if rest else "?+", *runs]
    return (pattern(same), 0.0), (pattern(alike), _ODD_WEIGHT / (1 + bool(rest)))
