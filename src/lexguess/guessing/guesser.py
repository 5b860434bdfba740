"""The candidates of a word, best first."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from lexguess.faults import LexguessError, did_you_mean
from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import Reading, TaggedGuesser
from lexguess.grammar.entries import Entry, Form
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.features import shared_start
from lexguess.guessing.model import Model
from lexguess.reading.words import case_variants


@dataclass(frozen=True, slots=True)
class Guess:
    """A candidate with all that the guesser knows of it."""

    entry: Entry
    lemma: str
    probability: float
    """Its share among the candidates of the same words."""
    known: bool
    attested: tuple[str, ...] = ()
    """Its forms that the corpus has, where one was given."""


class Guesser:
    """Proposes entries for word forms."""

    def __init__(
        self,
        tagged: TaggedGuesser,
        inflector: Inflector,
        lexicon: Lexemes,
        tags: Collection[str],
        model: Model,
    ) -> None:
        self.tagged = tagged
        self.inflector = inflector
        self.lexicon = lexicon
        self.model = model
        self._tags = tags

    def exemplar(self, entry: Entry) -> str | None:
        """Return the lemma of another entry in the lexicon that inflects alike, if there is one."""
        text = str(entry)[::-1]
        alike = [
            (shared_start(text, other[::-1]), lemma)
            for other, lemma in zip(self.lexicon.entries, self.lexicon.lemmas, strict=True)
            if other.endswith(f" {entry.entry_class}") and other != str(entry)
        ]
        return max(alike)[1] if alike else None

    def readings(self, word: str) -> dict[Entry, list[Reading]]:
        """Return each entry that can give the word, or what its capitals stand for, and how."""
        found = defaultdict(list)
        for variant in case_variants(word):
            for reading in self.tagged.readings(variant):
                found[reading.entry].append(reading)
        return found

    def parse_tags(self, text: str) -> frozenset[str]:
        """Read tags as a user gives them, `+V+PAST`. One that the grammar lacks is an error."""
        items = text.replace(",", " ").replace(";", " ").split()
        tags = [
            tag
            for item in items
            for tag in split_tags(item if item[0] == "+" or item[-1] == "+" else f"+{item}")
        ]
        for tag in tags:
            if tag not in self._tags:
                raise LexguessError(f"no affix has the tag {tag}.{did_you_mean(tag, self._tags)}")
        return frozenset(tags)

    def guess(
        self,
        words: Sequence[str],
        wrong: Sequence[str] = (),
        lemma: bool = False,
        tags: frozenset[str] = frozenset(),
        top: int = 0,
        corpus: object = None,
    ) -> list[Guess]:
        """Return the `top` entries, or all, that give each of `words` and none of `wrong`.

        `lemma` says that the first word is the base form, and `tags` that its analysis has those.
        """
        weights: dict[Entry, float] = {}
        for entry, readings in self.readings(words[0]).items():
            if fitting := [r for r in readings if all(_has_tag(r.tags, t) for t in tags)]:
                forms = (
                    r.weight + self.model.tag_weight(entry.entry_class, r.tags) for r in fitting
                )
                weights[entry] = (
                    self.model.entry_weight(entry) + min(forms) - 20 * (entry in self.lexicon)
                )
        for word in words[1:]:
            others = self.readings(word)
            weights = {entry: weight for entry, weight in weights.items() if entry in others}
        excluded = {entry for word in wrong for entry in self.readings(word)}
        order = sorted(
            weights.keys() - excluded, key=lambda e: (e not in self.lexicon, weights[e], e)
        )
        distinct: dict[tuple[str, frozenset[Form]], Entry] = {}
        for entry in order:
            lemmas = self.inflector.lemmas(entry)
            if len(lemmas) == 1 and (not lemma or lemmas[0] in case_variants(words[0])):
                distinct.setdefault((lemmas[0], frozenset(self.inflector.table(entry))), entry)
        lightest = min((weights[entry] for entry in distinct.values()), default=0.0)
        shares = {key: math.exp(max(-500, lightest - weights[e])) for key, e in distinct.items()}
        total = sum(shares.values())
        guesses = [
            Guess(entry, key[0], shares[key] / total, entry in self.lexicon)
            for key, entry in distinct.items()
        ]
        return sorted(guesses, key=lambda guess: -guess.probability)[: top or None]


def _has_tag(tags: str, tag: str) -> bool:
    # Only the next tag's plus sign, or the end, tells +N from +NOM.
    return tag in tags if tag.endswith("+") else f"{tag}+" in f"{tags}+"
