"""Find long-distance agreement of letters, such as vowel harmony, and neutralise it.

Each agreeing set is written as one letter, an archiphoneme, so talossa and kylässä share -ssa.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from lexguess.paradigms.substrings import common_prefix, matching_blocks

_ENDING = 10
_FEWEST_CASES = 20
_MOST_CASES = 1500

# What stands before a letter in a word, and the letter.
_Case = tuple[str, str]


@dataclass(frozen=True)
class Agreement:
    """Letters that alternate, and the one that each trigger calls for; "" is for no trigger."""

    letters: str
    choice: Mapping[str, str]

    def after(self, before: str) -> str:
        """Return the letter that the nearest trigger in `before` calls for."""
        return self.choice[_trigger(before, self.choice)]


class Harmony:
    """The agreements in some columns of forms. Most languages have none."""

    def __init__(self, columns: Mapping[str, Sequence[str]]) -> None:
        self.agreements = {
            letter: agreement
            for agreement in find_agreements(columns.values())
            for letter in agreement.letters
        }
        self._neutral = {ord(letter): a.letters[0] for letter, a in self.agreements.items()}
        self._fixed = self._fixed_letters(columns) if self.agreements else {}
        self._fixed_endings = {ending for _, ending in self._fixed}

    def neutralise(self, form: str) -> str:
        """Return the form with one letter for each agreement."""
        return form.translate(self._neutral) if self._neutral else form

    def restore(self, neutral: str, cell: str, given: Sequence[str]) -> str:
        """Spell a neutral form as the word's given forms do, and its new letters by agreement."""
        if not self.agreements:
            return neutral
        runs, model = max(
            ((matching_blocks(self.neutralise(form), neutral), form) for form in given),
            key=lambda found: max((size for _, _, size in found[0]), default=0),
        )
        _, main, _ = max(runs, key=lambda run: run[2], default=(0, 0, 0))
        runs = [run for run in runs if run[1] <= main or run[2] > 3]
        copied = {new + n: model[old + n] for old, new, size in runs for n in range(size)}
        stem_end = max(copied, default=-1) + 1
        form = ""
        for place, letter in enumerate(neutral):
            if place in copied:
                letter = copied[place]
            elif fixed := self._fixed.get((cell, neutral[place:])):
                letter = fixed
            elif letter in self.agreements:
                before = form[:stem_end]
                before += self._exception(before, given) + form[stem_end:]
                letter = self.agreements[letter].after(before)
            form += letter
        return form

    def _exception(self, stem: str, given: Sequence[str]) -> str:
        """Return a letter by which the given forms show that the stem breaks the agreement."""
        for form in given:
            shared = len(common_prefix((form, stem)))
            if shared >= len(stem) - 3:
                for place in range(shared, len(form)):
                    agreement = self.agreements.get(form[place])
                    if agreement and self.neutralise(form[place:]) not in self._fixed_endings:
                        if agreement.after(form[:place]) != form[place]:
                            return form[place]
                        break
        return ""

    def _fixed_letters(self, columns: Mapping[str, Sequence[str]]) -> dict[tuple[str, str], str]:
        """Return the letters of endings that keep their spelling whatever stands before them."""
        seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        agreed: Counter[tuple[str, str]] = Counter()
        for cell, forms in columns.items():
            for form in forms[:_MOST_CASES]:
                for place in range(max(1, len(form) - _ENDING), len(form)):
                    if agreement := self.agreements.get(form[place]):
                        key = cell, self.neutralise(form[place:])
                        seen[key][form[place]] += 1
                        agreed[key] += agreement.after(form[:place]) == form[place]
        sizes = {cell: min(len(forms), _MOST_CASES) for cell, forms in columns.items()}
        return {
            key: letters.most_common(1)[0][0]
            for key, letters in seen.items()
            if max(letters.values()) > agreed[key] + 1 + letters.total() / 10
            and max(letters.values()) > max(0.95 * letters.total(), sizes[key[0]] / 5)
        }


