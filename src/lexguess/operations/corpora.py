"""Corpora for a project: each is counted once, into an index under `build/corpora/`."""

import hashlib
import os
import re
import tempfile
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lexguess.faults import LexguessError, Origin
from lexguess.operations.workspace import Workspace
from lexguess.ranking.evidence import Corpus
from lexguess.reading.corpus import corpus_state, read_corpus
from lexguess.reading.corpus_index import FORMAT, CorpusIndex, write_index
from lexguess.reading.drafts import drafted, sweep_drafts
from lexguess.reading.folded_words import Unfolder
from lexguess.reading.frames import NAME, Frame, Table, frame_bytes, is_frame
from lexguess.reading.orthography import Orthography
from lexguess.reading.tokens import word_signs
from lexguess.reading.wordfreq_lists import WORDFREQ
from lexguess.reading.writing import replace_file
from lexguess.workers import Meter, unmetered


def load_corpus(
    workspace: Workspace,
    source: Table,
    *,
    encoding: str | None = None,
    meter: Meter = unmetered,
) -> Corpus:
    """Return a corpus: a file, a folder, "-" for standard input, or a list like "wordfreq:fi"."""
    name = str(_saved(workspace, source)) if is_frame(source) else os.fspath(source)
    with workspace.layout.reporting():
        guesser = workspace.guesser
        index = _index(workspace, name, guesser.spelling, encoding, meter)
    if not index.types:
        raise LexguessError(Origin(name).error("the corpus has no words."))
    if name.startswith(WORDFREQ):
        index.unfold = _unfolder(workspace, guesser.spelling)
    return seen_by(workspace, index)


def seen_by(workspace: Workspace, index: CorpusIndex) -> Corpus:
    """Return a corpus as the project now sees it."""
    guesser = workspace.guesser
    return Corpus(index, guesser.tagged, guesser.inflector, workspace.grammar.lexemes)


def _saved(workspace: Workspace, frame: Frame) -> Path:
    """Keep a DataFrame under its checksum, so that the same one is counted only once."""
    data = frame_bytes(frame)
    path = workspace.layout.build / "corpora" / hashlib.sha1(data).hexdigest()[:12] / f"{NAME}.tsv"
    if not path.exists():
        replace_file(path, data)
    return path


def _unfolder(workspace: Workspace, spelling: Orthography) -> Unfolder:
    def is_known(word: str) -> bool:
        with suppress(LexguessError):
            return bool(workspace.grammar.analyzer.lexicon_analyses(spelling.capitalised(word)))
        return False

    unfolder = Unfolder(spelling, is_known)
    for text, letter in unfolder.letters.items():
        workspace.progress(
            f"wordfreq writes {letter} as {text}. A new word is spelt like the lexicon's nearest "
            f"words, so check those with {letter} or {text}."
        )
    return unfolder


def _index(
    workspace: Workspace, source: str, spelling: Orthography, encoding: str | None, meter: Meter
) -> CorpusIndex:
    from filelock import FileLock

    place, state = corpus_state(source)
    stamp = ascii([FORMAT, state, encoding, word_signs(spelling.signs), spelling.signature])
    folder = workspace.layout.build / "corpora"
    label = re.sub(r"[^\w.]+", "-", Path(source).name, flags=re.ASCII)[:24]
    path = folder / f"{label}-{hashlib.sha1(os.fsencode(place)).hexdigest()[:12]}.sqlite3"

    def write(target: Path) -> None:
        def progress(done: int, total: int) -> None:
            meter("Reading the corpus", done, total)

        skipped: list[Path] = []
        words = read_corpus(
            source, spelling.signs, encoding=encoding, progress=progress, skipped=skipped
        )
        write_index(target, words, stamp, spelling)
        if skipped:
            shown = ", ".join(str(file.relative_to(source)) for file in skipped[:5])
            more = f" and {len(skipped) - 5:,} more" * (len(skipped) > 5)
            message = f"left out what is not text: {shown}{more}."
            workspace.progress(str(Origin(source).warning(message)))

    if state is None:
        return _passing_index(write, spelling)
    if index := _fresh_index(path, stamp, spelling):
        return index
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock")):
        if index := _fresh_index(path, stamp, spelling):
            return index
        sweep_drafts(path)
        with drafted(path) as (draft,):
            write(draft)
    return CorpusIndex(path, spelling)


def _fresh_index(path: Path, stamp: str, spelling: Orthography) -> CorpusIndex | None:
    with suppress(LexguessError):
        if (index := CorpusIndex(path, spelling)).stamp == stamp:
            return index
    return None


def _passing_index(write: Callable[[Path], None], spelling: Orthography) -> CorpusIndex:
    """Return the index of a pipe, which cannot be read again. It goes when nothing uses it."""
    folder = tempfile.TemporaryDirectory(prefix="lexguess-")
    path = Path(folder.name) / "index.sqlite3"
    try:
        write(path)
        index = CorpusIndex(path, spelling)
    except BaseException:
        folder.cleanup()
        raise
    weakref.finalize(index, folder.cleanup)
    return index
