"""The word types of a corpus with their counts, in a file that opens at once whatever its size."""

import os
import sqlite3
from collections.abc import Collection, Container, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lexguess.faults import LexguessError, Origin

FORMAT = 2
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
    """All the tokens that differ only in letter case."""

    word: str
    """Their spelling in lower case."""
    tokens: float
    capitals: float
    """How many of them begin with a capital."""

    def usual(self, alphabet: Container[str]) -> str:
        """Return the word with a capital if it nearly always has one."""
        return capitalised(self.word, alphabet) if self.capitals > 0.9 * self.tokens else self.word


def fold(word: str) -> str:
    """Return what all the spellings of a type share. Some lists write ß as ss, so this does too."""
    return word.replace("İ", "i").casefold()


def capitalised(word: str, alphabet: Container[str] = ()) -> str:
    """Return a word with a capital first letter. That of i is İ, in an alphabet that has one."""
    return ("İ" if word[:1] == "i" and "İ" in alphabet else word[:1].title()) + word[1:]


def write_index(path: Path, words: Iterable[tuple[str, int]], stamp: str) -> None:
    """Count words into a new file, in bounded memory. `stamp` says where they came from."""
    with _reporting(path), closing(sqlite3.connect(path)) as database:
        database.executescript(_SCHEMA)
        batch: dict[str, float] = {}
        for word, count in words:
            batch[word] = batch.get(word, 0.0) + count
            if len(batch) >= _BATCH:
                database.executemany(_ADD, _rows(batch))
                batch = {}
        database.executemany(_ADD, _rows(batch))
        database.execute(_SUMMARISE, [stamp])
        database.commit()


def _rows(batch: dict[str, float]) -> Iterator[tuple[str, float, float, str | None]]:
    for word in sorted(batch):
        key, count = fold(word), batch[word]
        lower = word.replace("İ", "i").lower()
        yield key, count, count * (lower[0] != word[0]), None if lower == key else lower


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        message = f"the corpus index cannot be used: {error}. Free some space, or delete it."
        raise LexguessError(Origin(str(path)).error(message)) from None


class CorpusIndex:
    """A file that `write_index` wrote. Threads and forked processes may share it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._connections: dict[int, sqlite3.Connection] = {}
        (summary,) = self._select("* FROM summary") or [("", 0, 0, 0, 1)]
        self.stamp: str = summary[0]
        self.types: int = summary[1]
        self.tokens: float = summary[2]
        self.has_capitals: bool = summary[3] > 0.01 * self.tokens
        self.least: float = summary[4]
        """The lowest count. A list that leaves out rare words has a high one."""

    def counts(self, words: Collection[str]) -> dict[str, float]:
        """Return the counts of those words that occur, whatever their letter case."""
        keys = list(map(fold, words))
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
        query = f"{_COLUMNS} FROM words WHERE key >= ? ORDER BY key LIMIT ?"
        return list(map(WordType._make, self._select(query, start, size)))

    def _select(self, query: str, *values: object) -> list[Any]:
        with _reporting(self.path):
            # A connection must not cross a fork.
            if os.getpid() not in self._connections:
                address = f"{self.path.absolute().as_uri()}?immutable=1&mode=ro"
                connection = sqlite3.connect(address, uri=True, check_same_thread=False)
                self._connections[os.getpid()] = connection
            return self._connections[os.getpid()].execute(f"SELECT {query}", values).fetchall()
