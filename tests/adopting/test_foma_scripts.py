"""A foma or xfst script that reads its own LEXC, with foma as the judge."""

import shutil
import subprocess

import pytest

from lexguess import LexguessError, Project
from lexguess.backends.scripts import script_lexicons

NOUNS = """\
Multichar_Symbols +N +Sg +Pl
LEXICON Root
Nouns ;
LEXICON N
+N+Sg:0 # ;
+N+Pl:^s # ;
LEXICON Nouns
box N ;
cat N ;
city N ;
watch N ;
"""
VERBS = """\
Multichar_Symbols +V +Past +Ing +Dash
LEXICON Root
Verbs ;
LEXICON V
+V:0 # ;
+V+Past:^ed # ;
+V+Ing:^ing # ;
+V+Dash:#o # ;
LEXICON Verbs
bake V ;
beg V ;
try V ;
""".replace("#o", "%#o")
SCRIPT = """\
# The rules come first, as in a textbook.
def Vowel [a|e|i|o|u] ;
define Doubling g -> g g || Vowel _ "^" Vowel ;
define NoE e -> 0 || _ "^" [i|e] ;
define AddE [..] -> e || [x|c h] _ "^" s ;
define Y y -> i e || _ "^" s ,, y -> i || _ "^" e ;
read lexc nouns.lexc
define Nouns
read lexc parts/verbs.lexc
define Verbs;
define Unused Nouns.u ;
define Grammar [[Nouns | Verbs] .o. Doubling] .o. NoE .o. AddE .o. Y ;
regex Grammar .o. "^" -> 0 ;
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "g/parts").mkdir(parents=True)
    for name, text in {"nouns.lexc": NOUNS, "parts/verbs.lexc": VERBS, "g.foma": SCRIPT}.items():
        (tmp_path / "g" / name).write_text(text)
    return tmp_path / "g/g.foma"


@pytest.mark.skipif(not shutil.which("foma"), reason="needs foma")
def test_the_analyses_are_those_of_foma_before_and_after_apply(script, tmp_path):
    def pairs():
        command = ["foma", "-q", "-l", script.name, "-e", "pairs", "-s"]
        output = subprocess.check_output(command, cwd=script.parent, text=True)
        return [line.split("\t") for line in output.splitlines() if "\t" in line]

    project = Project.adopt(tmp_path / "p", rules=script)
    assert len(pairs()) == 20
    assert all(project.analyze(form) == [analysis] for analysis, form in pairs())
    assert [project.analyze(word) for word in ("boxs", "citys", "beged", "bakeo")] == [[]] * 4
    assert project.ask("foxes", lambda form: form.form in ("fox", "foxes"), save=True)
    assert project.apply()[0].file == str(script.with_name("nouns.lexc"))
    assert ["fox+N+Pl", "foxes"] in pairs()
    script.write_text(SCRIPT.replace("Nouns | Verbs", "Nouns"))
    with pytest.raises(LexguessError, match=r"must name what g\.foma reads"):
        project.build()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("regex Grammar", "regex [{oxen} .P. Grammar]", ':13: "regex .* cannot be followed'),
        ("regex Grammar", "regex Y .o. Grammar", ':13: "regex Y'),
        ("Nouns | Verbs", "Nouns Verbs", ':12: "define Grammar'),
        ("[Nouns | Verbs]", "[Nouns] [Verbs]", ':12: "define Grammar'),
        ("Nouns | Verbs", "Unused", ':11: "define Unused Nouns.u" cannot'),
        ('"^" -> 0 ;', '"^" -> 0 ;\ninvert net', ':14: "invert net" cannot'),
        ("regex Grammar", "regex Y", ":7: the last network lacks"),
        ("lexc nouns", "lexc ../outside", ":7: .* only in or below its own folder"),
        ("lexc nouns", "lexc link", ":7: .* only in or below its own folder"),
        ("lexc nouns", "lexc nuons", ":7: there is no file"),
        ("lexc nouns", "lexc copy", ":9: .*copy.lexc has a LEXICON V too"),
        ("define Verbs;", "define Verbs;\nsystem touch ran", ':11: "system" is refused'),
        ("define Verbs;", "define Verbs;\nread text words.txt", ':11: "read" is refused'),
    ],
)
def test_what_cannot_be_followed_is_named_at_its_line(script, old, new, message):
    (outside := script.parent.with_name("outside.lexc")).write_text(NOUNS)
    script.with_name("link.lexc").symlink_to(outside)
    script.with_name("copy.lexc").write_text(VERBS)
    script.write_text(SCRIPT.replace(old, new))
    with pytest.raises(LexguessError, match=message):
        script_lexicons([script], None)


@pytest.mark.skipif(not shutil.which("foma"), reason="needs foma")
@pytest.mark.parametrize(
    ("setting", "plural"),
    [("", "boxs"), ("set flag-is-epsilon ON", "boxes"), ("eliminate flag Case", "boxes")],
)
def test_a_flag_hides_a_context_where_it_does_in_foma(script, tmp_path, setting, plural):
    nouns = NOUNS.replace("+Pl\n", "+Pl @D.Case@\n").replace("+N+Pl:", "@D.Case@+N+Pl:@D.Case@")
    script.with_name("nouns.lexc").write_text(nouns)
    rules = 're L ∘ [..] -> e || x _ "^" ∘ "^" -> ε ;'
    script.write_text(f"read lexc nouns.lexc\n{setting}\ndef L;\n{rules}\nlower-words\n", "utf-8")
    command = ["foma", "-q", "-f", script.name]
    words = subprocess.check_output(command, cwd=script.parent, text=True, input="")
    project = Project.adopt(tmp_path / "p", rules=script)
    assert plural in words.split()
    assert project.generate("box+N+Pl") == [plural]
    assert ("+N+Pl", plural) in project.inflect("box N").forms
