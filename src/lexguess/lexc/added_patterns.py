"""Tell what a guesser's LEXC has gained since an earlier version, as a LEXC file of its own."""

from collections import defaultdict

from lexguess.grammar.lexicon import ROOT
from lexguess.lexc.comments import split_comment
from lexguess.lexc.escaping import escape_name
from lexguess.lexc.writer import LETTER, NOTHING, STEMS

_SYMBOLS, _DEFINITIONS = "Multichar_Symbols", "Definitions"


def added_patterns(old: str, new: str) -> str | None:
    """Return `new` without the patterns of `old`, so that the union of those two is `new`.

    None means that more has changed: a line has gone, or an old pattern leads to a new line.
    """
    before, after = _sections(old), _sections(new)
    stems = f"LEXICON {escape_name(STEMS)}"
    stems = stems if stems in after else f"LEXICON {ROOT}"
    for name, lines in before.items():
        may_grow = name in (_SYMBOLS, _DEFINITIONS, stems)
        if not (lines <= after[name] if may_grow else lines == after[name]):
            return None
    head, title, rest = new.partition(f"\n{stems}\n")
    patterns, gap, tail = rest.partition("\n\n")
    added = [line for line in patterns.split("\n") if _code(line) not in before[stems]]
    return head + title + "\n".join(added or [NOTHING]) + gap + tail


def _sections(text: str) -> dict[str, set[str]]:
    """Return the lines under each heading. Lists of symbols are cut into their items."""
    sections: dict[str, set[str]] = defaultdict(set)
    for title, *lines in (block.strip("\n").split("\n") for block in text.split("\n\n")[1:]):
        for line in map(_code, lines):
            if title == _SYMBOLS:
                sections[title].update(line.split())
            elif title == _DEFINITIONS and line.startswith(f"{LETTER} = "):
                sections[title].update(line.replace("[", "|").replace("]", "|").split("|"))
            else:
                sections[title].add(line)
    return sections


def _code(line: str) -> str:
    return split_comment(line)[0]
