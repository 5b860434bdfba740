"""Put tags into the words that the setting `tag_names` gives them."""

import re
from collections.abc import Mapping

from lexguess.grammar.symbols import split_tags

_BRACKETED = re.compile(r"(<[^<>]+>)")


def name_tags(tags: str, names: Mapping[str, str]) -> list[str]:
    """Return the name of each tag. One without a name stands for itself; an empty name hides it."""
    pieces = filter(None, _BRACKETED.split(tags))
    found = (tag for piece in pieces for tag in split_tags(piece) or (piece,))
    return list(filter(None, (names.get(tag, tag.strip("+<>")) for tag in found)))
