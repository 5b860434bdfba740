import pytest

from lexguess.operations import background
from lexguess.operations.growing import Sitting
from lexguess.project import workspace_of


@pytest.fixture
def sitting(russian, corpus):
    with Sitting(workspace_of(russian), corpus) as opened:
        yield opened


def skip_to(sitting, words):
    while (offer := sitting.turn()).word not in words and offer.lemma not in words:
        sitting.answer(":skip")
    return offer


VELAR = {"книга", "дорога", "бумага", "наука", "эпоха"}


def test_one_correction_serves_the_words_of_the_missing_class(russian, corpus, sitting, speaker):
    assert not VELAR & {found.lemma for found in russian.harvest(corpus)}
    offer = skip_to(sitting, VELAR)
    assert offer.doubtful == ("+N+GEN+SG",)
    assert f"lacks {offer.lemma[:-1]}ы, and nothing explains {offer.lemma[:-1]}и" in offer.reason
    assert sitting.answer(speaker(offer)) is None
    assert sitting.turn().given == ("+N+GEN+SG",)
    assert sitting.answer("y").taught.new_class
    found = {one.lemma: one for one in russian.harvest(corpus, min_score=0.5)}
    for lemma in VELAR - {offer.lemma}:
        assert f"{lemma[:-1]}и" in {form for _, form in russian.inflect(found[lemma].entry).forms}


def test_a_whole_sitting_leaves_each_word_with_the_speakers_forms(russian, corpus, speaker):
    answers = []
    standing = russian.grow(corpus, lambda offer: answers.append(speaker(offer)) or answers[-1])
    assert sum(answer.startswith(":fix") for answer in answers) <= 3
    assert russian.generate("эпоха+N+GEN+SG") == ["эпохи"]
    assert russian.generate("газета+N+GEN+SG") == ["газеты"]
    assert russian.analyze("и") == ["и+UNINFL"]
    assert (standing.words, standing.entries, standing.precision) == (13, 0, None)


def test_undo_takes_back_a_correction_and_then_the_last_word(russian, sitting, speaker):
    offer = skip_to(sitting, VELAR)
    sitting.answer(":fix 3 foo")
    sitting.answer(":undo")
    assert sitting.turn() == offer
    sitting.answer(speaker(offer))
    words = sitting.standing().words
    sitting.answer("y")
    sitting.answer(":undo")
    assert (sitting.turn().word, sitting.standing().words) == (offer.word, words)
    assert offer.lemma not in {entry.lemma for entry in russian.entries()}


def test_taking_the_harvest_adds_the_entries_that_the_standing_counts(russian, sitting):
    before = sitting.standing()
    assert before.low < before.precision < before.high
    assert len(sitting.take_harvest()) == before.entries > 0
    assert russian.analyze("газету") == ["газета+N+ACC+SG"]
    assert sitting.standing().entries == 0
    assert sitting.standing().coverage == before.coverage


def test_the_protocol_has_a_turn_for_each_answer_and_a_result_for_each_word(grow):
    first, again, ended, second, stopped = grow(":fxi", "y").turns
    assert first["forms"][0] == {"tags": "+N+NOM+SG", "form": first["lemma"]}
    assert first["message"] is None
    assert again == first | {"message": 'That is no command. Did you mean ":fix"?'}
    assert (ended, stopped) == ({"result": first["entry"]}, {"result": None})
    later = grow(*["?"] * 20)
    words = {turn["word"]: turn for turn in later.turns if "word" in turn}
    assert first["word"] not in words
    assert second["word"] in words
    assert (words["и"]["lemma"], words["и"]["entry"], words["и"]["forms"]) == (None, None, [])
    assert "After 1 word: a harvest would add" in later.stderr
    assert "To take the harvest: lexguess harvest" in later.stderr


