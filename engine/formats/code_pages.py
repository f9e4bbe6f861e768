"""Guessing which legacy code page a file is in."""

import re
from collections import Counter

_SAMPLE_WORDS = 5000
# In order of preference, for text that reads equally well in several.
_LATIN_PAGES = ("cp1252", "iso8859-2", "cp1250", "cp1254", "cp1257", "iso8859-15", "mac-roman", "cp850")
_ALPHABETS = (
    "áéíóúüñ¿¡ºª",  # Spanish
    "àâçéèêëîïôùûüœ",  # French
    "äöüßé",  # German
    "åäöéü",  # Swedish, Finnish
    "æøåé",  # Danish, Norwegian
    "áàâãçéêíóôõúºª",  # Portuguese
    "àèéìòùíóúïüç·",  # Italian, Catalan
    "áéíóúýþæöð",  # Icelandic
    "áéíóöőúüű",  # Hungarian
    "ąćęłńóśźż",  # Polish
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "čćđšž",  # Croatian, Slovenian
    "ăâîşţ",  # Romanian
    "çğıİöşüâ",  # Turkish
    "äöõüšž",  # Estonian
    "ąčęėįšųūž",  # Lithuanian
    "āčēģīķļņšūž",  # Latvian
)
_INSIDE_WORDS = "’–—…\u00a0\u00ad"
_BESIDE_WORDS = "‘“”„‚«»€£§°©®™•±×½"
# The commonest letters of each script, which make up well over half of any text in it.
_COMMON = {
    "cp1251": "оеаинтсрвлкі",
    "koi8-r": "оеаинтсрвлк",
    "cp866": "оеаинтсрвлк",
    "iso8859-5": "оеаинтсрвлк",
    "cp1253": "αοιετνησρκάέίό",
    "cp1255": "יוהלארתמבש",
    "cp1256": "اليمونرتبة",
    "cp874": "านรอกเงม่้ยวีั",
}
_EAST_ASIAN_PAGES = ["cp932", "euc_jp", "gb18030", "big5", "cp949"]


def likeliest_code_page(data: bytes) -> str | None:
    """General detectors confuse the Latin code pages in short files, so those are told apart by alphabets."""
    found = re.finditer(rb"(?<![A-Za-z\x80-\xff])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+[!-~]?", data)
    words = [match[0] for match, _ in zip(found, range(_SAMPLE_WORDS), strict=False)]
    sample = b" ".join(words)
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if 3 * in_runs < high:
        fit, page = _best({page: _latin_fit(_decoded(data, sample, page)) for page in _LATIN_PAGES})
        if fit > 0.7 * high:
            return page
    fit, page = _best({page: _script_fit(_decoded(data, sample, page), common) for page, common in _COMMON.items()})
    return page if fit > 0.55 * high else _detected(data)


def _best(fits: dict[str, int]) -> tuple[int, str]:
    page = max(fits, key=fits.__getitem__)
    return fits[page], page


def _decoded(data: bytes, sample: bytes, page: str) -> str:
    """Empty if the page lacks any byte of the whole file."""
    defined = bytes(byte for byte in range(256) if bytes([byte]).decode(page, "ignore"))
    return "" if data.translate(None, defined) else sample.decode(page)


def _latin_fit(text: str) -> int:
    """How many of the characters outside ASCII are letters of one language, or punctuation in a likely place."""
    counts = Counter(text)
    marks = sum(counts[mark] for mark in _INSIDE_WORDS + _BESIDE_WORDS)
    misplaced = len(re.findall(rf"(?<=[^\W\d])[{_BESIDE_WORDS}](?=[^\W\d])|(?<=[a-z])[¿¡À-Þ]", text))
    letters = max(
        sum(counts[letter] for letter in set(alphabet + alphabet.upper()) if not letter.isascii())
        for alphabet in _ALPHABETS
    )
    return letters + marks - misplaced


def _script_fit(text: str, common: str) -> int:
    return sum(map(text.count, common))


def _detected(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_EAST_ASIAN_PAGES).best() or from_bytes(data).best()
    return best.encoding if best and not best.encoding.startswith("utf") else None
