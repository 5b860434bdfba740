"""`apply`, and the finding of a checkout's files."""

import json
import shutil
import subprocess
from contextlib import chdir

import pytest
from click.testing import CliRunner

from lexguess import LexguessError, Project
from lexguess.backends.checkouts import find_grammar, lexc_files
from lexguess.cli import lexguess
from lexguess.grammar.ordering import Shelf

ROOT = "Multichar_Symbols +N +Pl\nLEXICON Root\nNouns ;\nLEXICON N\n+N: # ;\n+N+Pl:s # ;\n"


def adopt(tmp_path, stems, accepted, encoding="utf-8"):
    (tmp_path / "root.lexc").write_text(ROOT)
    (tmp_path / "nouns.lexc").write_bytes(stems.encode(encoding))
    project = Project.adopt(tmp_path / "p", [tmp_path / "root.lexc", tmp_path / "nouns.lexc"])
    (project.folder / "lexc/accepted.lexc").write_text(f"LEXICON Nouns\n{accepted}", "utf-8")
    return project


def test_an_entry_goes_after_its_model_word_in_that_word_s_file(giella):
    nouns, accepted = giella.folder / "../src/stems/nouns.lexc", giella.folder / "lexc/new.lexc"
    before = nouns.read_text()
    accepted.write_text("LEXICON Noun\nrappa:rappa N_EVEN ; ! rappa 'mud'\n")
    (applied,) = giella.apply()
    assert (applied.entry, applied.line) == ("rappa:rappa N_EVEN", 12)
    line = "rappa:rappa N_EVEN ; ! rappa 'mud'\n"
    assert nouns.read_text().splitlines(keepends=True)[applied.line - 1] == line
    assert nouns.read_text().replace(line, "") == before
    assert accepted.read_text() == "LEXICON Noun\n"
    assert giella.analyze("rapan") == ["rappa+N+Sg+Gen"]
    assert giella.apply() == []


@pytest.mark.parametrize(
    ("comment", "kept"),
    [
        ("! dog 0.94: dog dogs and 2 more", ""),
        ("! dog 0.51: not in the corpus", ""),
        ("! dog 'hound' 1.00: dogs -- rare", " ! dog 'hound' -- rare"),
        ("! TODO: add +Sem/… ! dog 0.94: dogs", " ! TODO: add +Sem/…"),
        ("! dog 0.94: dogs ! checked", " ! checked"),
        ("! heard at 0.45: tape 2", " ! heard at 0.45: tape 2"),
    ],
)
def test_a_harvest_s_evidence_stays_out_of_the_grammar(tmp_path, comment, kept):
    adopt(tmp_path, "LEXICON Nouns\ncat N ;\n", f"dog N ; {comment}\n").apply()
    assert (tmp_path / "nouns.lexc").read_text() == f"LEXICON Nouns\ncat N ;\ndog N ;{kept}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1252"])
def test_a_sorted_lexicon_keeps_its_order_columns_line_ends_and_encoding(tmp_path, encoding):
    stems = "LEXICON Nouns\r\n café   N ;\r\n dog    N ;\r\n heron  N ;"
    new = "yak:yak N ; ! yak\ngoat:goat N ;\nelk:elk N ;\nant:ant N ;\n"
    applied = adopt(tmp_path, stems, new, encoding).apply()
    words = ["ant", "café", "dog", "elk", "goat", "heron", "yak"]
    expected = "\r\n".join(["LEXICON Nouns", *(f" {word:7}N ;" for word in words)])
    assert (tmp_path / "nouns.lexc").read_bytes() == expected.encode(encoding)
    assert [entry.line for entry in applied] == [2, 5, 6, 8]


def test_a_dry_run_changes_nothing_and_prints_the_patch(tmp_path):
    stems = "LEXICON Nouns\n" + "".join(f"{a}{b}t N ;\n" for a in "bdfh" for b in "aeiou")
    project = adopt(tmp_path, stems, "bab N ;\nbob N ;\nzoo N ;\n")
    with chdir(tmp_path):
        diff = CliRunner().invoke(lexguess, ["-C", "p", "apply", "--dry-run"]).stdout
        assert (tmp_path / "nouns.lexc").read_text() == stems
        subprocess.run(["git", "apply", "-p0"], input=diff.encode(), check=True)
        patched = (tmp_path / "nouns.lexc").read_text()
        (tmp_path / "nouns.lexc").write_text(stems)
        lines = CliRunner().invoke(lexguess, ["-C", "p", "apply", "--json"]).stdout.splitlines()
    assert patched == (tmp_path / "nouns.lexc").read_text() != stems
    last = {"entry": "zoo:zoo N", "file": str(tmp_path / "nouns.lexc"), "line": 24}
    assert json.loads(lines[-1]) == last
    assert project.analyze("zoos") == ["zoo+N+Pl"]


