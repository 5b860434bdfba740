"""Explain a word or an analysis: the rows that it passes, and the rules that shape or block it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile

from lexguess.diagnosis.blame import blame, derivation
from lexguess.faults import did_you_mean
from lexguess.fst.realiser import Realiser
from lexguess.fst.tracing import Trace, trace_analysis, trace_word
from lexguess.grammar.lexicon import END, ROOT, Sublexicons
from lexguess.grammar.symbols import split_tags
from lexguess.reading.words import is_alphabetic

_SHOWN = 20
_NEAR_MISSES = 3
_NEXT = 40
_LEMMA = re.compile(r".?[^+<[]*")


@dataclass(frozen=True)
class ExplainedRow:
    """A table row or LEXC line on the way of a word."""

    file: str
    line: int
    sublexicon: str
    upper: str
    lower: str
    flags: tuple[str, ...]
    next: str


@dataclass(frozen=True)
class ExplainedRule:
    """A rule that blocks a path or, in a cascade, changes it into `results`."""

    name: str
    file: str
    line: int
    results: tuple[str, ...] = ()


@dataclass(frozen=True)
class ExplainedPath:
    """One way through the rows. Without a `problem`, it gives `form`."""

    analysis: str
    morphophonemic: str
    form: str | None
    rows: tuple[ExplainedRow, ...]
    alignment: tuple[tuple[str, str], ...] = ()
    rules: tuple[ExplainedRule, ...] = ()
    problem: str | None = None
    position: int | None = None
    """The index in `alignment` at which a rule gives up."""


@dataclass(frozen=True)
class Explanation:
    """Why something is so, or not. `problem` says why no path works."""

    query: str
    paths: tuple[ExplainedPath, ...]
    problem: str | None


def explain_word(sublexicons: Sublexicons, realiser: Realiser, word: str) -> Explanation:
    """Explain each analysis of a word, or how near it comes to having one."""
    traces = list(trace_word(sublexicons, realiser, word))
    if whole := [trace for trace, _ in traces if trace.is_whole]:
        return _explanation(word, [_working(realiser, trace, word) for trace in whole[:_SHOWN]])
    unruled = Realiser(realiser.automata.without_contexts(), realiser.deleted)
    near = [trace for trace, _ in trace_word(sublexicons, unruled, word) if trace.is_whole]
    if near:
        paths = [_blocked(realiser, trace, word) for trace in near[:_SHOWN]]
        paths.sort(key=lambda path: len(path.rules))
        return _explanation(word, paths[:_NEAR_MISSES])
    with_stem = [(trace, length) for trace, length in traces if _has_stem(trace)]
    if not with_stem:
        return Explanation(word, (), "No entry has a stem that fits this word.")
    # Of the paths that read equally far, one that ends the word or meets a flag tells most.
    trace, length = max(
        with_stem, key=lambda item: (item[1], _stopped_late(item[0]), -len(item[0].morphs))
    )
    rest = f'gives "{word[length:]}"' if word[length:] else "ends the word"
    problem = _dead_end(trace, rest) + f' The rows above give "{word[:length]}".'
    return _explanation(word, [_path(trace, None, problem=problem)])


def explain_analysis(
    sublexicons: Sublexicons, realiser: Realiser, analysis: str, form: str | None = None
) -> Explanation:
    """Explain each form of an analysis or, given `form`, why that one comes or does not."""
    traces = list(trace_analysis(sublexicons, analysis))
    if whole := [trace for trace in traces if trace.is_whole]:
        paths = [path for trace in whole[:_SHOWN] for path in _outcomes(realiser, trace, form)]
        paths.sort(key=lambda path: (bool(path.problem), not path.rules, len(path.rules)))
        return _explanation(analysis, paths)
    with_stem = [
        trace
        for trace in traces
        if _has_stem(trace) and not is_alphabetic(analysis[len(trace.analysis) :][:1] or "+")
    ]
    if not with_stem:
        starts = (len(trace.analysis) for trace in traces if trace.analysis.endswith("+"))
        lemma = _LEMMA.findall(analysis[max(starts, default=0) :])[0]
        uppers = (morph.upper for morphs in sublexicons.values() for morph in morphs)
        lemmas = {_LEMMA.findall(upper)[0] for upper in uppers if upper[:1] == lemma[:1]}
        problem = f'No entry has the lemma "{lemma}".{did_you_mean(lemma, lemmas)}'
        return Explanation(analysis, (), problem)
    furthest = max(len(trace.analysis) for trace in with_stem)
    ends = [trace for trace in with_stem if len(trace.analysis) == furthest]
    trace = max(ends, key=lambda trace: (_stopped_late(trace), -len(trace.morphs)))
    rest = analysis[furthest:]
    problem = _dead_end(trace, f"has {rest}" if rest else "ends the word")
    ahead = {m.upper for end in ends for m in sublexicons.get(end.morphs[-1].next, ()) if m.upper}
    if ahead and not trace.stopped_by:
        wanted = "".join(split_tags(rest)[: max(len(split_tags(upper)) for upper in ahead)])
        more = f" and {len(ahead) - _NEXT:,} more" * (len(ahead) > _NEXT)
        problem += (
            _respelt(sublexicons, analysis[:furthest], rest)
            or did_you_mean(wanted, ahead)
            or f" Next may come {', '.join(sorted(ahead)[:_NEXT])}{more}."
        )
    return _explanation(analysis, [_path(trace, None, problem=problem)])


def _respelt(sublexicons: Sublexicons, start: str, rest: str) -> str:
    """Suggest tags that have the letters of the typed ones, if the analysis then has a path."""
    uppers = {morph.upper for morphs in sublexicons.values() for morph in morphs}
    known = sorted({tag for upper in uppers if upper[:1] in "+<" for tag in split_tags(upper)})

    def meant(typed: str) -> str:
        alike = [tag for tag in known if sorted(tag.lower()) == sorted(typed.lower())]
        return min(alike, key=lambda x: (x != typed, x.lower() != typed.lower()), default=typed)

    mended = "".join(map(meant, split_tags(rest)))
    is_whole = any(trace.is_whole for trace in trace_analysis(sublexicons, start + mended))
    return f' Did you mean "{mended}"?' if is_whole else ""


def _has_stem(trace: Trace) -> bool:
    # An adopted grammar's Root often has only empty lines, which lead to the stems.
    morphs = filter(None, (*trace.morphs, trace.stopped_by))
    from_root = dropwhile(lambda morph: morph.sublexicon != ROOT, morphs)
    return bool(trace.morphs) and any(morph.upper or morph.lower for morph in from_root)


def _stopped_late(trace: Trace) -> bool:
    return bool(trace.stopped_by and (trace.stopped_by.upper or trace.stopped_by.lower))


def _dead_end(trace: Trace, wanted: str) -> str:
    if stopped := trace.stopped_by:
        flags = "".join(stopped.flags or stopped.lower_flags)
        return f"The row {stopped.origin} would fit, but its flag {flags} stops it."
    name = trace.morphs[-1].next
    if name == END:
        return "The word ends here, and nothing can follow."
    return f'No path from the sublexicon "{name}" {wanted}.'


def _explanation(query: str, paths: Sequence[ExplainedPath]) -> Explanation:
    works = any(not path.problem for path in paths)
    return Explanation(query, tuple(paths), None if works else paths[0].problem)


def _outcomes(realiser: Realiser, trace: Trace, wanted: str | None) -> Iterator[ExplainedPath]:
    forms = realiser.surfaces(realiser.read(*trace.morphs))
    if wanted in forms or (forms and wanted is None):
        yield from (_working(realiser, trace, form) for form in forms if wanted in (form, None))
    else:
        yield _blocked(realiser, trace, wanted)


def _working(realiser: Realiser, trace: Trace, form: str) -> ExplainedPath:
    alignments = realiser.align(realiser.read(*trace.morphs), form)
    return _path(trace, form, alignments[0].pairs if alignments else (), _changes(realiser, trace))


def _changes(realiser: Realiser, trace: Trace) -> tuple[ExplainedRule, ...]:
    steps = derivation(realiser, realiser.read(*trace.morphs))
    return tuple(ExplainedRule(r.name, r.file, r.line, tuple(results)) for r, results in steps)


def _blocked(realiser: Realiser, trace: Trace, form: str | None) -> ExplainedPath:
    cause = blame(realiser, realiser.read(*trace.morphs), form)
    rules = _changes(realiser, trace) or tuple(
        ExplainedRule(rule.name, rule.file, rule.line) for rule in cause.rules
    )
    forms = realiser.surfaces(realiser.read(*trace.morphs))
    if form is None:
        problem = f"{trace.lower} gives no form: {cause}."
    elif forms and not (cause.pairs or _changes(realiser, trace)):
        rules, problem = (), f'The rows spell {trace.lower}, which no rule can turn into "{form}".'
    else:
        problem = f'{trace.lower} does not give "{form}": {cause}.'
    return _path(trace, forms[0] if forms else None, cause.pairs, rules, problem, cause.position)


def _path(
    trace: Trace,
    form: str | None,
    alignment: tuple[tuple[str, str], ...] = (),
    rules: tuple[ExplainedRule, ...] = (),
    problem: str | None = None,
    position: int | None = None,
) -> ExplainedPath:
    rows = tuple(
        ExplainedRow(m.origin.file, m.origin.line, m.sublexicon, m.upper, m.lower, m.flags, m.next)
        for m in trace.morphs
    )
    return ExplainedPath(
        trace.analysis, trace.lower, form, rows, alignment, rules, problem, position
    )
