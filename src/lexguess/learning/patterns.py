"""Write the models as the rows of a pattern table."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import zip_longest

from lexguess.grammar.symbols import Symbols, is_letter
from lexguess.learning.constraints import Alphabet, Atom, Constraint
from lexguess.learning.model_words import Model
from lexguess.learning.morphophonemes import Segment
from lexguess.learning.names import Names
from lexguess.reading.words import is_alphanumeric

HEADER = ("CONT", "ICLASS", "MPHON", "STYLE", "COMMENT")

FALLBACK_WEIGHT = 1.5
PARTIAL_WEIGHT = 2

_INLINE = 4
_EXAMPLES = 3

Row = Sequence[str]


def pattern_rows(
    models: Sequence[Model], alphabet: Alphabet, partial: Collection[str]
) -> list[Row]:
    """Return the definitions and the patterns. The codes in `partial` lack some cells."""
    sets = _Sets(alphabet)
    rows = [row for model in models for row in _rows(model, sets, model.code in partial)]
    return [*_letter_rows(alphabet), *rows]


def _letter_rows(alphabet: Alphabet) -> Iterator[Row]:
    parts = []
    for atom, what in (alphabet.vowel, "vowels"), (alphabet.consonant, "consonants"):
        if atom.strings:
            parts.append(atom.name)
            note = f"the letters that behave as {what}"
            yield "Define", atom.name, _alternatives(atom.strings), "", note
    others = alphabet.letter.strings - alphabet.vowel.strings - alphabet.consonant.strings
    if parts := parts + list(map(_spelt, sorted(others))):
        yield "Define", alphabet.letter.name, f"[{'|'.join(parts)}]", "", "all that stems have"


class _Sets:
    """Names for the sets of strings that are too long to stand in a pattern."""

    def __init__(self, alphabet: Alphabet) -> None:
        atoms = alphabet.letter, alphabet.vowel, alphabet.consonant
        self._given = Names(*(atom.name for atom in atoms))
        self._names = {atom.strings: atom.name for atom in atoms}
        self.new_rows: list[Row] = []

    def text(self, atom: Atom, model: Model, role: str) -> str:
        """Spell an atom, and define its set if that is new."""
        if not atom.name and len(atom.strings) > _INLINE and atom.strings not in self._names:
            start = "".join(filter(str.isalnum, model.code))
            name = self._given.unique(start[:1].upper() + start[1:] + role, joint="")
            self._names[atom.strings] = name
            note = f"as seen in the words like {model.words[0].table.lemma}"
            self.new_rows.append(("Define", name, _alternatives(atom.strings), "", note))
        text = atom.name or self._names.get(atom.strings) or _alternatives(atom.strings)
        match atom.least, atom.most:
            case 1, 1:
                return text
            case 0, 1:
                return f"({text})"
            case 0, None:
                return f"{text}*"
            case least, None:
                return f"{text} " * (least - 1) + f"{text}+"
            case least, most if least == most:
                return f"{_grouped(text)}^{least}"
        return f"{_grouped(text)}^{{{atom.least},{atom.most}}}"


def _grouped(text: str) -> str:
    return f"[{text}]" if text[0] == "\\" else text


def _rows(model: Model, sets: _Sets, is_partial: bool) -> list[Row]:
    def cell(constraints: Sequence[Constraint], weight: float) -> str:
        items: list[str] = []
        pieces = zip_longest(model.template.segments, constraints, fillvalue=())
        for number, (segments, constraint) in enumerate(pieces, 1):
            items += map(_pair, segments)
            role = "End" if number == len(constraints) else "Part"
            items += (sets.text(atom, model, role) for atom in constraint)
        items += (f"{_symbol(letter)}:0" for letter in model.template.base)
        return f"<{' '.join(items)}> {weight or ''}".rstrip()

    weight = PARTIAL_WEIGHT * is_partial
    lemmas = list(dict.fromkeys(word.table.lemma for word in model.words))
    note = ", ".join(lemmas[:_EXAMPLES])
    if len(lemmas) > _EXAMPLES:
        note += f" and {len(lemmas) - _EXAMPLES} more"
    if model.microclass.prefixed_like:
        note = f"{lemmas[0]}, but with the prefixes of {model.microclass.prefixed_like}"
    note += "; some cells are missing" * is_partial
    rows: list[Row] = [(model.class_name, model.code, cell(model.tight, weight), "", note)]
    if model.loose:
        loose = cell(model.loose, weight + FALLBACK_WEIGHT)
        rows.append((model.class_name, model.code, loose, "", f"{lemmas[0]}; for odd words"))
    definitions, sets.new_rows = sets.new_rows, []
    return definitions + rows


def _pair(segment: Segment) -> str:
    letter, symbol = segment.letter, segment.symbol
    lower = _symbol(symbol) if is_letter(symbol) else symbol.replace("%", "%%")
    return lower if symbol == letter else f"{_symbol(letter)}:{lower}"


def _alternatives(strings: Iterable[Symbols]) -> str:
    spelt = [_spelt(string) for string in sorted(strings, key=lambda string: string[::-1])]
    return spelt[0] if len(spelt) == 1 else f"[{'|'.join(spelt)}]"


def _spelt(string: Symbols) -> str:
    return " ".join(map(_symbol, string))


def _symbol(letter: str) -> str:
    if not letter:
        return "0"
    return letter if is_alphanumeric(letter[0]) and letter[0] != "0" else f"%{letter}"
