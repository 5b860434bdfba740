"""Change the lexicon so that each change can be undone by itself, whatever has come after it.

While its files are as it left them, a change is taken back byte for byte. Later it is taken back
word by word: those that it added go, and those that it removed come back with the same forms.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.exceptions import differences, is_listed
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.model_words import WordTable
from lexguess.operations.accepting import ACCEPTED, Accepted
from lexguess.operations.decisions import Review
from lexguess.operations.editing import Editor, editing
from lexguess.operations.entries import Annotations
from lexguess.operations.history import Event, History, Word
from lexguess.operations.removing import take_out
from lexguess.operations.saving import Change, saving
from lexguess.operations.teaching import Lesson, teach
from lexguess.operations.workspace import Workspace
from lexguess.reading.annotations import Annotation

_EXACT = 10
"""So many of the last changes keep the old contents of their files."""
_FEW = 50
"""A change of more words than this notes their entries, and not their tables."""


class Outdated(LexguessError):
    """A change that cannot be undone, as the lexicon is now."""


class Reviser:
    """Makes changes, and notes each in the project's history."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.history, self.review = History(workspace.layout), Review(workspace.layout)
        self._exact: dict[int, Change] = {}

    def words(self, lexemes: Iterable[Lexeme]) -> list[Word]:
        """Return entries of the workspace's lexicon as they are now."""
        annotation, table = Annotations(self.workspace), self.workspace.grammar.inflector.table
        own = {lexeme.entry: lexeme for lexeme in lexemes}.values()
        return [
            Word(str(x.entry), x.lemma, *annotation(x), table(x.entry) if len(own) <= _FEW else ())
            for x in own
        ]

    def with_lemma(self, lemma: str) -> list[Word]:
        """Return the words that have a lemma."""
        return self.words(self.workspace.refresh().grammar.lexemes.with_lemma(lemma))

    def word(self, entry: str) -> Word:
        """Return the word that has an entry. It is an error if there is none."""
        self.workspace.refresh()
        return self.words(self._places(entry))[0]

    def _places(self, *entries: str, may_lack: bool = False) -> list[Lexeme]:
        lexemes, wanted = self.workspace.grammar.lexemes, set(entries)
        found = [lexemes[n] for n, entry in enumerate(lexemes.entries) if entry in wanted]
        if not (found or may_lack):
            raise LexguessError("This word is no longer in the lexicon as it was shown.")
        return found

    def note(self, event: Event, change: Change | None = None) -> Event:
        """Take the decisions of a change that has been made, and put it in the history."""
        if event.decided or event.forgotten:
            earlier = self.review.decisions()
            keys = dict.fromkeys(decision.key for decision in (*event.decided, *event.forgotten))
            event = replace(event, forgotten=[earlier[key] for key in keys if key in earlier])
            self.review.decide(event.decided, keys)
        event = self.history.add(event)
        if change:
            self._exact = dict([*self._exact.items(), (event.number, change)][-_EXACT:])
        return event

    def teach(self, guesser: Guesser, lesson: Lesson) -> tuple[Event, Change | None]:
        """Save a word with exactly its table. Return the change, which is yet to be noted."""
        lemma, forms = lesson.word
        old = [self.word(str(lesson.replaces))] if lesson.replaces else []
        renamed = [word for word in old if word.lemma != lemma]
        before = self.with_lemma(lemma)
        (taught,), change = teach(self.workspace, guesser, [lesson], homonym=False)
        gone = [word for word in before if word.entry in (taught.entry, *taught.replaced)]
        for word in renamed:
            self._remove(word.entry)
        added = [Word(taught.entry, lemma, *lesson.annotation, tuple(forms))]
        return Event("saved", lemma, added, gone + renamed), None if renamed else change

    def annotate(self, entry: str, annotation: Annotation) -> Event:
        """Give a word another gloss and note. Either may be empty."""
        with editing(self.workspace) as editor:
            (old,) = self.words(places := self._places(entry))
            for lexeme in places:
                editor.set_annotation(lexeme, annotation)
        new = replace(old, gloss=annotation.gloss, note=annotation.note)
        return self.note(Event("glossed", old.lemma, [new], [old]), editor.change)

    def remove(self, entry: str) -> Event:
        """Take a word out. One of an adopted grammar's own stays there, and loses all its forms."""
        word, change = self._remove(entry)
        return self.note(Event("removed", word.lemma, removed=[word]), change)

    def _remove(self, entry: str) -> tuple[Word, Change]:
        with editing(self.workspace) as editor:
            (word,) = self.words(places := self._places(entry))
            take_out(editor, list(filter(editor.is_own, places)))
            _silence(editor, places)
        return word, editor.change

    def undo(self, number: int, accepted: Accepted) -> Event:
        """Take a change back. That is a change too, so it can be undone in its turn."""
        events = self.history.events()
        event = next((event for event in events if event.number == number), None)
        if not event or number in self.history.undone():
            raise Outdated("That change has been undone already, or is too old.")
        gone, change = event.added, None
        later = {x.entry for e in events if e.number > number for x in (*e.added, *e.removed)}
        if exact := self._exact.pop(number, None):
            with suppress(LexguessError), saving(self.workspace.layout):
                (back := exact.reverse()).commit()
                change = back
        is_plain = len(gone) == 1 and not (event.removed or gone[0].forms or gone[0].entry in later)
        is_done = change or (is_plain and accepted.remove(Entry.parse(gone[0].entry)))
        if not is_done and (event.added or event.removed):
            gone = self._swap(event.added, event.removed)
        now = self.review.decisions()
        own = [d for d in event.decided if now.get(d.key) == d]
        again = [d for d in event.forgotten if d.key not in now or now[d.key] in own]
        return self.note(
            Event("undone", event.subject, event.removed, gone, again, own, number), change
        )

    def _swap(self, going: Sequence[Word], coming: Sequence[Word]) -> list[Word]:
        """Put some words in the place of others, and return those as they were."""
        with editing(self.workspace) as editor:
            places = self._places(*(word.entry for word in going), may_lack=True)
            gone = self.words(places)
            if len(going) == 1 and not (gone and _is_same(going[0], gone[0])):
                raise Outdated(f'"{going[0].lemma}" has been changed or removed since.')
            direct = [word for word in coming if self._has_class(word)]
            staying = {word.entry for word in direct}
            leaving = [x for x in places if str(x.entry) not in staying]
            for lexeme in filter(editor.is_own, leaving):
                editor.remove(lexeme)
            _silence(editor, leaving)
            present = {str(x.entry): x for x in self._places(*staying, may_lack=True)}
            for word in direct:
                _put_back(editor, word, present.get(word.entry))
            if growth := self.workspace.grammar.growth:
                growth.forget(editor.table, leaving, map(Entry.parse, staying))
        lessons = [_lesson(word) for word in coming if word.forms and word.entry not in staying]
        if lessons:
            teach(self.workspace, self.workspace.refresh().guesser, lessons, homonym=True)
        return gone

    def _has_class(self, word: Word) -> bool:
        """Tell whether a word can have its old entry. A learned class may have gone or changed."""
        grammar = self.workspace.grammar
        with suppress(LexguessError):
            lexeme = grammar.read_lexeme(word.entry)
            if is_listed(lexeme.entry) or lexeme.lemma != word.lemma:
                return False
            if not (word.forms and grammar.growth) or lexeme.entry in grammar.lexemes:
                return True
            return not differences(grammar.inflector.regular_table(lexeme.entry), word.forms)
        return False


