"""Compile what only an adopted grammar has. Run these functions in a child process."""

from collections.abc import Collection, Sequence
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.fst.automata import BOUNDARY, Automata
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.compiler import apply_rules, by_characters, inverted
from lexguess.fst.files import (
    compile_lexc,
    compile_twolc_file,
    prepare,
    read_all,
    write_all,
    write_for_lookup,
)
from lexguess.fst.rule_compiler import composed, tabulate
from lexguess.grammar.settings import Conflicts


def load_rules(files: Sequence[tuple[Path, Origin]], target: Path) -> Automata:
    """Copy compiled rules to `target`, and return their tables.

    They are what `hfst-twolc` writes, or else replace rules that apply one after another.
    """
    prepare()
    rules = [(_plain(rule), origin) for path, origin in files for rule in read_all(path)]
    two_level = [BOUNDARY in rule.get_alphabet() for rule, _ in rules]
    if not any(two_level):
        cascade = composed(rule for rule, _ in rules)
        cascade.set_name("the cascade")
        rules = [(cascade, files[0][1])]
    elif not all(two_level):
        message = "compiled two-level rules and replace rules cannot be used together."
        raise LexguessError(rules[two_level.index(False)][1].error(message))
    write_all([rule for rule, _ in rules], target)
    named = [(rule, rule.get_name().strip('"') or "a rule", origin) for rule, origin in rules]
    return tabulate(named, [])


def _plain(rule: Transducer) -> Transducer:
    name = rule.get_name()
    rule.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
    rule.minimize()
    rule.set_name(name)
    return rule


def compile_twolc_as_written(
    text: str, origin: Origin, conflicts: Conflicts, target: Path
) -> Automata | None:
    """Compile two-level rules that lexguess cannot take apart. None if HFST cannot either."""
    source, compiled = target.with_name("written.twolc"), target.with_name("written.hfst")
    source.write_text(text, encoding="utf-8")
    if not compile_twolc_file(source, compiled, conflicts):
        return None
    return load_rules([(compiled, origin)], target)


def compile_grammar(
    lexc: Sequence[Path],
    rules: Path,
    tag_rules: Path | None,
    deleted: Collection[str],
    analyzer: Path,
    generator: Path,
) -> None:
    """Compile the analyzer and the generator, though a flag-guarded loop may look endless.

    `lexc` has a file for each, or one for both.
    """

    def compiled(path: Path) -> Transducer:
        transducer = apply_rules(compile_lexc(path), rules, deleted)
        return (
            inverted(apply_rules(inverted(transducer), tag_rules, ())) if tag_rules else transducer
        )

    transducer = compiled(lexc[0])
    write_for_lookup(by_characters(inverted(transducer)), analyzer)
    write_for_lookup(compiled(lexc[1]) if lexc[1:] else transducer, generator)


def copy_analyzer(source: Path, origin: Origin, target: Path) -> None:
    """Put someone's compiled analyzer in the format for lookups."""
    prepare()
    first, *others = read_all(source)
    if others:
        message = f"the file has {len(others) + 1} transducers, and an analyzer is one."
        raise LexguessError(origin.error(message))
    write_for_lookup(first, target)


def faulty_expressions(expressions: Sequence[tuple[str, str, Origin]]) -> list[Fault]:
    """Return an error for each regular expression that does not compile alone."""
    compiler = hfst.XreCompiler(hfst.get_default_fst_type())
    message = "HFST cannot compile this regular expression."
    return [
        origin.error(message) for _, text, origin in expressions if compiler.compile(text) is None
    ]
