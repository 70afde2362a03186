"""Take a file's date from its folder or its name."""

import re
from pathlib import PurePosixPath

from pipeline.read.dates import is_date
from pipeline.read.months import month_number

_YEAR = r"(?:1[5-9]|20)\d\d"
_PERIOD = re.compile(
    rf"{_YEAR}(?:[-_. ](?:\d\d?(?:[-_. ]\d\d?)?|q[1-4]|[^\W\d]{{3,9}}))?|(?:q[1-4]|[^\W\d]{{3,9}})[-_. ]{_YEAR}"
)
_DAY_IN_NAME = re.compile(rf"(?<!\d)({_YEAR})([-_.]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?!\d)")


def date_of(name: PurePosixPath) -> str:
    """Return the date in a path such as 2014/Q1/, 1990s/ or minutes_2014-03-05.txt, or an empty string."""
    if day := _DAY_IN_NAME.search(name.name):
        return f"{day[1]}-{day[3]}-{day[4]}"
    date = ""
    for folder in map(str.lower, name.parent.parts):
        if _PERIOD.fullmatch(folder) and is_date(folder):
            date = folder.replace(".", "-")
        elif re.fullmatch(rf"{_YEAR}s", folder):
            date = folder[:4]
        elif date and (re.fullmatch(r"\d\d?|q[1-4]", folder) or month_number(folder)) and is_date(f"{date}-{folder}"):
            date = f"{date}-{folder}"
    return date
