"""The manual tells the truth: its commands run, and give what it shows.

A page's `console` blocks run in one shell, in an empty folder. Each line under a command must occur
in its output, where … stands for any text. A block with `file=NAME` after its language is saved
under that name first. A command must succeed, unless it ends in `# fails`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import lexguess
from lexguess import limits
from lexguess.cli import lexguess as commands
from lexguess.operations.templates import cached_project

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(
    r"^\$ ((?:.*\\\n)*.*<<-? ?'?(\w+)'?.*\n(?:.*\n)*?\2\n|(?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)",
    re.MULTILINE,
)


def examples(page):
    """Yield each shell command of a page, with the lines that it must print."""
    for language, name, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            yield f"mkdir -p \"$(dirname {name})\"; cat > {name} <<'END_'\n{text}END_\n", []
        elif language == "console":
            for command, _, shown in COMMAND.findall(text):
                yield command, [line for line in shown.splitlines() if line.strip()]


@pytest.fixture(scope="module")
def environment(finnish, tmp_path_factory):
    """A user's shell, with the Finnish project in their cache built already."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("XDG_CACHE_HOME", raising=False)
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        others = shutil.ignore_patterns("benchmarks")
        cache = cached_project() / "build"
        shutil.copytree(finnish.folder / "build", cache, ignore=others, dirs_exist_ok=True)
        return dict(os.environ)


@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))], ids=lambda p: p.name)
def test_the_commands_give_what_the_page_shows(page, environment, tmp_path, request):
    steps = list(examples(page))
    if any("hfst-" in command for command, _ in steps):
        request.getfixturevalue("hfst_tool")
    script = "".join(f"{command}printf '\\0%s\\0' $?\n" for command, _ in steps)
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(["bash", "-c", script], cwd=tmp_path, env=environment, **pipes)
    parts = done.stdout.decode().split("\0")
    for (command, shown), output, status in zip(steps, parts[:-1:2], parts[1::2], strict=True):
        assert status == ("1" if "# fails" in command else "0"), f"{command}{output}"
        for line in shown:
            pattern = ".*".join(map(re.escape, re.split(" ?… ?", " ".join(line.split()))))
            assert re.search(pattern, " ".join(output.split())), f"{command}{output}lacks: {line}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", text)
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_name_of_each_example_file_shows_above_it(page):
    text = page.read_text(encoding="utf-8")
    names = [name for _, name, _ in BLOCK.findall(text) if name]
    assert re.findall(r"`(\S+)`:\n\n```\w+ file=", text) == names


def manual(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def flag_rows(heading):
    """Return the cells of each row that describes a flag, under a heading of commands.md."""
    section = manual("commands.md").partition(f"\n{heading}\n")[2].partition("\n#")[0]
    return [line[2:].split(" | ") for line in section.splitlines() if line.startswith("| `-")]


@pytest.mark.parametrize("name", commands.list_commands(None))
def test_the_reference_describes_each_flag_of_a_command_once_and_no_other(name):
    own = [flags for flags, _ in flag_rows(f"### {name}")]
    shared = [
        flags
        for flags, takers, _ in flag_rows("## Shared flags")
        if (f"`{name}`" in takers) != takers.startswith("All but")
    ]
    described = re.findall(r"`(-[\w-]+)", " ".join(own + shared))
    options = [p for p in commands.get_command(None, name).params if isinstance(p, click.Option)]
    assert sorted(described) == sorted(flag for option in options for flag in option.opts)


def test_the_reference_has_a_section_for_each_command_and_no_other():
    sections = re.findall(r"(?m)^### (.*)", manual("commands.md"))
    assert sorted(sections) == sorted(commands.list_commands(None))


@pytest.mark.parametrize(
    ("column", "home"), [("Flag|Option", "commands.md"), ("Message", "errors.md")]
)
def test_only_one_page_has_tables_of(column, home):
    header = re.compile(rf"(?m)^\| ({column}) \|")
    assert [p.name for p in PAGES if header.search(p.read_text(encoding="utf-8"))] == [home]


def test_the_reference_has_each_export_and_each_verb():
    verbs = [name for name in vars(lexguess.Project) if not name.startswith("_")]
    assert [
        n for n in (*lexguess.__all__, *verbs) if not re.search(rf"\b{n}\b", manual("python.md"))
    ] == []
    assert all(getattr(lexguess, name).__doc__ for name in lexguess.__all__)


def test_the_page_of_limits_has_their_values():
    values = [limits.WORD_LENGTH, limits.NESTING, limits.FORMS, limits.COMPILE_SECONDS]
    values += [limits.PATTERN_SYMBOLS, limits.WEIGHT, limits.FILE_BYTES // 2**20]
    assert [value for value in values if f"| {value:,} " not in manual("limits.md")] == []


def test_the_files_that_the_architecture_names_exist():
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`(\w+/[\w/]*(?:\.py)?)`", text))
    folders = ROOT, ROOT / "src" / "lexguess"
    assert len(named) > 80
    assert not {name for name in named if not any((folder / name).exists() for folder in folders)}
