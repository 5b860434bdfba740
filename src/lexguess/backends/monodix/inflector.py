"""Inflect the entries of a monodix, whose paradigms spell the end of the lemma too."""

from collections.abc import Sequence

from lexguess.adopting.notation import sides
from lexguess.backends.monodix.outline import Outline
from lexguess.dix.classes import cell_tags
from lexguess.fst.inflector import AffixInflector, Paths, Variant, Wanted, any_tags
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import ROOT, START, Morph, morphotactics
from lexguess.grammar.symbols import Symbols


class MonodixInflector(AffixInflector):
    """Lemmas and tables from a dictionary's outline. Tables follow generation."""

    def __init__(self, outline: Outline, realiser: Realiser, core: Sequence[str]) -> None:
        affixes = {k: v for k, v in outline.affixes.items() if k != START or len(v) > 1}
        bases = dict.fromkeys(outline.classes, ("",))
        super().__init__(morphotactics(affixes, outline.classes), bases, realiser, core)
        self._outline = outline

    def lemmas(self, entry: Entry) -> list[str]:
        """Return the lemma that the entry itself spells."""
        return [sides(entry)[0]]

    def stem_symbols(self, entry: Entry) -> Symbols:
        return self.realiser.split(sides(entry)[1])

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        left, root, _ = self._outline.stem(lexeme.entry)
        return [Morph(ROOT, root, left, lexeme.entry.entry_class, lexeme.origin, (), lexeme.weight)]

    def shared_start(self, letters: Sequence[str]) -> None:
        """Share nothing: the lemmas do not come from the rules."""

    def paths(self, variant: Variant, wanted: Wanted = any_tags) -> Paths:
        before = bool(self._outline.classes[variant.entry_class].frame.before)

        def may_be_wanted(upper: str) -> bool:
            """Prune the walk. After a paradigm, it is not yet known which tags are the cell's."""
            return wanted(cell_tags("", upper))

        paths = [
            (start, end._replace(tags=tags))
            for start, end in super().paths(variant, any_tags if before else may_be_wanted)
            if wanted(tags := cell_tags(start.tags, end.tags[len(start.tags) :]))
        ]
        return sorted(paths, key=lambda path: "<" in path[0].tags)

    def _core_paths(self, variant: Variant) -> Paths:
        """A class that has no core table gets all its forms."""
        return list(super()._core_paths(variant)) or self.paths(variant)
