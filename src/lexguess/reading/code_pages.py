"""Tell whether bytes that are not Unicode can safely be read as Windows-1252.

Statistical detectors need a page of prose, and a table may have three letters beyond ASCII. So
the test is whether those letters belong to one alphabet, and to none under another code page.
"""

import itertools
import re
from collections import Counter

WESTERN = "windows-1252"

# The small letters beyond ASCII of each alphabet that is commonly saved in a code page.
_NORDIC = "äöåšžé"
_ALPHABETS = {
    WESTERN: (
        _NORDIC,
        "äöüßé",
        "äöõüšž",
        "æøåé",
        "àâçéèêëîïôùûüœ",
        "áéíóúñü",
        "áàâãçéêíóôõú",
        "àèéìòù",
        "àçèéíïòóúü",
        "áéíóúýðþæö",
    ),
    "windows-1250": (
        "áčďéěíňóřšťúůýž",
        "áčďéíľňóôšťúýž",
        "ąćęłńóśźż",
        "čćđšž",
        "áéíóöőúüű",
        "ăâîşţ",
    ),
    "iso-8859-2": ("áčďéěíňóřšťúůýž", "ąćęłńóśźż", "čćđšž"),
    "windows-1254": ("çğıöşüâ",),
    "windows-1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "iso-8859-15": (_NORDIC, "àâçéèêëîïôùûüœ"),
    "mac-roman": (_NORDIC, "äöüßé", "æøåé", "àâçéèêëîïôùûüœ", "áéíóúñü"),
    "cp850": (_NORDIC, "äöüßé", "æøåé", "àâçéèêëîïôùûüœ", "áéíóúñü"),
}
# The commonest letters of scripts that have no ASCII letters.
_SCRIPTS = {
    "windows-1251": "оеаинтсрвлкмдпуяыь",
    "koi8-r": "оеаинтсрвлкмдпуяыь",
    "cp866": "оеаинтсрвлкмдпуяыь",
    "windows-1253": "αοιετσνηυρπκμλςάέίό",
    "windows-1255": "יוהלארתבמשנםעדק",
    "windows-1256": "اليمونرتبةعدسفه",
}
_MULTIBYTE = ["shift_jis", "euc_jp", "gb18030", "big5", "euc_kr"]

# The zero symbol and the boundary signs of two-level grammars, and signs that any word may hold.
_NEUTRAL = "Ø§¤’´·–—…\xad\xa0"
# A morphophoneme keeps its braces, so that {äö} does not look like a word of another script.
_WORD = re.compile(rb"\{[A-Za-z%\x80-\xff]{1,8}\}|[A-Za-z\x80-\xff]+")
_LONE_S_CARON = re.compile(rb"[b-df-hj-np-tv-z]\x9a(?![aeiouy\x80-\xff])")
_ZERO = re.compile(rb"[a-z]\xd8")
_SAMPLE_WORDS = 5000


def telling_words(data: bytes) -> list[bytes]:
    """Return the first words that hold bytes beyond ASCII: the evidence of a code page."""
    words: list[bytes] = []
    for line in re.finditer(rb"[^\r\n]{1,2000}", data):
        if not line[0].isascii():
            words += (word for word in _WORD.findall(line[0]) if not word.isascii())
            if len(words) >= _SAMPLE_WORDS:
                break
    return words[:_SAMPLE_WORDS]


def is_western(words: list[bytes]) -> bool:
    """Return whether Windows-1252 is the one sensible reading of the words."""
    if _is_other_script(words):
        return False
    letters = _letters(words)
    fit = _best_fit(letters, WESTERN)
    # A rule file lists the letters of many alphabets, but its {kØ} is {kŘ} or {kШ} elsewhere.
    has_zero = sum(bool(_ZERO.search(word)) for word in words) > 0.02 * len(words)
    if (fit < 0.6 and not has_zero) or _odd_share(words, WESTERN) > 0.1:
        return False
    rivals = ["iso-8859-15"] if has_zero else _ALPHABETS.keys() - {WESTERN}
    return not any(_is_rival(words, letters, page, fit) for page in rivals)


