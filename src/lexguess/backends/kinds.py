"""The one place that tells which kind of grammar a project has."""

from lexguess.backends.protocol import Grammar
from lexguess.building.build import Build
from lexguess.grammar.settings import Settings


def open_grammar(build: Build, settings: Settings) -> Grammar:
    """Return a project's grammar. Nothing is read yet, and only its own kind is imported."""
    grammar = _regular_grammar(build, settings)
    if build.layout.exceptions.exists() or build.layout.listed.exists():
        from lexguess.backends.excepting import ExceptingGrammar

        return ExceptingGrammar(grammar, build, settings)
    return grammar


def _regular_grammar(build: Build, settings: Settings) -> Grammar:
    if settings.grammar and settings.grammar.dix:
        from lexguess.backends.monodix.grammar import MonodixGrammar

        return MonodixGrammar(build, settings)
    if settings.grammar:
        from lexguess.backends.adopted.grammar import AdoptedGrammar

        return AdoptedGrammar(build, settings)
    from lexguess.backends.tables.grammar import TableGrammar

    return TableGrammar(build, settings)
