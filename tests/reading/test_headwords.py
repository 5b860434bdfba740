import pytest

from lexguess.reading.headwords import read_headwords

XML = """<?xml version="1.0" encoding="{}"?>
<!DOCTYPE kotus-sanalista SYSTEM "kotus-sanalista.dtd">
<kotus-sanalista>
<st><s>iätä</s><hn>1</hn><t><tn>73</tn><av>D</av></t></st>
<st><s>vihko</s><t><tn>1</tn><av astevaihtelu="valinnainen">D</av></t></st>
<st><s>kolme</s><t><tn>8</tn></t><t taivutus="monikossa"><tn>7</tn></t></st>
<st><s>R&amp;B</s></st>
</kotus-sanalista>"""


def pairs(path, **options):
    return [(headword.word, headword.code) for headword in read_headwords(path, **options)]


@pytest.mark.parametrize(
    ("line", "word", "codes"),
    [
        ("johtaa V02 *", "johtaa", ["V02*"]),
        ("laittaa2 V10 * &09", "laittaa", ["V10*"]),
        ("purkaa\t53*d", "purkaa", ["53*D"]),
        ("johtaa\tV02\t*", "johtaa", ["V02*"]),
        ("purkaa   53-F ! my note", "purkaa", ["53*F"]),
        ("kolme 8, (mon.7)", "kolme", ["8", "7"]),
        ("au pair 5", "au pair", ["5"]),
        ("au pair", "au pair", [""]),
        ("formula 1 8", "formula 1", ["8"]),
        ("mp3 8", "mp3", ["8"]),
        ("1800-luku 1*D", "1800-luku", ["1*D"]),
        ("007 5", "007", ["5"]),
        ("a;b 5", "a;b", ["5"]),
        ("1,5-kertainen 38", "1,5-kertainen", ["38"]),
        ('"a 5', '"a', ["5"]),
        ("#a 5", "#a", ["5"]),
        ("<a> 5", "<a>", ["5"]),
        ("word N1", "word", ["N1"]),
        ("ka\0la 9", "ka\0la", ["9"]),
        ("a" * 10_000 + " 9", "a" * 10_000, ["9"]),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_plain_line_is_a_headword_and_its_codes(saved, line, word, codes):
    expected = [(word, code) for code in codes]
    assert pairs(saved(line, "list.txt")) == expected
    among_others = saved(f"! comment\nkala 9\n\n{line}\nkoira 10\n", "list.txt")
    assert pairs(among_others) == [("kala", "9"), *expected, ("koira", "10")]


def test_a_plain_line_may_end_in_a_known_model_word(saved):
    path = saved("kissa kala\nau pair\n", "list.txt")
    assert pairs(path, known_codes={"kala"}) == [("kissa", "kala"), ("au pair", "")]


@pytest.mark.parametrize("form", ["{}", "{} 5", "{},5", "{}\t5"])
def test_keywords_and_column_names_are_words_like_any_other(saved, form):
    words = ["word", "END", "LEXICON", "nan", "null", "None", "NA", "TRUE", "class", "lemma"]
    path = saved("\n".join(map(form.format, words)), "list.txt")
    assert [word for word, _ in pairs(path)] == words


def test_a_headword_may_hold_any_sign(saved):
    words = [f"a{sign}b" for sign in ' !:;%#<>"@{}']
    for text in "\n".join(f"{w} 5" for w in words), "word,class\n" + ",5\n".join(words) + ",5":
        assert pairs(saved(text)) == [(word, "5") for word in words]


@pytest.mark.parametrize(
    "text",
    [
        'headword,class\npurkaa,53*D\nkolme,"8, (mon.7)"',
        "headword,class\npurkaa,53*D\nkolme,8, (mon.7)",
        "Words\n\nCode;Notes;Lemma\n53*D;x;purkaa\n8, (mon.7);;kolme",
        "Hakusana,Homonymia,Taivutustiedot\npurkaa,,53*D\nkolme,,8, (mon.7)",
        "sana\ttn\tav\npurkaa\t53\tD\nkolme\t8, 7\t",
        "lemma,word,class\npurkaa,puran,53*D\nkolme,kolmen,8, 7",
        "purkaa;53*D\nkolme;8, (mon.7)",
        "purkaa,53*D\nkolme,8, (mon.7)",
        "53*D\tpurkaa\n8, (mon.7)\tkolme",
        "headword\npurkaa 53*D\nkolme 8, (mon.7)",
    ],
)
def test_every_layout_of_a_table_gives_the_same_headwords(saved, text):
    assert pairs(saved(text)) == [("purkaa", "53*D"), ("kolme", "8"), ("kolme", "7")]


@pytest.mark.parametrize("pos", ["numeraali", ""])
def test_an_unquoted_comma_never_shifts_columns(saved, faults, pos):
    text = f"word,class,pos\nkala,9,substantiivi\nkolme,8, (mon.7),{pos}\n"
    assert [line for line, _ in faults(read_headwords, saved(text))] == [3]


def test_unquoted_parts_of_speech_never_become_a_class(saved, faults):
    text = "Hakusana,Sanaluokka,Taivutustiedot\nsuomalainen,adjektiivi, substantiivi,38\n"
    assert [line for line, _ in faults(read_headwords, saved(text))] == [2]


def test_each_inflection_comes_with_each_part_of_speech(saved):
    found = read_headwords(saved("word\tPOS\tclass\n\nx\tAdj, Noun\t1*(C)\n"))
    assert [(h.code, h.pos, h.origin.line) for h in found] == [
        ("1*C", "adj", 3),
        ("1*C", "noun", 3),
        ("1", "adj", 3),
        ("1", "noun", 3),
    ]


def test_columns_are_chosen_by_name_or_number(saved):
    named = saved("Nr,Verbi,Tyyppi,class\n1,purkaa,53*D,x\n")
    assert pairs(named, headword_column="verbi", class_column="Tyyppi") == [("purkaa", "53*D")]
    assert pairs(named, headword_column="2") == [("purkaa", "x")]
    bare = saved("1,53*D,purkaa\n2,9,kala\n")
    assert pairs(bare, headword_column="3", class_column="2") == [("purkaa", "53*D"), ("kala", "9")]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Verbi,class\npurkaa,53", {}, "--headword-column"),
        ("word,Tyyppi\npurkaa,53", {}, "--class-column"),
        ("kuusi,2,27\nkala,1,9", {}, "no header says which is which"),
        ("kuusi\tnoun\t27", {}, "no header says which is which"),
        ("Verbi,Tyyppi\npurkaa,53", {"headword_column": "Verb"}, 'Did you mean "Verbi"?'),
        ("word,class\npurkaa,53", {"class_column": "3"}, "no column 3"),
        ("word,class\n,53", {}, "has no headword"),
    ],
)
def test_an_unclear_table_is_never_guessed_at(saved, faults, text, options, cause):
    assert cause in faults(read_headwords, saved(text), **options)[0][1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-1"])
def test_kotus_xml_gives_inflections_at_their_lines(saved, encoding):
    found = read_headwords(saved(XML.format(encoding).encode(encoding), "list.xml"))
    assert [(h.origin.line, h.word, h.code) for h in found] == [
        (4, "iätä", "73*D"),
        (5, "vihko", "1*D"),
        (5, "vihko", "1"),
        (6, "kolme", "8"),
        (6, "kolme", "7"),
        (7, "R&B", ""),
    ]


@pytest.mark.parametrize(
    ("xml", "line", "cause"),
    [
        ('<!DOCTYPE a [\n<!ENTITY x "y">]><a>&x;</a>', 2, "entities are not allowed"),
        ('<!DOCTYPE a SYSTEM "a.dtd">\n<a><st><s>p&auml;</s></st></a>', 2, "entities"),
        ("<a>\n<st>\n</a>", 3, "mismatched tag"),
        ("<a>" * 1000, 1, "nested deeper"),
        ("<html><body/></html>", 0, "not a Kotus word list"),
    ],
)
def test_bad_xml_is_an_error_at_its_line(saved, faults, xml, line, cause):
    [fault] = faults(read_headwords, saved(xml, "list.xml"))
    assert fault[0] == line
    assert cause in fault[1]


def test_every_line_of_the_kotus_list_is_read(data):
    path = data / "kotus" / "nykysuomensanalista2024.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    found = read_headwords(path)
    assert {h.origin.line: h.word for h in found} == {
        number: line.split("\t")[0].strip() for number, line in enumerate(lines[1:], 2)
    }
    assert all(h.code.rstrip("*ABCDEFGHIJKLM").isdigit() for h in found if h.code)