def likely_code_pages(words: list[bytes], data: bytes) -> list[str]:
    """Return the code page that reads the words best, or those that do so equally well."""
    letters = _letters(words)
    if not _is_other_script(words):
        fits = {page: _best_fit(letters, page) - _odd_share(words, page) for page in _ALPHABETS}
    else:
        fits = {page: _fit(letters, page, common) for page, common in _SCRIPTS.items()}
    best = max(fits.values())
    if best < 0.7 and len(words) > 5:
        from charset_normalizer import from_bytes

        lines = (line for line in data[: 2**20].split(b"\n")[:-1] if not line.isascii())
        if match := from_bytes(b"\n".join(lines), cp_isolation=_MULTIBYTE).best():
            return [match.encoding]
    readings = {
        b" ".join(words).decode(page, "replace"): page
        for page in reversed(fits)
        if fits[page] == best
    }
    return sorted(readings.values(), key=list(fits).index)


def _is_other_script(words: list[bytes]) -> bool:
    """Return whether most words have no ASCII letter, as in Cyrillic, Greek or Chinese."""
    signs = (_NEUTRAL + "«»“”„‘").encode(WESTERN)
    cores = [core for word in words if len(set(core := word.translate(None, signs))) > 1]
    foreign = sum(sum(byte > 127 for byte in core) > 0.8 * len(core) for core in cores)
    return foreign > 0.25 * len(cores)


def _letters(words: list[bytes]) -> Counter[int]:
    """Count the bytes that are letters in Windows-1252, or that stand where letters would."""
    neutral = _NEUTRAL.encode(WESTERN)
    has_quotes = any(word.startswith((b"\x93", b"\x94")) for word in words)
    counts: Counter[int] = Counter()
    for word in words:
        for byte in word.lstrip(b"\x91\x93\x94\xab\xbb\xbf\xa1").rstrip(b"\xab\xbb\x93"):
            closes_quotation = has_quotes and byte == 0x94 and word.endswith(b"\x94")
            is_lone_sign = len(word) == 1 and not word.decode(WESTERN, "replace").isalpha()
            if byte > 127 and byte not in neutral and not closes_quotation and not is_lone_sign:
                counts[byte] += 1
    return counts


def _read(byte: int, page: str) -> str:
    return bytes([byte]).decode(page, "replace")


def _fit(letters: Counter[int], page: str, alphabet: str) -> float:
    """Return the share of the letters that the alphabet has, when read in that code page."""
    either_case = alphabet if page in _SCRIPTS else alphabet + alphabet.upper()
    known = sum(count for byte, count in letters.items() if _read(byte, page) in either_case)
    return known / letters.total() if letters else 1.0


def _best_fit(letters: Counter[int], page: str) -> float:
    return max(_fit(letters, page, alphabet) for alphabet in _ALPHABETS[page])


def _odd_share(words: list[bytes], page: str) -> float:
    """Return the share of words with a capital after a small letter, as in "pŠivŠ"."""
    odd = 0
    for word in words:
        text = word.replace("Ø".encode(WESTERN), b"").decode(page, "replace")
        pairs = itertools.pairwise(text)
        odd += "\ufffd" in text or any(a.islower() and b.isupper() and b > "~" for a, b in pairs)
    return odd / len(words) if words else 0.0


def _is_rival(words: list[bytes], letters: Counter[int], page: str, fit: float) -> bool:
    """Return whether the code page gives other letters, and makes as much sense of them."""
    changed = Counter(
        {byte: n for byte, n in letters.items() if _read(byte, page) != _read(byte, WESTERN)}
    )
    # The Macintosh and DOS pages lost to Windows long ago, so a tie does not go to them.
    # But the Macintosh ö is the Windows š, and shows itself by standing between consonants.
    hides_vowel = 2 * sum(bool(_LONE_S_CARON.search(word)) for word in words) > len(words)
    margin = 1e-9 if page in ("mac-roman", "cp850") and not hides_vowel else 0
    return (
        bool(changed)
        and any(
            _fit(changed, page, alphabet) >= 0.9 and _fit(letters, page, alphabet) >= fit + margin
            for alphabet in _ALPHABETS[page]
        )
        and _odd_share(words, page) <= 0.1
    )
