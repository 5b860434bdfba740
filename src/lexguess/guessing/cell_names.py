"""Find the cell that a user means, by its tags in any order, its readable name or its number."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.symbols import name_tags, split_tags
from lexguess.reading.features import tags as features_as_tags

_BRACKETED = re.compile(r"<[^<>]+>|\[[^][]+\]")
_BETWEEN = re.compile(r"[\s,;+<>\[\]]+")


class CellNames:
    """The cells and the tags of a grammar, with the names that its settings give the tags."""

    def __init__(self, cells: Iterable[str], tags: Collection[str], names: Mapping[str, str]):
        self._all = dict.fromkeys(cells)
        self._cells = {_bag(cell): cell for cell in reversed(self._all)}
        self._tags = {_words(tag): tag for tag in sorted(tags)}
        self._exact, self._names = tags, names
        self._is_bracketed = 2 * sum(tag[:1] == "<" for tag in tags) > len(tags)

    def name(self, cell: str) -> str:
        """Return a cell as people read it."""
        return ", ".join(name_tags(cell, self._names))

    def is_known(self, cell: str) -> bool:
        """Tell whether some class has a cell in its core table."""
        return _bag(cell) in self._cells

    def strange_tags(self, cell: str) -> str:
        """Return sentences on the tags of a cell that the grammar lacks, if there are any."""
        known = self._tags.values()
        strange = (tag for tag in split_tags(cell) if _words(tag) not in self._tags)
        return " ".join(f"The tag {tag} is new.{did_you_mean(tag, known)}" for tag in strange)

    def spelt(self, features: str) -> str:
        """Return features as the grammar's tags: `N;PL` as `+N+Pl`, or as `<n><pl>`."""
        own = features
        if features not in self._all and not _BRACKETED.search(features):
            found = split_tags(features_as_tags(features))
            own = "".join(self._tag(tag) for tag in found)
        if own in self._all:
            return own
        return self._cells.get(_bag(own)) or self._cells.get(_bag(features), own)

    def _tag(self, tag: str) -> str:
        return tag if tag in self._exact else self._tags.get(_words(tag)) or self._new_tag(tag)

    def _new_tag(self, tag: str) -> str:
        return f"<{tag.strip('+').lower()}>" if self._is_bracketed else tag

    @property
    def uninflected(self) -> str:
        """The cell of a word that has one form."""
        is_upper = all(tag == tag.upper() for tag in self._tags.values())
        return self._new_tag("+UNINFL" if is_upper else "+Uninfl")

    def split(self, text: str, shown: Sequence[str]) -> tuple[str, str]:
        """Cut `TAGS FORM` in two. `shown` are the cells of the table, which numbers count."""
        first, *rest = words = text.split() or [""]
        if not rest:
            raise LexguessError(
                "Give a cell and its form, as in `:fix 3 FORM` or `:fix +N+PL FORM`."
            )
        if first.isdecimal():
            if not (len(first) < 9 and 1 <= int(first) <= len(shown)):
                raise LexguessError(f"The table has {len(shown)} cells. :table shows them.")
            return shown[int(first) - 1], " ".join(rest)
        is_tags = bool(re.search(r"[+;<\[]", first))
        if is_tags and (first in shown or self.is_known(first)):
            return first if first in shown else self.spelt(first), " ".join(rest)
        for size in [1] if is_tags else range(len(words) - 1, 0, -1):
            for cells in shown, () if is_tags else self._all:
                if cell := self._meant(" ".join(words[:size]), cells, is_tags):
                    return cell, " ".join(words[size:])
        if not is_tags:
            raise LexguessError(f'No cell is called "{first}". Give its number, or its tags.')
        return self.spelt(first), " ".join(rest)

    def _meant(self, text: str, cells: Iterable[str], is_tags: bool) -> str | None:
        """Return the one cell that has all that is typed, as tags or as words of its name."""
        typed = _words(text)
        found = [cell for cell in cells if typed and typed <= _words(f"{cell} {self.name(cell)}")]
        exact = [cell for cell in found if typed in (_words(cell), _words(self.name(cell)))]
        if len(exact or found) > 1 and not is_tags:
            listed = "; ".join(map(self.name, found[:4])) + "; …" * (len(found) > 4)
            raise LexguessError(f'Several cells fit "{text}": {listed}. Give its number.')
        return (exact or found)[0] if len(exact or found) == 1 else None


def _words(text: str) -> frozenset[str]:
    return frozenset(filter(None, _BETWEEN.split(text.casefold())))


def _bag(text: str) -> tuple[str, ...]:
    return tuple(sorted(filter(None, _BETWEEN.split(text.casefold()))))
