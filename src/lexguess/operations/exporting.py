"""Write the lexicon as a list of forms, a dictionary or a spell checker."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from lexguess.building.layout import SOURCE_FOLDERS
from lexguess.exporting import dictionary, packages, unimorph
from lexguess.exporting.hunspell import Hunspell
from lexguess.exporting.page import page_text
from lexguess.exporting.respelling import Respelling
from lexguess.exporting.word_weights import word_costs
from lexguess.exporting.words import Words, known_forms
from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Form
from lexguess.grammar.protocols import SpellerPlan
from lexguess.operations.corpora import load_corpus
from lexguess.operations.entries import Annotations
from lexguess.operations.outputs import check_table_output
from lexguess.operations.workspace import Workspace
from lexguess.reading.frames import Frame, Table, new_frame
from lexguess.reading.keeping import StreamedOutput
from lexguess.reading.sheet_writing import MOST_ROWS, stream_csv, stream_xlsx
from lexguess.reading.text import file_error
from lexguess.reading.writing import encoded, is_stream
from lexguess.workers import Meter, unmetered

FORMATS = ("forms", "dictionary", "hunspell", "zhfst")

_PAGES = (".html", ".htm")
_NO_TEXT = (".xlsx", ".xls", ".ods", ".oxt", ".zhfst", ".gz", *_PAGES)


@dataclass(frozen=True)
class Export:
    """What `export` has written."""

    files: tuple[str, ...]
    words: int | None
    """The entries and listed words. None for zhfst, which holds the analyzer and no list."""
    forms: int | None
    """The forms in their tables."""
    replaced: tuple[str, ...]
    """Where the files that were in the way are now."""


def export(
    workspace: Workspace,
    name: str,
    path: Path,
    everything: bool = False,
    language: str | None = None,
    corpus: Table | None = None,
    encoding: str | None = None,
    meter: Meter = unmetered,
) -> Export:
    """Write the lexicon in one of the `FORMATS`. A file that holds other work is kept in a copy."""
    _check_format(name, FORMATS)
    tag = "" if language is None else packages.language_tag(language)
    if corpus is not None and name != "zhfst":
        raise LexguessError(
            f"--corpus orders the suggestions of zhfst, and {name} has no use for it."
        )
    with workspace.layout.reporting():
        targets = _targets(name, path, tag)
        for target in targets:
            _check_target(workspace, target, corpus)
        job = _Job(workspace, targets, everything, tag, meter)
        if name == "zhfst":
            job.zhfst(corpus, encoding)
        else:
            {"forms": job.forms, "dictionary": job.dictionary, "hunspell": job.hunspell}[name]()
    return Export(tuple(map(str, targets)), *job.sizes, tuple(map(str, job.replaced)))


def lexicon_frame(workspace: Workspace, name: str, everything: bool) -> Frame:
    """Return the rows of the format `forms` or `dictionary`."""
    _check_format(name, FORMATS[:2])
    with workspace.layout.reporting():
        if name == "forms":
            rows = unimorph.unimorph_rows(_words(workspace, everything, unmetered))
            return new_frame(unimorph.COLUMNS, rows)
        articles = _dictionary(workspace, False, unmetered).articles()
        return new_frame(dictionary.COLUMNS, (article.row for article in articles))


def _check_format(name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        hint = did_you_mean(name, known) or f" Choose from {', '.join(known)}."
        raise LexguessError(f'no format is called "{name}".{hint}')


def _targets(name: str, path: Path, language: str) -> list[Path]:
    """Return the files that a format writes for a path, whose ending it must know."""
    ending, problem = path.suffix.lower(), ""
    if is_stream(path) and not path.is_dir():
        problem = f"{name} is no text for a stream. Name a file." * (name in FORMATS[2:])
    elif name == "forms" and ending in _NO_TEXT:
        problem = "the forms are plain text, with tabs between the cells. Give a name in .tsv."
    elif name == "dictionary" and ending not in (".csv", ".xlsx", *_PAGES):
        problem = "a dictionary's name must end in .csv, .xlsx or .html, which chooses its kind."
    elif name == "zhfst" and ending != ".zhfst":
        problem = "programs find such a speller by its ending. Give a name in .zhfst."
    elif name == "hunspell" and ending == ".oxt":
        problem = "an extension needs its language's tag. Give one: --language fi-FI." * (
            not language
        )
    elif name == "hunspell" and (path.name in ("", "..") or ending in _NO_TEXT):
        problem = "give a name such as fi_FI for the .aff and the .dic, or one in .oxt."
    elif name == "hunspell":
        base = path.stem if ending in (".aff", ".dic") else path.name
        return [path.with_name(base + own) for own in (".aff", ".dic")]
    if problem:
        raise file_error(str(path), problem)
    return [path]


def _check_target(workspace: Workspace, path: Path, corpus: Table | None) -> None:
    if path.is_dir():
        raise file_error(str(path), "this is a folder. Name a file.")
    check_table_output(workspace, path)
    real = Path(os.path.realpath(path))
    if any(real.parent == (workspace.layout.root / own).resolve() for own in SOURCE_FOLDERS):
        raise file_error(str(path), "this folder is for the grammar. Write the export elsewhere.")
    if isinstance(corpus, str | os.PathLike) and real == Path(corpus).resolve():
        raise file_error(str(path), "the export would replace the corpus.")


def _words(workspace: Workspace, everything: bool, meter: Meter) -> Words:
    grammar, lexemes = workspace.grammar, workspace.grammar.lexemes
    listed = list(_listed_forms(workspace, everything)) if grammar.has_listed_words else []
    if not listed and not lexemes:
        raise LexguessError("the lexicon has no words yet, so there is nothing to export.")
    judge = None if grammar.has_exact_tables else grammar.analyzer
    if judge:
        judge.spelling()  # It is loaded once, before the workers are forked.
    return Words(lexemes, grammar.inflector, listed, everything, judge, meter)


def _listed_forms(workspace: Workspace, everything: bool) -> Iterator[tuple[str, Form]]:
    """The analyzer has the last word, as an exception may have replaced a listed form."""
    grammar = workspace.grammar
    for lemma, own in groupby(grammar.listed_forms(everything), lambda item: item[0]):
        yield from ((lemma, form) for form in known_forms(grammar.analyzer, (x for _, x in own)))


def _dictionary(workspace: Workspace, everything: bool, meter: Meter) -> dictionary.Dictionary:
    words = _words(workspace, everything, meter)
    return dictionary.Dictionary(words, workspace.settings.tag_names, Annotations(workspace))


class _Job:
    """One export, with a method for each format."""

    def __init__(
        self,
        workspace: Workspace,
        targets: list[Path],
        everything: bool,
        language: str,
        meter: Meter,
    ) -> None:
        self._workspace, self._targets, self._everything = workspace, targets, everything
        self._title, self._language, self._meter = targets[0].stem, language, meter
        self._ending = targets[0].suffix.lower()
        self.sizes: tuple[int | None, int | None] = None, None
        self.replaced: list[Path] = []

    def _write(self, write: Callable[[BinaryIO], object], number: int = 0) -> None:
        if copy := StreamedOutput(self._targets[number], "export").write(write):
            self.replaced.append(copy)

    def _respelling(self) -> Respelling:
        return Respelling(self._workspace.settings.spelling, self._workspace.grammar.lexemes.lemmas)

    def forms(self) -> None:
        words = _words(self._workspace, self._everything, self._meter)

        def write(stream: BinaryIO) -> None:
            tables = forms = 0
            for text, some_tables, some_forms in unimorph.unimorph_text(words):
                stream.write(encoded(text))
                tables, forms = tables + some_tables, forms + some_forms
            self.sizes = tables, forms

        self._write(write)

    def dictionary(self) -> None:
        is_page = self._ending in _PAGES
        made = _dictionary(self._workspace, self._everything and is_page, self._meter)
        self.sizes = len(made), made.forms

        def rows() -> Iterator[tuple[str, ...]]:
            for done, article in enumerate(made.articles()):
                if not done % 2000:
                    self._meter("Writing the rows", done, len(made))
                yield article.row

        if is_page:
            pieces = page_text(made, self._title, self._language)
            self._write(lambda stream: stream.writelines(map(encoded, pieces)))
        elif self._ending != ".xlsx":
            self._write(lambda stream: stream_csv(stream, dictionary.COLUMNS, rows()))
        elif len(made) > MOST_ROWS:
            message = f"a sheet holds only {MOST_ROWS:,} rows. Give a name in .csv."
            raise file_error(str(self._targets[0]), message)
        else:
            self._write(lambda stream: stream_xlsx(stream, "Words", dictionary.COLUMNS, rows()))

    def hunspell(self) -> None:
        made = Hunspell(_words(self._workspace, self._everything, self._meter), self._respelling())
        self.sizes = made.words, made.forms
        aff, dic = made.aff_text(), made.dic_text()
        if self._ending == ".oxt":
            named = self._title, self._language
            self._write(lambda stream: packages.write_extension(stream, aff, dic, *named))
        else:
            self._write(lambda stream: stream.write(encoded(aff)))
            self._write(lambda stream: stream.write(encoded(dic)), 1)

    def zhfst(self, corpus: Table | None, encoding: str | None) -> None:
        workspace, costs = self._workspace, {}
        if corpus is not None:
            index = load_corpus(workspace, corpus, encoding=encoding, meter=self._meter).index
            costs = word_costs(index, workspace.grammar.analyzer)
        with TemporaryDirectory(prefix="lexguess-") as folder:
            files = Path(folder, packages.ACCEPTOR), Path(folder, packages.ERROR_MODEL)
            self._meter("Compiling the speller", 0, 0)
            workspace.grammar.write_speller(SpellerPlan(*files, costs, self._respelling().pairs))
            acceptor, errors = (file.read_bytes() for file in files)
        named = self._title, self._language
        self._write(lambda stream: packages.write_zhfst(stream, acceptor, errors, *named))
