"""Find a grammar's files in a GiellaLT or Apertium checkout, as its build does. Nothing is run."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lexguess.backends.formats import other_formats
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.reading.text import read_text

Note = Callable[[str], None]

_GIELLA_FOLDERS = ("src/fst/morphology", "src/fst", "fst/morphology", "morphology", ".")
_GIELLA_ANALYZERS = ("analyser-gt-desc.hfstol", "analyser-gt-norm.hfstol")
_ASSIGNMENT = re.compile(r"[ ]*(\w+)\s*([+:?]?)=(.*)", re.DOTALL)
_VARIABLE = re.compile(r"\$[({](\w+)[)}]")
_APERTIUM = re.compile(r"apertium-([^.]+)\.\1\.(lexc|twol|twoc|dix|lexd|metadix)")
_DRAFTS = {"incoming", "draft", "drafts", "old", "obsolete", "deprecated", "backup", "tmp"}
_JOINED = ("lexicon.lexc", "lexicon.tmp.lexc")
"""GiellaLT's build leaves the other files joined in these."""


@dataclass(frozen=True)
class GrammarFiles:
    """The files of a grammar, by their kind."""

    lexc: tuple[Path, ...] = ()
    rules: tuple[Path, ...] = ()
    dix: Path | None = None
    analyzer: Path | None = None
    """The analyzer that the grammar's own build has made."""


def find_grammar(checkout: Path, note: Note) -> GrammarFiles:
    """Return the files that a checkout builds its analyzer of."""
    origin = Origin(str(checkout))
    if not checkout.is_dir():
        raise_errors(other_formats([checkout], [], []))
        message = "this is a file. Name it after --lexc, --dix or --rules, or name its checkout."
        raise LexguessError(
            origin.error(message if checkout.exists() else "there is no such folder.")
        )
    for folder in (checkout / name for name in _GIELLA_FOLDERS):
        if (makefile := folder / "Makefile.am").is_file():
            variables = _variables(makefile)
            if variables.keys() & {"GT_LEXC_SRCS", "GT_LEXC_SRCS_L1_L2"}:
                return _giella(makefile, variables, note)
    if found := _apertium(checkout):
        return found
    raise LexguessError(
        origin.error(
            "this is no checkout of GiellaLT, whose src/fst/morphology/Makefile.am lists the LEXC "
            "files, nor of Apertium, which has apertium-xxx.xxx.lexc or .dix. Name the grammar's "
            "files with --lexc and --rules, or with --dix."
        )
    )


_Variables = dict[str, list[tuple[str, Origin]]]
"""The words of each variable of a makefile, with their lines."""


def _variables(makefile: Path) -> _Variables:
    """Read the assignments. Of a conditional, the branch of a build without options is taken."""
    variables: _Variables = {}
    words: list[tuple[str, Origin]] = []
    branches: list[bool] = []
    goes_on = in_comment = False
    for number, whole in enumerate(read_text(makefile).split("\n"), 1):
        line, sign, _ = ("", "#", "") if goes_on and in_comment else whole.partition("#")
        if not goes_on:
            words = []
            match line.split():
                case ["if", condition]:
                    branches.append(condition.startswith("!"))
                case ["else", *_] if branches:
                    branches[-1] = not branches[-1]
                case ["endif", *_] if branches:
                    branches.pop()
            if (assignment := _ASSIGNMENT.fullmatch(line)) and all(branches):
                name, kind, line = assignment.groups()
                words = variables[name] = variables.get(name, []) if kind == "+" else []
        origin = Origin(str(makefile), number)
        words += [(word, origin) for word in line.rstrip().removesuffix("\\").split()]
        goes_on, in_comment = whole.rstrip().endswith("\\"), bool(sign)
    return variables


def _expanded(variables: _Variables, name: str, seen: set[str]) -> Iterator[tuple[str, Origin]]:
    """Yield the words of a variable, but none of those that have been `seen`."""
    if name not in seen:
        seen.add(name)
        for word, origin in variables.get(name, ()):
            if inner := _VARIABLE.fullmatch(word):
                yield from _expanded(variables, inner[1], seen)
            else:
                yield re.sub(r"^\$[({](?:srcdir|builddir)[)}]/", "", word), origin