def find_agreements(columns: Collection[Sequence[str]]) -> list[Agreement]:
    """Return the sets of letters that share a place in an ending, chosen by an earlier letter."""
    cases: dict[tuple[str, ...], list[_Case]] = defaultdict(list)
    every_case: list[_Case] = []
    for forms in columns:
        for back in range(1, _ENDING):
            slot = [(form[:-back], form[-back]) for form in _sample(forms) if len(form) > back]
            counts = Counter(letter for _, letter in slot)
            often = max(1, len(slot) / 20)
            common = sorted(letter for letter, count in counts.items() if count > often)
            # A doubled letter is no evidence of anything at a distance.
            slot = [(before, letter) for before, letter in slot if before[-1] != letter]
            every_case += slot if back < 5 else []
            for pair in itertools.combinations(common, 2):
                if len(common) <= 4 and counts[pair[0]] + counts[pair[1]] > counts.total() / 4:
                    cases[pair] += [case for case in slot if case[1] in pair]
    sets: list[tuple[set[str], list[_Case]]] = []
    for rivals, found in sorted(cases.items(), key=lambda item: (-len(item[1]), item[0])):
        if _agrees(rivals, found) and _select_triggers(found):
            linked = [other for other in sets if other[0].intersection(rivals)]
            letters = set(rivals).union(*(other[0] for other in linked))
            pooled = found + [case for other in linked for case in other[1]]
            # Two sets that follow the same triggers are not one: no trigger tells them apart.
            if not linked or _tells_apart(letters, pooled):
                sets = [*(other for other in sets if other not in linked), (letters, pooled)]
    sample = [form for forms in columns for form in _sample(forms)]
    agreements: list[Agreement] = []
    for letters, found in sorted(sets, key=lambda pooled: -len(pooled[1])):
        if choice := _select_triggers(found):
            # Stems often agree too, and so do other letters. Both show triggers that were missed.
            wider = [_select_triggers([case for case in every_case if case[1] in letters])]
            wider += [_with_same_triggers(other.choice, found) for other in agreements[:1]]
            for other in filter(None, wider):
                if _errors(other, found) <= _errors(choice, found) + 2:
                    choice = other
            choice = _rare_triggers(choice, sample) | choice
            agreements.append(Agreement("".join(sorted(letters)), choice))
    return agreements + _trigger_agreements(agreements, sample, every_case)


def _tells_apart(letters: Iterable[str], cases: Sequence[_Case]) -> bool:
    """Return whether there are triggers that mostly call for each letter where it stands."""
    if not (choice := _select_triggers(cases)):
        return False
    each = ([case for case in cases if case[1] == letter] for letter in letters)
    return all(_errors(choice, own) < 0.3 * len(own) for own in each)


def _with_same_triggers(model: Mapping[str, str], cases: Sequence[_Case]) -> dict[str, str] | None:
    """Return the choice for these cases that sorts the triggers as another agreement does."""
    sides = {trigger: letter if trigger else "" for trigger, letter in model.items()}
    counts = Counter((sides[_trigger(before, model)], letter) for before, letter in cases)
    usual = {side: letter for (side, letter), _ in counts.most_common()[::-1]}
    if not usual.keys() >= set(model.values()):
        return None
    return {trigger: usual.get(side, usual[model[trigger]]) for trigger, side in sides.items()}


def _rare_triggers(choice: Mapping[str, str], forms: Sequence[str]) -> dict[str, str]:
    """Return the letters that keep to one side of an agreement far more than chance would have."""
    after: dict[str, Counter[str]] = defaultdict(Counter)
    for form in forms:
        side = ""
        for letter in form:
            if letter in choice:
                side = choice[letter]
            elif side:
                after[letter][side] += 1
    overall: Counter[str] = sum(after.values(), Counter())
    found = {}
    for letter, sides in sorted(after.items()):
        [(side, count)] = sides.most_common(1)
        if count >= max(5, 0.85 * sides.total()) and overall[side] < 0.45 * overall.total():
            found[letter] = side
    return found


