import pytest

from lexguess.reading.drafts import drafted, sweep_drafts


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_all_targets_are_replaced_when_the_block_ends(tmp_path):
    (tmp_path / "a").write_text("old")
    with drafted(tmp_path / "a", tmp_path / "b") as drafts:
        for draft in drafts:
            draft.write_text("new")
        assert (tmp_path / "a").read_text() == "old"
    assert contents(tmp_path) == {"a": "new", "b": "new"}


def test_no_target_is_replaced_if_one_draft_is_missing(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(FileNotFoundError), drafted(tmp_path / "a", tmp_path / "b") as drafts:
        drafts[0].write_text("new")
    assert contents(tmp_path) == {"a": "old"}


def test_a_sweep_takes_only_the_drafts_of_its_own_target(tmp_path):
    for name in ("[a].csv", ".[a].csv.12ab.tmp", ".a.csv.12ab.tmp"):
        (tmp_path / name).write_text("")
    sweep_drafts(tmp_path / "[a].csv")
    assert set(contents(tmp_path)) == {"[a].csv", ".a.csv.12ab.tmp"}
