"""Read two-level rule files far enough to name their parts and to find the faults that HFST hides.

HFST's compiler reports a syntax error without a line, and takes a misspelt set for a new symbol.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.symbols import CONTROL, FLAG, is_letter, without_escapes

SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")
_KEYWORDS = {"where", "in", "matched", "mixed", "freely", "except", "and", "0", "#", ".#."}
_TOKEN = re.compile(
    r"""(?P<space>\s+|![^\n]*)
    | (?P<name>"(?:%.|[^"\n])*")
    | (?P<section>(?:Alphabet|Diacritics|Rule-variables|Sets|Definitions|Rules)(?![^\s!]))
    | (?P<arrow>/?<==?>?|==?>)
    | (?P<sign><\[|\]>|\^\d+(?:,\d+)?|\$\.|[][(){}*+/\\=$?|&^:;_~-])
    | (?P<symbol>(?:%.|[^][(){}*+/\\=$?|&^:;_~!"%\s<-]|<(?![=[]))+)
    | (?P<stray>.)
    """,
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<[": "]>"}


class Token(NamedTuple):
    """A word or sign of a rule file. `spaced` tells that white space stands before it."""

    kind: str
    text: str
    spaced: bool
    origin: Origin

    @property
    def symbol(self) -> str:
        return without_escapes(self.text)


@dataclass(frozen=True)
class Statement:
    """A part of the alphabet, a set, a definition or a rule. A rule's text lacks its name."""

    section: str
    name: str
    text: str
    origin: Origin


@dataclass(frozen=True)
class TwoLevelRules:
    """The statements of all rule files, which are compiled as one."""

    statements: tuple[Statement, ...]
    symbols: frozenset[str]


def parse_twolc(texts: Mapping[str, str], faults: list[Fault]) -> TwoLevelRules:
    """Parse rule files, given as their names and texts."""
    parts = [part for file, text in texts.items() for part in _parts(file, text, faults)]
    statements: dict[object, Statement] = {}
    for section, tokens in parts:
        faults += list(_syntax_faults(section, tokens))[:1]
        statement = _statement(section, tokens)
        # Files that each compile alone repeat their sets.
        key = statement.name if section in ("Sets", "Definitions") else len(statements)
        first = statements.setdefault(key, statement)
        if first.text != statement.text:
            message = f'"{statement.name}" is defined in another way already, at {first.origin}.'
            faults.append(statement.origin.error(message))
    return TwoLevelRules(tuple(statements.values()), frozenset(_symbols(parts, faults)))


def twolc_text(statements: Sequence[Statement]) -> str:
    """Write statements as one file. Each rule is named by its place among the rules."""
    lines = []
    for section in SECTIONS:
        texts = [statement.text for statement in statements if statement.section == section]
        if section == "Rules":
            lines += [section, *(f'"{index}"\n{text}' for index, text in enumerate(texts))]
        elif section in ("Sets", "Definitions") and texts:
            lines += [section, *texts]
        elif texts:
            lines += [section, *(text.removesuffix(";") for text in texts), ";"]
    return "\n".join(lines) + "\n"


def unseen_flags(rules: TwoLevelRules) -> Iterator[Fault]:
    """Warn of each rule or definition that names a flag, for rules that HFST shows no flags."""
    for statement in rules.statements:
        if statement.section in ("Rules", "Definitions") and (
            flag := FLAG.search(without_escapes(statement.text))
        ):
            yield statement.origin.warning(
                f'"{statement.name}" never sees {flag[0]}: HFST hides flags from two-level rules '
                "where there are several rules. Put a morphophoneme beside the flag, and name that."
            )


def read_tokens(file: str, text: str) -> Iterator[Token]:
    """Cut the text of a file into tokens."""
    line, spaced = 1, True
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            yield Token(match.lastgroup or "", match[0], spaced, Origin(file, line))
        spaced = match.lastgroup == "space"
        line += match[0].count("\n")


def _parts(file: str, text: str, faults: list[Fault]) -> Iterator[tuple[str, list[Token]]]:
    """Cut a file into statements: a rule ends at the next name, anything else at a semicolon."""
    section = ""
    tokens: list[Token] = []
    for token in read_tokens(file, text):
        if not section and token.kind != "section":
            message = 'a rule file begins with a section such as "Alphabet" or "Rules".'
            faults.append(token.origin.error(message + did_you_mean(token.text, SECTIONS)))
            return
        if tokens and (token.kind == "section" or (token.kind == "name" and section == "Rules")):
            yield section, tokens
            tokens = []
        if token.kind == "section":
            section = token.text
            continue
        tokens.append(token)
        if token.text == ";" and section != "Rules":
            if len(tokens) > 1:
                yield section, tokens
            tokens = []
    if tokens:
        yield section, tokens


def _statement(section: str, tokens: Sequence[Token]) -> Statement:
    first = tokens[0]
    name, body = (first.text[1:-1], tokens[1:]) if first.kind == "name" else (first.text, tokens)
    text = "".join(" " * token.spaced + token.text for token in body).lstrip()
    return Statement(section, name, text, first.origin)


def _syntax_faults(section: str, tokens: Sequence[Token]) -> Iterator[Fault]:
    first = tokens[0]
    where = f"in the rule {first.text}" if first.kind == "name" else f"in {section}"
    opened: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind == "stray" or CONTROL.search(token.text.replace("\t", "")):
            yield token.origin.error(f"{where}, {token.text!r} is not closed or not allowed.")
        elif token.kind == "name" and section != "Rules":
            yield token.origin.error(f'the rule {token.text} must stand after the word "Rules".')
        elif token.text == "{" and section != "Rules" and section != "Definitions":
            yield token.origin.error(f"{where}, write a morphophoneme's braces as %{{ and %}}.")
        elif token.text == "=" and (index > 1 or section == "Alphabet") and section != "Rules":
            yield token.origin.error(f'{where}, a ";" is missing before this line.')
        elif token.text in _CLOSERS:
            opened.append(token)
        elif token.text == ";" and opened:
            break
        elif token.text in _CLOSERS.values():
            if not opened or _CLOSERS[opened[-1].text] != token.text:
                yield token.origin.error(f'{where}, a "{token.text}" closes nothing.')
            del opened[-1:]
    if opened:
        yield opened[-1].origin.error(f'{where}, a "{opened[-1].text}" is not closed.')
    if tokens[-1].text != ";":
        yield tokens[-1].origin.error(f'{where}, a ";" is missing at the end.')
    if section in ("Sets", "Definitions") and (len(tokens) < 2 or tokens[1].text != "="):
        yield first.origin.error(f'{where}, expected a name and "=".')
    if section == "Rules":
        if first.kind != "name":
            yield first.origin.error('a rule begins with its name, in "quotes".')
        if sum(token.kind == "arrow" for token in tokens) != 1:
            yield first.origin.error(f"{where}, expected one operator: <=>, =>, <= or /<=.")
        if not any(token.text == "_" for token in tokens):
            yield first.origin.error(f'{where}, the context lacks its "_".')


def _symbols(parts: Sequence[tuple[str, list[Token]]], faults: list[Fault]) -> set[str]:
    """Return the alphabet, and report the names that nothing declares."""
    names = {tokens[0].symbol for section, tokens in parts if section in ("Sets", "Definitions")}
    alphabet: set[str] = set()
    for section, tokens in parts:
        declared = {t.symbol for t in tokens if t.kind == "symbol" and t.text != "0"}
        if section in ("Alphabet", "Diacritics"):
            alphabet |= declared
        elif section == "Rule-variables":
            names |= declared
    for _, tokens in parts:
        variables = {tokens[at - 1].symbol for at, token in enumerate(tokens) if token.text == "in"}
        for token in tokens:
            symbol = token.symbol
            if token.kind != "symbol" or token.text in _KEYWORDS:
                continue
            if symbol in names or symbol in variables or symbol in alphabet:
                continue
            where = f"in the rule {tokens[0].text}, " if tokens[0].kind == "name" else ""
            hint = did_you_mean(symbol, names | alphabet | variables)
            if f"{{{symbol}}}" in alphabet:
                hint = f" Write %{{{symbol}%}}."
            if symbol.isalnum() and not is_letter(symbol):
                message = f'{where}no set, definition or symbol is called "{symbol}".{hint}'
                faults.append(token.origin.error(message, ("undeclared-name", symbol)))
                continue
            if not symbol.islower() or not is_letter(symbol):
                message = f'{where}"{symbol}" is neither a set nor in the Alphabet.{hint}'
                faults.append(token.origin.warning(message))
            alphabet.add(symbol)
    return alphabet
