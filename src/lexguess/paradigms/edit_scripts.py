"""Edit scripts: one form becomes another by an edit of its beginning and an edit of its end."""

from functools import lru_cache

from lexguess.paradigms.substrings import common_prefix, matching_blocks

_LONGEST_COPY = 3

WILDCARD = "\1"
"""In an edit, a letter that is copied whatever it is."""

# The edge of a word and what it becomes, both written from the edge inwards.
Edit = tuple[str, str]
KEEP: Edit = ("", "")


@lru_cache(maxsize=2**16)
def _edit(old: str, new: str) -> Edit:
    """Return the edit between two edges, with wildcards for the short blocks that they share."""
    for at, to, size in matching_blocks(old, new):
        if size <= _LONGEST_COPY:
            old = old[:at] + WILDCARD * size + old[at + size :]
            new = new[:to] + WILDCARD * size + new[to + size :]
    return old, new


@lru_cache(maxsize=2**17)
def edit_scripts(old: str, new: str) -> tuple[tuple[Edit, Edit], ...]:
    """Return the possible scripts: for sagen, gesagt the edits ("", "ge") and ("ne", "t")."""
    size, shorter = len(common_prefix((old, new))), min(len(old), len(new))
    if size and (shorter - size < 3 or (size > 2 and shorter - size < 4)):
        runs: list[tuple[int, ...]] = [(0, 0, size)]
    else:
        runs = matching_blocks(old, new)
        longest = max((run[2] for run in runs), default=0)
        runs = [run for run in runs if run[2] >= min(longest, 3) or run[:2] == (0, 0)]
    return tuple(
        (_edit(old[:at], new[:to]), _edit(old[at + n :][::-1], new[to + n :][::-1]))
        for at, to, n in runs or [(0, 0, 0)]
    )


@lru_cache(maxsize=2**16)
def apply_edit(edit: Edit, edge: str) -> str:
    """Return what an edit makes of an edge that it fits."""
    old, new = edit
    copied = (letter for sign, letter in zip(old, edge, strict=True) if sign == WILDCARD)
    return "".join([next(copied) if sign == WILDCARD else sign for sign in new])
