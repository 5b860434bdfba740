"""Derive a pattern table from a grammar's entries."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import log

from lexguess.adopting.changes import Aligner, Change, Mapping, bare
from lexguess.adopting.citation import Citations
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.known_stems import inner_marks
from lexguess.adopting.notation import sides
from lexguess.adopting.signs import silent_symbols
from lexguess.grammar.entries import Lexeme
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.lexc.escaping import regex_symbol
from lexguess.reading.words import is_alphanumeric
from lexguess.reading.writing import csv_text

_COLUMNS = ("CONT", "ICLASS", "MPHON", "STYLE", "COMMENT")
_MOST_CHANGES = 3
_MOST_KINDS_OF_CHANGE = 120
_RARE_COUNT = 5
_RARE_SHARE = 0.005
_STRAY_CASE = 0.1
_Row = tuple[str, str, str, str, str]


@dataclass(frozen=True)
class Example:
    """An entry with the way in which its lemma maps to its stem."""

    lexeme: Lexeme
    mapping: Mapping
    tags: tuple[str, ...]


def regular_entries(
    inflector: AdoptedInflector, citations: Citations, lexemes: Iterable[Lexeme], boundary: str
) -> list[Example]:
    """Return the entries that a new word could follow.

    That leaves out variant spellings and suppletive stems, which do not give their own lemma.
    """
    outline, realiser = inflector.outline, inflector.realiser
    rules = realiser.automata
    pairs = {("" if low in realiser.deleted else low, up) for up, low in rules.pairs}
    silent = silent_symbols(rules, realiser.deleted)
    aligner, lexemes = Aligner(pairs, silent, boundary), list(lexemes)
    # The search lets these stand anywhere. It takes rarer ones too, so that none falls between.
    stems = [inflector.stem_symbols(x.entry) for x in lexemes[:: 1 + len(lexemes) // 3000]]
    marks = inner_marks(stems, silent, 2) - {boundary}
    examples: list[Example] = []
    unproven: dict[str, list[Example]] = defaultdict(list)
    for lexeme in lexemes:
        name, stem = lexeme.entry.entry_class, inflector.stem_symbols(lexeme.entry)
        if name not in outline.homes or not stem or len(stem) + len(lexeme.lemma) > 200:
            continue
        if name in citations and not citations.is_among(lexeme.lemma, citations.of(lexeme.entry)):
            continue
        unmarked = tuple(symbol for symbol in stem if symbol not in marks)
        mapping = aligner.mapping(realiser.split(lexeme.lemma), unmarked)
        tags = outline.notation.tags(outline.own_tags(sides(lexeme.entry)[0]))
        example = Example(lexeme, mapping, tuple(tags))
        (examples if name in citations else unproven[name]).append(example)
    # Where no form is the lemma, only a mapping that recurs can be trusted.
    for members in unproven.values():
        kinds = [tuple(map(bare, (*x.mapping.inner, x.mapping.ending))) for x in members]
        counts = Counter(kinds)
        least = min(2, max(counts.values()))
        examples += [
            example
            for example, kind in zip(members, kinds, strict=True)
            if counts[kind] >= least and (least > 1 or not example.mapping.inner)
        ]
    examples = _with_shorter_endings(_generalised(examples, outline.letters, silent))
    changes = Counter(change for example in examples for change in example.mapping.inner)
    common = {change for change, _ in changes.most_common(_MOST_KINDS_OF_CHANGE)}
    return [example for example in examples if common.issuperset(example.mapping.inner)]


def _generalised(
    examples: Sequence[Example], letters: Collection[str], silent: Collection[str]
) -> list[Example]:
    """Free the changes from their neighbours, except those that would then fit every word."""
    counts = Counter(bare(c) for x in examples for c in (*x.mapping.inner, x.mapping.ending))

    def is_rare(change: Change) -> bool:
        is_special = any(symbol and symbol not in letters for _, symbol in change)
        return is_special and counts[change] < min(_RARE_COUNT, _RARE_SHARE * len(examples))

    def inner(change: Change) -> Change:
        is_unseen = all(not letter and symbol in silent for letter, symbol in bare(change))
        return change if is_unseen or is_rare(bare(change)) else bare(change)

    def ending(change: Change) -> Change:
        only_adds = not any(letter for letter, _ in bare(change))
        return change if only_adds and is_rare(bare(change)) else bare(change)

    def freed(mapping: Mapping) -> Mapping:
        return mapping._replace(
            inner=tuple(map(inner, mapping.inner)), ending=ending(mapping.ending)
        )

    return [replace(example, mapping=freed(example.mapping)) for example in examples]


def _with_shorter_endings(examples: Sequence[Example]) -> list[Example]:
    """Part an inner change from the ending that it happens to touch."""
    changes = {change for example in examples for change in example.mapping.inner}
    endings = Counter((x.lexeme.entry.entry_class, x.mapping.ending) for x in examples)

    def parted(example: Example) -> Example:
        name, (inner, ending, *_) = example.lexeme.entry.entry_class, example.mapping
        for cut in range(1, len(ending)):
            if ending[:cut] in changes and endings[name, ending[cut:]] >= endings[name, ending]:
                mapping = example.mapping._replace(
                    inner=(*inner, ending[:cut]), ending=ending[cut:]
                )
                return replace(example, mapping=mapping)
        return example

    return list(map(parted, examples))


def patterns_text(examples: Sequence[Example], letters: Iterable[str], boundary: str) -> str:
    """Return the table of the patterns that cover the examples."""
    rows = [*_definitions(examples, sorted(letters), boundary), *_patterns(examples)]
    return csv_text(_COLUMNS, rows).replace("\r\n", "\n")


def _definitions(examples: Sequence[Example], letters: list[str], boundary: str) -> Iterator[_Row]:
    def define(name: str, expression: str, comment: str) -> _Row:
        return "Define", name, expression, "", comment

    def choice(symbols: Iterable[str]) -> str:
        return f"[{'|'.join(symbols)}]"

    capitals = [_symbol(letter) for letter in letters if letter[0].isupper()]
    small = [_symbol(s) for s in letters if is_alphanumeric(s[0]) and not s[0].isupper()]
    signs = [_symbol(letter) for letter in letters if not is_alphanumeric(letter[0])]
    yield define("Small", choice(small or capitals), "")
    yield define("Capital", choice(capitals or small), "")
    yield define("Letter", choice(["Small", "Capital", *signs]), "")
    changes: dict[Change, list[Example]] = defaultdict(list)
    for example in examples:
        for change in dict.fromkeys(example.mapping.inner):
            changes[change].append(example)
    names: list[str] = []
    starts: list[str] = []
    for change, members in sorted(changes.items(), key=lambda item: -len(item[1])):
        name = f"Change{len(names) + len(starts) + 1}"
        # Letters that only the lemma has could be put back anywhere in a stem.
        is_prefix = not all(symbol for _, symbol in change) and all(
            x.mapping.at_start and x.mapping.inner[0] == change for x in members
        )
        (starts if is_prefix else names).append(name)
        yield define(name, f"[{_pairs(change)}]", _comment(members))
    part = "Letter*"
    if names:
        yield define("Change", choice(names), "how a stem can differ from its lemma inside")
        counts = sorted(len(example.mapping.inner) for example in examples)
        more = min(counts[len(counts) * 995 // 1000], _MOST_CHANGES) - 1
        gaps = sorted(example.mapping.gap for example in examples if example.mapping.inner[1:])
        near = f" (Letter^{{0,{max(gaps[len(gaps) * 9 // 10], 1)}}} Change)" if gaps else ""
        part += f" (Change{near * more} Letter*)"
    if starts:
        yield define("Start", choice(starts), "how a stem can differ from its lemma at the start")
        part = f"(Start) {part}"
    first = f"(Letter+ 0:{_symbol(boundary)}) " if boundary else ""
    yield define("Word", f"[{first}{part}]", "a lemma and its stem, up to their endings")
    yield define("SmallWord", "[[Small Letter*] .o. Word]", "")
    yield define("CapitalWord", "[[Capital Letter*] .o. Word]", "")


def _patterns(examples: Sequence[Example]) -> Iterator[_Row]:
    classes: dict[str, list[Example]] = defaultdict(list)
    for example in examples:
        classes[example.lexeme.entry.entry_class].append(example)
    for name, members in sorted(classes.items(), key=lambda item: (-len(item[1]), item[0])):
        by_tags: dict[tuple[str, ...], list[Example]] = defaultdict(list)
        for example in members:
            by_tags[example.tags].append(example)
        most = max(map(len, by_tags.values()))
        for alike in sorted(by_tags.values(), key=len, reverse=True):
            for pattern, weight, models in _weighted(alike, log(most / len(alike))):
                text = f"{pattern} {weight:.1f}".removesuffix(" 0.0")
                yield name, name, text, "", _comment(models)


def _weighted(members: list[Example], weight: float) -> Iterator[tuple[str, float, list[Example]]]:
    """Yield the patterns of entries with one class and the same tags, and the entries of each."""
    kinds: dict[Change, list[Example]] = defaultdict(list)
    for example in members:
        kinds[(*example.mapping.ending, *((tag, "") for tag in example.tags))].append(example)
    cases = Counter(map(_start, members))
    usual = [start for start, n in cases.most_common() if n >= _STRAY_CASE * len(members)]
    start = f"[{'|'.join(usual)}]" if usual[1:] else usual[0]
    for ending, alike in sorted(kinds.items(), key=lambda item: -len(item[1])):
        yield _pattern(start, ending), weight, alike
        # Without its weight, such a row would claim every word that begins a sentence.
        if strays := [example for example in alike if _start(example) not in usual]:
            other = _start(strays[0])
            yield _pattern(other, ending), weight + log(len(members) / cases[other]), strays


def _start(example: Example) -> str:
    return "CapitalWord" if example.lexeme.lemma[0].isupper() else "SmallWord"


def _pattern(start: str, ending: Change) -> str:
    return f"<{start} {_pairs(ending)}>" if ending else f"<{start}>"


def _comment(examples: Sequence[Example]) -> str:
    model = min(examples, key=lambda x: (len(x.mapping.inner), abs(len(x.lexeme.entry.stem) - 13)))
    more = f" and {len(examples) - 1:,} more" if examples[1:] else ""
    return f"{model.lexeme.entry.stem}{more}"


def _pairs(change: Change) -> str:
    return " ".join(
        _symbol(up) if up == low else f"{_symbol(up)}:{_symbol(low)}" for up, low in change
    )


def _symbol(symbol: str) -> str:
    """Spell a symbol for a pattern, in which a morphophoneme needs no escaping."""
    if MORPHOPHONEME.fullmatch(symbol) and "%" not in symbol:
        return symbol
    return regex_symbol(symbol)
