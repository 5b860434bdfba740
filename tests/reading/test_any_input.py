"""Whatever a file holds, every reader gives a result or an error that names the file."""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.faults import LexguessError
from lexguess.reading.corpus import read_corpus
from lexguess.reading.headwords import read_headwords
from lexguess.reading.inflection_tables import read_inflection_tables
from lexguess.reading.tables import read_table
from lexguess.reading.words import clean_word, letters, read_words

PIECES = [
    *'\n\n\n\r,,;;\t\t  ""\'!#*()&01ä²\0\u0308\ufeff\xa0',
    *["word", "class", "pos", "note", "kala", "V02", "53*D", "2,5", "1e400", "sep=", "```"],
    *["word,class\n", "word\tclass\tnote\n", "<a>", "</a>", "<st>", "</st>", "<s>", "</s>"],
]
STARTS = [b"", b"\xff\xfe", b"\xef\xbb\xbf", b"\x1f\x8b", b"PK\x03\x04", b"<?xml encoding='"]
FILES = st.one_of(
    st.builds(bytes.__add__, st.sampled_from(STARTS), st.binary()),
    st.builds(
        lambda pieces, encoding: "".join(pieces).encode(encoding, "ignore"),
        st.lists(st.sampled_from(PIECES), max_size=40),
        st.sampled_from(["utf-8", "utf-8", "utf-16-le", "cp1252"]),
    ),
)
READERS = {
    "table": lambda path: read_table(path, {"word": (), "class": (), "note": ()}, ["word"]),
    "inflection tables": read_inflection_tables,
    "headwords": read_headwords,
    "numbered columns": lambda path: read_headwords(path, headword_column="2"),
    "named columns": lambda path: read_headwords(path, class_column="kala"),
    "words": lambda path: list(read_words(io.BytesIO(path.read_bytes()), str(path))),
    "corpus": lambda path: list(read_corpus(str(path), "-'")),
}


@pytest.mark.parametrize("reader", READERS)
@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(FILES)
def test_any_bytes_give_a_result_or_a_located_error(tmp_path_factory, reader, content):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(content)
    try:
        READERS[reader](path)
    except LexguessError as error:
        assert {fault.file for fault in error.faults} == {str(path)}
        assert all(0 <= fault.line <= len(content) + 1 for fault in error.faults)


@settings(derandomize=True, database=None)
@given(st.text(st.characters(categories=["L", "M", "N", "P", "Zs", "Cf"]), max_size=30))
def test_a_clean_word_stays_as_it_is_and_its_letters_spell_it(text):
    word = clean_word(text)
    assert clean_word(word) == word
    assert "".join(letters(word)) == word
