"""Fixtures for what lies outside the checkout, and the builds that all tests share."""

import json
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from lexguess import Project
from lexguess.cli import lexguess

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would every process that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)

TOY = {
    "lexguess.toml": "",
    "dodo.py": "from lexguess.tasks import *\n",
    "csv/patterns.csv": """\
        CONT,ICLASS,MPHON,STYLE,COMMENT
        Define,Vo,[a|e|i|o|u|ä],,
        Define,Co,[k|l|m|n|p|r|s|t],,
        Define,Start,[Vo|Co]* Vo Co*,,
        /n,1,<Start Vo>,,kala
        /n,1*,<Start k:{kØ} Vo>,,alku
        /v,V02,<Start Vo a:0>,,sanoa
        """,
    "csv/affixes.csv": """\
        ID,NEXT,MPHON,FEAT,BASE,FLAG,WEIGHT,STYLE
        /n,Case,,N,,,,
        Case,#,,NOM,,,,
        ,#,n,GEN,,,,
        ,#,ss{aä},INE,,,,
        /v,Person,,V,{aä},,,
        Person,#,{aä},INF,,,,
        ,#,n,1SG,,,,
        ,#,mme,1PL,,,,
        """,
    "csv/headwords.csv": "headword,class\nkala,1\nalku,1*\nkesä,1\nsanoa,V02\n",
    "twolc/rules.twolc": """\
        Alphabet a e i o u ä k l m n p r s t %{kØ%}:k %{kØ%}:Ø %{aä%}:a %{aä%}:ä ;
        Sets
        Vo = a e i o u ä ;
        Co = k l m n p r s t ;
        Rules
        "Weak grade before a closed syllable"
        %{kØ%}:Ø <=> _ Vo Co [Co | .#.] ;
        "Back harmony"
        %{aä%}:a <=> [:a | :o | :u] ?* _ ;
        """,
}


def _write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            path.unlink()
        elif isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_text(textwrap.dedent(content), encoding="utf-8")


@pytest.fixture(scope="session", autouse=True)
def _own_receipts(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture(scope="session")
def _built_toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    _write_files(folder, TOY)
    Project(folder).build()
    return folder


@pytest.fixture
def toy(_built_toy, tmp_path):
    """A tiny built project that a test may change."""
    return Project(shutil.copytree(_built_toy, tmp_path / "Työt" / "my grammar (2)"))


@pytest.fixture
def write(toy):
    """Write files into the toy project, given as {name: text}. None deletes one."""
    return lambda files: _write_files(toy.folder, files)


@pytest.fixture
def append(toy):
    """Add lines to a file of the toy project."""

    def add(name, *lines):
        (toy.folder / name).parent.mkdir(exist_ok=True)
        with (toy.folder / name).open("a", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)

    return add


@pytest.fixture
def faults(toy):
    """Return what `check` finds in the toy project, as it prints it."""
    return lambda: list(map(str, toy.check()))


@pytest.fixture(scope="session")
def run():
    """Run the command line in a project, or in a folder, and return the finished process."""

    def call(place, *arguments, stdin="", **options):
        return subprocess.run(
            [sys.executable, "-m", "lexguess", *map(str, arguments)],
            cwd=getattr(place, "folder", place),
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            check=False,
            **options,
        )

    return call


@pytest.fixture
def command():
    """Run a command in-process, with answers or `stdin`. `.objects` are the lines of --json."""

    def call(project, *arguments, answers=(), stdin=None):
        typed = stdin or "".join(f"{answer}\n" for answer in answers)
        words = ["-C", str(project.folder), *map(str, arguments)]
        done = CliRunner().invoke(lexguess, words, input=typed, catch_exceptions=False)
        if "--json" in arguments:
            done.objects = list(map(json.loads, done.stdout.splitlines()))
        return done

    return call


def _built(tmp_path_factory, template, styles=()):
    project = Project.init(tmp_path_factory.mktemp(template), template, styles=styles)
    project.build()
    return project


@pytest.fixture(scope="session")
def english(tmp_path_factory):
    return _built(tmp_path_factory, "english")


@pytest.fixture(scope="session")
def finnish():
    """The checkout's own project. Its build is kept between runs; tests must not change it."""
    project = Project(Path(__file__).parents[1])
    project.build()
    return project


@pytest.fixture(scope="session")
def archaic_finnish(finnish, tmp_path_factory):
    project = Project.init(tmp_path_factory.mktemp("archaic"), "finnish", styles=["archaic"])
    # The steps that no style affects need not run again.
    shutil.copytree(finnish.folder / "build", project.folder / "build", dirs_exist_ok=True)
    project.build()
    return project


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("LEXGUESS_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("LEXGUESS_DATA does not name the folder of public data sets")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def gagauz(data, tmp_path_factory):
    folder = data / "grammars/gag"
    return Project.adopt(tmp_path_factory.mktemp("gag"), [folder], list(folder.glob("*.twol")))


@pytest.fixture(scope="session")
def voikko():
    libvoikko = pytest.importorskip("libvoikko")
    try:
        return libvoikko.Voikko("fi")
    except (OSError, libvoikko.VoikkoException):
        pytest.skip("Voikko is not installed (Debian: voikko-fi and libvoikko1)")


@pytest.fixture(scope="session")
def hfst_tool():
    """Run one of HFST's command-line tools, which must succeed."""
    if not shutil.which("hfst-lookup"):
        pytest.skip("the HFST command-line tools are not installed (Debian: hfst)")

    def call(*arguments, stdin=""):
        command = list(map(str, arguments))
        return subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", check=True
        )

    return call


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed (Debian: chromium)")
    playwright.expect.set_options(timeout=60_000)
    with playwright.sync_playwright() as driver:
        options = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        with closing(driver.chromium.launch(executable_path=chromium, args=options)) as launched:
            yield launched


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time of day, and all workers must give a test the same name."""
    return argname if isinstance(val, bytes) else None


def pytest_sessionfinish(session):
    """In CI nothing may be missing, so a skipped test fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("LEXGUESS_NO_SKIPS") and reporter.stats.get("skipped"):
        reporter.write_line("\nLEXGUESS_NO_SKIPS is set, and some tests were skipped.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
