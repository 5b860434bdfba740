import pytest

from lexguess.reading.text import read_text


@pytest.mark.parametrize(
    "text",
    [
        "ä",
        "ää",
        "Ø",
        "§",
        "šakki",
        "öljy",
        "{äöØ}",
        "{kØ}{§}",
        "[a|e|y|ä|ö]",
        "vaa’an",
        "Ä 0:{§} 0:{Ä}",
        "Alphabet ä à á â ç è ê ë í î ï ñ ó ô õ ú û ü %{kØ%}:Ø ;",
        "ÄÄNI ”hää” – jää",
        "pää, rosé, crêpe, ääliö, à la carte",
        "Füße größer",
        "år sø æble",
        "año canción él más",
    ],
)
def test_a_tiny_western_file_just_works(saved, text):
    assert read_text(saved(text.encode("windows-1252"))) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("дом", "windows-1251"),
        ("дед", "windows-1251"),
        ("слово и дело", "koi8-r"),
        ("καλημέρα", "windows-1253"),
        ("łąka", "windows-1250"),
        ("řeka", "windows-1250"),
        ("tűz erő", "windows-1250"),
        ("kız ışık", "windows-1254"),
        ("ąžuolas ėjo", "windows-1257"),
        ("päivä yö", "mac-roman"),
        ("möglich", "mac-roman"),
        ("päivä yö", "cp850"),
        ("šakki pää", "iso-8859-15"),
    ],
)
def test_another_code_page_is_named_and_never_misread(saved, faults, text, encoding):
    path = saved(f"word\n{text}\n".encode(encoding))
    [(line, message)] = faults(read_text, path)
    assert line == 2
    assert f'{encoding} ("' in message
    assert "--encoding" in message
    assert read_text(path, encoding) == f"word\n{text}\n"
