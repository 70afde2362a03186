"""Find the time of day in a date, however it is written: 14:30, 2:30 p. m., 14.30.15, 14h30 or 下午2:30."""

import re
from datetime import time, timedelta, timezone

_ZONES = {
    "z": 0, "ut": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2,
    "eest": 3, "jst": 9, "aest": 10, "aedt": 11, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7,
    "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip
_MORNING, _AFTERNOON = r"a\.? ?m|π\.?μ|ص|上午|午前|오전|öö", r"p\.? ?m|μ\.?μ|م|下午|午後|오후|ös"
_HALF = rf"(?:{_MORNING}|{_AFTERNOON})(?![^\W\d])\.?"
_ZONE = rf"\s*(?:(?P<zone>{'|'.join(_ZONES)})\b)?\s*(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?\b)?"
_CLOCKS = [
    re.compile(rf"{clock}\s*(?:{_HALF})?{_ZONE}")
    for clock in (
        r"(?:(?<=\d)t|(?<=\d{4}):|(?<!\d))(?<![-+])(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,:]\d+)?)?",
        r"(?<!\d)(?P<hour>\d\d?) ?[h時时点시](?![^\W\d]) ?(?:(?P<minute>\d\d?)(?!\d) ?(?:min|m\b|[分분])?)?"
        r"(?: ?(?P<second>\d\d?) ?(?:s\b|[秒초]))?",
        # Dots also part the day from the month, so such a time must follow a whole date.
        r"(?:\d{4}\D{1,8}\d\d?\D{1,2}\d\d?|\d{4}\W\d\d?\W\d\d?|\d\D{1,12}\d{4}|\d\W\w{1,3}\W\d\d)(?!\d)\D{1,12}?"
        r"(?P<hour>\d\d?)(?P<mark>[-.:])(?P<minute>\d\d)(?:(?P=mark)(?P<second>\d\d)(?:[.,]\d+)?)?(?!\.?\d)",
        rf"(?<![\d/.-])(?P<hour>\d\d?)(?P<minute>)(?P<second>)(?= ?{_HALF})",
    )
]
_HALVES = re.compile(rf"(?<![a-zà-ÿ\u0600-\u06ff])(?:{_MORNING}|(?P<afternoon>{_AFTERNOON}))(?![^\W\d])")
_ZONE_NAME = re.compile(
    r"\((?:[^()\d]{3,60}|(?:gmt|utc)[-+\d:]+)\)|\[?\b(?:africa|america|asia|atlantic|australia|etc|europe|pacific|us)/\S+"
)


def split_clock(text: str) -> tuple[time | None, str]:
    """Return the time of day in a text in lower case, if it has one, and the text without it."""
    text = _ZONE_NAME.sub("", text).strip()
    clock = next(filter(None, (pattern.search(text) for pattern in _CLOCKS)), None)
    if not clock:
        return None, text
    hour = int(clock["hour"]) % 24
    # The half of the day stands beside the clock. Further off, "am" is German for "on".
    if half := _HALVES.search(text, max(0, clock.start("hour") - 3), clock.end()):
        hour = hour if hour > 12 else hour % 12 + (12 if half["afternoon"] else 0)
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    offset = (-offset if clock["sign"] == "-" else offset) + timedelta(hours=_ZONES.get(clock["zone"], 0))
    zone = timezone(offset) if clock["sign"] or clock["zone"] else None
    found = time(hour, int(clock["minute"] or 0), int(clock["second"] or 0), tzinfo=zone)
    return found, f"{text[: clock.start('hour')]} {text[clock.end() :]}"
