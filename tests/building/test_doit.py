"""doit, and the commands, rebuild what is stale and nothing else."""

import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

import lexguess
from lexguess import Project
from lexguess.building import steps


def doit(project, *arguments):
    command = [sys.executable, "-m", "doit", *arguments]
    return subprocess.run(command, cwd=project.folder, capture_output=True, encoding="utf-8")


def tasks_run(project, *arguments):
    done = doit(project, *arguments)
    assert done.returncode == 0, done.stderr
    return {line[3:] for line in done.stdout.splitlines() if line.startswith(".  ")}


def messages(project, operation):
    notes = []
    operation(Project(project.folder, progress=notes.append))
    return " ".join(notes)


def test_doit_builds_once_lists_and_cleans(toy):
    shutil.rmtree(toy.folder / "build")
    assert {"rules", "analyzer.fst", "guesser.fst"} <= tasks_run(toy, "-n", "2")
    names = {path.name for path in (toy.folder / "build").glob("*.fst")}
    assert names == {f"{n}.fst" for n in ("converter", "analyzer", "generator", "guesser", "rules")}
    assert tasks_run(toy) == set()
    assert "Compile the rules" in doit(toy, "list").stdout
    assert doit(toy, "clean").returncode == 0
    assert list((toy.folder / "build").rglob("*.*[ct]")) == []
    assert "rules" in tasks_run(toy, "-n", "2", "-P", "process")
    assert toy.analyze("alun") == ["alku+N+GEN"]


def test_doit_builds_a_named_target_and_runs_it_always_if_told(toy, append):
    append("csv/affixes.csv", ",#,t,2SG")
    ran = tasks_run(toy, "build/analyzer.fst")
    assert "analyzer.fst" in ran
    assert not {"rules", "guesser.fst"} & ran
    rules = toy.folder / "build/rules.fst"
    before = rules.stat().st_ino
    assert tasks_run(toy, "-a", rules) == {"rules"}
    assert rules.stat().st_ino != before


@pytest.mark.parametrize(
    ("arguments", "ran"),
    [(["rules"], {"rules"}), ([], {"rules", "tables"}), (["--all"], {"rules", "tables"})],
)
def test_what_doit_forgets_is_built_again(toy, arguments, ran):
    assert doit(toy, "forget", *arguments).returncode == 0
    rules = toy.folder / "build/rules.fst"
    before = rules.stat().st_ino
    assert tasks_run(toy, "rules", "tables") == ran
    assert rules.stat().st_ino != before


def test_an_edit_reruns_only_what_depends_on_it(toy, append):
    tasks_run(toy)
    append("csv/affixes.csv", ",#,t,2SG")
    ran = tasks_run(toy)
    assert {"analyzer", "guesser"} <= ran
    assert not {"rules", "patterns"} & ran
    append("lexc/my.lexc", "LEXICON Root", "talo /n ;")
    ran = tasks_run(toy)
    assert "analyzer" in ran
    assert not [name for name in ran if "guesser" in name]


def test_a_deleted_table_makes_its_products_stale(toy, write):
    write({"csv/more-headwords.csv": "headword,class\ntalo,1\n"})
    tasks_run(toy)
    write({"csv/more-headwords.csv": None})
    assert "analyzer" in tasks_run(toy)
    assert toy.analyze("talon") == []


def test_doit_reports_a_fault_as_the_commands_do(toy, append):
    append("csv/affixes.csv", ",Persn,t")
    done = doit(toy)
    assert done.returncode != 0
    assert (
        done.stderr
        == 'csv/affixes.csv:10: NEXT: no sublexicon is called "Persn". Did you mean "Person"?\n'
    )


def test_a_command_builds_only_what_it_needs(toy, append):
    append("csv/affixes.csv", ",#,t,2SG")
    assert "Compile" not in messages(toy, lambda project: project.inflect("sano /v"))
    assert "guesser" not in messages(toy, lambda project: project.analyze("sanot"))


def test_a_new_entry_is_known_without_compiling(toy, append):
    append("lexc/my.lexc", "LEXICON Root", "ha{kØ}u /n ;")
    assert "Compile" not in messages(toy, lambda project: project.analyze("haun"))
    assert toy.analyze("Haussa") == ["haku+N+INE"]
    assert toy.generate("haku+N+GEN") == ["haun"]
    assert toy.analyze("alun") == ["alku+N+GEN"]


def test_a_removed_entry_is_forgotten(toy, write):
    write({"lexc/my.lexc": "LEXICON Root\ntalo /n ;\n"})
    toy.build()
    write({"lexc/my.lexc": "LEXICON Root\ntila /n ;\n"})
    assert (toy.analyze("talon"), toy.analyze("tilan")) == ([], ["tila+N+GEN"])


def test_a_moved_project_is_still_built(toy):
    assert messages(toy, Project.build) == ""


def test_an_upgrade_rebuilds(toy, monkeypatch):
    monkeypatch.setattr(steps, "code_version", lambda: -1)
    assert "Compile the analyzer" in messages(toy, Project.build)


def test_the_checksum_covers_all_the_code_that_a_step_can_import():
    graph, package = grimp.build_graph("lexguess", cache_dir=None), Path(lexguess.__file__).parent
    reached = graph.find_upstream_modules("lexguess.backends", as_package=True)
    reached |= graph.find_descendants("lexguess.backends")
    covered = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
        for path in steps.code_files()
    }
    assert {"lexguess.diagnosis.blame", "lexguess.paradigms.vowels"} < reached <= covered
    assert set() < set(package.glob("parameters*.toml")) <= set(steps.code_files())


@pytest.mark.parametrize("share", [0, 0.5, None])
def test_every_truncated_or_deleted_target_is_rebuilt(toy, share):
    targets = [path for path in (toy.folder / "build").rglob("*.*") if "stamps" not in path.parts]
    for path in targets:
        if share is None:
            path.unlink()
        else:
            path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    project = Project(toy.folder)
    assert project.analyze("alun") == ["alku+N+GEN"]
    assert project.guess("sanomme")[0].entry == "sano /v"
    assert tasks_run(project) >= {"guesser.fst"}
