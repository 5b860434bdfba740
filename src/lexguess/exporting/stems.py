"""Cut a word's forms into a few stems, each with the prefixes and suffixes that give just those."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from os.path import commonprefix

Affixes = tuple[tuple[str, str], ...]
"""Prefixes, each with the suffixes that go with it, a line for each. Either may be empty."""

BARE: Affixes = (("", ""),)

_FEWEST_PREFIXES = 4
"""With fewer, each prefix and the stem make a stem of their own: *Haus* and *Häus*."""
_LONGEST_SEARCHED = 24


def stems(forms: Collection[str]) -> Iterator[tuple[str, Affixes]]:
    """Cover the forms greedily: the next stem is the substring that saves the most letters."""
    left = sorted(forms)
    while left:
        stem, rest = _best_stem(left), []
        around: dict[str, list[str]] = defaultdict(list)
        for form in left:
            prefix, found, suffix = form.partition(stem)
            around[prefix].append(suffix) if found else rest.append(form)
        left = rest
        if len(around) >= _FEWEST_PREFIXES:
            if "" in around:  # On one line, its suffixes would go with all the prefixes.
                yield _suffixed(stem, around.pop(""))
            yield stem, tuple((prefix, "\n".join(ends)) for prefix, ends in around.items())
        else:
            yield from (_suffixed(prefix + stem, ends) for prefix, ends in around.items())


def spelt_out(stem: str, affixes: Affixes) -> Iterator[str]:
    """Yield the forms of a stem."""
    return (prefix + stem + end for prefix, ends in affixes for end in ends.split("\n"))


def shared_start(ordered: Sequence[str]) -> str:
    """Return what all of some sorted texts begin with."""
    return commonprefix([ordered[0], ordered[-1]])  # noqa: RUF071


def _suffixed(stem: str, suffixes: Sequence[str]) -> tuple[str, Affixes]:
    if start := shared_start(suffixes):
        suffixes = [suffix[len(start) :] for suffix in suffixes]
    return stem + start, (("", "\n".join(suffixes)),)


def _best_stem(forms: Sequence[str]) -> str:
    start, shortest = shared_start(forms), min(forms, key=len)
    if start == shortest or (len(start) > 1 and 2 * len(start) >= len(shortest)):
        return start
    text, sample = "\n".join(forms[:: 1 + len(forms) // 200]), shortest[:_LONGEST_SEARCHED]
    best, most = shortest, 0.0
    for begin in range(len(sample) - 1):
        for end in range(begin + 2, len(sample) + 1):
            others = text.count(sample[begin:end]) - 1
            if others < 1:
                break
            if (saved := others * (end - begin - 0.5)) > most:
                best, most = sample[begin:end], saved
    return best
