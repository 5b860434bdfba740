"""The features that name a cell of an inflection table, such as `V;IND;PST`."""

import re
from functools import lru_cache

_PARTS_OF_SPEECH = ("N", "PROPN", "ADJ", "V", "ADV", "PRO", "DET", "ART", "NUM", "ADP")
_FEATURES = re.compile(r"[^\s;,]+(?:; ?[^\s;,]+)+;?|\+\w\S*|[0-9]*[A-Z][A-Z0-9_.+/-]*")
_NESTED = re.compile(r"\([A-Z0-9][A-Z0-9_.+,;() ]{0,200}\)")


def is_features(text: str) -> bool:
    """Return whether a text looks like features rather than a word."""
    # UniMorph 4 nests features, as in V;PRS;NOM(3,SG).
    flat = _NESTED.sub("_", text) if "(" in text else text
    return _FEATURES.fullmatch(flat) is not None


def typed_features(text: str) -> list[str]:
    """Split what a user typed at spaces, commas and semicolons. `NOM(3,SG)` stays whole."""
    items, depth = [""], 0
    for sign in text:
        depth = max(depth + (sign == "(") - (sign == ")"), 0)
        if sign == ";" or (not depth and (sign == "," or sign.isspace())):
            items.append("")
        else:
            items[-1] += sign
    return ["_".join(item.split()) for item in items if item.strip()]


def plain_features(text: str) -> str:
    """Return features without padding and empty items."""
    return ";".join(" ".join(name.split()) for name in text.split(";") if name.strip())


@lru_cache(maxsize=4096)
def tags(features: str) -> str:
    """Return features as tags: `N;IN+ALL;SG` is `+N+IN_ALL+SG`."""
    if features.startswith("+") and ";" not in features:
        return features
    names = (re.sub(r"[+\s]+", "_", name.strip()) for name in features.split(";"))
    return "".join(f"+{name}" for name in names if name)


@lru_cache(maxsize=4096)
def part_of_speech(features: str) -> str:
    """Return the UniMorph part of speech that the features begin with, or "". V.PTCP is V."""
    first = re.split(r"[;.+\s]", features.lstrip("+"), maxsplit=1)[0]
    return first if first in _PARTS_OF_SPEECH else ""