def test_a_line_that_cannot_move_stays_and_one_that_has_moved_is_not_doubled(tmp_path):
    staying = "ox N ; yak N ;\nsheep+N+Pl:sheep # ;\ndog N ; ! 'hound'\n"
    project = adopt(tmp_path, "LEXICON Nouns\ncat N ;\ndog N ;\n", f"cat:cat N ;\n{staying}")
    told = []
    applied = Project(project.folder, progress=told.append).apply()
    assert [(entry.entry, entry.line) for entry in applied] == [("cat:cat N", 2)]
    assert (tmp_path / "nouns.lexc").read_text() == "LEXICON Nouns\ncat N ;\ndog N ;\n"
    assert (project.folder / "lexc/accepted.lexc").read_text() == f"LEXICON Nouns\n{staying}"
    assert sum("stays here" in message for message in told) == 4


def test_a_failure_leaves_every_file_as_it_was(tmp_path):
    stems = "LEXICON Nouns\ncafé N ;\ndog N ;\n"
    project = adopt(tmp_path, stems, "elk N ;\nжук N ;\n", "windows-1252")
    with pytest.raises(LexguessError, match='"ж" cannot be written'):
        project.apply()
    assert (tmp_path / "nouns.lexc").read_bytes() == stems.encode("windows-1252")
    assert "elk" in (project.folder / "lexc/accepted.lexc").read_text()


def test_a_project_of_tables_has_nothing_to_apply_to(tmp_path):
    with pytest.raises(LexguessError, match="not adopted"):
        Project.init(tmp_path / "p", "english").apply()


def test_the_alphabet_of_a_sorted_list_is_taken_from_the_list():
    words = [first + second for first in "abzåä" for second in "abzåä"]

    def place(lemmas, new):
        return Shelf(lemmas, lemmas).place(new)

    assert place(words, "äc") == ("äb", True)
    assert place(["ba", "ca", "ab", "bb", "ac"], "cb") == ("bb", True)
    assert place(["b", "a", "d", "c"], "e") is place(words + words, "äc") is None


MAKEFILE = """\
GT_LEXC_ROOT=$(srcdir)/root.lexc
GT_LEXC_SRCS_L1_L2=\\
\t\taffixes/nouns.lexc affixes/verbs.lexc \\
\t\tstems/nouns.lexc # stems/old.lexc \\
\t\tstems/older.lexc
if WANT_MORE
GT_LEXC_SRCS_L1_L2+=stems/more.lexc
else
GT_LEXC_SRCS_L1_L2+=stems/verbs.lexc
endif
GENERATED_LEXC_SRCS=generated_files/mul-$(GLANG)-symbols.lexc
GT_LEXC_SRCS=\\
\t\t$(GT_LEXC_SRCS_L1_L2) \\
\t\t$(L1)
"""


@pytest.mark.parametrize("place", ["src/fst/morphology", "src/fst"])
def test_a_giella_checkout_gives_the_files_that_its_makefile_lists(source, tmp_path, place):
    folder = shutil.copytree(source, tmp_path / "lang" / place)
    (folder / "Makefile.am").write_text(MAKEFILE)
    (folder / "stems/candidates.lexc").write_text("LEXICON Noun\nrappa N_EVEN ;\n")
    result = CliRunner().invoke(lexguess, ["adopt", f"{tmp_path}/lang", "-o", f"{tmp_path}/p"])
    assert "has not made them yet: generated_files/" in result.stderr
    project = Project(tmp_path / "p")
    assert (project.analyze("kapan"), project.analyze("rapan")) == (["kappa+N+Sg+Gen"], [])
    assert project.analyze("porot")
    assert folder / "stems/candidates.lexc" not in lexc_files([folder], print)
    (folder / "stems/nouns.lexc").unlink()
    with pytest.raises(LexguessError, match=r"Makefile\.am:4: there is no file"):
        find_grammar(tmp_path / "lang", print)


def test_an_apertium_checkout_gives_only_the_files_of_its_own_name(tmp_path):
    own = [tmp_path / f"apertium-xxx.xxx.{end}" for end in ("lexc", "twol", "twoc")]
    others = ["apertium-xxx.err.twol", "apertium-xxx.xxx.mor.twol", "apertium-xxx.post-xxx.dix"]
    for path in *own, *(tmp_path / name for name in [*others, "xxx.automorf.hfst"]):
        path.touch()
    found = find_grammar(tmp_path, print)
    assert ([*found.lexc, *found.rules], found.analyzer.name) == (own, "xxx.automorf.hfst")
    own[0].unlink()
    with pytest.raises(LexguessError, match="no checkout"):
        find_grammar(tmp_path, print)


def test_a_folder_s_drafts_are_left_out_with_a_word(source):
    (source / "incoming").mkdir()
    (draft := source / "incoming/draft.lexc").touch()
    told = []
    assert len(lexc_files([source], told.append)) == 5
    assert "incoming/draft.lexc" in told[0]
    assert draft in lexc_files([source, draft], print)