def _giella(makefile: Path, variables: _Variables, note: Note) -> GrammarFiles:
    folder = makefile.parent
    variables.setdefault("GT_LEXC_ROOT", [("root.lexc", Origin(str(makefile)))])
    sources = "GT_LEXC_SRCS" if "GT_LEXC_SRCS" in variables else "GT_LEXC_SRCS_L1_L2"
    generated = dict(_expanded(variables, "GENERATED_LEXC_SRCS", set()))
    listed = [*_expanded(variables, "GT_LEXC_ROOT", set()), *_expanded(variables, sources, set())]
    lexc: list[Path] = []
    lacking: list[str] = []
    faults: list[Fault] = []
    for name, origin in (dict(listed) | generated).items():
        if (folder / name).is_file():
            lexc.append(folder / name)
        elif name in generated or "generated_files" in name:
            lacking.append(name)
        elif "$" in name:
            faults.append(origin.error(f"only make can tell what {name} is. Use --lexc."))
        else:
            faults.append(origin.error(f"there is no file {folder / name}."))
    raise_errors(faults)
    if lacking:
        note(f"Left out, since the checkout's build has not made them yet: {', '.join(lacking)}")
    main = [name for name, _ in _expanded(variables, "GT_PHONOLOGY_MAIN", set())]
    rules = _existing(folder / name for name in (*main, "phonology.twolc", "phonology.xfscript"))
    places = (folder, folder / "..", folder / "../..")
    built = _existing(place / name for name in _GIELLA_ANALYZERS for place in places)
    return GrammarFiles(tuple(lexc), rules[:1], analyzer=next(iter(built), None))


def _apertium(checkout: Path) -> GrammarFiles | None:
    names = (_APERTIUM.fullmatch(path.name) for path in checkout.iterdir() if path.is_file())
    codes = sorted({name[1] for name in names if name})
    if len(codes) > 1:
        message = f"this has the grammars of {' and '.join(codes)}. Use --lexc or --dix."
        raise LexguessError(Origin(str(checkout)).error(message))

    def own(*suffixes: str) -> tuple[Path, ...]:
        return _existing(checkout / f"apertium-{c}.{c}.{end}" for c in codes for end in suffixes)

    if lexc := own("lexc"):
        built = _existing([checkout / f"{codes[0]}.automorf.hfst"])
        return GrammarFiles(lexc, own("twol", "twoc"), analyzer=next(iter(built), None))
    # A .dix beside a metadix is made from it, and entries added there would be lost.
    others = own("lexd", "metadix", "dix")
    return GrammarFiles(dix=others[0]) if others else None


def _existing(paths: Iterable[Path]) -> tuple[Path, ...]:
    return tuple(path for path in paths if path.is_file())


def lexc_files(paths: Iterable[Path], note: Note) -> list[Path]:
    """Replace each folder by the LEXC files in it and below it, without the drafts."""
    return [
        file for path in paths for file in (_in_folder(path, note) if path.is_dir() else [path])
    ]


def _in_folder(folder: Path, note: Note) -> list[Path]:
    found = [path for path in folder.rglob("*.lexc") if path.name[0] not in ".~#"]
    if any(path.name == "root.lexc" for path in found):
        found = [path for path in found if path.name not in _JOINED]
    found.sort(key=lambda path: (path.name != "root.lexc", len(path.parts), path))
    kept = _built(folder, found, note) or [
        path
        for path in found
        if not any(p.lower() in _DRAFTS or p[0] == "." for p in path.relative_to(folder).parts)
    ]
    if not kept:
        but = ", but for drafts" if found else ""
        raise LexguessError(Origin(str(folder)).error(f"the folder has no file named *.lexc{but}."))
    if left := [path.relative_to(folder).as_posix() for path in found if path not in kept]:
        more = f" and {len(left) - 5} more" * (len(left) > 5)
        note(
            f"Left out as drafts, or as no part of the build: {', '.join(left[:5])}{more}. "
            "To read such a file, name it after --lexc."
        )
    return kept


def _built(folder: Path, found: list[Path], note: Note) -> list[Path]:
    """Return the files that the folder's own build reads, where it is part of a checkout."""
    try:
        return [path for path in find_grammar(folder, note).lexc if path in found]
    except LexguessError:
        return []
