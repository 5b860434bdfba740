"""Class codes as dictionaries write them: `V02 *`, `53-F`, `1*(C)`, `74*L, (72*L)`."""

import re
from functools import lru_cache

_DASHES = "\\-\u2010\u2011\u2012\u2013\u2212"
_LETTERED = re.compile(r"([A-Za-z])([0-9]+) ?(\*?)")
# A small letter right after the number is a subclass, as in 1a, and no gradation.
_GRADED = re.compile(rf"([0-9]+)(?: ?[*{_DASHES}] ?([A-Za-z])| ?([A-Z]))")
_OPTIONAL = re.compile(rf"([0-9]+) ?(?:[*{_DASHES}]? ?\(([A-Za-z])\)|\(\* ?([A-Za-z])\))")
_BRACKETED = re.compile(r"\( ?(?:[^\W\d]+\. ?)?(.+?) ?\)")
_NOTE = re.compile(r"(?:^| |(?<=[0-9*]))&\w+")

_NUMBERED = r"(?:[A-Za-z]{1,4}|[A-Za-z]+-)?[0-9]+[a-z]?"
_GRADATION = rf"(?: ?\*| ?[*{_DASHES}]? ?(?:[A-Z]|\(\*?[A-Za-z]\))| ?[*{_DASHES}] ?[a-z])?"
_ONE = rf"(?:{_NUMBERED}{_GRADATION}|\((?:[^\W\d]+\. ?)?{_NUMBERED}{_GRADATION}\))"
_CODES = re.compile(rf"{_ONE}(?:(?: ?[,;] ?| (?=\()){_ONE})*(?: ?&\w+)*")


def normalise_code(code: str) -> str:
    """Return the one spelling of a class code: `V02*` for `v02 *`, and `53*F` for `53-f`.

    Codes of other shapes, such as model words, only lose their padding.
    """
    code = " ".join(code.split())
    if (match := _LETTERED.fullmatch(code)) and (len(match[2]) > 1 or match[3]):
        return "".join(match.groups()).upper()
    if match := _GRADED.fullmatch(code):
        return f"{match[1]}*{(match[2] or match[3]).upper()}"
    return re.sub(r"(?<=[0-9]) \*$", "*", code)


def code_key(code: str) -> str:
    """Return a looser form of a code, without letter case and leading zeros."""
    key = normalise_code(code).casefold()
    key = re.sub(r"^([0-9]+)(?:[* ](?=[a-z]$)|\.0$)", r"\1", key)
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", key)


@lru_cache(maxsize=4096)
def split_codes(text: str) -> tuple[str, ...]:
    """Return the normalised code of each inflection that a dictionary's note lists.

    Brackets mark a rare inflection, or around a gradation letter an optional one.
    """
    codes: list[str] = []
    for part in re.split(
        r"[,;]|(?<=\w) (?=\(\w*\.? ?[0-9])", _NOTE.sub("", " ".join(text.split()))
    ):
        code = part.strip()
        if rare := _BRACKETED.fullmatch(code):
            code = rare[1]
        if optional := _OPTIONAL.fullmatch(code):
            codes += f"{optional[1]}*{optional[2] or optional[3]}", optional[1]
        elif code:
            codes.append(code)
    return tuple(dict.fromkeys(map(normalise_code, codes)))


def looks_like_codes(text: str) -> bool:
    """Return whether the text is nothing but numbered class codes and their notes."""
    return len(text) < 200 and _CODES.fullmatch(text) is not None
