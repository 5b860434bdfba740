"""Settle words in a project: start their dialogues, save their entries, and walk a queue."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.faults import Fault, LexguessError, Origin, gathering, raise_errors
from lexguess.grammar.entries import Entry, Form, Lexeme, word_class
from lexguess.grammar.protocols import Analyzer
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.answers import Answer, Fix
from lexguess.guessing.dialogue import Dialogue, Proposal, Setting
from lexguess.guessing.guesser import Guess
from lexguess.operations.accepting import Accepted
from lexguess.operations.decisions import Decision, Review, row_key
from lexguess.operations.editing import editing
from lexguess.operations.saving import Change, saving
from lexguess.operations.teaching import Lesson, Taught, cell_names, nearest_plan, teach
from lexguess.operations.templates import NO_PROJECT, is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.reading.annotations import NO_ANNOTATION, Annotation
from lexguess.reading.queues import Queued, read_queue
from lexguess.reading.table_cells import read_cell

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus


class Desk:
    """The products that a dialogue needs, loaded once: saving an entry waits for no build."""

    def __init__(self, workspace: Workspace, corpus: "Corpus | None" = None) -> None:
        self._workspace, self.layout, self.corpus = workspace, workspace.layout, corpus
        self.review = Review(self.layout)
        self.can_save = not is_stand_in(self.layout.root)
        self._retaught: set[str] = set()
        self._load()

    def _load(self) -> None:
        workspace = self._workspace
        self.guesser = workspace.guesser
        self.grammar = workspace.grammar
        self.tag_names = workspace.settings.tag_names
        self._word_class = workspace.word_class
        self.accepted = Accepted(workspace)
        self.cell_names = cell_names(workspace, self.guesser)
        self.can_grow = self.layout.is_learned
        self._has_listed_words = self.grammar.has_listed_words
        self._is_behind, self._taught = False, set[str]()

    def _catch_up(self, word: str) -> None:
        """Read the project anew if what has been taught can bear on a word."""
        if self._is_behind or self.guesser.spelling.key(word) in self._taught:
            self._workspace.refresh()
            self._load()
            if self.corpus:
                from lexguess.operations.corpora import seen_by

                self.corpus = seen_by(self._workspace, self.corpus.index)

    def teach(self, lesson: Lesson) -> tuple[Taught, Change]:
        """Save a word with exactly its table, in place of its lemma's earlier entries."""
        self.need_project()
        (taught,), change = teach(self._workspace, self.guesser, [lesson], homonym=False)
        # Where the grammar does not grow, only this word's own forms are any different.
        self._is_behind |= self.can_grow and not lesson.is_uninflected
        inflector, (lemma, forms) = self.guesser.inflector, lesson.word
        old = [form for e in self.guesser.lexicon.with_lemma(lemma) for form in inflector.table(e)]
        self._taught.update(
            map(self.guesser.spelling.key, [lemma, *(f for _, f in (*forms, *old))])
        )
        self._retaught |= self._taught
        return taught, change

    def nearest_entry(self, lesson: Lesson) -> Entry:
        """Return the entry of today's grammar that comes nearest to a table."""
        return nearest_plan(self.guesser, self.guesser.inflector, lesson).entry

    def take_back(self, change: Change) -> None:
        """Undo what `teach` has done. It is an error if its files have changed since."""
        with saving(self.layout):
            change.reverse().commit()
        self._is_behind = True

    def annotate(self, guess: Guess, annotation: Annotation) -> None:
        """Give a gloss or a note to an entry that the lexicon has already."""
        with editing(self._workspace) as editor:
            own = self._workspace.grammar.lexemes.with_lemma(guess.lemma)
            for lexeme in [lexeme for lexeme in own if lexeme.entry == guess.entry][:1]:
                editor.annotate(lexeme, annotation)

    @cached_property
    def analyzer(self) -> Analyzer:
        """It is wanted for the words that are no entries, so it may lack those saved later."""
        return self._workspace.refresh().grammar.analyzer

    def _analyses(self, word: str) -> list[str]:
        is_outdated = self.guesser.spelling.key(word) in self._retaught
        return [] if is_outdated else self.analyzer.lexicon_analyses(word)

    def listed_as(self, word: str) -> list[str]:
        """Return the analyses of a word that the lexicon has, though no known entry gives it."""
        if not self._has_listed_words:
            return []
        readings = self.guesser.readings(word)
        if any(entry in self.guesser.lexicon for entry in readings) or self.accepted.known(
            readings
        ):
            return []
        with suppress(LexguessError):  # A fault in the expected forms need not stop a speaker.
            return self._analyses(word)
        return []

    def has_otherwise(self, lemma: str, entries: Sequence[str]) -> bool:
        """Tell whether the lexicon has a lemma in the part of speech of some new entries."""
        if not (analyses := [x for x in self._analyses(lemma) if x.startswith(lemma)]):
            return False
        kind = word_class(self.guesser.inflector.table(Entry.parse(entries[0])))
        return any(x.startswith(lemma + kind) and kind in split_tags(x) for x in analyses)

    def spelt(self, word: str) -> str:
        """Return a typed word as the grammar spells it."""
        return self.guesser.spelling.clean(word)

    def typed_form(self, line: str) -> Answer | None:
        """Read `FORM`, or `-FORM` for one that the word lacks. None means that it has no form."""
        is_wrong = line.startswith(("-", "\u2212", "\u2013"))
        if not (form := self.spelt(line[1:] if is_wrong or line.startswith("+") else line)):
            return None
        return Answer.to(Form("", form), not is_wrong)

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
        self,
        item: Queued,
        lemma: bool = False,
        tags: frozenset[str] = frozenset(),
        is_typed: bool = False,
        may_amend: bool = True,
    ) -> Dialogue:
        """Start on a word. One that `is_typed` by the speaker keeps its capital."""
        self._catch_up(item.word)
        proposal = Proposal(Entry.parse(item.entry), item.score or 0.5) if item.entry else None
        word, (lemma, tags) = self.spelt(item.word), self.hints(item, lemma, tags)
        if proposal and not lemma:
            # A harvest names an entry by its lemma if it has seen no form, and that may be none.
            lemma = proposal.entry not in self.guesser.readings(word) and any(
                guess.entry == proposal.entry for guess in self.guesser.guess([word], lemma=True)
            )
        setting = Setting(
            lemma, tags, self.corpus, proposal, is_typed or lemma, self.can_grow, may_amend
        )
        return Dialogue(self.guesser, word, setting)

    def fix(
        self, dialogue: Dialogue, text: str, seen: tuple[Sequence[Form], list[str]] | None = None
    ) -> str | None:
        """Take a typed correction, `TAGS FORM`. Return a warning if it has strange tags.

        `seen` is the table with its numbered cells, if the speaker saw another than the dialogue's.
        """
        names, (shown, cells) = (
            self.cell_names,
            seen or (dialogue.table.forms, shown_cells(dialogue)),
        )
        tags, typed = names.split(text, cells)
        forms, is_gap, warnings = read_cell(typed, dialogue.word)
        if warnings or is_gap:
            raise LexguessError(*(warnings or ["Give the form, or - if the word has none."]))
        dialogue.answer(Answer(fix=Fix.of(tags, map(self.spelt, forms), shown)))
        return names.strange_tags(tags) or None

    def current(self, guesses: Sequence[Guess]) -> list[Guess]:
        """Return guesses with `known` as it is at this moment."""
        known = self.accepted.known(guess.entry for guess in guesses)
        return [replace(guess, known=guess.entry in known) for guess in guesses]

    def covers(self, item: Queued, lemma: bool = False, tags: frozenset[str] = frozenset()) -> bool:
        """Tell whether the lexicon gives a queued word already, as the hints describe it."""
        self._catch_up(item.word)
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
        analyses = [] if item.entry else self._analyses(item.word)
        is_analyzed = any(wanted.issubset(split_tags(analysis)) for analysis in analyses)
        return is_analyzed and not any(entry in guesser.lexicon for entry in entries)

    def ask(
        self, word: str, speaker: Callable[[Form], bool | None], lemma: bool, tags: str, save: bool
    ) -> tuple[Guess, Sequence[Form]] | None:
        """Ask a function whether forms are right, until the word is settled or no form is left.

        Return the entry, with the confirmed forms that it does not give unless it is saved.
        """
        with self.layout.reporting():
            dialogue = self.dialogue(Queued(word), lemma, self.guesser.parse_tags(tags), True)
        while question := dialogue.question:
            dialogue.answer(Answer.to(question, speaker(question)))
        if not (guess := dialogue.result):
            return None
        if save and dialogue.turn.amendments:
            taught, _ = self.teach(Lesson(dialogue.table))
            return replace(guess, entry=Entry.parse(taught.entry)), ()
        if save:
            self.accept(guess)
        return guess, dialogue.turn.amendments

    def accept(self, guess: Guess, annotation: Annotation = NO_ANNOTATION) -> bool:
        """Save an entry, and tell whether it is new."""
        lexeme = Lexeme(guess.entry, guess.lemma, Origin())
        return bool(self.add([lexeme], {guess.entry: annotation}))

    def add(
        self, lexemes: Iterable[Lexeme], said: Mapping[Entry, Annotation] | None = None
    ) -> list[Lexeme]:
        """Save entries, and return the new ones."""
        self.need_project()
        return self.accepted.add(lexemes, said)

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
                if item.accept and lexeme and word and not self.gives(lexeme, word):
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

    def gives(self, lexeme: Lexeme, word: str) -> bool:
        """Tell whether a word is an entry's lemma or form. The guesser knows only regular stems."""
        if word.lower() == lexeme.lemma.lower() or lexeme.entry in self.guesser.readings(word):
            return True
        tables = (self.grammar.inflector.table(lexeme.entry, whole) for whole in (False, True))
        return any(form.form.lower() == word.lower() for table in tables for form in table)

    def take_marks(self, items: Sequence[Queued]) -> list[Lexeme]:
        """Act on the marks that a review table has already, and return the entries saved."""
        marked = [(self.grammar.read_lexeme(i.entry), i) for i in items if i.accept and i.entry]
        said = {lexeme.entry: item.annotation for lexeme, item in marked}
        added = self.add((lexeme for lexeme, _ in marked), said) if marked else []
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


def shown_cells(dialogue: Dialogue) -> list[str]:
    """Return the cells of a word's table as they are numbered. Those that it lacks come last."""
    return list(dict.fromkeys([*(tags for tags, _ in dialogue.table.forms), *dialogue.said.cells]))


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
