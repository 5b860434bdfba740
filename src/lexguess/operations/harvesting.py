"""What a project can do with a whole corpus: harvest it, and measure its coverage."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin, gathering, raise_errors
from lexguess.grammar.protocols import Proposing
from lexguess.grammar.symbols import CONTROL
from lexguess.guessing.loose_search import LooseSearch
from lexguess.harvesting.baseline import unique_entries
from lexguess.harvesting.compounds import WithoutCompounds
from lexguess.harvesting.coverage import Coverage, measure_coverage
from lexguess.harvesting.decoding import EntryDecoder
from lexguess.harvesting.lemmas import Sought, rank_lemmas
from lexguess.harvesting.readings import read_all
from lexguess.harvesting.reports import Harvested, harvested, lexc_lines
from lexguess.harvesting.search import find_entries
from lexguess.lexc.editing import with_lines
from lexguess.operations.decisions import Review
from lexguess.operations.outputs import (
    check_lexc_output,
    check_table_output,
    entries_text,
    is_in_lexicon,
)
from lexguess.operations.saving import save_file, saving
from lexguess.operations.sitting_log import SittingLog
from lexguess.operations.workspace import Workspace
from lexguess.ranking.evidence import Corpus
from lexguess.reading.keeping import Output
from lexguess.reading.queues import Queued, read_queue
from lexguess.reading.review_tables import ReviewTable
from lexguess.reading.text import read_as_written, source_name
from lexguess.workers import Meter, unmetered

MIN_SCORE, LEARNED_MIN_SCORE = 0.85, 0.88
"""Fewer of a learned grammar's scores are near 1, so it takes more to reach the same precision."""

_INCOMPLETE = 0.1
_TITLE = "! Entries harvested from"


def usual_min_score(workspace: Workspace) -> float:
    """Return the score from which a project's harvest accepts an entry, unless told otherwise."""
    return LEARNED_MIN_SCORE if workspace.layout.is_learned else MIN_SCORE


def is_unaudited(workspace: Workspace) -> bool:
    """Tell whether a learned grammar often lacks a class, and no speaker has tried its scores."""
    if not workspace.layout.is_learned or workspace.guesser.novelty < _INCOMPLETE:
        return False
    return not SittingLog(workspace.layout).audits


def harvest(
    workspace: Workspace,
    corpus: Corpus,
    min_score: float | None = None,
    meter: Meter = unmetered,
    compounds: bool = False,
) -> list[Harvested]:
    """Return the entries that a corpus holds and the lexicon lacks, best first.

    With `compounds`, it lacks those that the analyzer only puts together from their parts.
    """
    with looked_up(workspace, corpus, meter, compounds) as decoder:
        found = find_entries(corpus, decoder, meter)
    scores = SittingLog(workspace.layout).calibration().scores(found.scores, found.features)
    least = usual_min_score(workspace) if min_score is None else min_score
    wanted = (
        harvested(x.entry, x.lemma, score, x.forms, x.others)
        for x, score in zip(found.winners, scores.tolist(), strict=True)
        if score >= least
    )
    return _best_first(workspace, wanted)


def harvest_baseline(
    workspace: Workspace, corpus: Corpus, meter: Meter = unmetered
) -> list[Harvested]:
    """Return the new entries that the criterion of Koskenniemi (2018) accepts."""
    with looked_up(workspace, corpus, meter) as decoder:
        return _best_first(workspace, unique_entries(corpus, decoder, meter))


def harvest_lemmas(
    workspace: Workspace,
    corpus: Corpus,
    lemmas: Iterable[str | Queued],
    min_score: float = 0.0,
    meter: Meter = unmetered,
) -> list[Harvested]:
    """Return the best entry of each lemma that the lexicon lacks, best first.

    A lemma from a list may have a part of speech to keep to, and a gloss.
    """
    guesser = workspace.guesser
    glosses: dict[Sought, dict[str, None]] = {}
    for item in (Queued(lemma) if isinstance(lemma, str) else lemma for lemma in lemmas):
        word = guesser.spelling.clean(item.word)
        glosses.setdefault((word, workspace.word_class(item.pos)), {})[item.gloss] = None
    ranked = rank_lemmas(corpus, guesser, list(glosses), meter)
    if lacking := [word + "".join(tags) for word, tags in glosses if (word, tags) not in ranked]:
        shown = ", ".join(lacking[:10]) + ", …" * (len(lacking) > 10)
        workspace.progress(f"No entry has {len(lacking):,} of the lemmas: {shown}")
    found = (
        replace(best, gloss="; ".join(filter(None, glosses[sought])))
        for sought, best in ranked.items()
        if best and best.score >= min_score
    )
    return _best_first(workspace, found)


