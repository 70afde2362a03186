"""Find dates and sums of money by their patterns."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.entities.entity import Mentions
from pipeline.entities.runs import Vocabulary

_MONTHS = "January February March April May June July August September October November December".split()
_MONTH = "|".join([*_MONTHS, *(rf"{month[:3]}\.?" for month in _MONTHS), r"Sept\.?"])
_DAY, _YEAR = r"(?:[12]\d|3[01]|0?[1-9])(?:st|nd|rd|th|d)?", r"(?:1[6-9]|20)\d\d"
_NUMBER = r"\d{1,12}(?:[.,]\d{1,3}){0,4}"
_SCALE = r"(?:\s(?:thousand|million|billion|trillion|mln|bln)|bn|[kKmMB])?"
_CURRENCIES = "dollars dlrs euros yen francs stg usd eur gbp rupees pesos yuan".split()

# Each pattern starts at a rare character or word, which is quick to find. What stands before it is looked for after.
_DATE = re.compile(rf"(?:{_MONTH})(?:\s{_DAY}\b(?:,?\s{_YEAR}\b)?|,?\s{_YEAR}\b|\b)")
_DAY_BEFORE = re.compile(rf"\b{_DAY}(?:\sof)?\s$")
_SIGNED = re.compile(rf"[$€£¥]\s?{_NUMBER}{_SCALE}\b")
_CURRENCY = re.compile(rf"\s(?:{'|'.join(_CURRENCIES)}|USD|EUR|GBP)\b")
_NUMBER_BEFORE = re.compile(rf"(?<![\d.,]){_NUMBER}{_SCALE}$")
_LOOK_BACK = 32


def find_amounts(texts: Sequence[str], vocabulary: Vocabulary, wanted: Mask) -> Iterator[Mentions]:
    """Yield the dates and sums of money in the `wanted` documents."""
    tokens = vocabulary.tokens

    def rows_with(is_cue: Mask) -> list[int]:
        places = np.flatnonzero(is_cue[tokens.stream])
        rows = np.unique(np.searchsorted(tokens.starts, places, "right") - 1)
        return rows[wanted[rows]].tolist()

    months = frozenset(month.lower()[:length] for month in _MONTHS for length in (3, 4, 9))
    for row in rows_with(vocabulary.among(months) & vocabulary.is_capitalised):
        for match in _DATE.finditer(text := texts[row]):
            form = _before(_DAY_BEFORE, text, match) + match[0]
            if any(map(str.isdigit, form)):
                yield _mention("date", form, row)
    for row in rows_with(vocabulary.among(frozenset(_CURRENCIES))):
        for match in _CURRENCY.finditer(text := texts[row]):
            if number := _before(_NUMBER_BEFORE, text, match):
                yield _mention("money", number + match[0], row)
    for row in np.flatnonzero(wanted).tolist():
        text = texts[row]
        if "$" in text or not text.isascii():
            # Between two dollar signs, a number is mathematics.
            found = (
                match for match in _SIGNED.finditer(text) if not re.match(r"\S{0,12}[$\\^]", text[match.end() :][:14])
            )
            yield from (_mention("money", match[0], row) for match in found)


def _before(pattern: re.Pattern[str], text: str, match: re.Match[str]) -> str:
    found = pattern.search(text, max(0, match.start() - _LOOK_BACK), match.start())
    return found[0] if found else ""


def _mention(kind: str, written: str, row: int) -> Mentions:
    form = " ".join(written.split())
    return Mentions(f"{kind}:{form}", form, [row])
