"""Align strings by their longest common substrings."""

from collections.abc import Collection, Sequence
from operator import add
from typing import TypeVar

Text = TypeVar("Text", str, tuple[str, ...])


def common_prefix(strings: Collection[Text]) -> Text:
    """Return the longest beginning that all the strings, or tuples of symbols, share."""
    first, last = min(strings), max(strings)
    for length, (one, other) in enumerate(zip(first, last, strict=False)):
        if one != other:
            return first[:length]
    return first


def fixed_tail(lemma: str, forms: Collection[str]) -> str:
    """Return the last words of a lemma that all these forms end in, with the space before them."""
    tails = (lemma[n:] for n, sign in enumerate(lemma) if n and sign == " ")
    return next((tail for tail in tails if all(form[1:].endswith(tail) for form in forms)), "")


def matching_blocks(*strings: str) -> list[tuple[int, ...]]:
    """Match the longest common substring, and then likewise on each side of it.

    A block is its place in each string and its size: (0, 0, 1) and (2, 2, 2) for `sing`, `sang`.
    This is the Ratcliff-Obershelp matching of difflib, which is slower and takes only two strings.
    """
    blocks: list[tuple[int, ...]] = []

    def match(parts: Sequence[str], offsets: Sequence[int]) -> None:
        if size := len(run := _longest_common_substring(*parts)):
            before, _, after = zip(*[part.partition(run) for part in parts], strict=True)
            places = list(map(add, offsets, map(len, before)))
            match(before, offsets)
            blocks.append((*places, size))
            match(after, [place + size for place in places])

    match(strings, [0] * len(strings))
    return blocks


def _longest_common_substring(first: str, *others: str) -> str:
    start, best = 0, ""
    while (end := start + len(best) + 1) <= len(first):
        for other in others:
            if first[start:end] not in other:
                start += 1
                break
        else:
            best = first[start:end]
    return best
