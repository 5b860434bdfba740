"""Compiled rules as plain tables, which Python can run without HFST."""

import json
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

ANY = "@_IDENTITY_SYMBOL_@"
"""In a pair: a symbol outside the alphabet, and on the lower side that same symbol."""

BOUNDARY = "@#@"
"""What two-level rules read at each end of a word."""

DEAD = -1


@dataclass(frozen=True)
class RuleAutomaton:
    """One rule: a deterministic automaton over symbol pairs, which starts in state 0."""

    name: str
    file: str
    line: int
    columns: list[list[int]]
    """The distinct ways in which a pair moves the states. `DEAD` is no state."""
    column_of_pair: list[int]
    finals: list[int]


class Centre(NamedTuple):
    """What a two-level rule is about. A resolved conflict leaves two rules one automaton."""

    name: str
    file: str
    line: int
    operator: str
    pairs: list[list[str]]


@dataclass(frozen=True)
class Automata:
    """Rules that all must accept a string of pairs. A cascade is composed into one."""

    pairs: list[list[str]]
    """Each pair's upper and lower symbol. The empty string is no symbol."""
    alphabet: list[str]
    rules: list[RuleAutomaton]
    stages: list["Automata"]
    """The rules of a cascade one by one, to show what each does. Two-level rules have none."""
    is_weighted: bool = False
    """The rules have weights. These order a word's forms, and the tables leave them out."""
    resolved: list[str] = field(default_factory=list)
    """The operators, of `=>` and `<=`, whose conflicts the compiler has resolved."""
    centres: list[Centre] = field(default_factory=list)
    """Those of two-level rules whose source is known."""

    @property
    def sees_flags(self) -> bool:
        """The flags in the alphabet are read. `hfst-compose-intersect` hides all from two rules."""
        return len(self.rules) == 1

    def to_json(self) -> str:
        """Return the text that `from_json` reads."""
        return json.dumps(self, default=vars, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Automata":
        """Read what `to_json` wrote."""
        return cls._from_dict(json.loads(text))

    @classmethod
    def _from_dict(cls, data: dict[str, Any]) -> "Automata":
        rules = [RuleAutomaton(**rule) for rule in data["rules"]]
        stages = list(map(cls._from_dict, data["stages"]))
        centres = list(map(Centre._make, data["centres"]))
        return replace(cls(**data), rules=rules, stages=stages, centres=centres)

    def without_contexts(self) -> "Automata":
        """Return automata that allow each pair anywhere, but no two insertions in a row."""
        inserts = [int(not upper) for upper, _ in self.pairs]
        rule = RuleAutomaton("", "", 0, [[0, 0], [1, DEAD]], inserts, [0, 1])
        return Automata(self.pairs, self.alphabet, [rule], [])
