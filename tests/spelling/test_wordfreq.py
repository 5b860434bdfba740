"""wordfreq's lists are case-folded."""

import pytest


@pytest.fixture
def listed(monkeypatch):
    """Let every list of wordfreq hold these words, folded as that package folds them."""
    wordfreq = pytest.importorskip("wordfreq")
    return lambda words: monkeypatch.setattr(
        wordfreq, "read_cBpack", lambda _: [[word.casefold() for word in words]]
    )


def test_sharp_s_comes_back_as_the_lexicon_has_it(written, listed):
    project = written("groß heiß nass", ",PRED e,F er,M es,N")
    stems = ["groß", "heiß", "weiß", "nass", "krass", "gewiss"]
    listed([stem + suffix for stem in stems for suffix in ("", "e", "er", "es")])
    found = project.harvest("wordfreq:de", min_score=0)
    assert {one.lemma for one in found} == {"weiß", "krass", "gewiss"}
    assert {"weiße", "krasse"} < {form for one in found for form in one.forms}
    assert project.coverage("wordfreq:de").known_types == 12


def test_greek_gives_as_much_as_with_its_final_sigmas(written, listed, text):
    project = written("λόγος κόσμος", "ος,NOM,ος ου,GEN ο,ACC ους,PL", "<?+ ο:0 ς:0>")
    words = [stem + end for stem in ("λόγ", "νόμ", "δρόμ") for end in ("ος", "ου", "ο", "ους")]
    listed(words)
    found = project.harvest("wordfreq:el", min_score=0)
    assert {one.lemma for one in found} == {"νόμος", "δρόμος"}
    assert found == project.harvest(text(" ".join(words)), min_score=0)


def test_the_placeholders_of_numbers_are_no_words(written, listed):
    listed(["0000er", "00", "0,0x", "mp3", "ab"])
    unknown = written("ab", ",SG").coverage("wordfreq:de").unknown
    assert [one.word for one in unknown] == ["mp3"]
