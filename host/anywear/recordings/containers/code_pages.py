"""Which legacy code page some text is in. A few words seldom show, unless we know the words."""

import re
import unicodedata
from collections import Counter

from anywear.recordings.tables.vocabulary import KINDS, activity_in

# By code page: the scripts of its letters and, where a letter takes two bytes, the first bytes of
# those in everyday use.
_PAGES = {
    "cp1252": ("LATIN", None),
    "cp1250": ("LATIN", None),
    "cp1254": ("LATIN", None),
    "cp1251": ("CYRILLIC", None),
    "cp1253": ("GREEK", None),
    "gb18030": ("CJK", rb"(?:[\xa1\xa3\xb0-\xd7][\xa1-\xfe]|[\0-\x7f])+"),
    "cp950": ("CJK", rb"(?:[\xa1\xa2\xa4-\xc6].|[\0-\x7f])+"),
    "cp932": ("CJK HIRAGANA KATAKANA", rb"(?:[\x81-\x83\x88-\x98].|[\0-\x7f])+"),
    "cp949": ("HANGUL", rb"(?:[\xa1\xa3\xb0-\xc8][\xa1-\xfe]|[\0-\x7f])+"),
}
# Any bytes read as letters in these, so they count only where they give a word that we know.
_RARE_PAGES = ("koi8_r", "cp866", "cp1255", "cp1256", "cp1257", "cp874", "euc_jp")
# What the letters of Central Europe and Turkey turn into, and western words do not have.
_NOT_WESTERN = re.compile(r"è[aeiouí]|æ\b|[ðþý]|ì\B|[³¹]\B")
_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff](?:[\x80-\xff]|(?<=[\x80-\xff])[@-{}~]|[A-Za-z])*")
_NUMBER = re.compile(rb"\d+(?:[.,]\d+)?")
_MOST_LINES, _MOST_WORDS = 50_000, 200


def foreign_words(block: bytes) -> list[bytes]:
    """The words with a byte outside ASCII. One that a single row of samples has is damage."""
    words = Counter[bytes]()
    lines = [line[:2000] for line in block.splitlines() if not line.isascii()]
    for line in lines[:: 1 + len(lines) // _MOST_LINES]:
        weight = 1 if len(_NUMBER.findall(line)) >= 3 and len(line) < 300 else 3
        for word in _WORD.findall(line):
            words[word] += weight
    return [word for word, count in words.most_common(_MOST_WORDS) if count >= 3]


def code_pages(words: list[bytes]) -> dict[str, str]:
    """The code pages that the words may be in, the likeliest first, and how they read in each."""
    readings: dict[str, list[str]] = {}
    for page, (scripts, usual) in _PAGES.items():
        texts = [word.decode(page, "replace") for word in words]
        fits = sum(
            _is_word(text, scripts) and (not usual or bool(re.fullmatch(usual, word, re.DOTALL)))
            for word, text in zip(words, texts, strict=True)
        )
        if fits >= 0.8 * len(words) and texts not in readings.values():
            readings[page] = texts
    for page in _RARE_PAGES:
        texts = [word.decode(page, "replace") for word in words]
        if any(map(_is_known, texts)) and texts not in readings.values():
            readings[page] = texts
    known = {page: sum(map(_is_known, texts)) for page, texts in readings.items()}
    best = [page for page, count in known.items() if count == max(known.values())]
    if "cp1252" in best:
        western = re.sub("ç(?=[ãõ])", "c", " ".join(readings["cp1252"]))
        if not re.search(r"[^\0-\x7f]{2}", western) and not _NOT_WESTERN.search(western):
            best = ["cp1252"]  # an accent here and there
    shown = {page: " ".join(readings[page][:3]) for page in best}
    return shown or {page: b" ".join(words[:3]).decode(page, "replace") for page in _PAGES}


def _is_word(text: str, scripts: str) -> bool:
    letters = re.sub(r"[°²³µμº·±’–（）]", "", text)
    foreign = [
        unicodedata.name(c, "?").split()[0].split("-")[0] for c in letters if not c.isascii()
    ]
    if not set(foreign) <= set(scripts.split()):
        return False
    if scripts == "LATIN":  # accents fill no whole word
        return len(foreign) < 3 or len(foreign) < 0.7 * len(letters)
    if scripts in ("CYRILLIC", "GREEK"):
        is_cased = letters in (letters.lower(), letters.upper(), letters.title())
        return is_cased and not (foreign and re.search("[A-WYZa-wyz]{2}", letters))
    return len(foreign) != 1 or not re.search("[a-z]{2}", letters)  # or it was an accent


def _is_known(text: str) -> bool:
    return bool(activity_in(text)) or any(w in text for w in KINDS if not w.isascii())
