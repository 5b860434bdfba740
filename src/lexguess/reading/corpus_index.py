"""The word types of a corpus with their counts, in a file that opens at once whatever its size."""

import os
import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lexguess.faults import LexguessError, Origin
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import APOSTROPHES

FORMAT = 3
"""Raise this when an index of the same corpus would come out differently."""

_BATCH = 200_000
_PARAMETERS = 900
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -200000;
    CREATE TABLE words (key TEXT PRIMARY KEY, count REAL, capitals REAL, spelling TEXT)
        WITHOUT ROWID;
    CREATE TABLE summary (stamp TEXT, types INTEGER, tokens REAL, capitals REAL, least REAL);
"""
_ADD = """
    INSERT INTO words VALUES (?, ?, ?, ?) ON CONFLICT (key) DO UPDATE SET
        spelling = CASE WHEN excluded.count > count THEN excluded.spelling ELSE spelling END,
        count = count + excluded.count, capitals = capitals + excluded.capitals
"""
_SUMMARISE = """
    INSERT INTO summary
    SELECT ?, count(*), total(count), total(capitals), coalesce(min(count), 1) FROM words
"""
_COLUMNS = "coalesce(spelling, key), count, capitals"


class WordType(NamedTuple):
    """All the tokens that differ only in letter case, or as `[spelling]` allows."""

    word: str
    """Their spelling in lower case."""
    tokens: float
    capitals: float
    """How many of them begin with a capital."""

    def usual(self, spelling: Orthography) -> str:
        """Return the word with a capital if it nearly always has one."""
        return spelling.capitalised(self.word) if self.capitals > 0.9 * self.tokens else self.word


def write_index(
    path: Path, words: Iterable[tuple[str, int]], stamp: str, spelling: Orthography
) -> None:
    """Count words into a new file, in bounded memory. `stamp` says where they came from."""
    with _reporting(path), closing(sqlite3.connect(path)) as database:
        database.executescript(_SCHEMA)
        batch: dict[str, float] = {}
        for word, count in words:
            batch[word] = batch.get(word, 0.0) + count
            if len(batch) >= _BATCH:
                database.executemany(_ADD, _rows(batch, spelling))
                batch = {}
        database.executemany(_ADD, _rows(batch, spelling))
        database.execute(_SUMMARISE, [stamp])
        database.commit()


def _rows(
    batch: dict[str, float], spelling: Orthography
) -> Iterator[tuple[str, float, float, str | None]]:
    for word in sorted(batch):
        key, count = spelling.key(word), batch[word]
        lower = word if word.islower() else spelling.lower(word)
        # An apostrophe may stand before the capital.
        is_capital = lower != word and lower.lstrip(APOSTROPHES)[:1] != word.lstrip(APOSTROPHES)[:1]
        yield key, count, count * is_capital, None if lower == key else lower


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        message = f"the corpus index cannot be used: {error}. Free some space, or delete it."
        raise LexguessError(Origin(str(path)).error(message)) from None


class CorpusIndex:
    """A file that `write_index` wrote. Threads and forked processes may share it."""

    def __init__(self, path: Path, spelling: Orthography) -> None:
        self.path, self.spelling = path, spelling
        self.unfold: Callable[[str], str] | None = None
        """For a case-folded list: what gives a word its letters back."""
        self._connections: dict[int, sqlite3.Connection] = {}
        (summary,) = self._select("* FROM summary") or [("", 0, 0, 0, 1)]
        self.stamp: str = summary[0]
        self.types: int = summary[1]
        self.tokens: float = summary[2]
        self.has_capitals: bool = summary[3] > 0.01 * self.tokens
        self.least: float = summary[4]
        """The lowest count. A list that leaves out rare words has a high one."""

    def counts(self, words: Collection[str]) -> dict[str, float]:
        """Return the counts of those words that occur, however they are spelt."""
        keys = list(map(self.spelling.key, words))
        found: dict[str, float] = {}
        for start in range(0, len(keys), _PARAMETERS):
            some = keys[start : start + _PARAMETERS]
            marks = ",".join("?" * len(some))
            found.update(self._select(f"key, count FROM words WHERE key IN ({marks})", *some))
        return {word: found[key] for word, key in zip(words, keys, strict=True) if key in found}

    def block_starts(self, size: int) -> list[str]:
        """Return where each run of `size` types begins, in alphabetical order."""
        starts: list[str] = []
        found = self._select("key FROM words ORDER BY key LIMIT 1")
        while found:
            starts.append(found[0][0])
            query = "key FROM words WHERE key >= ? ORDER BY key LIMIT 1 OFFSET ?"
            found = self._select(query, starts[-1], size)
        return starts

    def block(self, start: str, size: int) -> list[WordType]:
        """Return `size` types in alphabetical order, from `start` on."""
        return self._types("WHERE key >= ? ORDER BY key LIMIT ?", start, size)

    def commonest(self, size: int) -> list[WordType]:
        """Return so many types, commonest first."""
        return self._types("ORDER BY count DESC, key LIMIT ?", size)

    def beginnings(self, letters: int) -> list[tuple[str, int]]:
        """Return each run of letters that types begin with, and how many do."""
        return self._select("substr(key, 1, ?) AS run, count(*) FROM words GROUP BY run", letters)

    def spectrum(self) -> list[tuple[float, int]]:
        """Return each count, and how many types have it."""
        return self._select("count, count(*) FROM words GROUP BY count")

    def _types(self, clauses: str, *values: object) -> list[WordType]:
        rows = self._select(f"{_COLUMNS} FROM words {clauses}", *values)
        if self.unfold:
            return [WordType(self.unfold(word), *counts) for word, *counts in rows]
        return list(map(WordType._make, rows))

    def _select(self, query: str, *values: object) -> list[Any]:
        with _reporting(self.path):
            # A connection must not cross a fork.
            if os.getpid() not in self._connections:
                address = f"{self.path.absolute().as_uri()}?immutable=1&mode=ro"
                connection = sqlite3.connect(address, uri=True, check_same_thread=False)
                self._connections[os.getpid()] = connection
            return self._connections[os.getpid()].execute(f"SELECT {query}", values).fetchall()
