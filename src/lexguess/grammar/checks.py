"""Find the faults that show in the tables themselves, before anything is compiled."""

import string
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.affixes import Affix
from lexguess.grammar.entries import is_entry_class
from lexguess.grammar.expressions import symbols_in
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons, find_loops, reachable
from lexguess.grammar.patterns import Patterns
from lexguess.grammar.settings import Settings
from lexguess.grammar.symbols import FLAG, MORPHOPHONEME, split_tags
from lexguess.grammar.tables import AffixTables

# Common glossing abbreviations. Many are a letter apart, and none is taken for a slip.
_ESTABLISHED = """
    ABE ABL ABS ACC ACT ADE ADJ ADV ALL ART AUX CAUS COM COND DAT DEF DEM DET DU ELA ERG ESS FUT GEN
    ILL IMP IND INDF INE INF INS INTR IPFV LOC NEG NFIN NOM NUM PAR PASS PAST PFV PL POSS POT PRES
    PRF PROG PRON PRS PRT PST PTCP REFL REL SBJV SG SUP TRA VOC 1SG 2SG 3SG 1DU 2DU 3DU 1PL 2PL 3PL
"""


def check_tables(patterns: Patterns, affixes: AffixTables, settings: Settings) -> Iterator[Fault]:
    """Yield the faults in how the rows fit together."""
    yield from _unknown_continuations(patterns, affixes)
    yield from _entry_classes(affixes)
    yield from _defined_twice(affixes.rows)
    yield from _suspect_tags(affixes.rows, settings.tag_names)
    yield from _unset_flags(affixes.rows)
    yield from _unknown_styles(patterns, affixes, settings)
    yield from check_loops(affixes.sublexicons)
    if START in affixes.sublexicons and not affixes.morphotactics.prefixes:
        message = "Start never reaches the entries. One of its paths needs Root in NEXT."
        yield affixes.sublexicons[START][0].origin.error(message)


def check_morphophonemes(
    patterns: Patterns, affixes: AffixTables, alphabet: Collection[str]
) -> Iterator[Fault]:
    """Yield an error for each use of a morphophoneme that the rules do not know."""
    for row in affixes.rows:
        for column, text in (("MPHON", row.mphon), ("BASE", row.base or "")):
            if row.next:
                yield from unknown_morphophonemes(text, alphabet, row.origin, f"{column}: ")
    uses = [(row.origin, row.expression) for row in patterns.rows]
    uses += [(definition.origin, definition.expression) for definition in patterns.definitions]
    for origin, expression in uses:
        for symbol in symbols_in(expression):
            yield from unknown_morphophonemes(symbol, alphabet, origin, "MPHON: ")
            if len(symbol) > 1 and symbol[0] == "@" and not FLAG.fullmatch(symbol):
                yield origin.error(f'MPHON: the symbol "{symbol}" is reserved by HFST.')


def unknown_morphophonemes(
    text: str, alphabet: Collection[str], origin: Origin, column: str = ""
) -> Iterator[Fault]:
    """Yield an error for each morphophoneme in a text that the rules do not know."""
    for symbol in MORPHOPHONEME.findall(text):
        if symbol not in alphabet:
            hint = did_you_mean(symbol, filter(MORPHOPHONEME.fullmatch, alphabet))
            hint = hint or " Declare it in a rule file in twolc/."
            yield origin.error(f"{column}the rules' alphabet has no {symbol}.{hint}")


def check_loops(sublexicons: Sublexicons) -> Iterator[Fault]:
    """Yield an error for each loop that adds no letter: a lookup in it would never return."""
    for loop in find_loops(sublexicons, lambda morph: not (morph.lower or morph.expression)):
        yield loop_error(loop)


def loop_error(loop: list[Morph]) -> Fault:
    """Return the error for a loop of morphs that can add nothing to a word."""
    names = " -> ".join([loop[0].sublexicon, *(morph.next for morph in loop)])
    return loop[-1].origin.error(f"the sublexicons loop without consuming a letter: {names}.")


def _unknown_continuations(patterns: Patterns, affixes: AffixTables) -> Iterator[Fault]:
    names = {row.sublexicon for row in affixes.rows}
    for row in affixes.rows:
        for name in row.next:
            if name not in names and name not in (END, ROOT):
                hint = did_you_mean(name, names | {ROOT})
                yield row.origin.error(f'NEXT: no sublexicon is called "{name}".{hint}')
    for pattern in patterns.rows:
        for name, origin in zip(pattern.classes, pattern.class_origins, strict=True):
            column = "CONT" if origin == pattern.origin else "NEXT"
            if name not in names:
                hint = did_you_mean(name, filter(is_entry_class, names))
                yield origin.error(f'{column}: no sublexicon is called "{name}".{hint}')
            elif not is_entry_class(name):
                yield origin.error(f'{column}: "{name}" is no entry class: its name has no "/".')


