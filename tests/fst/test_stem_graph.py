"""The quick way to compile many entries gives what LEXC gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.fst.files import compile_lexc
from lexguess.fst.stem_graph import compile_large_lexc

FILE = """\
Multichar_Symbols
{{kØ}} {{aä}} ab +N +V @P.F.ON@

LEXICON Root
{}
a%0:a%0 /v ;
kala:kal{{aä}} /n "weight: 1.5" ;

LEXICON /n
+N:0 # ;
+N:n # "weight: 2" ;

LEXICON /v
@P.F.ON@+V:@P.F.ON@{{aä}} # ;
"""

texts = st.lists(st.sampled_from(["a", "b", "k", "ä", "{kØ}", "{aä}", "+N"]), min_size=1).map(
    "".join
)
entries = st.lists(st.tuples(texts, texts, st.sampled_from(["/n", "/v", "#"])), max_size=12)


def strings(transducer):
    paths = transducer.extract_paths(output="raw", max_cycles=2, obey_flags=False)
    return {
        (*(tuple(p[n] for p in path if "EPSILON" not in p[n]) for n in (0, 1)), round(weight, 3))
        for weight, path in paths
    }


def both(folder, text):
    (folder / "scratch").mkdir(exist_ok=True)
    (path := folder / "analyzer.lexc").write_text(text, encoding="utf-8")
    return compile_large_lexc(path, folder / "scratch"), compile_lexc(path)


@settings(max_examples=60)
@given(entries)
def test_any_entries_give_the_same_symbols_and_weights(tmp_path_factory, rows):
    lines = "\n".join(f"{lemma}:{stem} {name} ; ! a note" for lemma, stem, name in rows)
    quick, plain = both(tmp_path_factory.getbasetemp(), FILE.format(lines))
    assert strings(quick) == strings(plain)


@pytest.mark.parametrize(
    ("line", "word"), [("+N:0 Root ;", "alku+Nalku+N"), ("< ? > # ;", "alkuu")]
)
def test_entries_can_follow_each_other_or_precede_any_symbol(tmp_path, line, word):
    text = FILE.format("alku:al{kØ}u /n ;\n" * 9).replace("+N:0 # ;", f"+N:0 # ;\n{line}")
    quick, plain = both(tmp_path, text)
    for transducer in (quick, plain):
        transducer.lookup_optimize()
    assert sorted(quick.lookup(word)) == sorted(plain.lookup(word)) != []