def _is_same(then: Word, now: Word) -> bool:
    return not then.forms or set(then.forms) == set(now.forms)


def _silence(editor: Editor, lexemes: Iterable[Lexeme]) -> None:
    """Take all their forms from those entries that stand in an adopted grammar's own files."""
    regular = editor.workspace.grammar.inflector.regular_table
    for entry in (lexeme.entry for lexeme in lexemes if not editor.is_own(lexeme)):
        editor.set_exceptions(entry, differences(regular(entry), ()))


def _put_back(editor: Editor, word: Word, present: Lexeme | None) -> None:
    entry, inflector = Entry.parse(word.entry), editor.workspace.grammar.inflector
    cells = differences(inflector.regular_table(entry), word.forms) if word.forms else {}
    is_apart = bool(present and not editor.is_own(present))
    if present and not is_apart:
        editor.set_annotation(present, word.annotation)
    elif not present:
        editor.add(ACCEPTED, Lexeme(entry, word.lemma, Origin()), word.annotation)
    if word.forms:
        is_apart |= word.entry in editor.annotation.apart
        editor.set_exceptions(entry, cells, word.annotation if is_apart else None)


def _lesson(word: Word) -> Lesson:
    is_uninflected = Entry.parse(word.entry).entry_class == "#"
    return Lesson(WordTable(word.lemma, word.forms), word.annotation, (), is_uninflected)
