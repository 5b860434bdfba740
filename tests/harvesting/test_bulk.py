import pytest

from lexguess.fst import bulk
from lexguess.fst.bulk_guesser import bulk_guesser
from lexguess.project import workspace_of

WORDS = ["a", "talo", "talon", "talossa", "purkamattomillekin", "vaa'an", "Aho", "日本", "unkind"]


def together_and_alone(project):
    workspace = workspace_of(project)
    found = bulk_guesser(workspace.grammar.search, workspace.layout.work / "tagged-guesser.fst")(
        WORDS
    )
    together = {
        (WORDS[word], entry, tags)
        for word, entry, (_, tags) in zip(found.words, found.entries, found.cells, strict=True)
    }
    return together, {
        (w, str(r.entry), r.tags) for w in WORDS for r in workspace.grammar.search.readings(w)
    }


@pytest.mark.parametrize("name", ["toy", "english", "finnish"])
def test_words_have_the_same_readings_together_as_alone(name, request):
    together, alone = together_and_alone(request.getfixturevalue(name))
    assert together == alone != set()


def test_a_flag_blocks_a_path_as_it_does_in_hfst(toy, append):
    append("csv/affixes.csv", "Case,#,ssa,NEVER,,@R.SEEN.YES@,,", ",#,n,FREE,,@D.SEEN@,,")
    together, alone = together_and_alone(toy)
    assert together == alone
    assert {"+N+NEVER", "+N+FREE"} & {tags for _, _, tags in together} == {"+N+FREE"}


def test_words_with_too_many_paths_together_are_looked_up_apart(toy, monkeypatch):
    monkeypatch.setattr(bulk, "_MOST_STEPS", 30)
    together, alone = together_and_alone(toy)
    assert together == alone


def test_a_harvest_looks_up_no_plain_word_alone(toy, text, monkeypatch):
    monkeypatch.setattr(workspace_of(toy).grammar.search, "readings", None)
    assert [found.entry for found in toy.harvest(text("talo talon talossa"))] == ["talo /n"]