def _trigger_agreements(
    agreements: Sequence[Agreement], forms: Sequence[str], cases: Sequence[_Case]
) -> list[Agreement]:
    """Pair up opposite triggers that agree too, but are too rare in endings to be found there."""
    taken = {"", *(letter for agreement in agreements for letter in agreement.letters)}
    neutral = {ord(letter): a.letters[0] for a in agreements for letter in a.letters}
    contexts: dict[str, Counter[str]] = defaultdict(Counter)
    for form in forms if agreements else ():
        word = form.translate(neutral)
        for at in range(max(1, len(word) - _ENDING), len(word)):
            contexts[word[at]][word[at - 1] + word[at + 1 : at + 3]] += 1

    def likeness(pair: tuple[str, str]) -> float:
        one, other = contexts[pair[0]], contexts[pair[1]]
        overlap = sum(math.sqrt(count * other[context]) for context, count in one.items())
        return overlap / math.sqrt(1 + one.total() * other.total())

    found = []
    for agreement in agreements:
        calls = agreement.choice
        pairs = [
            (a, b) for a, b in itertools.combinations(sorted(calls), 2) if calls[a] != calls[b]
        ]
        for pair in sorted(pairs, key=likeness, reverse=True):
            if taken.isdisjoint(pair) and len(agreement.letters) == 2:
                partner = {calls[letter]: letter for letter in pair}
                choice = {trigger: partner[letter] for trigger, letter in calls.items()}
                # The first vowel of a word, or of a part of a compound, is free.
                own = [case for case in cases if case[1] in pair and _trigger(case[0], calls)]
                if len(own) >= _FEWEST_CASES and _errors(choice, own) <= 0.25 * len(own):
                    found.append(Agreement("".join(pair), choice))
                taken.update(pair)
    return found


def _sample(items: Sequence[str]) -> Sequence[str]:
    return items[:: 1 + len(items) // 300]


def _trigger(before: str, triggers: Container[str]) -> str:
    for letter in reversed(before):
        if letter in triggers:
            return letter
    return ""


def _agrees(pair: tuple[str, ...], cases: Sequence[_Case]) -> bool:
    """Return whether each of two letters mostly follows its like, and seldom the other."""
    counts = Counter((_trigger(before, pair), letter) for before, letter in cases)
    return len(cases) >= _FEWEST_CASES and all(
        counts[one, one] >= 2 + 2 * counts[one, other] for one, other in (pair, pair[::-1])
    )


def _errors(choice: Mapping[str, str], cases: Iterable[_Case]) -> int:
    return sum(choice[_trigger(before, choice)] != letter for before, letter in cases)


def _select_triggers(cases: Sequence[_Case]) -> dict[str, str] | None:
    """Choose triggers by greedy forward selection. Return their letters, or None if no harmony."""
    cases = cases[:: 1 + len(cases) // _MOST_CASES]
    # For each case: its letter, the last place of each letter before it, and its trigger.
    places = [{letter: at for at, letter in enumerate(before)} for before, _ in cases]
    nearest = [""] * len(cases)

    def with_trigger(new: str) -> list[str]:
        return [
            new if last.get(new, -1) > last.get(old, -1) else old
            for last, old in zip(places, nearest, strict=True)
        ]

    def tally(triggers: Sequence[str]) -> Counter[tuple[str, str]]:
        return Counter(zip(triggers, (letter for _, letter in cases), strict=True))

    def penalised_loss(triggers: Sequence[str]) -> float:
        totals = Counter(triggers)
        counts = tally(triggers).items()
        return 6 * len(totals) - sum(n * math.log(n / totals[key]) for (key, _), n in counts)

    alphabet = sorted(set().union(*places))
    while alphabet:
        best = min(map(with_trigger, alphabet), key=penalised_loss)
        if penalised_loss(best) >= penalised_loss(nearest):
            break
        nearest = best
    letters = Counter(letter for _, letter in cases)
    choice = {"": letters.most_common(1)[0][0]}
    choice |= {trigger: letter for (trigger, letter), _ in tally(nearest).most_common()[::-1]}
    adjacent = sum(before[-1] == key for (before, _), key in zip(cases, nearest, strict=True))
    errors, minority = _errors(choice, cases), len(cases) - max(letters.values())
    is_harmony = errors <= min(0.08 * len(cases), 0.3 * minority) and adjacent < 0.7 * len(cases)
    return choice if is_harmony else None
