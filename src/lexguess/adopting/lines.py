"""Write a new entry as the grammar's maintainers write theirs.

A line has more than its table needs: flags for compounding, tags and a weight. Those come from the
*model words*, the entries of the same class whose lemmas end most alike, where these agree.
"""

import json
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from lexguess.adopting.notation import ASIDE, entry_of, sides
from lexguess.adopting.outline import Outline
from lexguess.grammar.entries import Entry
from lexguess.grammar.symbols import FLAG
from lexguess.lexc.escaping import escape_name
from lexguess.lexc.reader import Line

_FEWEST_MODELS, _MOST_MODELS = 3, 40
_AGREEMENT = 0.8
_CHARACTER = re.compile(rf"{FLAG.pattern}|(%?)([^\w])")
_NEEDS_ESCAPE = frozenset('%!:;<>"@ \t')
_SAMPLE = 20_000


class _Model(NamedTuple):
    """A line of an open lexicon."""

    turned: str
    """Its lemma, backwards."""
    entry: str
    upper_flags: str
    lower_flags: str
    tags: str
    """Those that no table shows."""
    weight: str


def _group_of(entry: Entry, outline: Outline) -> str:
    return f"{outline.home(entry)} {entry.entry_class} {outline.own_tags(sides(entry)[0])}"


def save_models(lines: Sequence[Line], outline: Outline, path: Path) -> None:
    """Write what `LineWriter` needs of the lines of the entries."""
    notation, idle = outline.notation, outline.idle_flags
    groups: dict[str, list[_Model]] = defaultdict(list)
    for morph in (line.morph for line in lines if line.morph.next in outline.homes):
        entry, tags = outline.entry(morph), notation.tags(morph.upper)
        upper, lower = (
            "".join(filter(idle.__contains__, x)) for x in (morph.flags, morph.lower_flags)
        )
        labels = "".join(tag for tag in tags if tag not in outline.word_tags)
        weight = f"{morph.weight:g}" if morph.weight else ""
        turned = notation.lemma(morph.upper)[::-1]
        groups[_group_of(entry, outline)].append(
            _Model(turned, entry.stem, upper, lower, labels, weight)
        )
    packed = {
        key: "\n".join("\0".join(model) for model in sorted(models))
        for key, models in groups.items()
        if any(any(model[2:]) for model in models)
    }
    data = [_escapes(line.text for line in lines[:: 1 + len(lines) // _SAMPLE]), packed]
    path.write_text(json.dumps(data, ensure_ascii=False), "utf-8", "backslashreplace")


def _escapes(texts: Iterable[str]) -> dict[str, str]:
    """Return the usual spelling of each sign that LEXC takes both with a `%` and without."""
    counts = Counter(found for text in texts for found in _CHARACTER.findall(text))
    pairs = reversed(counts.most_common())
    return {sign: mark + sign for (mark, sign), _ in pairs if sign and sign not in _NEEDS_ESCAPE}


class LineWriter:
    """Writes lines by the file that `save_models` has made."""

    def __init__(self, path: Path, outline: Outline, boundary: str) -> None:
        self._outline, self._notation, self._boundary = outline, outline.notation, boundary
        self._escapes, self._packed = json.loads(path.read_bytes())
        self._models = cache(self._unpacked)

    def _unpacked(self, group: str, is_compound: bool) -> list[_Model]:
        """A compound has other flags than a simple word, so each follows its like if it can."""
        rows = self._packed[group].split("\n") if group in self._packed else ()
        models = [_Model(*fields) for row in rows if len(fields := row.split("\0")) == 6]
        alike = [model for model in models if self._is_compound(model.entry) == is_compound]
        return alike or models

    def _is_compound(self, entry: str) -> bool:
        return bool(self._boundary) and self._boundary in entry

    def _nearest(self, entry: Entry) -> list[_Model]:
        """Return an entry's own line, or else its model words."""
        models = self._models(_group_of(entry, self._outline), self._is_compound(entry.stem))
        turned = self._notation.lemma(sides(entry)[0])[::-1]
        for size in range(len(turned), -1, -1):
            start = turned[:size]
            first, end = (bisect_left(models, (text,)) for text in (start, start + "\U0010ffff"))
            if size == len(turned) and (
                own := [m for m in models[first:end] if m.entry == entry.stem]
            ):
                return own[:1]
            if end - first >= _FEWEST_MODELS:
                break
        return models[first : end : 1 + (end - first) // _MOST_MODELS]

    def line(self, entry: Entry, remarks: Sequence[str] = ()) -> str:
        """Return an entry's line, with some remarks in its comment."""
        (upper, stem), models, weight = sides(entry), self._nearest(entry), ""
        if models:
            upper_flags, lower_flags = _agreed([m[2:4] for m in models]) or ("", "")
            if not self._outline.idle_flags.intersection(FLAG.findall(entry.stem)):
                upper, stem = upper_flags + upper, lower_flags + stem
            is_own = models[0].entry == entry.stem
            if not is_own and self._outline.word_tags.issuperset(self._notation.tags(upper)):
                tags, gap = self._labels(models)
                upper, remarks = upper + tags, [*gap, *remarks]
            weight = mode(model.weight for model in models)
        written = self._notation.sides_text(entry_of(upper, stem, ""))
        written = _CHARACTER.sub(lambda found: self._escapes.get(found[2], found[0]), written)
        text = f"{written} {escape_name(entry.entry_class)}" + f' "weight: {weight}"' * bool(weight)
        return " ! ".join([f"{text} ;", *remarks])

    def _labels(self, models: Sequence[_Model]) -> tuple[str, list[str]]:
        """Return the tags to carry over, and a remark on those that only a person can know."""
        lists = [self._notation.tags(model.tags) for model in models]
        counts = Counter(tag for tags in lists for tag in dict.fromkeys(tags))
        agreed = [tag for tag, count in counts.items() if count >= _AGREEMENT * len(models)]
        families = Counter(x for tags in lists for x in {_family(tag) for tag in tags} if x)
        gaps = [
            f"TODO: add {family}…"
            + "".join(f", perhaps {t}" for t in agreed if _family(t) == family)
            for family, count in sorted(families.items())
            if 2 * count >= len(models)
        ]
        carried = (
            t for t in agreed if not ASIDE.match(t) and not _family(t) and not _NUMBER.match(t)
        )
        return "".join(carried), gaps


_NUMBER = re.compile(r"\W?(?:hom|v)\d", re.IGNORECASE)
"""The tags that number homonyms and variants."""
_PERSONAL = re.compile(r"\W?(?:sem|olang)[/_]", re.IGNORECASE)
"""The start of the tags for what a word means, and for where it comes from."""


def _family(tag: str) -> str:
    return found[0] if (found := _PERSONAL.match(tag)) else ""


def _agreed(values: Sequence[tuple[str, ...]]) -> tuple[str, ...] | None:
    ((value, count),) = Counter(values).most_common(1)
    return value if count >= _AGREEMENT * len(values) else None
