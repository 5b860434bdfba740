"""Part two-level rules into groups that give the same automata when they are compiled apart.

Two things tie rules together. HFST joins the contexts of rules that restrict the same pair, so
those must share a group; so must all rules for one upper symbol, where it resolves left-arrow
conflicts. And a pair that any rule names belongs to the alphabet of all.
"""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import product, takewhile

from lexguess.grammar.twolc import Statement, Token, read_tokens

Pair = tuple[str, str]
"""An upper and a lower symbol, as a rule file spells them."""

_MOST_FILES = 16

_Side = frozenset[str] | None
"""The symbols that one side of a rule's centre may be. None is any."""


def independent_files(
    statements: Sequence[Statement], resolves_left: bool = False
) -> list[list[Statement]]:
    """Deal the rules out to a few files. After an edit of a rule, the other files are the same."""
    groups = _groups(statements, resolves_left)
    # Each file costs about as much as one more rule, so a file gets four or more.
    count = min(_MOST_FILES, 2 ** (len(groups) // 8).bit_length())
    hands: list[list[Statement]] = [[] for _ in range(count)]
    for group in groups:
        hands[zlib.crc32(group[0].name.encode()) % count] += group
    # The first file has all definitions, to show the faults of those that no rule uses.
    first = [statement for statement in statements if statement.section != "Rules"]
    return [first + hands[0], *(needed_by(hand, statements) + hand for hand in hands[1:] if hand)]


def _groups(statements: Sequence[Statement], resolves_left: bool) -> list[list[Statement]]:
    """Return the rules in groups, so that no pair is the centre of rules in two."""
    meanings = _meanings(statements)
    rules = [statement for statement in statements if statement.section == "Rules"]
    centres = [list(_centre(_tokens(rule), meanings)) for rule in rules]
    if resolves_left:
        centres = [[(upper, None) for upper, _ in centre] for centre in centres]
    groups: list[list[int]] = []
    for index, centre in enumerate(centres):
        met = [group for group in groups if any(_overlap(centre, centres[n]) for n in group)]
        groups = [group for group in groups if group not in met]
        groups.append(sorted([index, *(n for group in met for n in group)]))
    return [[rules[index] for index in group] for group in groups]


def centres_of(
    statements: Sequence[Statement], pairs: Sequence[list[str]]
) -> Iterator[tuple[Statement, str, list[list[str]]]]:
    """Yield each rule with its operator, and those of the `pairs` that its centre has."""
    meanings = _meanings(statements)
    for rule in (statement for statement in statements if statement.section == "Rules"):
        tokens = _tokens(rule)
        centre = list(_centre(tokens, meanings))
        own = [p for p in pairs if any(_has(up, p[0]) and _has(low, p[1]) for up, low in centre)]
        yield rule, next(token.text for token in tokens if token.kind == "arrow"), own


def _has(side: _Side, symbol: str) -> bool:
    return side is None or (symbol or "0") in side


def needed_by(rules: Sequence[Statement], statements: Sequence[Statement]) -> list[Statement]:
    """Return the statements that are no rules, without the definitions that `rules` never use."""
    names = {token.text for rule in rules for token in _tokens(rule)}
    kept = []
    for statement in reversed(statements):
        if statement.section == "Definitions" and statement.name in names:
            names.update(token.text for token in _tokens(statement))
            kept.append(statement)
        elif statement.section not in ("Definitions", "Rules"):
            kept.append(statement)
    return kept[::-1]


def undeclared_pairs(statements: Sequence[Statement]) -> set[Pair]:
    """Return pairs that the rules add to the Alphabet. It may miss some, but invents none."""
    names = _meanings(statements)
    no_symbols = {"", "#", ".#.", *names}
    declared: set[Pair] = set()
    named: set[Pair] = set()
    for statement in statements:
        tokens = _tokens(statement)
        if statement.section in ("Diacritics", "Rule-variables"):
            no_symbols.update(token.text for token in tokens)
        elif statement.section == "Alphabet":
            declared.update(_pairs(tokens))
        elif statement.section in ("Rules", "Definitions"):
            body, variables = _variables(tokens)
            for binding in _bindings(tokens, variables, names):
                named.update((binding.get(a, a), binding.get(b, b)) for a, b in _pairs(body))
            no_symbols.update(variables)
    return {pair for pair in named - declared - {("0", "0")} if no_symbols.isdisjoint(pair)}


def spell_pair(upper: str, lower: str) -> Pair:
    """Return two symbols as a rule file spells them. The empty string is no symbol."""
    return re.sub("(.)", r"%\1", upper) or "0", re.sub("(.)", r"%\1", lower) or "0"


def _tokens(statement: Statement) -> list[Token]:
    return list(read_tokens("", statement.text))


def _meanings(statements: Sequence[Statement]) -> dict[str, _Side]:
    meanings: dict[str, _Side] = {}
    for statement in statements:
        if statement.section == "Sets":
            meanings[statement.name] = _side([t.text for t in _tokens(statement)[2:-1]], meanings)
        elif statement.section == "Definitions":
            meanings[statement.name] = None
    return meanings


def _side(names: Sequence[str], meanings: Mapping[str, _Side]) -> _Side:
    sides = [meanings.get(name, frozenset([name.replace("%", "")])) for name in names]
    if "" in names or None in sides:
        return None
    return frozenset(symbol for side in sides for symbol in side or ())


def _pairs(tokens: Sequence[Token]) -> Iterator[Pair]:
    """Yield each `a:b`, and `a:a` for a lone symbol. An open side is the empty string."""

    def is_colon(at: int) -> bool:
        return 0 <= at < len(tokens) and tokens[at].text == ":"

    def symbol(at: int, is_joined: bool) -> str:
        return tokens[at].text if is_joined and tokens[at].kind == "symbol" else ""

    for at, token in enumerate(tokens):
        joins_left = at > 0 and not token.spaced
        joins_right = at + 1 < len(tokens) and not tokens[at + 1].spaced
        if is_colon(at):
            yield symbol(at - 1, joins_left), symbol(at + 1, joins_right)
        elif (joins_left and is_colon(at - 1)) or (joins_right and is_colon(at + 1)):
            continue
        elif token.text == "?":
            yield "", ""
        elif token.kind == "symbol" and token.text != "except":
            yield token.text, token.text


def _variables(tokens: Sequence[Token]) -> tuple[list[Token], dict[str, list[str]]]:
    """Return a rule without its `where` part, and the values of each variable there."""
    body = list(takewhile(lambda token: token.text != "where", tokens))
    words = [token.text for token in tokens[len(body) :]]
    return body, {
        words[at - 1]: list(takewhile(")".__ne__, words[at + 2 :]))
        if words[at + 1 : at + 2] == ["("]
        else words[at + 1 : at + 2]
        for at, word in enumerate(words)
        if word == "in"
    }


def _bindings(
    tokens: Sequence[Token], variables: Mapping[str, Sequence[str]], names: Mapping[str, _Side]
) -> Iterator[dict[str, str]]:
    """Yield the values that the variables take together, where that is plain to see."""
    words = {token.text for token in tokens}
    lists = variables.values()
    if not variables or {"and", "mixed"} & words or any(v in names for vs in lists for v in vs):
        yield {}
        return
    for values in zip(*lists, strict=False) if "matched" in words else product(*lists):
        yield dict(zip(variables, values, strict=True))


def _centre(
    tokens: Sequence[Token], meanings: Mapping[str, _Side]
) -> Iterator[tuple[_Side, _Side]]:
    if tokens[0].text == "<[":
        return  # HFST joins no rule whose centre is a regular expression.
    values = {name: _side(texts, meanings) for name, texts in _variables(tokens)[1].items()}
    for upper, lower in _pairs(list(takewhile(lambda token: token.kind != "arrow", tokens))):
        yield _side([upper], {**meanings, **values}), _side([lower], {**meanings, **values})


def _overlap(one: Sequence[tuple[_Side, _Side]], other: Sequence[tuple[_Side, _Side]]) -> bool:
    return any(
        all(a is None or b is None or not a.isdisjoint(b) for a, b in zip(*pairs, strict=True))
        for pairs in product(one, other)
    )
