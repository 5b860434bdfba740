"""A toy language with harmony, gradation, adjectives and compounds."""

import shutil
import textwrap

import pytest

from lexguess import Project

FILES = {
    "lexguess.toml": r"""
        core = ['\+[NA]\+(SG|PL)\+\w+', '\+V\+\w+']

        [parts_of_speech]
        "/n" = ["noun"]
        "/a" = ["adjective"]
        "/v" = ["verb"]

        [compounds]
        boundary = "{§}"
        last_part = ["50"]
        both_parts = ["51"]
        agreement = '\+(SG|PL)\+[A-Z]{3}'
        """,
    "csv/patterns.csv": """\
        CONT,ICLASS,MPHON,STYLE,COMMENT
        Define,Vo,[a|e|i|o|u|ä],,
        Define,Co,[k|l|m|n|p|r|s|t|v],,
        Define,Start,[Vo|Co|%-]*,,
        /n /a,1,<Start Vo>,,kala
        /n,1*D,<Start k:{kØ} Vo>,,alku
        plural/n,2,<Start Vo t:0>,,aivot
        /n,3,<Co Vo Co Vo>,,kivi: never a compound
        /n,4,<Start k:{kØ} Vo|Start k Vo>,,vika: with or without gradation
        /n,5,<Start k:{kØ} Vo> 2,,vika
        /n,5,<Start Vo> 1,,muki
        /n,6,<Start Vo>,old,kala
        /v,52,<Start Vo [a:0|ä:0]>,,sanoa
        """,
    "csv/affixes.csv": """\
        ID,NEXT,MPHON,FEAT,BASE
        /n,Singular Plural,,N,
        plural/n,Plural,,N,t
        /a,Singular Plural,,A,
        ,Singular,mpi,A CMP,
        Singular,Clitic,,SG NOM,
        ,Clitic,n,SG GEN,
        ,Clitic,ss{aä},SG INE,
        Plural,Clitic,t,PL NOM,
        ,Clitic,iss{aä},PL INE,
        Clitic,#,,,
        ,#,kin,KIN,
        /v,#,{aä},V INF,{aä}
        ,#,n,V 1SG,{aä}
        """,
    "csv/headwords.csv": """\
        headword,class,pos
        talo,1,noun
        iso,1,adjective
        pari,1,noun
        isopari,51,noun
        """,
    "lexc/more.lexc": "LEXICON Root\nvene /n ;\n",
    "twolc/rules.twolc": """\
        Alphabet a e i o u ä k l m n p r s t v %- %{kØ%}:k %{kØ%}:Ø %{aä%}:a %{aä%}:ä %{§%}:Ø ;
        Sets
        Vo = a e i o u ä ;
        Co = k l m n p r s t v ;
        Rules
        "Weak grade before a closed syllable"
        %{kØ%}:Ø <=> _ Vo Co [Co | .#.] ;
        "Back harmony within a part"
        %{aä%}:a <=> [a | o | u] [\\[%{§%}: | ä]]* _ ;
        """,
}


@pytest.fixture(scope="session")
def compounding(tmp_path_factory):
    """The built project. Tests must not change it."""
    folder = tmp_path_factory.mktemp("compounding")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(textwrap.dedent(text), encoding="utf-8")
    project = Project(folder)
    project.build()
    return project


@pytest.fixture
def changeable(compounding, tmp_path):
    return Project(shutil.copytree(compounding.folder, tmp_path / "project"))


@pytest.fixture
def convert(compounding, tmp_path):
    """Return a function from rows of headword, class and part of speech to their conversions."""

    def conversions(*rows, project=compounding):
        path = tmp_path / "words.csv"
        padded = (row + "|" * (2 - row.count("|")) for row in rows)
        text = "\n".join(["headword|class|pos", *padded]).replace("|", "\t")
        path.write_text(text + "\n", encoding="utf-8")
        return project.convert(path)

    return conversions