def test_running_text_gives_a_sentence(grow, tmp_path):
    (tmp_path / "text.txt").write_text("Газета лежит тут. Нет газеты. Дай мне газету!", "utf-8")
    turns = grow(*[":skip"] * 9, source=tmp_path / "text.txt").turns
    assert {t["word"]: t["sentence"] for t in turns if "word" in t}["мне"] == "Дай мне газету!"


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('{"format": 1, "words": [{"word": "x", "score": "high"}]}', "is no record of a sitting"),
        ('{"format": 1, "words": [\n<<<<<<<', "sitting.json:2"),
        ('{"format": 2}', "a later lexguess wrote this"),
    ],
)
def test_a_damaged_record_is_refused_and_left_alone(grow, russian, text, problem):
    path = russian.folder / "review/sitting.json"
    path.parent.mkdir()
    path.write_text(text, "utf-8")
    done = grow("y")
    assert (done.exit_code, problem in done.stderr) == (1, True)
    assert path.read_text("utf-8") == text


def test_the_grammar_is_learned_again_and_keeps_the_words_that_came_meanwhile(
    russian, sitting, speaker, monkeypatch
):
    monkeypatch.setattr(background, "FEWEST_LESSONS", 1)
    sitting.hold(speaker)
    assert not (russian.folder / "csv/taught-affixes.csv").exists()
    lemmas = [entry.lemma for entry in russian.entries()]
    assert len(lemmas) == len(set(lemmas)) == 3 + 13
    assert {russian.generate(f"{x}+N+GEN+SG")[0] for x in VELAR} == {f"{x[:-1]}и" for x in VELAR}
    assert russian.check() == []


def test_audits_calibrate_later_harvests(russian, corpus):
    before = {found.lemma: found.score for found in russian.harvest(corpus)}
    with Sitting(workspace_of(russian), corpus, audit_share=1) as sitting:
        for _ in range(4):
            sitting.answer(":reject")
        assert sitting.standing().audited == 4
    after = russian.harvest(corpus, min_score=0)
    kept = [found for found in after if found.lemma in before]
    assert 2 <= len(kept) < len(before)
    assert all(found.score < before[found.lemma] for found in kept)


def test_a_word_outside_the_core_table_is_not_pushed_from_cell_to_cell(sitting):
    skip_to(sitting, {"и"})
    sitting.answer(":fix N;NOM;SG игла")
    (cell,) = (tags for tags, form in sitting.turn().forms if form == "и")
    sitting.answer(f":fix {cell} игл")
    assert "и" not in dict(sitting.turn().forms).values()
    sitting.answer(":undo")
    assert dict(sitting.turn().forms)[cell] == "и"


def test_a_written_project_is_shown_its_own_word_that_needs_an_exception(toy, tmp_path):
    counts = {"kala": 900, "kalan": 500, "kalassa": 300, "alku": 900, "alun": 500, "alussa": 300}
    counts |= {"kesä": 900, "kesän": 500, "kesässa": 300, "sanoa": 1}
    (tmp_path / "list.tsv").write_text("".join(f"{w}\t{n}\n" for w, n in counts.items()), "utf-8")
    with Sitting(workspace_of(toy), tmp_path / "list.tsv") as sitting:
        offer = sitting.turn()
        assert offer.reason == "The lexicon gives kesässä, which the corpus lacks. It has kesässa."
        sitting.answer(f":fix {offer.doubtful[0]} kesässa")
        assert sitting.answer("y").entry == "kesä /n"
    assert toy.generate("kesä+N+INE") == ["kesässa"]
    assert [entry.lemma for entry in toy.entries(exceptions=True)] == ["kesä"]


def test_a_harvest_says_that_its_scores_are_unaudited_until_they_are(russian, corpus, command):
    assert "`lexguess grow` checks these scores" in command(russian, "harvest", corpus).stderr
    with Sitting(workspace_of(russian), corpus, audit_share=1) as sitting:
        sitting.answer("y")
    after = command(russian, "harvest", corpus)
    assert "lexguess grow" not in after.stderr
    assert " ; ! " in after.stdout
