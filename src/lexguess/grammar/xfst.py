"""Read a cascade of replace rules from xfst scripts.

A script is never handed to an xfst interpreter, which could run programs and read files. Its
statements are picked out here, and only their regular expressions are compiled.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.symbols import CONTROL, FLAG, is_letter, without_escapes

_PIECE = r"""%.|"(?:\\.|[^"\n\\])*"|\{(?:%.|[^}\n])*\}|\.\#\."""
_COMMENT = re.compile(rf"({_PIECE})|[!#].*")
_BODY = re.compile(rf"((?:{_PIECE}|[^;])*+);")
_HEAD = re.compile(r"\s*(?:define\s+([^\s;(\[]+)(\([^)]*\))?|(?:read\s+)?regex\b)")
_TOKEN = re.compile(
    rf"""(?P<flag>{FLAG.pattern})|"(?P<quoted>(?:\\.|[^"\n\\])*)"|\{{(?:%.|[^}}\n])*\}}
    | (?P<file>(?<![->])@(?![->]))
    | \.(?:\#\.|[a-zA-Z]\.|-[ul]\.|[a-z12]\b)|\^\{{?[\d,]+|::-?[\d.]+
    | (?P<word>(?!_)(?:%.|[^][\s(){{}}|&*+:?\\~$"%^.,;<>@=/`-])+)
    """,
    re.VERBOSE,
)
_READS_FILE = re.compile(r"@\s*(?:txt|stxt|bin|re|pl)\b")
_IGNORED = {"echo", "print", "set", "save", "ss", "write", "minimize", "quit", "exit", "apply"}
_IGNORED |= {"up", "down", "words", "pairs", "determinize", "sort", "name"}
_REFUSED = {"system", "source", "load", "loadd", "read", "view"}


@dataclass(frozen=True)
class Command:
    """A statement of a script: it defines a name, or works on the stack of networks."""

    verb: Literal["define", "regex", "compose", "turn", "clear"]
    origin: Origin
    expression: str = ""
    name: str = ""
    arguments: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cascade:
    """Scripts that each leave one network. The networks apply one after another."""

    scripts: tuple[tuple[Command, ...], ...]
    symbols: frozenset[str]


def parse_xfst(texts: Mapping[str, str], faults: list[Fault]) -> Cascade:
    """Parse scripts, given as their names and texts. Later ones see earlier definitions."""
    scripts, symbols = [], set()
    names: set[str] = set()
    for file, text in texts.items():
        before = len(faults)
        commands = tuple(_commands(file, text, faults))
        stack = 0
        for command in commands:
            symbols |= set(_symbols(command, names, faults))
            names.add(command.name)
            after = {"regex": stack + 1, "compose": min(stack, 1), "clear": 0}
            stack = after.get(command.verb, stack)
        if stack != 1 and not any(fault.level == "error" for fault in faults[before:]):
            faults.append(
                (commands[-1].origin if commands else Origin(file, 1)).error(
                    f"the script must leave one network, and leaves {stack}. "
                    'End it with one line such as "regex First .o. Second ;".'
                )
            )
        scripts.append(commands)
    return Cascade(tuple(scripts), frozenset(symbols))


def composed_parts(expression: str) -> list[str]:
    """Cut an expression at each `.o.` that stands outside all brackets."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(rf"{_PIECE}|\.o\.|[][()]", expression):
        depth += (match[0] in "[(") - (match[0] in "])")
        if match[0] == ".o." and not depth:
            parts.append(expression[start : match.start()])
            start = match.end()
    return [part.strip() for part in (*parts, expression[start:])]


def _commands(file: str, text: str, faults: list[Fault]) -> Iterator[Command]:
    rest = _COMMENT.sub(lambda match: match[1] or "", text)
    line = 1
    while stripped := rest.lstrip():
        line += rest.count("\n", 0, len(rest) - len(stripped))
        origin = Origin(file, line)
        if head := _HEAD.match(stripped):
            body = _BODY.match(stripped, head.end())
            if not body or re.search(r"^\s*(define|regex|read regex)\s", body[1], re.MULTILINE):
                faults.append(origin.error('a ";" is missing at the end of this statement.'))
                return
            arguments = tuple(re.findall(r"[^\s,()]+", head[2] or ""))
            verb: Literal["define", "regex"] = "define" if head[1] else "regex"
            yield Command(verb, origin, body[1], head[1] or "", arguments)
            statement = stripped[: body.end()]
        else:
            statement = stripped.partition("\n")[0]
            yield from _stack_command(statement.replace(";", " ").split(), origin, faults)
        line += statement.count("\n")
        rest = stripped[len(statement) :]


def _stack_command(words: list[str], origin: Origin, faults: list[Fault]) -> Iterator[Command]:
    match words:
        case ["compose" | "turn" | "clear" as verb, *_]:
            yield Command(verb, origin)
        case ["push", *_, name]:
            yield Command("regex", origin, name)
        case [verb, *_] if verb in _REFUSED:
            message = f'"{verb}" is refused: a rule file may not run programs or read files.'
            faults.append(origin.error(message))
        case [verb, *_] if verb not in _IGNORED:
            hint = did_you_mean(verb, ["define", "regex"])
            faults.append(origin.error(f'"{verb}" is not a command for rule files.{hint}'))


def _symbols(command: Command, names: set[str], faults: list[Fault]) -> Iterator[str]:
    """Yield the symbols of a statement, and report what it must not hold."""
    text = command.expression

    def place(match: re.Match[str]) -> Origin:
        return Origin(command.origin.file, command.origin.line + text.count("\n", 0, match.start()))

    tokens = list(_TOKEN.finditer(text))
    if refused := _READS_FILE.search(text) or next((t for t in tokens if t["file"]), None):
        message = f'"{refused[0]}" is refused: a rule file may not run programs or read files.'
        faults.append(place(refused).error(message))
        return
    if CONTROL.search(re.sub(r"[\t\n]", "", text)):
        faults.append(command.origin.error("the statement holds a control character."))
    for token in tokens:
        word = token["word"]
        if token["quoted"]:
            yield token["quoted"]
        elif word and word != "0" and word not in names and word not in command.arguments:
            symbol = without_escapes(word)
            yield symbol
            if symbol == word and not is_letter(word):
                hint = did_you_mean(word, names - {""})
                report = place(token).error if hint or word[0].isupper() else place(token).warning
                hint = hint or f' Write {{{word}}} for its letters, or "{word}" for one symbol.'
                message = f'no definition is called "{word}".{hint}'
                faults.append(report(message, ("undeclared-name", word)))
