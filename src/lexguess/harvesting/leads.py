"""The words that are worth a speaker's time: each stands for many that the grammar gets wrong.

Doubtful entries are grouped by their class and by what is wrong with them, and unexplained words by
their endings. A group's gain is the number of entries that it would come to, and its best attested
member is asked about.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from typing import Literal, NamedTuple

from lexguess.grammar.entries import Entry
from lexguess.harvesting.doubts import Features, Scored
from lexguess.harvesting.gaps import Gap, Gaps, Table
from lexguess.harvesting.reranking import Winner

Kind = Literal["audit", "doubtful", "unexplained", "common", "exception"]

# These are chosen, not fitted.
DOUBT = 1.0
"""From this doubt up, a missing form is marked."""
_SPARE = 3
"""How many words a group offers. The later ones serve if the first taught nothing."""
_MOST_GROUPS, _MOST_COMMON = 600, 300
_ENDING, _SHORTEST_STEM, _LONGEST_TAIL = 3, 3, 4
_WORTH_OF_TOKENS = 0.1
"""A word that is 1% of the text is worth as much as 0.1% of the harvest's entries."""
_STRONG, _GLARING, _FULL = 2.0, 1.5, 0.2


class Lead(NamedTuple):
    """A word to ask about."""

    word: str
    kind: Kind
    group: str
    gain: float
    reason: str
    entry: Entry | None = None
    """What the harvest proposes."""
    lemma: str = ""
    seen: int = 0
    """How many forms of that entry the corpus has."""
    gaps: Sequence[Gap] = ()
    score: float = 0.0
    features: Sequence[float] = ()


def entry_lead(
    found: Scored, number: int, kind: Kind, group: str, gain: float, reason: str
) -> Lead:
    """Return the lead for one of a harvest's entries."""
    winner, gaps = found.winners[number], found.gaps[number]
    seen = sum(map(bool, winner.table.counts))
    evidence = float(found.scores[number]), found.features[number].tolist()
    marked = [gap for gap in gaps.missing if gap.doubt >= DOUBT]
    own = winner.entry, winner.lemma, seen, marked
    return Lead(winner.forms[0], kind, group, gain, reason, *own, *evidence)


def doubtful_leads(
    found: Scored, scores: Sequence[float], least: float, scale: float
) -> Iterator[Lead]:
    """Yield words for the groups of entries that score below `least`. `scale` undoes a sampling."""
    # An entry that is accepted in spite of one glaring gap may well be of a class next to its own.
    is_glaring = found.features[:, Features._fields.index("surprise")] >= _GLARING
    risks = [max(1 - p, 0.5 * x) for p, x in zip(scores, is_glaring.tolist(), strict=True)]
    groups = defaultdict(list)
    for number, (winner, gaps) in enumerate(zip(found.winners, found.gaps, strict=True)):
        if risks[number] > 1 - least:
            groups[_group(winner, _worst(gaps))].append(number)
    # Two or three words fit some class by chance, and more do not.
    realness = [min(len(winner.forms) - 1.5, 3) / 3 for winner in found.winners]
    # A table that the corpus has in full can hardly teach a class.
    worth = [x * _FULL ** all(w.table.counts) for x, w in zip(realness, found.winners, strict=True)]
    gains = {key: sum(worth[n] * risks[n] for n in own) for key, own in groups.items()}
    short = Features._fields.index("short_stem")

    def merit(number: int) -> tuple[float, float]:
        gap = _worst(found.gaps[number])
        evidence = len(found.winners[number].forms) + 2 * bool(gap and gap.stand_in)
        return float(evidence - 2 * (found.features[number, short] > 1)), found.winners[
            number
        ].top_count

    for key in nlargest(_MOST_GROUPS, gains, key=gains.__getitem__):
        for number in nlargest(_SPARE, groups[key], key=merit):
            reason = _doubt(found.winners[number], _worst(found.gaps[number]))
            reason += _more(len(groups[key]) * scale - 1, "are in the same doubt")
            yield entry_lead(found, number, "doubtful", key, gains[key] * scale, reason)


