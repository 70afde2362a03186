"""Tell a report's closing lines from the table's last rows."""

import re
from collections.abc import Callable, Sequence
from statistics import median

LONGEST_FOOTER = 15
_SAMPLE_ROWS = 50
_MOST_GAPS = 3  # with more empty lines than this, one sets nothing apart
_TOTAL = r"(?:grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt(?:summe|ergebnis)?|count|average"
_MADE = r"(?:report )?(?:generated|exported|downloaded|printed|created|run)"
# No answer is worded like these, so they are a footer in any column.
_SURELY = re.compile(
    rf"\W*(?:(?:{_TOTAL})(?: général| general)?\W*$|(?:{_TOTAL})\b[^\d.!?]{{0,25}}[:=(]\s*[\d.,]+(?: \w+)?\W*$"
    rf"|(?:{_TOTAL}) (?:rows|records|results|responses|count)\W*[\d.,]*$|{_MADE} (?:by|on|at):|{_MADE}(?: on| at)?:? \d"
    r"|(?:generated|exported) (?:by|from)\b|end of (?:report|file|data|export)\W*$|copyright (?:©|\(c\)|\d)"
    r"|confidential(?: information\b|\W*$)|page \d+(?: of \d+)?$|(?:applied filters|filters applied|source):"
    r"|\(?[\d,]+ (?:rows?|records?|results?|items?)(?: \w+)?\W*$)|©",
    re.IGNORECASE,
)
# An answer may begin like these, so they are a footer only in a column that holds no answers.
_PERHAPS = re.compile(
    rf"\W*(?:{_TOTAL}|{_MADE}|end of|report|source|notes?(?=:)|copyright|confidential|page \d+|applied filters"
    r"|[\d,]+ (?:rows?|records?|results?|items?))\b|#\s",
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
        if sum(not is_value(cell) for cell in cells) > 1 + is_label or len(cells) >= usual:
            break
        holds_answers = _holds_answers(filled[0][: min(row, _SAMPLE_ROWS)])
        in_margin = filled[0] is columns[0] and not is_value(cells[0])
        is_set_apart = row in gaps and len(gaps) <= _MOST_GAPS and (len(cells) == 1 or is_label)
        is_sure = _SURELY.match(" ".join(cells)) or _SURELY.match(cells[0])
        is_likely = (is_set_apart or _PERHAPS.match(cells[0])) and not holds_answers
        if is_sure or (in_margin and (is_likely or (is_set_apart and start < count))):
            start = row
    return count - start


def _holds_answers(cells: list[str]) -> bool:
    return median([len(cell.split()) for cell in cells if cell] or [0]) > 2
