"""Test a newly adopted grammar on its own entries, and warn of what would go wrong unseen."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from random import Random
from time import process_time

from lexguess.backends.protocol import Grammar
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.protocols import Inflector
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.guessing.scoring import LexiconScore, Word
from lexguess.operations.evaluation import folds
from lexguess.operations.workspace import Workspace

_LOOKED_AT = 3_000
_HIDDEN, _FEWEST, _MOST = 120, 5, 40
"""About so many words are hidden in all, and from `_FEWEST` to `_MOST` of one lexicon."""
_TOP = 5
_TRIED_IN_CLASS = 3
_NONSENSE = 20
_NAMED, _MOST_WARNINGS = 6, 4

Lexicons = Mapping[str, Sequence[Lexeme]]


def score_lexicons(workspace: Workspace, lexicons: Lexicons) -> tuple[LexiconScore, ...]:
    """Hide a sample of each open lexicon from the guesser and its weights, and guess it back."""
    grammar = workspace.grammar
    sample = list(_sample(grammar.inflector, lexicons))
    words = [Word(lexeme.lemma, (lexeme.entry,)) for _, lexeme in sample]
    tallies: dict[str, Counter[str]] = {name: Counter() for name, _ in sample}
    seconds: dict[str, float] = defaultdict(float)
    for guesser, places, _ in folds(workspace, words) if words else ():
        _guesses(guesser, words[places[0]].lemma)  # The first guess loads the lexicon.
        for name, lexeme in map(sample.__getitem__, places):
            start = process_time()
            tallies[name].update(_trial(guesser, lexeme, grammar.tags))
            seconds[name] += process_time() - start
    return tuple(
        LexiconScore(name, n, tally["lemma"] / n, tally["form"] / n, seconds[name] / (2 * n))
        for name, tally in tallies.items()
        if (n := tally["words"])
    )


def grouped(grammar: Grammar, group: Callable[[Entry], str]) -> Lexicons:
    """Return random entries that are in a class, by what stands for their lexicon."""
    lexemes, found = grammar.lexemes, defaultdict(list)
    places = Random(0).sample(range(len(lexemes)), min(len(lexemes), _LOOKED_AT))
    classes = set(grammar.inflector.classes)
    for lexeme in map(lexemes.__getitem__, places):
        if lexeme.entry.entry_class in classes:
            found[group(lexeme.entry)].append(lexeme)
    return found


def _sample(inflector: Inflector, lexicons: Lexicons) -> Iterator[tuple[str, Lexeme]]:
    """Yield random entries that have a table, each after its lexicon, the largest first."""
    total = sum(map(len, lexicons.values()))
    for name, members in sorted(lexicons.items(), key=lambda item: -len(item[1])):
        size = min(max(_HIDDEN * len(members) // total, _FEWEST), _MOST, 1 + len(members) // 10)
        yield from (
            (name, x) for x in Random(0).sample(members, size) if _table(inflector, x.entry)
        )


def _trial(guesser: Guesser, lexeme: Lexeme, tags: Iterable[str]) -> dict[str, int]:
    inflector = guesser.inflector
    table = inflector.table(lexeme.entry)
    shared = (tag for tag in tags if all(cell.startswith(tag) for cell, _ in table))
    part_of_speech = frozenset(sorted(shared, key=len)[-1:])
    form = Random(lexeme.lemma).choice(table).form

    def has_it(guesses: Sequence[Guess]) -> bool:
        return any(set(inflector.table(guess.entry)) == set(table) for guess in guesses)

    by_lemma = _guesses(guesser, lexeme.lemma, part_of_speech)
    return {"words": 1, "lemma": has_it(by_lemma[:1]), "form": has_it(_guesses(guesser, form))}


def _guesses(guesser: Guesser, word: str, tags: frozenset[str] | None = None) -> list[Guess]:
    with suppress(LexguessError):
        return guesser.guess([word], (), tags is not None, tags or frozenset(), _TOP)
    return []


def _table(inflector: Inflector, entry: Entry) -> frozenset[object]:
    with suppress(LexguessError):
        return frozenset(inflector.table(entry))
    return frozenset()


def table_warnings(grammar: Grammar) -> Iterator[Fault]:
    """Warn of the classes whose tables are empty, and of those that have the same table."""
    inflector, lexemes = grammar.inflector, grammar.lexemes
    places: dict[str, list[int]] = defaultdict(list)
    for place, text in enumerate(lexemes.entries):
        places[text.rpartition(" ")[2]].append(place)
    alike: dict[object, list[str]] = defaultdict(list)
    for name in sorted(places.keys() & inflector.classes, key=lambda x: (-len(places[x]), x)):
        tried = [lexemes[n] for n in places[name][:: 1 + len(places[name]) // _TRIED_IN_CLASS]]
        tables = [_table(inflector, lexeme.entry) for lexeme in tried]
        if not any(tables):
            yield tried[0].origin.warning(
                f'the class "{name}" has an empty table, so none of its like is guessed. See '
                f"`lexguess explain '{tried[0].entry}'`. If the entry has forms, add their tags "
                "to the setting core."
            )
        else:
            alike[frozenset(inflector.core_cells(name))].append(name)
    groups = sorted((x for x in alike.values() if x[1:]), key=lambda x: -len(places[x[1]]))
    for number, (first, *others) in enumerate(groups[:_MOST_WARNINGS], 1):
        named = ", ".join(others[:_NAMED]) + ", …" * (len(others) > _NAMED)
        rest = len(groups) - number if number == _MOST_WARNINGS else 0
        yield lexemes[places[others[0]][0]].origin.warning(
            f"no table tells {named} from the class {first}, so no question can. If their "
            "forms differ, add the tags of such a form to the setting core."
            + f" Smaller groups of such classes: {rest}."
            * bool(rest)
        )


def nonsense_warnings(grammar: Grammar, origin: Origin) -> Iterator[Fault]:
    """Warn, at the analyzer's `origin`, if it knows random strings of the lemmas' letters."""
    chance, letters = (
        Random(0),
        [x for x in "".join(grammar.lexemes.lemmas[:5000]).lower() if x.isalpha()],
    )
    words = ["".join(chance.choices(letters, k=12)) for _ in range(_NONSENSE * bool(letters))]
    known = []
    for word in words:
        with suppress(LexguessError):
            known += [f'"{word}" as {x}' for x in grammar.analyzer.lexicon_analyses(word)[:1]]
    if 2 * len(known) > _NONSENSE:
        yield origin.warning(
            f"the analyzer knows almost any word, such as {known[0]}, so a harvest finds nothing. "
            "Name one without a guesser in the setting grammar.analyzer."
        )
