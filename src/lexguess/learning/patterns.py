"""Write the models as the rows of a pattern table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest

from lexguess.grammar.symbols import Symbols, is_letter
from lexguess.learning.alternations import Alternation
from lexguess.learning.classes import EntryClass
from lexguess.learning.combining import OpenPattern
from lexguess.learning.constraints import Alphabet, Atom
from lexguess.learning.grammar import Grammar
from lexguess.learning.microclasses import LEMMA_CELL
from lexguess.learning.model_words import Model, Role, Shape
from lexguess.learning.morphophonemes import Segment
from lexguess.learning.names import Names, code_name, plain_name, spelt_out
from lexguess.learning.phonology import Phonology
from lexguess.lexc.escaping import regex_symbol
from lexguess.parameters import fitted

HEADER = ("CONT", "ICLASS", "MPHON", "STYLE", "COMMENT")

_LONGEST_NAME = 40
_INLINE = 4
_EXAMPLES = 3

Row = Sequence[str]


def pattern_rows(grammar: Grammar) -> list[Row]:
    """Return the definitions and the patterns: those of the tables, and then the open ones."""
    sets, phonology = _Sets(grammar.alphabet), grammar.speller.phonology
    places = {entry_class: place for place, entry_class in enumerate(grammar.classes)}
    rows = list(_letter_rows(grammar.alphabet))
    for model in sorted(grammar.models, key=lambda model: places[model.entry_class]):
        rows += _model_rows(model, sets, phonology)
    for pattern in grammar.open_patterns:
        rows += _open_rows(pattern, sets, phonology)
    return rows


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
        self._alternations: dict[Alternation, str] = {}
        self._rows: list[Row] = []

    def new_rows(self) -> list[Row]:
        """Return the definitions that have been made since the last call."""
        rows, self._rows = self._rows, []
        return rows

    def _define(self, options: Iterable[str], text: str, note: str) -> str:
        names = ("".join(x for x in name if x.isalnum() or x == "_") for name in options)
        name = self._given.first_free((name[:1].upper() + name[1:] for name in names), joint="")
        self._rows.append(("Define", name, text, "", note))
        return name

    def alternation(self, one: Alternation) -> str:
        """Return the name of an alternation, such as `Last_k_to_g`, and define it if it is new."""
        if one not in self._alternations:
            shapes = [" ".join(_items(shape, self, one.model)) for shape in one.shapes]
            note = f"as in {one.model}" if one.count else f"by analogy with {one.model}"
            name = _alternation_name(one)[:_LONGEST_NAME]
            options = name, f"{name}_as_in_{plain_name(one.model)}"
            self._alternations[one] = self._define(options, f"[{' | '.join(shapes)}]", note)
        return self._alternations[one]

    def text(self, atom: Atom, lemma: str, role: str) -> str:
        """Spell an atom, and define its set if that is new."""
        if not atom.name and len(atom.strings) > _INLINE and atom.strings not in self._names:
            note = f"as seen in the words like {lemma}"
            name = code_name(lemma)[: _LONGEST_NAME - len(role)] + role
            members = (spelt_out("".join(string)) for string in sorted(atom.strings))
            options = chain([name], (f"{name}_with_{member}" for member in members))
            self._names[atom.strings] = self._define(options, _alternatives(atom.strings), note)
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


def _alternation_name(one: Alternation) -> str:
    def name(segment: Segment) -> str:
        new = "_or_".join(spelt_out(change.new) for change in segment.changes if change.new)
        if not segment.letter:
            return f"add_{new}"
        old = spelt_out(segment.letter)
        return f"{old}_to_{new}" if new else f"drop_{old}"

    edge = "First" if one.is_initial else "Last"
    return "_".join([edge, *(name(segment) for segment in one.segments if segment.changes)])


def _grouped(text: str) -> str:
    return f"[{text}]" if text[0] == "\\" else text


def _items(shape: Shape, sets: _Sets, lemma: str) -> list[str]:
    items: list[str] = []
    pieces = zip_longest(shape.sites, shape.constraints, fillvalue=())
    for number, (site, constraint) in enumerate(pieces, 1):
        items += map(_pair, site)
        role = "End" if number == len(shape.constraints) else "Part"
        items += (sets.text(atom, lemma, role) for atom in constraint)
    return items


def _cell(
    items: Sequence[str], entry_class: EntryClass, phonology: Phonology, weight: float
) -> str:
    """Finish a pattern: it takes the lemma's suffix off."""
    base = []
    for symbol in entry_class.ending(LEMMA_CELL):
        own = phonology.rules[symbol].letters if symbol in phonology.rules else [symbol]
        pairs = [f"{regex_symbol(letter)}:0" for letter in own]
        base.append(pairs[0] if len(pairs) == 1 else f"[{'|'.join(pairs)}]")
    return f"<{' '.join([*items, *base])}> {weight:.2g}".removesuffix(" 0")


def role_weight(roles: Iterable[Role]) -> float:
    """Return the weight of a pattern that has these roles."""
    return sum(fitted("learned_patterns")[role] for role in roles)


def model_shapes(model: Model) -> Iterator[tuple[Shape, tuple[Role, ...]]]:
    """Yield the patterns of a code, each with the roles whose weights it has."""
    roles: tuple[Role, ...] = model.entry_class.roles
    yield model.group.tight, roles
    if model.group.loose:
        yield model.group.loose, (*roles, "fallback")


def _model_rows(model: Model, sets: _Sets, phonology: Phonology) -> Iterator[Row]:
    lemmas = list(dict.fromkeys(word.table.lemma for word in model.members or model.group.words))
    note = ", ".join(lemmas[:_EXAMPLES])
    if len(lemmas) > _EXAMPLES:
        note += f" and {len(lemmas) - _EXAMPLES} more"
    if model.note:
        note = f"{note if model.members else lemmas[0]}; {model.note}"
    for shape, roles in model_shapes(model):
        weight = role_weight(roles)
        cell = _cell(_items(shape, sets, lemmas[0]), model.entry_class, phonology, weight)
        yield from sets.new_rows()
        shown = f"{lemmas[0]}; for odd words" if "fallback" in roles else note
        yield model.entry_class.name, model.code, cell, "", shown


def _open_rows(pattern: OpenPattern, sets: _Sets, phonology: Phonology) -> Iterator[Row]:
    def choice(alternations: Sequence[Alternation]) -> list[str]:
        names = "|".join(map(sets.alternation, alternations))
        return [f"[{names}]" if pattern.must_alternate else f"({names})"] * bool(alternations)

    stems = (sets.text(atom, pattern.code, "") for atom in pattern.stems)
    items = [*map(_pair, pattern.prefix), *choice(pattern.initial), *stems, *choice(pattern.final)]
    cell = _cell(items, pattern.entry_class, phonology, role_weight(pattern.roles))
    yield from sets.new_rows()
    yield pattern.entry_class.name, pattern.code, cell, "", pattern.note


def _pair(segment: Segment) -> str:
    letter, symbol = segment.letter, segment.symbol
    lower = regex_symbol(symbol) if is_letter(symbol) else symbol.replace("%", "%%")
    return lower if symbol == letter else f"{regex_symbol(letter)}:{lower}"


def _alternatives(strings: Iterable[Symbols]) -> str:
    spelt = [_spelt(string) for string in sorted(strings, key=lambda string: string[::-1])]
    return spelt[0] if len(spelt) == 1 else f"[{'|'.join(spelt)}]"


def _spelt(string: Symbols) -> str:
    return " ".join(map(regex_symbol, string))
