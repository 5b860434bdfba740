"""Take the text out of a corpus that has more in it: markup, annotations or other columns."""

import csv
import html
import itertools
import json
import re
from collections.abc import Iterable, Iterator, Sequence

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.reading.field_lexicons import is_field_lexicon, read_field_lexicon
from lexguess.reading.sentence_columns import SentenceColumns, find_sentences
from lexguess.reading.text import too_large

_SAMPLE = 2**16
_SAMPLE_LINES = 500
_BATCH = 200
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:')
_TEXT_FIELDS = ("text", "sentence", "content", "body")
_DOCUMENT = re.compile(r"\s*<doc[ >]")
_TAG = re.compile(r"</?[A-Za-z][^<>\n]{0,2000}>|__[A-Z]+__")
_ENTITY = re.compile(r"&#?\w{1,32};")
_CONLL_ID = re.compile(r"[0-9]{1,9}(?:[-.][0-9]{1,9})?")
_CONLL_COLUMNS = 10


def corpus_text(pieces: Iterator[str], name: str) -> tuple[Iterator[str], bool]:
    """Return a corpus's pieces with only its text, and whether that may be a list with counts."""
    head = ""
    for piece in pieces:
        if len(head := head + piece) >= _SAMPLE:
            break
    pieces = itertools.chain([head], pieces)
    sample = head.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = _lines(pieces, name)
    if _DOCUMENT.match(head):
        # A tagged corpus with a word on each line has <doc> too.
        return _batches(map(_without_markup, lines)), True
    if _JSON.match(head):
        is_indented = head.lstrip().partition("\n")[0].strip() in ("{", "[", "[{")
        texts = _json_texts([_whole(lines, name)] if is_indented else lines, name)
    elif _is_conll(sample):
        texts = _conll_tokens(lines)
    elif is_field_lexicon(head):
        texts = _headwords(lines, name)
    elif columns := find_sentences(sample):
        texts = _sentences(lines, columns, name)
    else:
        return pieces, True
    return _batches(texts), False


def _lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    start: list[str] = []
    size = 0
    for piece in pieces:
        *whole, rest = piece.split("\n")
        if whole:
            whole[0] = "".join([*start, whole[0]])
            start, size = [], 0
            yield from whole
        start.append(rest)
        if (size := size + len(rest)) > limits.FILE_BYTES:
            raise too_large(name)
    if size:
        yield "".join(start)


def _whole(lines: Iterable[str], name: str) -> str:
    kept, size = [], 0
    for line in lines:
        kept.append(line)
        if (size := size + len(line)) > limits.FILE_BYTES:
            raise too_large(name)
    return "\n".join(kept)


def _batches(texts: Iterator[str]) -> Iterator[str]:
    while batch := list(itertools.islice(texts, _BATCH)):
        text = "\n".join(batch) + "\n"
        yield from (text[start : start + _SAMPLE] for start in range(0, len(text), _SAMPLE))


def _without_markup(text: str) -> str:
    """Remove tags and resolve entities. WikiExtractor escapes the tags that it keeps."""
    for _ in range(2):
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), _TAG.sub(" ", text))
    return text


def _json_texts(lines: Iterable[str], name: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            data = json.loads(line, strict=False)
        except (ValueError, RecursionError) as error:
            line_number = number + getattr(error, "lineno", 1) - 1
            message = "the JSON is cut short or not well formed. Give each document one line."
            raise LexguessError(Origin(name, line_number).error(message)) from None
        for document in data if isinstance(data, list) else [data]:
            fields = document if isinstance(document, dict) else {}
            text = next((fields[key] for key in _TEXT_FIELDS if key in fields), False)
            if not isinstance(text, str | None):
                message = 'this JSON has no string in a field "text". Put the text there.'
                raise LexguessError(Origin(name, number).error(message))
            yield _without_markup(text or "")


def _is_conll(sample: Sequence[str]) -> bool:
    rows = [line.split("\t") for line in sample if line.strip() and not line.startswith("#")]
    tokens = [r for r in rows if len(r) >= _CONLL_COLUMNS and _CONLL_ID.fullmatch(r[0])]
    # A frequency list may have ranks and ten columns too.
    return 2 * len(tokens) > len(rows) and any("_" in row for row in tokens)


def _conll_tokens(lines: Iterable[str]) -> Iterator[str]:
    """Yield the tokens as written: a range such as 2-3 for its parts, and no empty node."""
    parts = range(0)
    for line in lines:
        number, _, rest = line.partition("\t")
        if not _CONLL_ID.fullmatch(number):
            parts = parts if line.strip() else range(0)
        elif "." not in number:
            first, _, last = number.partition("-")
            if last or int(first) not in parts:
                parts = range(int(first), int(last or -1) + 1)
                yield rest.partition("\t")[0]


def _headwords(lines: Iterable[str], name: str) -> Iterator[str]:
    listed = read_field_lexicon(_whole(lines, name), name)
    yield from (word for _, word in dict.fromkeys(one[:2] for one in listed))


def _sentences(lines: Iterator[str], columns: SentenceColumns, name: str) -> Iterator[str]:
    lines = itertools.islice(lines, columns.title_lines, None)
    if columns.delimiter == "\t":
        # With tabs, a quotation mark is a sign of the text.
        yield from (columns.text(line.split("\t")) for line in lines)
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=columns.delimiter)
    try:
        yield from map(columns.text, reader)
    except csv.Error:
        message = "a cell is too long, or its quotation mark is not closed. Save the text alone."
        line = columns.title_lines + reader.line_num
        raise LexguessError(Origin(name, line).error(message)) from None
