"""Follow a foma or xfst script that reads its own LEXC, to see that it only applies rules to it.

Such a script then serves as a rule file, in which the lexicon stands for any string.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lexguess.faults import Fault
from lexguess.grammar.symbols import FLAG
from lexguess.grammar.xfst import (
    Command,
    composed_parts,
    top_level_parts,
    without_comments,
    words_in,
)

_ADVICE = (
    'a script may only compose rules with its lexicon, as in "regex Lexicon .o. Rule1 .o. Rule2 ;".'
)


@dataclass(frozen=True)
class _Network:
    """What a network has of the lexicon."""

    files: tuple[Command, ...] = ()
    has_rules: bool = False
    obstacle: Command | None = None
    """The first statement that has done something else with the lexicon."""


def lexicon_statements(script: Iterable[Command], faults: list[Fault]) -> tuple[Command, ...]:
    """Return the statements `read lexc` that the script's last network is made of."""
    stack: list[_Network] = []
    defined: dict[str, _Network] = {}
    first = None
    for command in script:
        if command.verb == "lexc":
            first = first or command
            stack.append(_Network((command,)))
        elif command.verb in ("define", "regex"):
            if command.expression.strip() or not stack:
                stack.append(_evaluated(command.expression, defined, command))
            if command.verb == "define":
                network = stack.pop()
                defined[command.name] = _other([network], command) if command.arguments else network
        elif command.verb == "compose":
            stack = [_composed(stack[::-1], command)] if stack else []
        elif command.verb == "union":
            stack = [_united(stack, command)] if stack else []
        elif command.verb == "other":
            faults.append(_cannot_follow(command))
            return ()
        else:
            stack = stack[::-1] if command.verb == "turn" else []
    last = stack[-1] if stack else _Network()
    if last.obstacle:
        faults.append(_cannot_follow(last.obstacle))
    elif first and not last.files:
        faults.append(first.origin.error(f"the last network lacks this lexicon: {_ADVICE}"))
    return last.files


def visible_flags(script: str, symbols: Iterable[str]) -> frozenset[str]:
    """Return the flag diacritics that stand in the way of a script's rules, as they do in foma."""
    text = without_comments(script)
    if re.search(r"(?mi)^\s*set\s+flag-is-epsilon\s+(?:on|1)\b", text):
        return frozenset()
    # To eliminate flags after the last composition changes no word.
    early = text[: max(map(text.rfind, (".o.", "∘", "compose")))]
    gone = re.findall(r"(?m)^\s*eliminate\s+flag(?:s|[ \t]+([^\s;]+))", early)
    flags = filter(FLAG.fullmatch, () if "" in gone else symbols)
    return frozenset(flag for flag in flags if flag.strip("@").split(".")[1] not in gone)


def _cannot_follow(command: Command) -> Fault:
    head = {"define": f"define {command.name}", "regex": "regex"}.get(command.verb, "")
    words = f"{head} {command.expression if head else command.name}".split()
    text = " ".join(words[:12]) + " …" * (len(words) > 12)
    return command.origin.error(f'"{text}" cannot be followed: {_ADVICE}')


def _evaluated(expression: str, defined: dict[str, _Network], command: Command) -> _Network:
    text = expression.strip()
    used = [defined[word] for word in words_in(text) if word in defined]
    if text in defined or not any(network.files for network in used):
        return defined.get(text, _Network())
    if (parts := composed_parts(text))[1:]:
        return _composed([_evaluated(part, defined, command) for part in parts], command)
    if (parts := top_level_parts(text, r"\|"))[1:]:
        return _united([_evaluated(part, defined, command) for part in parts], command)
    if (inner := re.fullmatch(r"\[(.*)\]", text, re.DOTALL)) and _is_balanced(inner[1]):
        return _evaluated(inner[1], defined, command)
    return _other(used, command)


def _is_balanced(text: str) -> bool:
    return len(top_level_parts(text, r"(?=\])")) == 1


def _composed(networks: list[_Network], command: Command) -> _Network:
    first, *rules = networks
    if any(rule.files for rule in rules):
        return _other(networks, command)
    return _Network(first.files, first.has_rules or bool(rules), first.obstacle)


def _united(networks: list[_Network], command: Command) -> _Network:
    if networks[1:] and not all(n.files and not (n.has_rules or n.obstacle) for n in networks):
        return _other(networks, command)
    return _Network(tuple(_files(networks)), networks[0].has_rules, networks[0].obstacle)


def _other(networks: list[_Network], command: Command) -> _Network:
    files = tuple(_files(networks))
    obstacle = next((network.obstacle for network in networks if network.obstacle), command)
    return _Network(files, True, obstacle if files else None)


def _files(networks: list[_Network]) -> Iterator[Command]:
    return iter(dict.fromkeys(file for network in networks for file in network.files))
