"""Convert headwords by their class codes, and say why where that fails."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from lexguess.diagnosis.blame import formless_problem, lemma_problem
from lexguess.diagnosis.letters import zero_problem
from lexguess.faults import Fault, LexguessError, nearest
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.lookup import Lookup
from lexguess.grammar.entries import Entry, Lexeme, part_of_speech
from lexguess.grammar.patterns import Pattern
from lexguess.grammar.settings import Settings
from lexguess.grammar.word_classes import word_class_kind
from lexguess.reading.codes import code_key
from lexguess.reading.headwords import Headword
from lexguess.reading.words import clean_word, describe_letter

_SAME_WEIGHT = 1e-3


@dataclass(frozen=True, slots=True)
class Converted:
    """What became of one headword. A `problem` or a `note` puts it on the control list."""

    headword: Headword
    lexemes: tuple[Lexeme, ...] = ()
    problem: str | None = None
    note: str = ""
    is_grammar_fault: bool = False
    """A pattern gave an entry, but the affixes or the rules fail it."""


class Converter:
    """The compiled patterns, with what it takes to choose among their results."""

    def __init__(
        self,
        lookup: Lookup,
        patterns: Iterable[Pattern],
        inflector: AffixInflector,
        settings: Settings,
    ) -> None:
        self.inflector = inflector
        self.settings = settings
        self._lookup = lookup
        self._alphabet = lookup.alphabet | inflector.realiser.alphabet
        self._patterns: dict[str, list[Pattern]] = defaultdict(list)
        for pattern in patterns:
            for code in pattern.codes:
                self._patterns[code].append(pattern)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for code in self._patterns:
            self._loose[code_key(code)].append(code)
        self._kind = cache(lambda label: word_class_kind(label, settings) or label)
        self._nearest_code = cache(lambda code: nearest(code, self._patterns, cutoff=0))

    @property
    def codes(self) -> Sequence[str]:
        """The class codes that have a pattern."""
        return list(self._patterns)

    def kind(self, headword: Headword) -> str:
        """Return a headword's part of speech as entry classes end in it, or as the list has it."""
        return self._kind(headword.pos)

    def spelling(self, headword: Headword) -> str:
        """Return a headword as the grammar spells it. One that it cannot hold is an error."""
        word = clean_word(headword.word, self._alphabet)
        zero = self.settings.zero
        if zero and zero in word and zero in self.inflector.realiser.split(word):
            raise LexguessError(zero_problem(word, zero))
        return word

    def convert(self, headword: Headword) -> Converted:
        """Convert one headword."""
        try:
            results = self.results(headword)
        except LexguessError as error:
            return Converted(headword, problem=str(error))
        entries = self._best(results, self.kind(headword))
        converted = self.with_lemmas(headword, entries)
        if len(entries) == 1 or converted.problem:
            return converted
        rows = [
            str(pattern.origin)
            for pattern in self._patterns[self._code(headword.code)]
            if any(entry.entry_class in pattern.classes for entry in entries)
        ]
        problem = (
            f"it converts {len(entries)} ways: {'; '.join(map(str, entries[:5]))}. "
            f"See the patterns at {', '.join(rows[:6])}."
        )
        return Converted(headword, converted.lexemes, problem)

    def results(self, headword: Headword) -> dict[Entry, float]:
        """Return all that the patterns give, with weights. No result is an error that says why."""
        word, code = self.spelling(headword), self._code(headword.code)
        if outputs := self._lookup(f"{word} {code}"):
            return {Entry.parse(output): weight for output, weight in outputs.items()}
        if unknown := self._lookup.unknown_letters(word):
            raise LexguessError(f"no pattern has the character {describe_letter(unknown[0])}.")
        models = [
            row.comment.split()[0].strip(",;:") for row in self._patterns[code] if row.comment
        ]
        like = f", whose words are like {', '.join(list(dict.fromkeys(models))[:3])}" * bool(models)
        raise LexguessError(f"it fits no pattern of the class {code}{like}.")

    def with_lemmas(self, headword: Headword, entries: Iterable[Entry]) -> Converted:
        """Give each entry its lemma, or fail the headword on the first that is not sound."""
        lexemes = []
        for entry in entries:
            lemmas = self.inflector.lemmas(entry)
            if problem := entry_problem(self.inflector, entry, lemmas):
                return Converted(headword, problem=problem, is_grammar_fault=True)
            lexemes.append(Lexeme(entry, lemmas[0], headword.origin))
        return Converted(headword, tuple(lexemes))

    def _code(self, code: str) -> str:
        if code in self._patterns:
            return code
        if not code:
            raise LexguessError("it has no class code.")
        if len(same := self._loose.get(code_key(code), [])) == 1:
            return same[0]
        hint = self._nearest_code(code)
        raise LexguessError(
            f'no pattern has the class code "{code}".'
            + (f' The nearest is "{hint}".' if hint else "")
        )

    def _best(self, results: Mapping[Entry, float], kind: str) -> list[Entry]:
        """Keep the results of the right part of speech, and of those the lightest."""
        entries = sorted(results)
        if len(entries) > 1:
            kinds = {part_of_speech(entry.entry_class) for entry in entries}
            chosen = next((k for k in (kind, *self.settings.parts_of_speech) if k in kinds), None)
            entries = [e for e in entries if chosen in (None, part_of_speech(e.entry_class))]
        lightest = min(results[entry] for entry in entries)
        return [entry for entry in entries if results[entry] - lightest < _SAME_WEIGHT]


def changed_lemmas(converter: Converter, results: Iterable[Converted]) -> Iterator[Fault]:
    """Warn of the first headword of each class code whose entry has another lemma."""
    told = set()
    for result in results:
        headword = result.headword
        for lexeme in result.lexemes:
            is_same = lexeme.lemma == headword.word or lexeme.lemma == converter.spelling(headword)
            if not is_same and headword.code not in told:
                told.add(headword.code)
                yield headword.origin.warning(
                    f'{headword}: its entry {lexeme.entry} has the lemma "{lexeme.lemma}". If that '
                    "is wrong, mend the pattern, the class's BASE or the rules."
                )


def entry_problem(inflector: AffixInflector, entry: Entry, lemmas: list[str]) -> str | None:
    """Say why an entry cannot go in the lexicon: it needs one lemma, and some form."""
    if problem := lemma_problem(inflector, entry, lemmas):
        return problem
    # An entry class may only begin compounds, and then has no forms of its own to look at.
    stands_alone = entry.entry_class in inflector.affixes.suffixes
    if stands_alone and not inflector.has_forms(entry):
        return formless_problem(inflector, entry)
    return None
