"""Settle words in a project: start their dialogues, save their entries, and walk a queue."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.faults import Fault, LexguessError, Origin, gathering, raise_errors
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.dialogue import Answer, Dialogue, Proposal
from lexguess.guessing.guesser import Guess
from lexguess.operations.accepting import Accepted
from lexguess.operations.decisions import Decision, Review, row_key
from lexguess.operations.templates import is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.reading.queues import Queued, read_queue

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus

NO_PROJECT = (
    "There is no project here, so nothing is saved. "
    "`lexguess init DIR --from finnish` starts one of your own."
)


class Desk:
    """The products that a dialogue needs, loaded once: saving an entry waits for no build."""

    def __init__(self, workspace: Workspace, corpus: "Corpus | None" = None) -> None:
        self.layout = workspace.layout
        self.guesser = workspace.guesser
        self.grammar = workspace.grammar
        self.tag_names = workspace.settings.tag_names
        self._word_class = workspace.word_class
        self.corpus = corpus
        self.accepted = Accepted(workspace)
        self.review = Review(self.layout)
        self.can_save = not is_stand_in(self.layout.root)

    def spelt(self, word: str) -> str:
        """Return a typed word as the grammar spells it."""
        return self.guesser.spelling.clean(word)

    def hints(
        self, item: Queued, lemma: bool = False, tags: frozenset[str] = frozenset()
    ) -> tuple[bool, frozenset[str]]:
        """Return the user's hints, and where there are none, what its list says of a word."""
        if not item.entry:
            tags = tags or self._word_class(item.pos)
        if item.is_headword and not lemma:
            # A dictionary may cite a word by another form than the grammar does.
            lemma = bool(self.guesser.guess([self.spelt(item.word)], (), True, tags, top=1))
        return lemma, tags

    def dialogue(
        self, item: Queued, lemma: bool = False, tags: frozenset[str] = frozenset()
    ) -> Dialogue:
        """Start on a word."""
        proposal = Proposal(Entry.parse(item.entry), item.score or 0.5) if item.entry else None
        word, (lemma, tags) = self.spelt(item.word), self.hints(item, lemma, tags)
        if proposal and not lemma:
            # A harvest names an entry by its lemma if it has seen no form, and that may be none.
            lemma = proposal.entry not in self.guesser.readings(word) and any(
                guess.entry == proposal.entry for guess in self.guesser.guess([word], lemma=True)
            )
        return Dialogue(self.guesser, word, lemma, tags, self.corpus, proposal)

    def current(self, guesses: Sequence[Guess]) -> list[Guess]:
        """Return guesses with `known` as it is at this moment."""
        known = self.accepted.known(guess.entry for guess in guesses)
        return [replace(guess, known=guess.entry in known) for guess in guesses]

    def covers(self, item: Queued, lemma: bool = False, tags: frozenset[str] = frozenset()) -> bool:
        """Tell whether the lexicon gives a queued word already, as the hints describe it."""
        if item.entry and self.accepted.known([Entry.parse(item.entry)]):
            return True
        guesser, word = self.guesser, self.spelt(item.word)
        as_lemma, wanted = self.hints(item, lemma, tags)
        if as_lemma or wanted:
            if any(g.known for g in self.current(guesser.guess([word], (), as_lemma, wanted))):
                return True
            if lemma or tags:
                return False
            entries = guesser.readings(word)
        elif self.accepted.known(entries := guesser.readings(word)):
            return True
        # Only the analyzer knows the irregular words, but also the entries that were taken back.
        analyses = [] if item.entry else self.grammar.analyzer.lexicon_analyses(item.word)
        is_analyzed = any(wanted.issubset(split_tags(analysis)) for analysis in analyses)
        return is_analyzed and not any(entry in guesser.lexicon for entry in entries)

    def ask(
        self, word: str, speaker: Callable[[Form], bool | None], lemma: bool, tags: str
    ) -> Guess | None:
        """Ask a function whether forms are right, until the word is settled or no form is left."""
        with self.layout.reporting():
            dialogue = self.dialogue(Queued(word), lemma, self.guesser.parse_tags(tags))
        while question := dialogue.question:
            dialogue.answer(Answer.to(question, speaker(question)))
        return dialogue.result

    def accept(self, guess: Guess, gloss: str = "") -> bool:
        """Save an entry, and tell whether it is new."""
        return bool(self.add([Lexeme(guess.entry, guess.lemma, Origin())], {guess.entry: gloss}))

    def add(
        self, lexemes: Iterable[Lexeme], glosses: Mapping[Entry, str] | None = None
    ) -> list[Lexeme]:
        """Save entries, and return the new ones."""
        self.need_project()
        return self.accepted.add(lexemes, glosses)

    def need_project(self) -> None:
        """Refuse to go on where there is no project to save in."""
        if not self.can_save:
            raise LexguessError(NO_PROJECT)

    def read_queue(self, path: Path, encoding: str | None = None) -> list[Queued]:
        """Return a file's words, each once. A faulty word or entry is an error at its line."""
        items: dict[tuple[str, str, frozenset[str]], Queued] = {}
        faults: list[Fault] = []
        for item in read_queue(path, encoding):
            with gathering(faults, Origin(str(path), item.line)):
                lexeme = self.grammar.read_lexeme(item.entry) if item.entry else None
                word, entry = self.spelt(item.word), str(lexeme.entry) if lexeme else ""
                if item.accept and lexeme and word and not self._gives(lexeme, word):
                    raise LexguessError(
                        f'the row is marked yes, but "{entry}" has no form "{word}". '
                        "Mend the entry or the word, or take the mark away."
                    )
                key = word, entry, self._word_class("" if entry else item.pos)
                first = items.setdefault(key, replace(item, word=word, entry=entry))
                if item.gloss not in first.gloss:
                    gloss = "; ".join(filter(None, [first.gloss, item.gloss]))
                    first = items[key] = replace(first, gloss=gloss)
                if first.accept is None:
                    items[key] = replace(first, accept=item.accept)
                elif item.accept not in (None, first.accept):
                    raise LexguessError("an earlier row is the same, but has the opposite mark.")
        raise_errors(faults)
        return [item for item in items.values() if item.word]

    def _gives(self, lexeme: Lexeme, word: str) -> bool:
        """Tell whether a word is an entry's lemma or form. The guesser knows only regular stems."""
        if word.lower() == lexeme.lemma.lower() or lexeme.entry in self.guesser.readings(word):
            return True
        tables = (self.grammar.inflector.table(lexeme.entry, whole) for whole in (False, True))
        return any(form.form.lower() == word.lower() for table in tables for form in table)

    def take_marks(self, items: Sequence[Queued]) -> list[Lexeme]:
        """Act on the marks that a review table has already, and return the entries saved."""
        marked = [(self.grammar.read_lexeme(i.entry), i) for i in items if i.accept and i.entry]
        glosses = {lexeme.entry: item.gloss for lexeme, item in marked}
        added = self.add((lexeme for lexeme, _ in marked), glosses) if marked else []
        open_words = {item.word for item in items if item.accept is not False}
        earlier, new = self.review.decisions(), []
        forget = [row_key(item.word, item.entry) for item in items if item.accept]
        for item in (item for item in items if item.accept is False):
            whole = Decision(item.word, "rejected", item.entry)
            is_noted = earlier.get(item.word) == whole
            if item.word not in open_words and (is_noted or not item.entry):
                new.append(whole)
            else:
                new.append(replace(whole, only="row"))
                forget += [item.word] * is_noted
        self.review.decide(new, forget)
        return added


def undecided(
    items: Iterable[Queued], decisions: Mapping[str, Decision], again: bool = False
) -> Iterator[Queued]:
    """Yield the items that nobody has rejected or, unless they are wanted `again`, skipped."""
    # Another harvest may propose a rejected entry under another of its forms.
    rejected = {d.entry for d in decisions.values() if d.verdict == "rejected" and d.entry}
    closed = ("rejected",) if again else ("rejected", "skipped")
    for item in items:
        decision = decisions.get(row_key(item.word, item.entry)) or decisions.get(item.word)
        if not (decision and decision.verdict in closed) and item.entry not in rejected:
            yield item
