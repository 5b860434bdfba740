"""Inflect the head of a phrase, and keep the words that follow it."""

from dataclasses import replace

from lexguess.fst.inflector import AffixInflector, AffixPath
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.phrases import before_tail, split_phrase
from lexguess.grammar.symbols import Symbols


class PhraseInflector(AffixInflector):
    """The rules read only the head. Every word that comes of it gets the tail."""

    def stem_symbols(self, entry: Entry) -> Symbols:
        return super().stem_symbols(split_phrase(entry)[0])

    def lemmas(self, entry: Entry) -> list[str]:
        head, tail = split_phrase(entry)
        return [lemma + tail for lemma in super().lemmas(head)]

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        head, tail = split_phrase(entry)
        table = super().table(head, everything)
        return tuple(Form(tags, form + tail) for tags, form in table) if tail else table

    def realise(self, entry: Entry, prefix: AffixPath, ending: AffixPath) -> list[str]:
        head, tail = split_phrase(entry)
        return [form + tail for form in super().realise(head, prefix, ending)]

    def forms(self, entry: Entry, tags: str) -> list[str]:
        head, tail = split_phrase(entry)
        return [form + tail for form in super().forms(head, tags)]

    def inflect_alike(self, first: Entry, second: Entry) -> bool:
        if split_phrase(first)[1] == split_phrase(second)[1]:
            return super().inflect_alike(first, second)
        return self.table(first) == self.table(second)

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        head, tail = split_phrase(lexeme.entry)
        morphs = super().root_morphs(lexeme)
        if not tail:
            return morphs
        return [replace(m, lower=head.stem, next=before_tail(m.next, tail)) for m in morphs]
