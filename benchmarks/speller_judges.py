"""Let Debian's hunspell and hfst-ospell judge exported spellers. The tests use this too."""

import gzip
import os
import random
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from lexguess import Project
from lexguess.reading.loose_spelling import nfc
from lexguess.reading.words import is_alphabetic


def _run(command, lines):
    options = {"capture_output": True, "encoding": "utf-8", "check": True}
    text, environment = "".join(f"{line}\n" for line in lines), os.environ | {"LC_ALL": "C.UTF-8"}
    return subprocess.run(list(map(str, command)), input=text, env=environment, **options).stdout


@dataclass(frozen=True)
class Hunspell:
    path: Path

    def flagged(self, words):
        """Return the words, or lines of text, in which it finds a fault."""
        return set(_run(["hunspell", "-d", self.path, "-L"], words).splitlines())

    def suggestions(self, words):
        output = _run(["hunspell", "-d", self.path, "-a"], (f"^{word}" for word in words))
        found = dict(re.findall(r"(?m)^& (\S+) \d+ \d+: (.*)$", output))
        return [found[word].split(", ")[:5] if word in found else [] for word in words]


@dataclass(frozen=True)
class Ospell:
    path: Path

    def flagged(self, words):
        output = _run(["hfst-ospell", self.path], words)
        return set(words) - set(re.findall(r'(?m)^"(.*)" is in the lexicon', output))

    def suggestions(self, words):
        output = _run(["hfst-ospell", "-S", "-n", "5", self.path], words)
        found = dict(re.findall(r'(?m)^Corrections for "(.*)":\n((?:.+\n)*)', output))
        return [re.findall(r"(?m)^(.+?) +[-\d.]+$", found.get(word, ""))[:5] for word in words]


def forms_in(path):
    """Return the different forms of an export in the format `forms`."""
    with Path(path).open(encoding="utf-8") as lines:
        return sorted({line.split("\t")[1] for line in lines if line != "\n"})


def slips(project, forms, count):
    """Return near misses that the analyzer lacks, each with the form that it was made from.

    Each has one letter dropped, added or replaced, or two swapped. The letters are the lexicon's.
    """
    chance, found = random.Random(0), {}
    words = [form for form in forms if all(map(is_alphabetic, form))]
    letters = "".join(chance.choices(words, k=2000)).lower()
    while len(found) < count:
        word, letter = chance.choice(words), chance.choice(letters)
        head, tail = word[: (at := chance.randrange(len(word)))], word[at:]
        edits = tail[1:], letter + tail, letter + tail[1:], tail[1::-1] + tail[2:]
        slip = head + chance.choice(edits)
        if slip[:1].isalpha() and slip == nfc(slip) and not project.analyze(slip):
            found.setdefault(slip, word)
    return list(found.items())


@dataclass(frozen=True)
class Verdict:
    refused: set[str]
    """The exported forms that the speller flags."""
    missed: set[str]
    """The near misses that it lets pass."""
    mended: float
    """The share of slips whose word is among its first five suggestions."""


def judge(speller, forms, near_misses, suggested):
    """Ask for the suggestions of only the first `suggested` near misses, as those take time."""
    wrong = [slip for slip, _ in near_misses]
    offers = zip(near_misses, speller.suggestions(wrong[:suggested]), strict=False)
    mended = sum(word in offered for (_, word), offered in offers) / suggested
    return Verdict(speller.flagged(forms), set(wrong) - speller.flagged(wrong), mended)


def tables_in(path):
    """Return the set of tables in a file of forms, each a set of its lines."""
    blocks = Path(path).read_text(encoding="utf-8").split("\n\n")
    return {frozenset(block.strip("\n").split("\n")) for block in blocks if block.strip()}


def russian_project(data, folder, size=5000):
    """Learn a project from a sample of Russian tables, which stay beside it in tables.tsv."""
    text = gzip.decompress((data / "speakers/ru.tsv.gz").read_bytes()).decode()
    tables = random.Random(0).sample(list(dict.fromkeys(text.strip().split("\n\n"))), size)
    (folder / "tables.tsv").write_text("\n\n".join(tables) + "\n", encoding="utf-8")
    return Project.learn(folder / "project", folder / "tables.tsv")
