"""Decode text files, whatever program saved them."""

import codecs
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
# What spreadsheets and editors really write, the likeliest first. Rarer encodings win by accident.
_LEGACY = [
    "cp1252", "mac_roman", "cp1250", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256", "cp850",
    "gb18030", "cp932", "cp949", "big5", "euc_jp", "koi8_r", "iso8859_2",
]  # fmt: skip
_BLOCK = 2**20
_EVIDENCE_BYTES = 50_000
_UNUSUAL_LINE = re.compile(rb"[^\r\n\x80-\xff]{0,80}[\x80-\xff][^\r\n]{0,2000}")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A stray byte in a UTF-8 file was nearly always pasted in from Windows."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as-windows", _as_windows)


def open_text(path: Path, encoding: str | None = None) -> TextIO:
    return path.open(encoding=encoding or detect_encoding(path), errors="as-windows")


def read_text(path: Path) -> str:
    with open_text(path) as file:
        return file.read()


def unicode_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark or a pattern of zero bytes gives away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > len(head[:2000]) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def detect_encoding(path: Path) -> str:
    evidence = bytearray()
    with path.open("rb") as file:
        if marked := unicode_encoding(file.read(2000)):
            return marked
        file.seek(0)
        # The first accent may come a million rows down.
        while len(evidence) < _EVIDENCE_BYTES and (block := file.read(_BLOCK)):
            if not block.isascii():
                start = max(0, re.search(rb"[\x80-\xff]", block).start() - 80)  # type: ignore[union-attr]
                evidence += b"\n".join(_UNUSUAL_LINE.findall(block, start, start + 4 * _EVIDENCE_BYTES))
    return _guess(bytes(evidence[:_EVIDENCE_BYTES]))


def _guess(evidence: bytes) -> str:
    as_utf8 = evidence.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd")
    if damaged <= sum(not letter.isascii() for letter in as_utf8) / 2:
        return "utf-8"
    # On a few accents in Western text a detector is no better than chance, so that case is settled first.
    western = min(_LEGACY[:2], key=lambda encoding: _oddness(evidence.decode(encoding, "replace")))
    oddness = _oddness(evidence.decode(western, "replace"))
    if oddness < 0.05:
        return western

    from charset_normalizer import from_bytes

    whole_lines = evidence.rpartition(b"\n")[0] or evidence
    matches = from_bytes(whole_lines, cp_isolation=_LEGACY, preemptive_behaviour=False)
    plausible = [match for match in matches if _oddness(str(match)) < oddness]
    return min(plausible, key=lambda match: round(_oddness(str(match)), 1)).encoding if plausible else western


# Signs of the wrong code page: a symbol or capital inside a word, a run of accents, or two scripts in a word.
_ODD = re.compile(
    r"[\ufffd\x80-\x9f¤¦¨¬¯¸ˆ˜ƒ†‡‰Ðð]|[^\W\d_][¡-©«-³µ-¿‚„‹›∞≥≤√∫∂∑∏π─-▟][^\W\d_]|[a-z][À-ÞŒŠŽŸ]|[À-ÿ]{3}"
    r"|[a-zA-Z][Ͱ-ۿ]|[Ͱ-ۿ][a-zA-Z]|[а-я][А-Я]|[a-z][\u3400-\u9fff\uac00-\ud7af][a-z]|[\uff61-\uff9f]|\s[¹³¼¾¿][a-z]{2}\w*[^?]"
)


def _oddness(text: str) -> float:
    return len(_ODD.findall(text)) / max(1, sum(not letter.isascii() for letter in text))
