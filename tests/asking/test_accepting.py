from concurrent.futures import ThreadPoolExecutor

import pytest

from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.operations.asking import Desk
from lexguess.project import workspace_of

FILE = "lexc/accepted.lexc"


def noun(stem):
    return Lexeme(Entry(stem, "/n"), stem, Origin())


@pytest.fixture
def desk(toy):
    return Desk(workspace_of(toy))


@pytest.mark.parametrize("stem", ["END", "007a", "a b", 'a!;%#<>"a', "LEXICON"])
def test_an_awkward_stem_is_saved_once_and_read_back(toy, desk, stem):
    assert desk.add([noun(stem), noun("talo")]) == [noun(stem), noun("talo")]
    assert desk.add([noun(stem), noun("talo")]) == []
    assert workspace_of(toy).grammar.lexemes.entries[-2:] == [f"{stem} /n", "talo /n"]


@pytest.mark.parametrize(
    "content",
    [
        "LEXICON Root\nmetsä /n ;",
        "metsä   /n;  ! mine\n",
        'LEXICON Root\nmets%ä /n "weight: 1" ;\nLEXICON Mine\nx # ;\n',
        "LEXICON Root\nmetsä /n ;\nEND\n",
        "LEXICON Root\r\nmetsä /n ;\r\n".encode("utf-16"),
    ],
)
def test_a_file_that_the_user_has_edited_keeps_its_lines(toy, desk, write, content):
    write({FILE: content})
    assert desk.add([noun("metsä"), noun("talo")]) == [noun("talo")]
    assert workspace_of(toy).grammar.lexemes.entries[-2:] == ["metsä /n", "talo /n"]


def test_a_line_with_an_accent_apart_stays_so_and_is_not_doubled(toy, desk, write):
    line = "metsa\u0308 /n ;\n"
    write({FILE: f"LEXICON Root\n{line}"})
    assert desk.add([noun("metsä"), noun("talo")]) == [noun("talo")]
    assert line in (toy.folder / FILE).read_text(encoding="utf-8")


def test_each_line_goes_under_the_sublexicon_that_it_belongs_in(toy, desk, monkeypatch):
    def entry_line(entry):
        return f"Stems{entry.stem[0]}", f"{entry.stem}:{entry.stem} N ;"

    monkeypatch.setattr(desk.grammar, "entry_line", entry_line)
    for stem in ("a1", "b1", "a2"):
        desk.add([noun(stem)])
    assert (toy.folder / FILE).read_text().split("\n\n")[1:] == [
        "LEXICON Stemsa\na1:a1 N ; ! a1\na2:a2 N ; ! a2",
        "LEXICON Stemsb\nb1:b1 N ; ! b1\n",
    ]


def test_a_removed_entry_can_be_accepted_again(toy, desk, saved):
    desk.add([noun("talo"), noun("melo")])
    later = Desk(workspace_of(toy))
    assert later.accepted.remove(Entry("talo", "/n"))
    assert later.add([noun("talo")])
    assert saved() == ["melo /n", "talo /n"]


def test_entries_accepted_at_once_are_neither_lost_nor_doubled(desk, saved):
    stems = [f"tal{'o' * n}" for n in range(1, 21)]
    with ThreadPoolExecutor(4) as threads:
        added = list(threads.map(lambda stem: desk.add([noun(stem)]), sorted(stems * 2)))
    assert sorted(saved()) == sorted(f"{stem} /n" for stem in stems)
    assert sum(map(len, added)) == len(stems)


def test_a_full_disk_leaves_the_file_whole(desk, saved, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    desk.add([noun("talo")])
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(LexguessError, match="No space left"):
        desk.add([noun("melo")])
    assert saved() == ["talo /n"]
