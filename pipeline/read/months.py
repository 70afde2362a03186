"""Recognise month names in the languages that exports come in. The names are those of the Unicode CLDR."""

import functools
import re
from collections.abc import Iterable, Sequence

from pipeline.core.spelling import fold

# Where a name means different months in two languages, and its column does not settle which, the earlier one has it.
_LOCALES = (
    "en de de_AT fr es es_PE it pt nl sv da no pl cs hu ro tr ru fi uk el bg sk sl hr sr sr_Latn bs mk be sq et lv lt "
    "ca gl is cy mt af sw id ms fil az uz kk ka hy he ar ar_MA ar_DZ fa ur hi mr bn gu ta te kn ml th"
)
_SHORTEST = 3  # letters of a name that stand for it
WORD = re.compile(r"(?:[^\W\d_]|[\u0900-\u0963\u0980-\u0dff\u0e31-\u0e4e])+")
"""Matches a word. Indic and Thai vowel signs are not letters to `\\w`."""


def month_number(word: str) -> int | None:
    return month_among([word])


def month_among(words: Sequence[str], locale: str | None = None) -> int | None:
    """Return the month that one of `words` names or abbreviates, in `locale` if it can, and else in any language.

    The last such word counts, because "mar" is also Tuesday in French, Italian and Spanish.
    """
    keys = [_key(word) for word in reversed(words) if len(word) >= _SHORTEST or not word.isascii()]

    def first_in(months: dict[str, int]) -> int | None:
        return next(filter(None, map(months.get, keys)), None)

    if not keys:
        return None
    likeliest = first_in(_months(locale)) if locale else _months("en").get(keys[0])
    return likeliest or first_in(_all_months())


def locale_of(words: Iterable[str]) -> str | None:
    """Return the language that has the most of `words` as months. "Listopada" is November only in Polish."""
    keys = set(map(_key, words))
    if not keys:
        return None
    locale = max(_LOCALES.split(), key=lambda locale: len(keys & _names(locale).keys()))
    return locale if keys & _names(locale).keys() else None


def _key(word: str) -> str:
    return fold(word).removeprefix("ב")  # Hebrew joins "in" to the month


@functools.cache
def _names(locale: str) -> dict[str, int]:
    from babel.dates import get_month_names  # only now, because most dates are written in digits

    return {
        # Catalan writes "de gener", and Thai puts dots inside its abbreviations.
        _key(WORD.findall(name.replace(".", ""))[-1]): number
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, context, locale).items()
    }


@functools.cache
def _months(locale: str) -> dict[str, int]:
    """Map each name, and each beginning of one, to its month."""
    names = _names(locale)
    short = {name[:end]: number for name, number in reversed(names.items()) for end in range(_SHORTEST, len(name))}
    return short | names


@functools.cache
def _all_months() -> dict[str, int]:
    return {name: number for locale in reversed(_LOCALES.split()) for name, number in _months(locale).items()}
