"""Tell a report's closing lines from the table's last rows."""

import re
from collections.abc import Callable, Sequence
from statistics import median

LONGEST_FOOTER = 15
_SAMPLE_ROWS = 50
_MOST_GAPS = 3  # with more empty lines than this, one sets nothing apart
_TOTAL = r"(?:grand |sub-?)?totals?(?: g[eé]n[eé]ral)?|totale|totaal|sum|summe|gesamt(?:summe|ergebnis)?"
_MADE = r"(?:report )?(?:generated|exported|downloaded|printed|created|run)"
_BARE_TOTAL = re.compile(rf"(?:{_TOTAL}):?", re.IGNORECASE)
# No answer is worded like these, so they are a footer in any column.
_SUMMARY = re.compile(
    rf"\W*(?:(?:{_TOTAL})|(?:{_TOTAL}|average|mean|count|number) (?:of )?(?:rows|records|results|responses|reviews"
    r"|tickets|count|rating|score)|count)[\W\d]*(?:(?:rows?|records?)\W*)?",
    re.IGNORECASE,
)
# An answer seldom begins like these, so they are a footer in the first column, whatever that holds.
_CLOSING_LINE = re.compile(
    rf"\W*(?:{_MADE} (?:by|on|at):|{_MADE}(?: on| at)?:? \d|(?:generated|exported) (?:by|from)\b"
    r"|end of (?:report|file|data|export)\W*$|copyright (?:©|\(c\)|\d)|confidential(?: information)?(?: [-–]|\W*$)"
    r"|page \d+(?: of \d+)?$|(?:applied filters|filters applied|source):"
    r"|[\d,]+ (?:rows?|records?|results?)(?: \w+)?\W*$)|©",
    re.IGNORECASE,
)
# An answer may well begin like these, so they are a footer only in a first column that holds no answers.
_PERHAPS_CLOSING = re.compile(
    rf"\W*(?:{_TOTAL}|{_MADE}|count|average|end of|report|source|notes?(?=:)|copyright|confidential|page \d+"
    r"|applied filters|[\d,]+ (?:rows?|records?|results?|items?))\b|#\s",
    re.IGNORECASE,
)


def count_footer_rows(columns: Sequence[list[str]], gaps: Sequence[int], is_value: Callable[[str], bool]) -> int:
    """Count the closing rows that are no data. `gaps` are the rows that come after an empty line."""
    count = len(columns[0])
    widths = [sum(bool(column[row]) for column in columns) for row in range(min(count, _SAMPLE_ROWS))]
    usual = max(median(widths or [0]), *widths[:1], 0)
    start = count
    for row in range(count - 1, max(0, count - LONGEST_FOOTER - 1), -1):
        filled = [column for column in columns if column[row]]
        cells = [column[row] for column in filled]
        is_label = cells[0].endswith(":")
        is_sparse = len(cells) < usual or (len(cells) > 1 and _BARE_TOTAL.fullmatch(cells[0]))
        if sum(not is_value(cell) for cell in cells) > 1 + is_label or not is_sparse:
            break
        is_set_apart = row in gaps and len(gaps) <= _MOST_GAPS and (len(cells) == 1 or is_label)
        if _holds_answers(filled[0][: min(row, _SAMPLE_ROWS)]):
            is_likely = is_set_apart and start < count
        else:
            is_likely = is_set_apart or bool(_PERHAPS_CLOSING.match(cells[0]))
        is_closing = is_likely or _CLOSING_LINE.match(" ".join(cells))
        if _SUMMARY.fullmatch(cells[0]) or (is_closing and filled[0] is columns[0] and not is_value(cells[0])):
            start = row
    return count - start


def _holds_answers(cells: list[str]) -> bool:
    return median([len(cell.split()) for cell in cells if cell] or [0]) > 2
