"""Add text to someone else's files, and leave every other byte of them as it is."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from lexguess.faults import LexguessError, Origin
from lexguess.reading.drafts import drafted, flush, sweep_drafts
from lexguess.reading.text import exact_codec, file_error, open_bytes
from lexguess.reading.writing import write_errors

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_CONTEXT = 3


class Insertion(NamedTuple):
    """Text to put after a line of a file, as lines of its own, or at a `column` inside it."""

    line: int
    text: str
    column: int | None = None


class ExactFile:
    """A file's lines with their own ends, which encode to the very bytes that were read."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        with open_bytes(path) as stream:
            self.path, self.data = path, stream.read()
        self.codec = exact_codec(self.data, str(path), encoding)
        self.lines: list[str] = _LINE.findall(self.data.decode(self.codec))

    def line(self, number: int) -> str:
        """Return a line without its end. The first is number 1."""
        return self.lines[number - 1].rstrip("\r\n") if 0 < number <= len(self.lines) else ""


class Splice:
    """A file with some insertions. Those at one place keep their order."""

    def __init__(self, file: ExactFile, insertions: Iterable[Insertion]) -> None:
        self.file = file
        by_line: dict[int, list[Insertion]] = defaultdict(list)
        for insertion in insertions:
            by_line[insertion.line].append(insertion)
        self.numbers: dict[Insertion, int] = {}
        """The line that each insertion comes to stand on."""
        self._changes: dict[int, list[str]] = {}
        added = 0
        for number, own in sorted(by_line.items()):
            self._changes[number] = self._changed(number, own, added)
            added += len(self._changes[number]) - (number > 0)

    def _changed(self, number: int, insertions: list[Insertion], added: int) -> list[str]:
        file = self.file
        text, whole = file.line(number), [x for x in insertions if x.column is None]
        inside = sorted((x for x in insertions if x not in whole), key=lambda x: x.column or 0)
        for insertion in reversed(inside):
            text = text[: insertion.column] + insertion.text + text[insertion.column :]
        self.numbers |= dict.fromkeys(inside, number + added)
        texts = [text] * (number > 0)
        for insertion in whole:
            self.numbers[insertion] = max(number, 1) + added + len(texts)
            texts += insertion.text.split("\n")
        own_end = _end(file.lines[number - 1]) if number else ""
        end = own_end or _end(file.lines[max(number - 2, 0)]) or "\n"
        lines = [line + end for line in texts]
        if number and not own_end:
            lines[-1] = lines[-1].removesuffix(end)
        return lines

    def content(self) -> bytes:
        """Return the file's new bytes."""
        lines = enumerate(["", *self.file.lines])
        text = "".join(new for n, line in lines for new in self._changes.get(n, [line]))
        try:
            return text.encode(self.file.codec)
        except UnicodeEncodeError as error:
            message = (
                f'"{text[error.start]}" cannot be written in this file\'s encoding, '
                f"{self.file.codec}. Save the file as UTF-8."
            )
            raise LexguessError(Origin(str(self.file.path)).error(message)) from None

    def diff(self, name: str) -> str:
        """Return a unified diff. difflib would search long files for what is known here."""
        hunks: list[list[int]] = []
        for number in self._changes:
            if hunks and number - hunks[-1][-1] <= 2 * _CONTEXT + 1:
                hunks[-1].append(number)
            else:
                hunks.append([number])
        lines, added = [f"--- {name}\n", f"+++ {name}\n"], 0
        for hunk in hunks:
            first = max(hunk[0] - _CONTEXT, 1)
            old = range(first, min(hunk[-1] + _CONTEXT, len(self.file.lines)) + 1)
            more = sum(len(self._changes[number]) - (number > 0) for number in hunk)
            lines.append(f"@@ -{first},{len(old)} +{first + added},{len(old) + more} @@\n")
            lines += [f"+{line}" for line in self._changes.get(0, ()) if not hunk[0]]
            lines += [line for number in old for line in self._diff_lines(number)]
            added += more
        cut = "\n\\ No newline at end of file\n"
        return "".join(line if _end(line) else line + cut for line in lines)

    def _diff_lines(self, number: int) -> Iterator[str]:
        old = self.file.lines[number - 1]
        first, *others = self._changes.get(number, [old])
        yield from [f" {old}"] if first == old else [f"-{old}", f"+{first}"]
        yield from (f"+{line}" for line in others)


def _end(line: str) -> str:
    return line[len(line.rstrip("\r\n")) :]


def replace_together(contents: Mapping[ExactFile, bytes]) -> None:
    """Replace files in their order, but only once all the new ones are whole on the disk."""
    targets = [Path(os.path.realpath(file.path)) for file in contents]
    for target in targets:
        with write_errors(target):
            # A rename would replace even a file that its owner has made read-only.
            os.close(os.open(target, os.O_WRONLY))
            sweep_drafts(target)
    with drafted(*targets) as drafts:
        for data, draft, target in zip(contents.values(), drafts, targets, strict=True):
            with write_errors(target):
                draft.write_bytes(data)
                draft.chmod(target.stat().st_mode)
        for file in contents:
            if file.path.read_bytes() != file.data:
                raise file_error(str(file.path), "the file has just been edited. Try again.")
    for folder in {target.parent for target in targets}:
        flush(folder)