def read_lemmas(workspace: Workspace, path: Path, encoding: str | None) -> list[Queued]:
    """Read a list of lemmas. A faulty one is an error at its line."""
    lemmas, faults = [], list[Fault]()
    spelling = workspace.guesser.spelling
    for item in read_queue(path, encoding):
        with gathering(faults, Origin(str(path), item.line)):
            if word := spelling.clean(item.word):
                lemmas.append(replace(item, word=word))
    raise_errors(faults)
    if not lemmas:
        raise LexguessError(Origin(str(path)).error("the list has no lemmas."))
    return lemmas


def harvest_lexc(
    workspace: Workspace, found: Iterable[Harvested], source: str, path: Path | None = None
) -> str:
    """Return the text of a file of entries, which is to go to `path`."""
    title = f"{_TITLE} {CONTROL.sub(' ', source_name(source))}."
    lexc = with_lines(title, lexc_lines(found, workspace.grammar.entry_line))
    return entries_text(workspace, lexc, path)


def check_target(workspace: Workspace, path: Path) -> None:
    """Refuse to put a harvest in place of someone's own work, or where no build would read it."""
    check_lexc_output(workspace, path)
    if not is_in_lexicon(workspace, path):
        output = Output(path, "harvest")
        if not (output.is_empty or _TITLE.encode() in output.old):
            raise output.refusal("harvest")


def save_harvest(
    workspace: Workspace, found: Iterable[Harvested], source: str, path: Path
) -> Path | None:
    """Write a harvest as LEXC. A file of the lexicon is added to: its entries were not sought.

    Return the copy that an earlier harvest is kept in, if it has been edited.
    """
    if not is_in_lexicon(workspace, path):
        return Output(path, "harvest").replace(harvest_lexc(workspace, found, source, path))
    if lines := list(lexc_lines(found, workspace.grammar.entry_line)):
        with saving(workspace.layout):
            save_file(path, with_lines(read_as_written(path, workspace.settings.encoding), lines))
    return None


def open_review(workspace: Workspace, path: Path, encoding: str | None) -> ReviewTable:
    """Return the review table that is to be written anew. Any other file is refused."""

    def is_entry(text: str) -> bool:
        try:
            return bool(text and workspace.grammar.read_entry(text))
        except LexguessError:
            return False

    check_table_output(workspace, path)
    return ReviewTable(path, encoding or workspace.settings.encoding, is_entry)


def coverage(
    workspace: Workspace, corpus: Corpus, top: int = 20, meter: Meter = unmetered
) -> Coverage:
    """Return what the analyzer knows of a corpus, with the `top` commonest words that it lacks."""
    return measure_coverage(corpus, workspace.grammar.analyzer, workspace.guesser, top, meter)


@contextmanager
def looked_up(
    workspace: Workspace, corpus: Corpus, meter: Meter, seeks_compounds: bool = False
) -> Iterator[EntryDecoder]:
    """Look up every word, into a file that has no name and so outlives no run."""
    layout, guesser, grammar = workspace.layout, workspace.guesser, workspace.grammar
    analyzer, search = grammar.analyzer, guesser.tagged
    look_up = search.look_up if isinstance(search, LooseSearch) else grammar.bulk_search()
    if seeks_compounds:
        analyzer = WithoutCompounds(analyzer)
    compounds = workspace.settings.compounds
    with layout.reporting(), tempfile.TemporaryFile(dir=layout.work) as scratch:
        skips_known = isinstance(search, Proposing)
        readings = read_all(corpus, look_up, analyzer, scratch, meter, skips_known)
        boundary = compounds.boundary if compounds else ""
        yield EntryDecoder(readings, guesser, boundary, layout.is_learned)


def _best_first(workspace: Workspace, found: Iterable[Harvested]) -> list[Harvested]:
    """Return each entry once, but none that a user has turned down."""
    decisions = Review(workspace.layout).decisions().values()
    rejected = {decision.entry for decision in decisions if decision.verdict == "rejected"}
    wanted = (one for one in found if one.entry not in rejected)
    ordered = sorted(wanted, key=lambda x: (-x.score, -len(x.forms), x.entry))
    best: dict[str, Harvested] = {}
    for one in ordered:
        best.setdefault(one.entry, one)
    return list(best.values())
