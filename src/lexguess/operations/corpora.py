"""Corpora for a project: each is counted once, into an index under `build/corpora/`."""

import hashlib
import os
import re
import tempfile
import weakref
from collections.abc import Callable, Container
from contextlib import suppress
from pathlib import Path

from lexguess.faults import LexguessError, Origin
from lexguess.operations.workspace import Workspace
from lexguess.ranking.evidence import Corpus
from lexguess.reading.corpus import corpus_state, read_corpus
from lexguess.reading.corpus_index import FORMAT, CorpusIndex, write_index
from lexguess.reading.drafts import drafted, sweep_drafts
from lexguess.reading.tokens import word_signs
from lexguess.workers import Meter, unmetered


def load_corpus(
    workspace: Workspace,
    source: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    meter: Meter = unmetered,
) -> Corpus:
    """Return a corpus: a file, a folder, "-" for standard input, or a list like "wordfreq:fi"."""
    name = os.fspath(source)
    with workspace.layout.reporting():
        index = _index(workspace, name, workspace.guesser.tagged.alphabet, encoding, meter)
    if not index.types:
        raise LexguessError(Origin(name).error("the corpus has no words."))
    grammar = workspace.grammar
    return Corpus(index, grammar.search, grammar.inflector, grammar.lexemes)


def _index(
    workspace: Workspace, source: str, alphabet: Container[str], encoding: str | None, meter: Meter
) -> CorpusIndex:
    from filelock import FileLock

    place, state = corpus_state(source)
    stamp = ascii([FORMAT, state, encoding, word_signs(alphabet)])
    folder = workspace.layout.build / "corpora"
    label = re.sub(r"[^\w.]+", "-", Path(source).name, flags=re.ASCII)[:24]
    path = folder / f"{label}-{hashlib.sha1(os.fsencode(place)).hexdigest()[:12]}.sqlite3"

    def write(target: Path) -> None:
        def progress(done: int, total: int) -> None:
            meter("Reading the corpus", done, total)

        skipped: list[Path] = []
        words = read_corpus(source, alphabet, encoding=encoding, progress=progress, skipped=skipped)
        write_index(target, words, stamp)
        if skipped:
            shown = ", ".join(str(file.relative_to(source)) for file in skipped[:5])
            more = f" and {len(skipped) - 5:,} more" * (len(skipped) > 5)
            message = f"left out what is not text: {shown}{more}."
            workspace.progress(str(Origin(source).warning(message)))

    if state is None:
        return _passing_index(write)
    if index := _fresh_index(path, stamp):
        return index
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock")):
        if index := _fresh_index(path, stamp):
            return index
        sweep_drafts(path)
        with drafted(path) as (draft,):
            write(draft)
    return CorpusIndex(path)


def _fresh_index(path: Path, stamp: str) -> CorpusIndex | None:
    with suppress(LexguessError):
        if (index := CorpusIndex(path)).stamp == stamp:
            return index
    return None


def _passing_index(write: Callable[[Path], None]) -> CorpusIndex:
    """Return the index of a pipe, which cannot be read again. It goes when nothing uses it."""
    folder = tempfile.TemporaryDirectory(prefix="lexguess-")
    path = Path(folder.name) / "index.sqlite3"
    try:
        write(path)
        index = CorpusIndex(path)
    except BaseException:
        folder.cleanup()
        raise
    weakref.finalize(index, folder.cleanup)
    return index
