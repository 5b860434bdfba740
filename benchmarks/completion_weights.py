"""Fit the weights of `paradigms/weighing.py`, on tables that no benchmark reports on.

The evidence depends on the present weights through the guesses of earlier rounds, so a refit
moves a little.
"""

from unittest.mock import patch

import numpy as np

from benchmarks.common import data_folder, report, run_parts
from benchmarks.completion import hide
from benchmarks.paradigms import wiktionary
from lexguess import read_inflection_tables
from lexguess.paradigms import voting
from lexguess.paradigms.harmony import Harmony
from lexguess.paradigms.vowels import vowels_as_written
from lexguess.paradigms.weighing import WEIGHTS, gather_evidence
from lexguess.paradigms.zones import find_zones

SETS = ["de-nouns", "de-verbs", "es-verbs", "fi-nominals"]


def unreported(name):
    tables = wiktionary(name)
    reported = {table for given in (3, 6) for table in hide(tables, given)[1]}
    paths = (data_folder() / "cell-filling").glob("*.full.tsv.gz")
    forms = {form for p in paths for t in read_inflection_tables(p) for _, form in t.cells}
    return [t for t in tables if t not in reported and t.cells[0][1] not in forms]


def votes(partial, whole):
    """Yield each vote's evidence, and in how many cells each of its candidates is right."""
    given = [{cell: form for cell, form in table.cells if form} for table in partial]
    cells = sorted({cell for row in given for cell in row})
    harmony = Harmony({cell: [row[cell] for row in given if cell in row] for cell in cells})
    rows = [{cell: harmony.level(form) for cell, form in row.items()} for row in given]
    places = find_zones(rows)
    seen = {}

    def record(ballots, shapes, row, zone):
        seen[row, zone] = gather_evidence(ballots, shapes, row, zone)
        return seen[row, zone]

    vote = voting.Vote(rows, places, vowels_as_written([f for r in given for f in r.values()]))
    zones = {place.zone for place in places.values()}
    with patch.object(voting, "gather_evidence", record):
        vote.settle([(n, z) for n, row in enumerate(vote.stems) for z in zones - set(row)], 4)
    for (row, zone), evidence in seen.items():
        right = dict.fromkeys(evidence, 0)
        for cell, form in whole[row].cells:
            if cell in places and places[cell].zone == zone:
                stem = places[cell].stem(harmony.level(form))
                right[stem if stem in right else ""] += 1
        yield list(evidence.values()), list(right.values())


def fit(sets):
    """Return the weights of a multinomial logistic regression in which each set counts alike."""
    cases = [
        (np.array(evidence, float), np.array(right) / total)
        for found in sets
        for total in [sum(sum(right) for _, right in found)]
        for evidence, right in found
    ]
    fitted = np.array(list(WEIGHTS.values()))
    for _ in range(5):  # Newton's method, with a slight pull towards zero.
        slope, curvature = 2e-4 * fitted, 2e-4 * np.eye(len(fitted))
        for evidence, right in cases:
            scores = evidence @ fitted
            chances = np.exp(scores - scores.max())
            chances /= chances.sum()
            centred = evidence - chances @ evidence
            slope -= right @ centred
            curvature += right.sum() * (centred.T * chances) @ centred
        fitted -= np.linalg.solve(curvature, slope)
    return fitted


def weights(sets=SETS):
    found = [list(votes(*hide(unreported(name), 3, seed=13))) for name in sets]
    rows = zip(WEIGHTS, WEIGHTS.values(), fit(found).round(2), strict=True)
    report("Weights of the vote", ["Evidence", "In use", "Fitted"], rows)


if __name__ == "__main__":
    run_parts(__doc__, weights)