def _worst(gaps: Gaps) -> Gap | None:
    return max((x for x in gaps.missing if x.doubt >= DOUBT), key=lambda x: x.doubt, default=None)


def _group(winner: Winner, gap: Gap | None) -> str:
    """Return a name that outlasts the classes: the lemma's end, and the ending in doubt."""
    shape = winner.table.shape
    end = shape.stem(winner.lemma)[-1:]
    cell = shape.cells[0][0] if shape.cells else ""
    return f"{end}{shape.lemma} {cell} {gap.ending if gap else '?'}"


def _doubt(winner: Winner, gap: Gap | None) -> str:
    if gap and gap.stand_in:
        return f"The corpus lacks {gap.form}, and nothing explains {gap.stand_in}."
    if gap:
        return f"The corpus lacks {gap.form}."
    if winner.probability < 0.85:
        return "The corpus cannot tell this table from another."
    return "This may be no word of its own."


def _more(count: float, claim: str) -> str:
    rounded = round(count, min(1 - int(math.log10(max(count, 1))), 0))
    return f" About {rounded:,.0f} more words {claim}." if count >= 2 else ""


def unexplained_leads(counts: Mapping[str, float], scale: float) -> Iterator[Lead]:
    """Yield words for the endings that many unexplained words have, beside other such forms."""
    families: Counter[str] = Counter()
    for word in counts:
        families.update(word[:cut] for cut in _cuts(word))
    groups = defaultdict(list)
    for word in (word for word in counts if len(word) >= _SHORTEST_STEM + _ENDING):
        groups[word[-_ENDING:]].append((families[word[:-_ENDING]], counts[word], word))
    # A word with no other form beside it may be a name, a slip or foreign.
    gains = {end: sum(min(n - 1, 3) / 3 for n, _, _ in own) for end, own in groups.items()}
    for end in nlargest(_MOST_GROUPS, gains, key=gains.__getitem__):
        best = nlargest(_SPARE, groups[end], key=lambda x: (min(x[0], 8), min(len(x[2]), 8), x[1]))
        for _, _, word in best:
            reason = "No entry explains it." + _more(
                len(groups[end]) * scale - 1, f"in -{end} lack one"
            )
            yield Lead(word, "unexplained", f"-{end}", gains[end] * scale / 2, reason)


def _cuts(word: str) -> range:
    return range(max(len(word) - _LONGEST_TAIL, _SHORTEST_STEM), len(word) + 1)


def common_leads(counts: Mapping[str, float], tokens: float, entries: float) -> Iterator[Lead]:
    """Yield the commonest of the words that nothing explains."""
    for word in nlargest(_MOST_COMMON, counts, key=counts.__getitem__):
        share = counts[word] / tokens
        reason = f"No entry explains it, and it is {100 * share:.2g}% of the text."
        yield Lead(word, "common", word, _WORTH_OF_TOKENS * share * entries, reason)


def exception_leads(
    entries: Sequence[Entry], tables: Sequence[Table], gaps: Sequence[Gaps]
) -> Iterator[Lead]:
    """Yield the lexicon's own words that lack a common form, with another word in its place."""
    for entry, table, own in zip(entries, tables, gaps, strict=True):
        if marked := [gap for gap in own.missing if gap.stand_in and gap.surprise >= _STRONG]:
            gap = max(marked, key=lambda gap: gap.surprise)
            reason = f"The lexicon gives {gap.form}, which the corpus lacks. It has {gap.stand_in}."
            seen = sum(map(bool, table.counts))
            word = max(zip(table.counts, table.shape.slots, strict=True))[1][0]
            word = table.shape.stem(table.lemma) + word
            yield Lead(
                word,
                "exception",
                table.lemma,
                10 * gap.surprise,
                reason,
                entry,
                table.lemma,
                seen,
                marked,
            )
