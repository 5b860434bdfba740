"""Small grammars that a test spells out in a few lines."""

import pytest

from lexguess import Project


@pytest.fixture
def adopted(tmp_path):
    """Adopt the text of a LEXC file, and perhaps that of a rule file."""

    def adopt(lexc, rules="", suffix="twolc", **options):
        (tmp_path / "g.lexc").write_text(lexc, encoding="utf-8")
        (path := tmp_path / f"r.{suffix}").write_text(rules, encoding="utf-8")
        return Project.adopt(tmp_path / "p", tmp_path / "g.lexc", [path] * bool(rules), **options)

    return adopt


@pytest.fixture
def written(tmp_path):
    """Write a project of one class, given its rules, its affix rows and its headwords."""

    def write(rules, affixes, *headwords, pattern="[a|i|k|p|s|t|n|b]+"):
        files = {
            "csv/affixes.csv": "ID,NEXT,MPHON,FEAT,FLAG\n/n,#,,SG,\n" + affixes,
            "csv/patterns.csv": f"CONT,ICLASS,MPHON\n/n,1,<{pattern}>\n",
            "csv/headwords.csv": "headword,class\n" + "".join(f"{x},1\n" for x in headwords),
            "twolc/r.twolc": rules,
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return Project(tmp_path)

    return write
