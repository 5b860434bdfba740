"""Fit the conditional logit of the completion vote, on tables that no benchmark reports on.

The features depend on the present weights through the guesses of earlier rounds, so a refit
moves a little.
"""

from benchmarks.common import data_folder, run_parts
from benchmarks.completion import hide
from benchmarks.paradigms import wiktionary
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess import read_inflection_tables
from lexguess.paradigms.completion import ROUNDS
from lexguess.paradigms.harmony import Harmony
from lexguess.paradigms.vote_logit import FEATURES
from lexguess.paradigms.voting import Vote
from lexguess.paradigms.vowels import vowels_as_written
from lexguess.paradigms.zones import find_zones

SETS = ["de-nouns", "de-verbs", "es-verbs", "fi-nominals"]

PRIOR = [0.38, 0.63, 0.24, 0.37, 0.3, 0.23, -0.2, -0.42, -0.38, 0.46, 0.63, 2.3]
PULL = 0.3
"""The L2 pull towards `PRIOR`. The likelihood is nearly flat there: the pull costs 0.2% of the
training loss, and without it Navajo, which is unlike these languages, loses a point."""


class RecordedVote(Vote):
    """A vote that keeps the last features of each gap."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.seen = {}

    def features(self, ballots, row, zone):
        self.seen[row, zone] = super().features(ballots, row, zone)
        return self.seen[row, zone]


def unreported(name):
    tables = wiktionary(name)
    reported = {table for given in (3, 6) for table in hide(tables, given)[1]}
    paths = (data_folder() / "cell-filling").glob("*.full.tsv.gz")
    forms = {form for p in paths for t in read_inflection_tables(p) for _, form in t.cells}
    return [t for t in tables if t not in reported and t.cells[0][1] not in forms]


def votes(partial, whole):
    """Yield the features of each vote's candidates, and in how many cells each is right."""
    given = [{cell: form for cell, form in table.cells if form} for table in partial]
    cells = sorted({cell for row in given for cell in row})
    harmony = Harmony({cell: [row[cell] for row in given if cell in row] for cell in cells})
    rows = [{cell: harmony.neutralise(form) for cell, form in row.items()} for row in given]
    places = find_zones(rows)
    vote = RecordedVote(rows, places, vowels_as_written([f for r in given for f in r.values()]))
    zones = {place.zone for place in places.values()}
    vote.predict([(n, z) for n, row in enumerate(vote.stems) for z in zones - set(row)], ROUNDS)
    for (row, zone), features in vote.seen.items():
        right = dict.fromkeys(features, 0)
        for cell, form in whole[row].cells:
            if cell in places and places[cell].zone == zone:
                stem = places[cell].stem(harmony.neutralise(form))
                right[stem if stem in right else ""] += 1
        yield list(features.values()), list(right.values())


def fit(sets, sample):
    """Return the weights for some lists of whole tables, each of which counts alike."""
    cases, weights = [], []
    for tables in sets:
        partial, whole = hide(tables, 3, seed=13)
        found = list(votes(partial[:sample], whole[:sample]))
        cases += found
        weights += [1 / sum(sum(right) for _, right in found)] * len(found)
    coefficients = fit_logit(cases, PRIOR, PULL, PRIOR, weights)
    return dict(zip(FEATURES, coefficients, strict=True))


def weights(sets=SETS, sample=1000, write=False):
    save("completion_vote", fit(map(unreported, sets), sample), write)


if __name__ == "__main__":
    run_parts(__doc__, weights)
