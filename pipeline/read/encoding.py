"""Decode text files, whatever program saved them."""

import codecs
import contextlib
import re
from pathlib import Path
from typing import TextIO

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# The code pages that spreadsheets and editors really write. For Latin ones, each language's own letters.
_WESTERN = "äöüßé àâçéèêëîïôùûüœ áéíñóúü¿¡ áàâãçéêíóôõú àèéìòù åäöé æøåé"
_ALPHABETS = {
    "cp1252": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1250": "áčďéěíňóřšťúůýžäľô ąćęłńóśźż áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "çğıöşüâi̇",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
    "iso8859_2": "áčďéěíňóřšťúůýžäľô ąćęłńóśźż",
    "cp850": _WESTERN,
}
_OTHER_SCRIPTS = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "gb18030", "big5", "cp932", "euc_jp", "cp949"]
_PUNCTUATION = "‘’“”„«»–—…•€£°©®™§\xa0"
_WESTERN_LEAD = 0.1  # how much better another code page must fit than the commonest
# Signs of the wrong code page.
_ODD = re.compile(
    r"[\ufffd\x80-\x9f¤¦¨¬¯¸ˆ˜ƒ†‡‰\uff61-\uff9f]"  # characters that nobody types
    # a symbol or a capital inside a word
    r"|[^\W\d_][¡-©«-³µ-¿‚„‹›∞≥≤√∫∂∑∏π─-▟][^\W\d_]|[a-z][À-ÞŒŠŽŸ]|[A-Z][À-Þ][a-z]|[а-я][А-Я]"
    r"|[À-ž]{4}"  # a run of accents
    r"|[a-zA-Z][Ͱ-ۿ]|[Ͱ-ۿ][a-zA-Z]|[a-z][\u3400-\u9fff가-힣][a-z]"  # two scripts in a word
)
_BLOCK = 2**20
_EVIDENCE_BYTES = 200_000


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Read a stray byte in a UTF-8 file as Windows-1252, from which it was nearly always pasted."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as-windows", _as_windows)


def open_text(path: Path) -> TextIO:
    return path.open(encoding=detect_encoding(path), errors="as-windows")


def read_text(path: Path) -> str:
    with open_text(path) as file:
        return file.read()


def decode(content: bytes, declared: str | None = None) -> str:
    """Decode content that may name its own encoding, as mail and XML do, and may be wrong about it."""
    for encoding in filter(None, [unicode_encoding(content[:2000]), declared]):
        with contextlib.suppress(LookupError, UnicodeError):
            return content.decode("cp1252" if encoding.lower() in ("iso-8859-1", "latin1") else encoding)
    return content.decode(_guess(content[:_EVIDENCE_BYTES]), "as-windows")


def decode_xml(content: bytes, declared: str | None = None) -> str:
    """Decode XML by the encoding that it names, or else by the one that was `declared` for it."""
    own = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content)
    return decode(content, own[1].decode() if own else declared)


def unicode_encoding(head: bytes) -> str | None:
    """Return the encoding that a byte-order mark or a pattern of zero bytes gives away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > len(head[:2000]) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def detect_encoding(path: Path) -> str:
    with path.open("rb") as file:
        if marked := unicode_encoding(file.read(2000)):
            return marked
        file.seek(0)
        # The first accent may come a million rows down.
        while block := file.read(_BLOCK) + file.readline(_BLOCK):
            try:
                block.decode()
            except UnicodeDecodeError:
                unusual = (line for line in block.splitlines() if not line.isascii())
                return _guess(b"\n".join(unusual)[:_EVIDENCE_BYTES])
    return "utf-8"


def _guess(evidence: bytes) -> str:
    as_utf8 = evidence.decode("utf-8", "replace")
    if as_utf8.count("\ufffd") <= sum(not letter.isascii() for letter in as_utf8) / 2:
        return "utf-8"
    # On a few accents in Latin text a detector is no better than chance, so that case is settled first.
    oddness = {encoding: _oddness(evidence.decode(encoding, "replace")) for encoding in _ALPHABETS}
    fit = {encoding: _fit(evidence, encoding) - oddness[encoding] for encoding in _ALPHABETS}
    latin = max(_ALPHABETS, key=lambda encoding: fit[encoding] + _WESTERN_LEAD * (encoding == "cp1252"))
    if (
        latin not in ("cp1252", "mac_roman") and fit[latin] < 0.9
    ):  # names from many Western countries fit no one alphabet
        latin = min(("cp1252", "mac_roman"), key=oddness.__getitem__)
    if oddness[latin] < 0.05:
        return latin

    from charset_normalizer import from_bytes

    matches = from_bytes(
        evidence.rpartition(b"\n")[0] or evidence, cp_isolation=_OTHER_SCRIPTS, preemptive_behaviour=False
    )
    others = {match.encoding: round(_oddness(str(match)), 1) for match in matches}
    return min([latin, *others], key=(others | {latin: oddness[latin] - 0.05}).__getitem__)


def _fit(evidence: bytes, encoding: str) -> float:
    """Return the share of the unusual characters that are punctuation or the letters of one language."""
    unusual = [letter for letter in evidence.decode(encoding, "replace").lower() if not letter.isascii()]
    alphabets = (alphabet + _PUNCTUATION for alphabet in _ALPHABETS[encoding].split())
    return max(sum(letter in alphabet for letter in unusual) for alphabet in alphabets) / max(1, len(unusual))


def _oddness(text: str) -> float:
    rare_hangul = sum(len(letter.encode("euc_kr", "ignore")) > 2 for letter in re.findall("[가-힣]", text))
    return (len(_ODD.findall(text)) + rare_hangul) / max(1, sum(not letter.isascii() for letter in text))