def _entry_classes(affixes: AffixTables) -> Iterator[Fault]:
    rows = defaultdict(list)
    for row in affixes.rows:
        rows[row.sublexicon].append(row)
        if row.base and not is_entry_class(row.sublexicon):
            yield row.origin.warning("BASE has no effect here: only an entry class has one.")
    names = {END, ROOT, *rows}
    is_whole = all(name in names for row in affixes.rows for name in row.next)
    for name in filter(is_entry_class, rows):
        origin = rows[name][0].origin
        if all(row.styles or not row.next for row in rows[name]):
            yield origin.error(f'the entry class "{name}" needs a row that is on, with no STYLE.')
        elif is_whole and reachable(affixes.sublexicons, [name]).isdisjoint([END, ROOT]):
            yield origin.error(
                f'the entry class "{name}" generates no form: no path from it ends in "#".'
            )


def _defined_twice(rows: Iterable[Affix]) -> Iterator[Fault]:
    first: dict[str, Origin] = {}
    above = None
    for row in rows:
        block = (row.origin.file, row.sublexicon)
        if first.setdefault(row.sublexicon, row.origin) != row.origin and block != above:
            yield defined_twice(row.sublexicon, row.origin, first[row.sublexicon])
        above = block


def defined_twice(name: str, origin: Origin, first: Origin) -> Fault:
    """Return the warning for the second block of a sublexicon."""
    return origin.warning(
        f'the sublexicon "{name}" is defined twice, first at {first}. Both are used.'
    )


def _suspect_tags(rows: Collection[Affix], named: Iterable[str]) -> Iterator[Fault]:
    counts = Counter(tag for row in rows for tag in row.tags)
    meant = {tag.strip("+") for key in named for tag in (key, *split_tags(key))}
    meant.update(_ESTABLISHED.split())
    siblings: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        siblings[row.sublexicon].update(row.tags)
    for row in rows:
        for tag in (tag for tag in row.tags if counts[tag] == 1):
            is_meant = tag.strip("+") in meant or tag.strip("+").upper() in meant
            for other in sorted(o for o in counts if not is_meant or o.lower() == tag.lower()):
                # +ADE beside +ABE, each once in one sublexicon, is a contrast and no slip.
                is_contrast = other in siblings[row.sublexicon] and counts[other] == 1
                if not is_contrast and _is_slip(tag, other):
                    yield row.origin.warning(
                        f'FEAT: the tag {tag} is used only here. Did you mean "{other}"? '
                        "If it is right, give it a name under [tag_names] in lexguess.toml."
                    )
                    break


def _is_slip(tag: str, other: str) -> bool:
    """Tell whether two tags differ by letter case alone, by one letter, or by two swapped."""
    if tag == other or abs(len(tag) - len(other)) > 1:
        return False
    if tag.lower() == other.lower():
        return True
    shorter = min(len(tag), len(other))
    start = next((at for at in range(shorter) if tag[at] != other[at]), shorter)
    left, right = tag[start:], other[start:]
    # Any two one-letter tags are a letter apart, and +1SG and +2SG are meant to be.
    if shorter < 3 or (left[:1] in string.digits and right[:1] in string.digits):
        return False
    swapped = left[1:2] + left[:1] + left[2:]
    return right in (left[1:], swapped) or right[1:] in (left, left[1:])


def _unset_flags(rows: Collection[Affix]) -> Iterator[Fault]:
    flags = [(row, flag, flag.strip("@").split(".")) for row in rows for flag in row.flags]
    settings = {tuple(parts[1:]) for _, _, parts in flags if parts[0] in "PNU"}
    settings |= {setting[:1] for setting in settings}
    for row, flag, parts in flags:
        if parts[0] == "R" and tuple(parts[1:]) not in settings:
            yield row.origin.warning(f"FLAG: no row sets what {flag} requires.")


def _unknown_styles(
    patterns: Patterns, affixes: AffixTables, settings: Settings
) -> Iterator[Fault]:
    known = {style for row in affixes.rows for style in row.styles}
    known |= {style for pattern in patterns.rows for style in pattern.styles}
    for style in settings.styles:
        if style not in known:
            message = f'styles: no row has the style "{style}".{did_you_mean(style, known)}'
            yield settings.origins["styles"].warning(message)
