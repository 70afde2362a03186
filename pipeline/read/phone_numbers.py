"""Tell a phone number from other runs of digits.

Nearly any seven to twelve digits can be dialled in some country. So a number with no country code must also be
labelled as a phone number, or be written as its country writes them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

import phonenumbers
from phonenumbers import PhoneNumber, PhoneNumberFormat, PhoneNumberType

# The countries whose numbers are known without a country code. Those of North America count as "US".
REGIONS = "US GB DE FR ES IT NL BE CH AT IE PT SE NO DK FI PL AU NZ IN ZA BR MX JP CN KR RU TR SG".split()
# Those whose mobile numbers are known even with no spaces. More would take in most ids that begin with a zero.
_UNGROUPED_MOBILES = ["GB", "DE", "FR", "NL", "AU"]
_NORTH_AMERICAN = re.compile(r"(?:1[-. ]?)?(?:\(\d{3}\)[-\s]?|\d{3}[-.\s])\d{3}[-.\s]\d{4}")
_AMOUNT_OR_YEARS = re.compile(r"(?:(?:19|20)\d\d\D*){2,}|\d{1,3}(?:\.\d{1,3}){3}|[1-9]\d{0,2}(?:\D\d{3})*\D000")
# Brackets or a slash only set off an area code, and dots are never mixed with other marks, as they are in prices.
_NATIONAL = re.compile(
    r"(?:\(\d{2,5}\)[-\s]*|0\d{1,4} ?/ ?|[08] ?\(\d{2,4}\) ?)?\d+(?:[-–‑\s]+\d+)*|\d{2,4}(?:\.\d{2,4}){2,}"
)
_ZIP_CODE = re.compile(r"\d{5}-\d{4}")


@lru_cache(maxsize=4096)
def is_phone_number(text: str, is_labelled: bool) -> bool:
    """Tell whether a text is one phone number. `is_labelled` says that words such as "call me on" come before it."""
    digits = re.sub(r"\D", "", text)
    if not 7 <= len(digits) <= 17:
        return False
    if "+" in text:
        is_known = phonenumbers.is_possible_number if is_labelled or " " in text else phonenumbers.is_valid_number
        return not re.fullmatch(r"\+\d{1,7}\.\d+", text) and any(map(is_known, _readings(text, [None])))
    if _NORTH_AMERICAN.fullmatch(text):
        return is_labelled or "(" in text or any(_valid_readings(text, ["US"]))
    if _AMOUNT_OR_YEARS.fullmatch(text) or not _NATIONAL.fullmatch(text):
        return False
    is_grouped = text != digits
    if digits.startswith("00"):
        return (is_labelled or is_grouped) and any(_valid_readings(f"+{digits[2:]}", [None]))
    if is_labelled:
        looks_dialled = (is_grouped or digits[0] == "0") and len(digits) <= 12
        return looks_dialled or (len(digits) >= 8 and any(_valid_readings(text, REGIONS)))
    if not (digits[0] == "0" or text[0] == "(") or not 9 <= len(digits) <= 13 or _ZIP_CODE.fullmatch(text):
        return False
    regions = REGIONS if is_grouped else _UNGROUPED_MOBILES
    return any(_is_written_as_usual(text, number) for number in _valid_readings(text, regions))


def _readings(text: str, regions: list[str] | list[None]) -> Iterator[PhoneNumber]:
    for region in regions:
        try:
            yield phonenumbers.parse(text, region)
        except phonenumbers.NumberParseException:
            continue


def _valid_readings(text: str, regions: list[str] | list[None]) -> Iterator[PhoneNumber]:
    return filter(phonenumbers.is_valid_number, _readings(text, regions))


def _is_written_as_usual(text: str, number: PhoneNumber) -> bool:
    """Tell whether the area code stands apart as it does in its country. With no groups, only a mobile counts."""
    written = re.findall(r"\d+", text)
    usual = re.findall(r"\d+", phonenumbers.format_number(number, PhoneNumberFormat.NATIONAL))
    if "".join(written) != "".join(usual):
        return False
    is_mobile = phonenumbers.number_type(number) == PhoneNumberType.MOBILE
    if len(written) == 1:
        return is_mobile and len(text) >= 10
    return written[0] == usual[0] or (is_mobile and len(written[0]) <= 5)
