"""A harvest doubts a learned grammar. The counts are model-written, after those of real texts."""

import csv

import numpy as np
import pytest

from lexguess import Project
from lexguess.grammar.entries import Form
from lexguess.harvesting.calibration import Audit, Calibration
from lexguess.harvesting.doubts import Features
from lexguess.harvesting.gaps import Table, find_gaps
from lexguess.harvesting.sampling import SampledIndex, all_words
from lexguess.harvesting.shapes import Shape
from lexguess.operations.corpora import load_corpus
from lexguess.project import workspace_of

SHAPE = Shape.of("работа", [Form(f"+{n}", f"работ{x}") for n, x in enumerate(["а", "ы", "е", "у"])])


def tables(stems, counts):
    return [Table(f"{stem}а", SHAPE, counts) for stem in stems]


def learned(tmp_path, header, *rows):
    (tmp_path / "tables.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return Project.learn(tmp_path / "project", tmp_path / "tables.csv")


def test_a_missing_form_counts_for_more_in_a_common_word_and_beside_an_unexplained_one():
    sound = tables([f"с{letter}т" for letter in "абвгдежзиклмн"], [50, 80, 40, 50])
    odd = [*tables(["рук", "щек"], [500, 0, 400, 500]), *tables(["мух"], [1, 0, 0, 1])]
    *_, hand, cheek, fly = find_gaps([*sound, *odd], {"руки": 800.0}, 1)
    assert [(gap.form, gap.stand_in) for gap in hand.missing] == [("рукы", "руки")]
    assert hand.missing[0].doubt > cheek.missing[0].doubt > max(gap.doubt for gap in fly.missing)


def test_a_rare_word_is_doubted_for_a_form_that_no_word_with_its_ending_has():
    sound = tables([f"с{letter}т" for letter in "абвгдежзиклмн"], [50, 80, 40, 50])
    velar = tables([f"с{letter}к" for letter in "абвгдежз"], [50, 0, 40, 50])
    *_, plain, odd = find_gaps([*sound, *velar, *tables(["вот", "вок"], [1, 0, 1, 1])], {}, 1)
    assert max(gap.shortfall for gap in odd.missing) > 1
    assert all(gap.shortfall < 0.5 for gap in plain.missing)


def test_a_plural_is_not_taken_for_a_lemma(tmp_path, counted):
    stems = ["adam", "zaman", "alan", "kadın", "kız"]
    rows = (f"{x},{x}ı,{x}a,{x}da,{x}lar" for x in stems)
    project = learned(tmp_path, "N;NOM;SG,N;ACC;SG,N;DAT;SG,N;LOC;SG,N;NOM;PL", *rows)
    shares = {"": 700, "ı": 170, "a": 70, "da": 60, "lar": 90}
    counts = {x + end: n for x in [*stems, "pazar", "kaşar"] for end, n in shares.items()}
    counts |= {"kitap": 300, "kitabı": 200, "kitaba": 20, "kitapta": 30}
    counts |= {"kitaplar": 60, "kitapları": 70, "kitaplara": 9, "kitaplarda": 8}
    assert {found.lemma for found in project.harvest(counted(**counts))} == {"pazar", "kaşar"}


def test_twins_pool_their_probability_and_the_review_table_has_both(tmp_path, counted, call):
    inanimate = (f"{x},{x}а,{x},{x}у,{x}ом" for x in ["завод", "закон", "билет"])
    animate = (f"{x},{x}а,{x}а,{x}у,{x}ом" for x in ["сосед", "барон", "атлет"])
    header = "N;NOM;SG,N;GEN;SG,N;ACC;SG,N;DAT;SG,N;INS;SG"
    project = learned(tmp_path, header, *inanimate, *animate)
    corpus = counted(балкон=90, балкона=60, балкону=20, балконом=15)
    (found,) = project.harvest(corpus)
    accusatives = {
        dict(project.inflect(x).forms)["+N+ACC+SG"] for x in (found.entry, *found.others)
    }
    assert accusatives == {"балкон", "балкона"}
    call("harvest", corpus, "--review", tmp_path / "review.csv", project=project)
    rows = csv.DictReader((tmp_path / "review.csv").read_text("utf-8-sig").splitlines())
    assert [(row["entry"], row["accept"]) for row in rows] == [
        (found.entry, "yes"),
        (*found.others, ""),
    ]


def test_audits_move_the_scores_to_their_verdicts_and_narrow_the_interval():
    scores, features = np.full(5000, 0.95), np.zeros((5000, len(Features._fields)))
    before = Calibration([]).precision(scores, features)
    after = Calibration([Audit(0.95, {}, n % 4 > 0) for n in range(400)]).precision(
        scores, features
    )
    assert before.mean == pytest.approx(0.95)
    assert after.low < 0.75 < after.mean < 0.78
    assert after.high - after.low < 0.1
    assert before.low < 0.9


def test_audits_learn_which_feature_marks_the_wrong_entries():
    audits = [Audit(0.8, {"has_lemma": n % 2}, bool(n % 2)) for n in range(200)]
    features = np.zeros((2, len(Features._fields)))
    features[1, Features._fields.index("has_lemma")] = 1
    without, with_lemma = Calibration(audits).scores(np.full(2, 0.8), features)
    assert without < 0.3 < 0.7 < with_lemma


def test_audits_that_a_feature_does_not_explain_leave_like_entries_alike():
    verdicts = (Audit(0.8, {"has_lemma": n % 2}, n % 10 > 2) for n in range(60))
    features = np.zeros((2, len(Features._fields)))
    features[1, Features._fields.index("has_lemma")] = 1
    without, with_lemma = Calibration(list(verdicts)).scores(np.full(2, 0.8), features)
    assert abs(without - with_lemma) < 0.02


def test_a_sample_keeps_the_forms_of_a_word_together_and_the_next_takes_others(toy, text):
    stems = [f"{a}a{b}u" for a in "klmnprst" for b in "klmnprst"]
    corpus = text(" ".join(f"{stem} {stem}n {stem}ssa" for stem in stems))
    whole = load_corpus(workspace_of(toy), corpus).index
    samples = [{x.word for x in all_words(SampledIndex(whole, 0.5, seed))} for seed in (0, 1)]
    assert all(f"{word[:4]}ssa" in sample for sample in samples for word in sample)
    assert (len(samples[0] | samples[1]), samples[0] & samples[1]) == (3 * len(stems), set())
    assert 50 < len(samples[0]) < 140
