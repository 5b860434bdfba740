"""Tiny projects in several scripts. Their tables are model-written."""

from pathlib import Path

import pytest

from lexguess import Project


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).with_name("cases")


@pytest.fixture
def text(tmp_path):
    """Save a text, and return its file."""

    def save(content, name="corpus.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def learned(cases, tmp_path):
    return lambda name: Project.learn(tmp_path / "learned", cases / name)


@pytest.fixture
def written(text):
    """Write a project of one class, `/n`. `suffixes` are rows of MPHON, FEAT and BASE."""

    def write(headwords, suffixes, pattern="<?+>", settings="", rules=""):
        text(
            "headword,class\n" + "".join(f"{w},1\n" for w in headwords.split()),
            "p/csv/headwords.csv",
        )
        rows = "".join(f"/n,#,{row}\n" for row in suffixes.split())
        text("ID,NEXT,MPHON,FEAT,BASE\n" + rows, "p/csv/affixes.csv")
        text(f"CONT,ICLASS,MPHON\n/n,1,{pattern}\n", "p/csv/patterns.csv")
        if rules:
            text(rules, "p/twolc/rules.twolc")
        return Project(text(settings, "p/lexguess.toml").parent)

    return write


@pytest.fixture
def adopted(text, tmp_path):
    """Adopt a grammar of one class, `N`. `suffixes` are LEXC's `upper:lower`."""

    def adopt(stems, suffixes, settings="", symbols=""):
        lexc = f"Multichar_Symbols +Sg +Pl {symbols}\nLEXICON Root\nNouns ;\nLEXICON Nouns\n"
        lexc += "".join(f"{stem} N ;\n" for stem in stems.split())
        lexc += "LEXICON N\n" + "".join(f"{suffix} # ;\n" for suffix in suffixes.split())
        project = Project.adopt(tmp_path / "adopted", text(lexc, "grammar.lexc"))
        with (project.folder / "lexguess.toml").open("a", encoding="utf-8") as file:
            file.write(f"\n{settings}")
        return project

    return adopt
