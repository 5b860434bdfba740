"""Compile two-level rules in small groups, side by side. Run this in a child process.

A group whose text has not changed comes from a cache, so an edit costs only its own rule's time.
"""

import hashlib
import re
import zipfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.child import fork_each, working_on
from lexguess.fst.files import compile_twolc_file, read_all
from lexguess.grammar.rule_groups import (
    Pair,
    independent_files,
    needed_by,
    spell_pair,
    undeclared_pairs,
)
from lexguess.grammar.settings import Conflicts
from lexguess.grammar.twolc import Statement, twolc_text
from lexguess.reading.drafts import drafted

CompiledRule = tuple[Transducer, str, Origin]
"""An automaton with its rule's name and place. A rule with variables may have several."""

_File = Sequence[Statement]
_Numbered = list[tuple[int, Transducer]]

_ANYTHING = Statement("Rules", "", "<[ ?:? ]> ==> _ ;", Origin())
"""A rule that allows everything, and so shows all the pairs of the alphabet.

HFST aborts on it where another rule names a symbol of Diacritics.
"""


def compile_twolc(
    statements: _File, conflicts: Conflicts, scratch: Path, cache: Path | None
) -> list[CompiledRule]:
    """Return the automata that `hfst-twolc` makes of the statements, in the order of the rules."""
    compiler = _Compiler(conflicts, scratch, cache)
    rules = _rules(statements)
    compiled = _in_groups(compiler, statements)
    if compiled is None:
        (whole,) = compiler.compile([statements])
        if whole is None:
            raise LexguessError(*_syntax_errors(compiler, statements))
        compiled = [(rules[number], automaton) for number, automaton in whole if rules]
    if not rules:
        (anything,) = compiler.compile([statements])
        compiled = [(statements[0], automaton) for _, automaton in anything or ()]
    compiler.save()
    compiled.sort(key=lambda item: statements.index(item[0]))
    return [(automaton, rule.name, rule.origin) for rule, automaton in compiled]


def _rules(statements: _File) -> list[Statement]:
    return [statement for statement in statements if statement.section == "Rules"]


def _in_groups(
    compiler: "_Compiler", statements: _File
) -> list[tuple[Statement, Transducer]] | None:
    """Compile the groups apart. Give up if one fails, or if their alphabets come out different."""
    files = independent_files(statements, compiler.conflicts.resolve_left_conflicts)
    added = undeclared_pairs(statements)
    for _ in range(2):
        results = compiler.compile([[*file, *_declaration(added), _ANYTHING] for file in files])
        parts = [part for part in results if part]
        if len(parts) < len(files):
            return None
        alphabets = [_pairs(part[-1][1]) for part in parts]
        if not (lacking := frozenset.union(*alphabets) - frozenset.intersection(*alphabets)):
            return [
                (_rules(file)[number], automaton)
                for file, part in zip(files, parts, strict=True)
                for number, automaton in part[:-1]
            ]
        added |= {spell_pair(*(s.replace(hfst.EPSILON, "") for s in pair)) for pair in lacking}
    return None


def _declaration(pairs: Collection[Pair]) -> list[Statement]:
    text = " ".join(f"{upper}:{lower}" for upper, lower in sorted(pairs))
    return [Statement("Alphabet", "", text, Origin())] if pairs else []


def _pairs(automaton: Transducer) -> frozenset[tuple[str, str]]:
    return frozenset(hfst.HfstBasicTransducer(automaton).get_transition_pairs())


class _Compiler:
    """Compiles rule files, each text once."""

    def __init__(self, conflicts: Conflicts, scratch: Path, cache: Path | None) -> None:
        self.conflicts = conflicts
        self._scratch = scratch
        self._cache = cache
        self._used: dict[str, Path] = {}

    def compile(self, files: Sequence[_File]) -> list[_Numbered | None]:
        """Return each file's automata with the numbers of their rules, or None where it fails."""
        # A file needs a rule.
        texts = [twolc_text(file if _rules(file) else [*file, _ANYTHING]) for file in files]
        key = f"{hfst.__version__}{self.conflicts}"
        paths = [self._scratch / hashlib.sha1(f"{key}{t}".encode()).hexdigest() for t in texts]
        # The checksums of a zip file keep a damaged automaton from HFST, which would abort.
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(self._cache or "") as saved:
            for path in paths:
                if path.name in saved.namelist():
                    with drafted(path) as (draft,):
                        draft.write_bytes(saved.read(path.name))
        new = {path: text for path, text in zip(paths, texts, strict=True) if not path.exists()}
        sources = dict(zip(paths, files, strict=True))
        for path, text in new.items():
            path.with_suffix(".twolc").write_text(text, encoding="utf-8")
        # After a syntax error the compiler fails on any input, so each file gets its own process.
        longest_first = sorted(new, key=lambda path: -len(new[path]))
        fork_each(
            [partial(_compile_group, sources[path], path, self.conflicts) for path in longest_first]
        )
        self._used |= {path.name: path for path in paths if path.exists()}
        return [_numbered(path) if path.exists() else None for path in paths]

    def save(self) -> None:
        """Let the cache hold what this compiler has used, and no more."""
        if self._cache:
            with (
                drafted(self._cache, folder=self._scratch) as (draft,),
                zipfile.ZipFile(draft, "w") as saved,
            ):
                for name, path in self._used.items():
                    saved.write(path, name)


def _compile_group(file: _File, target: Path, conflicts: Conflicts) -> bool:
    if not (rules := [rule for rule in _rules(file) if rule is not _ANYTHING]):
        return _compile_file(target, conflicts)
    first, *others = rules
    names = ", ".join(f'"{rule.name}"' for rule in (first, *others[:4]))
    with working_on(first.origin, f"the rules {names}{'…' * (len(others) > 4)}"):
        return _compile_file(target, conflicts)


def _compile_file(target: Path, conflicts: Conflicts) -> bool:
    # A compilation that fails leaves no draft to move.
    with suppress(FileNotFoundError), drafted(target) as (draft,):
        if not compile_twolc_file(target.with_suffix(".twolc"), draft, conflicts):
            draft.unlink()
    return target.exists()


def _numbered(path: Path) -> _Numbered:
    found = [(int(re.findall(r"\d+", rule.get_name())[0]), rule) for rule in read_all(path)]
    return sorted(found, key=lambda item: item[0])


def _syntax_errors(compiler: _Compiler, statements: _File) -> Iterator[Fault]:
    """Find the statements at fault by compiling them one at a time."""
    head = [statement for statement in statements if statement.section != "Rules"]
    head.sort(key=lambda statement: statement.section != "Alphabet")
    head[:0] = declared = _declaration(undeclared_pairs(statements))
    rules = _rules(statements)
    if not compiler.compile([head])[0]:
        counts = range(len(declared), len(head))
        culprit = next(head[n] for n in counts if not compiler.compile([head[: n + 1]])[0])
        yield culprit.origin.error(f"HFST cannot compile this part of {culprit.section}.")
        return
    alone = compiler.compile([[*needed_by([r], statements), r, *declared] for r in rules])
    broken = [rule for rule, result in zip(rules, alone, strict=True) if not result]
    for rule in broken:
        yield rule.origin.error(
            f'HFST cannot compile the rule "{rule.name}". Check its syntax, and that the '
            "Alphabet has the pairs that it names."
        )
    if not broken:
        yield rules[0].origin.error("HFST compiles each rule alone, but not all together.")
