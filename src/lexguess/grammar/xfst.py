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
_HEAD = re.compile(
    r"\s*(?:def(?:ine)?\s+([^\s;(\[]+)(\([^)]*\))?|(?:read\s+)?re(?:gex|ge?)?(?![\w-]))"
)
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
_IGNORED |= {"upper-words", "lower-words", "random-upper", "random-lower", "random-words", "net"}
_IGNORED |= {"random-pairs", "sigma", "size", "test", "show", "compact", "prune", "med"}
_ON_NETWORKS = {"invert", "reverse", "negate", "concatenate", "intersect", "crossproduct", "pop"}
_ON_NETWORKS |= {"substitute", "upper-side", "lower-side", "zero-plus", "one-plus", "shuffle"}
_ON_NETWORKS |= {"rotate", "ignore", "complete", "twosided", "compile-replace"}
_READS_LEXC = re.compile(r"read[ \t]+lexc[ \t]+(?:<[ \t]*)?([^;\n]*[^;\s])[ \t]*;?")
_BARE_DEFINE = re.compile(
    r"def(?:ine)?[ \t]+([^\s;(\[]+)[ \t]*(?=\n\s*(?:def|define|regex|read|push|echo)\s)"
)
"""foma needs no semicolon to name the network on top of the stack."""
_FOMA_SIGNS = {"∘": ".o.", "×": ".x.", "∪": "|", "∩": "&", "¬": "~", "∥": "<>", "∅": "[~[?*]]"}
_FOMA_SIGNS |= {"₁": ".u", "₂": ".l", "⁻¹": ".i", "Σ": "?", "ε": "0"}
_FOMA_SIGN = re.compile(f"{_PIECE}|({'|'.join(_FOMA_SIGNS)})")
_REFUSED = {"system", "source", "load", "loadd", "read", "view"}


@dataclass(frozen=True)
class Command:
    """A statement of a script: it defines a name, or works on the stack of networks."""

    verb: Literal["define", "regex", "compose", "turn", "clear", "lexc", "union", "other"]
    """The last three are only in a script that reads its LEXC."""
    origin: Origin
    expression: str = ""
    name: str = ""
    arguments: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cascade:
    """Scripts that each leave one network. The networks apply one after another."""

    scripts: tuple[tuple[Command, ...], ...]
    symbols: frozenset[str]
    flags: frozenset[str] = frozenset()
    """The lexicon's flag diacritics that the rules read like any other symbol."""


def parse_xfst(texts: Mapping[str, str], faults: list[Fault], reads_lexc: bool = False) -> Cascade:
    """Parse scripts, given as their names and texts. Later ones see earlier definitions.

    With `reads_lexc`, a script may read its lexicon. No file is opened here.
    """
    scripts, symbols = [], set()
    names: set[str] = set()
    for file, text in texts.items():
        before = len(faults)
        is_whole = reads_lexc and bool(_READS_LEXC.search(without_comments(text)))
        is_foma = is_whole and not file.lower().endswith((".xfst", ".xfscript"))
        text = _in_ascii(text) if is_foma else text
        commands = tuple(_commands(file, text, faults, is_whole))
        stack = 0
        for command in commands:
            symbols |= set(_symbols(command, names, faults))
            names.add(command.name)
            after = {"regex": stack + 1, "compose": min(stack, 1), "clear": 0}
            stack = after.get(command.verb, stack)
            stack -= command.verb == "define" and stack > 0 and not command.expression.strip()
        if (
            not is_whole
            and stack != 1
            and not any(fault.level == "error" for fault in faults[before:])
        ):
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
    return top_level_parts(expression, r"\.o\.")


def words_in(expression: str) -> list[str]:
    """Return the words of an expression that may be the names of definitions."""
    return [token["word"] for token in _TOKEN.finditer(expression) if token["word"]]


def top_level_parts(expression: str, operator: str) -> list[str]:
    """Cut an expression at each match of an operator outside all brackets."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(rf"{_PIECE}|({operator})|[][()]", expression):
        depth += (match[0] in ("[", "(")) - (match[0] in ("]", ")"))
        if match[1] is not None and not depth:
            parts.append(expression[start : match.start()])
            start = match.end()
    return [part.strip() for part in (*parts, expression[start:])]


def without_comments(text: str) -> str:
    """Return a script's statements, on the lines that they had."""
    return _COMMENT.sub(lambda match: match[1] or "", text)


def _in_ascii(text: str) -> str:
    """Spell foma's operators as xfst does."""
    return _FOMA_SIGN.sub(lambda m: f" {_FOMA_SIGNS[m[1]]} " if m[1] else m[0], text)


def _commands(file: str, text: str, faults: list[Fault], is_whole: bool) -> Iterator[Command]:
    rest = without_comments(text)
    line = 1
    while stripped := rest.lstrip():
        line += rest.count("\n", 0, len(rest) - len(stripped))
        origin = Origin(file, line)
        if is_whole and (simple := _READS_LEXC.match(stripped)):
            yield Command("lexc", origin, "?*", simple[1].strip('"'))
            statement = simple[0]
        elif simple := _BARE_DEFINE.match(stripped):
            yield Command("define", origin, "", simple[1])
            statement = simple[0]
        elif head := _HEAD.match(stripped):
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
            words = statement.replace(";", " ").split()
            if is_whole and not {"union", *_ON_NETWORKS}.isdisjoint(words[:1]):
                yield Command("union" if words[0] == "union" else "other", origin, "", statement)
            elif not (is_whole and words[:1] == ["eliminate"]):  # Flags are obeyed as it is.
                yield from _stack_command(words, origin, faults)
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
