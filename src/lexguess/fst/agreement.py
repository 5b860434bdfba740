"""Inflect compounds whose two parts agree.

Such an entry holds its first part's whole entry before the boundary: `iso /a{§}äi{td}i /n`.
"""

from collections.abc import Iterator, Mapping, Sequence

import regex

from lexguess.fst.inflector import AffixInflector
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.lexicon import ROOT, Morph, Morphotactics
from lexguess.grammar.settings import Compounds
from lexguess.grammar.walking import walk

_Head = tuple[str, tuple[Morph, ...]]
"""The tags and the morphs at the start of an ending."""


class AgreeingInflector(AffixInflector):
    """An inflector that also knows entries with two inflecting parts."""

    def __init__(
        self,
        affixes: Morphotactics,
        bases: Mapping[str, Sequence[str]],
        realiser: Realiser,
        core: Sequence[str],
        compounds: Compounds,
    ) -> None:
        super().__init__(affixes, bases, realiser, core)
        self._boundary = compounds.boundary
        self._agreement = regex.compile(compounds.agreement)

    def join(self, first: Entry, last: Entry) -> Entry:
        """Return the entry in which both of these inflect."""
        return Entry(f"{first}{self._boundary}{last.stem}", last.entry_class)

    def _parts(self, entry: Entry) -> tuple[Entry, Entry] | None:
        if " " in entry.stem:
            for name in self.classes:
                first, marker, last = entry.stem.partition(f" {name}{self._boundary}")
                if marker:
                    return Entry(first, name), Entry(last, entry.entry_class)
        return None

    def first_forms(self, first: Entry) -> dict[str, list[str]]:
        """Return the forms that an entry has as a first part, by the tags that it agrees in."""
        forms: dict[str, list[str]] = {}
        for tags, form in super().table(first):
            if (match := self._agreement.search(tags)) and match.end() == len(tags):
                forms.setdefault(match[0], []).append(form)
        return forms

    def _shared(self, tags: str) -> str:
        match = self._agreement.search(tags)
        return match[0] if match and self.may_become_core(tags[: match.end()]) else ""

    def _after(self, letters: str, last: Entry) -> Entry:
        return Entry(letters + self._boundary + last.stem, last.entry_class)

    def lemmas(self, entry: Entry) -> list[str]:
        if not (parts := self._parts(entry)):
            return super().lemmas(entry)
        first, last = parts
        # The first part agrees in the lemma too: that of a last part without a singular is plural.
        bare = self._after("", last)
        ends, firsts = self.lemmas(bare), self.first_forms(first)
        tags = next((tags for tags, form in self.table(bare) if form in ends), "")
        starts = firsts.get(self._shared(tags), [])[:1]
        return [start + end for start in starts for end in ends]

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        if not (parts := self._parts(entry)):
            return super().table(entry, everything)
        firsts = self.first_forms(parts[0])
        return tuple(
            Form(tags, first + form)
            for tags, form in self.table(self._after("", parts[1]), everything)
            for first in firsts.get(self._shared(tags), ())
        )

    def has_form(self, entry: Entry, form: str) -> bool:
        if not self._parts(entry):
            return super().has_form(entry, form)
        return any(cell.form == form for cell in self.table(entry))

    def forms(self, entry: Entry, tags: str) -> list[str]:
        if not (parts := self._parts(entry)):
            return super().forms(entry, tags)
        firsts = self.first_forms(parts[0]).get(self._shared(tags), ())
        lasts = self.forms(self._after("", parts[1]), tags)
        return [first + last for last in lasts for first in firsts]

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        """Spell the entry out as far as the shared tags. The affix rows carry on from there."""
        if not (parts := self._parts(lexeme.entry)):
            return super().root_morphs(lexeme)
        firsts = self.first_forms(parts[0])
        morphs = []
        for tags, path in self._heads(parts[1].entry_class):
            for first in firsts.get(self._shared(tags), ()):
                stem = self._after(first, parts[1]).stem
                morphs.append(
                    Morph(
                        ROOT,
                        lexeme.lemma + tags,
                        stem + "".join(morph.lower for morph in path),
                        path[-1].next,
                        lexeme.origin,
                        tuple(flag for morph in path for flag in morph.flags),
                        lexeme.weight + sum(morph.weight for morph in path),
                        parts=(stem, *(piece for morph in path for piece in morph.pieces)),
                    )
                )
        return morphs

    def _heads(self, entry_class: str) -> Iterator[_Head]:
        def is_whole(head: _Head) -> bool:
            return bool(head[1] and self._agreement.search(head[0]))

        def extend(head: _Head, morph: Morph) -> _Head | None:
            goes_on = not is_whole(head) and self.may_become_core(head[0])
            return (head[0] + morph.upper, (*head[1], morph)) if goes_on else None

        start: _Head = "", ()
        heads = walk(self.affixes.suffixes, entry_class, [start], extend)
        return (head for _, head, _ in heads if is_whole(head))
