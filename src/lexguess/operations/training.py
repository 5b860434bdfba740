"""Derive a project's ranking weights from a dictionary."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.operations.conversion import HeadwordFile
from lexguess.operations.corpora import load_corpus
from lexguess.operations.dictionaries import read_dictionary
from lexguess.operations.templates import is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.ranking.tag_counts import count_tags
from lexguess.ranking.weights import weights_text, without_compounds
from lexguess.reading.frames import NAME, Table, is_frame
from lexguess.reading.keeping import check_writable, replace_keeping
from lexguess.reading.text import file_error, source_name
from lexguess.workers import Meter, unmetered


@dataclass(frozen=True)
class Training:
    """What `train` has written."""

    file: str
    entries: int
    """How many different entries were counted."""
    tags: int
    """How many tag strings have a count from the corpus."""
    replaced: str | None
    """Where the table that was there before is now."""
    warnings: tuple[Fault, ...]


def train(
    workspace: Workspace,
    headwords: HeadwordFile,
    *,
    corpus: Table | None = None,
    output: Path | None = None,
    credit: Sequence[str] = (),
    meter: Meter = unmetered,
) -> Training:
    """Write a weights table, by default the project's. One that differs is kept as `*.old`."""
    layout, compounds = workspace.layout, workspace.settings.compounds
    with layout.reporting():
        tables = layout.tables("weights")
        target = output or (tables[0] if len(tables) == 1 else layout.root / "csv" / "weights.csv")
        if not output and is_stand_in(layout.root):
            raise LexguessError(
                "there is no project here to keep the weights. Start one with `lexguess init`, "
                "or give --output."
            )
        sources = {*layout.sources(), *workspace.grammar.outside_files()}
        if target.resolve() in map(Path.resolve, sources - set(tables)):
            raise file_error(str(target), "the weights would replace a part of the grammar.")
        if not output and target.suffix.lower() != ".csv":
            message = "the new weights are CSV. Move this table out of csv/, or give --output."
            raise file_error(str(target), message)
        corpus_name = NAME if is_frame(corpus) else str(corpus or "")
        for source in filter(None, (str(headwords.path), corpus_name)):
            if source != "-" and Path(source).resolve() == target.resolve():
                raise file_error(str(target), "the weights would replace the file that is counted.")
        check_writable(target)
        dictionary = read_dictionary(workspace, headwords)
        lemmas = {lexeme.entry: lexeme.lemma for lexeme in dictionary.lexemes}
        entries = without_compounds(lemmas, compounds.boundary if compounds else "")
        warnings, tags = list(dictionary.problems), {}
        notes = [
            *credit,
            f"Counted from {len(entries):,} entries of {source_name(headwords.path)}.",
        ]
        if corpus is not None:
            index = load_corpus(workspace, corpus, encoding=headwords.encoding, meter=meter).index
            known = {*map(str, lemmas), *workspace.grammar.lexemes.entries}
            tags = count_tags(workspace.guesser.tagged, known, index, meter)
            if not tags:
                raise file_error(corpus_name, "no word of the corpus is a form of a known entry.")
            notes.append(f"The tags are counted from {source_name(corpus_name)}.")
        if not output:
            message = f"these counts are added to the new ones in {target.name}."
            warnings += (Origin(str(path)).warning(message) for path in tables if path != target)
        replaced = replace_keeping(target, "\ufeff" + weights_text(entries, tags, notes))
    return Training(
        layout.relative(str(target)),
        len(entries),
        len(tags),
        layout.relative(str(replaced)) if replaced else None,
        tuple(layout.localised(warnings)),
    )
