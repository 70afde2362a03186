"""Find the table in a grid of cells: below its titles, above its totals, under its real header."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest

from pipeline.read.dates import is_date
from pipeline.read.footers import count_footer_rows
from pipeline.read.limits import check_shape
from pipeline.read.table import Table, blocks_of, shared

Row = list[str]

HEAD_ROWS = 50  # the header is looked for among these
_UNIT = re.compile(r"\(\D{1,12}\)|\[\D{1,12}\]|[-%$€£]")
_NUMBER = re.compile(r"[-+]?[\d.,]*\d%?")


def table_from_rows(rows: Iterable[Row]) -> Table:
    """Make a table from rows of tidy text. They are consumed one by one, so only the table stays in memory."""
    filled = _filled_rows(rows)
    head = list(islice(filled, HEAD_ROWS))
    if not head:
        return Table()
    titles = _count_title_rows(head)
    header, header_rows = _read_header(head[titles:])
    columns: list[list[str]] = [[] for _ in header]
    count, gaps = 0, []
    # Exports that were pasted together, or paged, repeat the header.
    for block in blocks_of(row for row in chain(head[titles + header_rows :], filled) if row != header):
        gaps += [number for number, row in enumerate(block, count) if isinstance(row, _RowAfterGap)]
        width = max(len(columns), *map(len, block))
        check_shape(count + len(block), width)
        columns += [[""] * count for _ in range(width - len(columns))]
        for column, cells in zip_longest(columns, zip_longest(*block, fillvalue=""), fillvalue=[""] * len(block)):
            column.extend(shared(cells))
        count += len(block)

    notes = [f"Read as a title above the table: “{_quote(row)}”." for row in head[:titles]]
    notes += [f"Read as a footer below the table: “{_quote(row)}”." for row in _cut_footer(columns, gaps)]
    header = header + [""] * (len(columns) - len(header))
    named = zip(_distinct(header), columns, strict=True)
    kept = {name: cells for (name, cells), given in zip(named, header, strict=True) if given or any(cells)}
    return Table(kept, warnings=notes)


class _RowAfterGap(list[str]):
    """This is a row that comes after an empty one, as a report's footer does."""


def _filled_rows(rows: Iterable[Row]) -> Iterator[Row]:
    follows_gap = False
    for row in rows:
        if not any(row):
            follows_gap = True
            continue
        is_code_fence = len(row) == 1 and row[0].startswith("```") and "\n" not in row[0]
        if not is_code_fence:
            yield _RowAfterGap(row) if follows_gap else row
        follows_gap = False


def _width(row: Row) -> int:
    return sum(map(bool, row))


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) or is_date(cell)


def _count_title_rows(head: list[Row]) -> int:
    """Count the rows above the header, which are narrower than the table or are pairs such as "Exported, 2024"."""
    usual = sorted(map(_width, head))[len(head) * 3 // 4]
    for index, row in enumerate(head):
        wide_enough = _width(row) >= max(min(2, usual), 0.6 * usual)
        is_pair = _width(row) == 2 < usual and (row[0].endswith(":") or any(map(_is_value, row)))
        if wide_enough and not is_pair:
            return index
    return 0


def _read_header(rows: list[Row]) -> tuple[Row, int]:
    """Return the column names, and how many rows they take."""
    first, body = rows[0], rows[3:]
    typed = [
        index
        for index in range(len(first))
        if (cells := [row[index] for row in body or rows[2:] if index < len(row) and row[index]])
        and sum(map(_is_value, cells)) >= 0.9 * len(cells)
    ]

    def has_values(row: Row) -> bool:
        return any(index < len(row) and _is_value(row[index]) for index in typed)

    if _is_headless(first, typed):
        return [""] * len(first), 0
    if len(rows) > 2 and any(cell.startswith('{"ImportId"') for cell in rows[2]):
        return _qualtrics_names(first, rows[1]), 3
    if len(rows) > 2 and all(_UNIT.fullmatch(cell) for cell in rows[1] if cell):
        return first, 2
    if len(rows) > 2 and not has_values(rows[1]):
        second = rows[1] + [""] * (len(first) - len(rows[1]))
        if any(cell in ("Response", "Open-Ended Response") for cell in second):
            return _grouped_names(first, second), 2
        if sum(bool(second[index]) for index in typed) >= 2 and _width(second) >= _width(first):
            grouped = _width(second) > _width(first)
            return (_grouped_names if grouped else _qualtrics_names)(first, second), 2
    return first, 1


def _is_headless(first: Row, typed: list[int]) -> bool:
    """Tell whether the first row is data: it fills each column of numbers or dates, and has a date or a sentence."""
    if not all(_is_value(first[index]) for index in typed):
        return False
    if typed:
        return any(len(cell.split()) > 3 or (is_date(cell) and len(cell) > 7) for cell in first)
    return len(first) == 1 and len(first[0].split()) > 5 and not first[0].endswith(("?", ":"))


def _qualtrics_names(codes: Row, questions: Row) -> Row:
    """Name columns by the question as it was asked, which says more than "Q7". "StartDate" stays as it is."""
    questions = questions + [""] * len(codes)
    return [
        question if question and re.fullmatch(r"[QV]\w*\d\w*|", code) else code
        for code, question in zip(codes, questions, strict=False)
    ]


def _grouped_names(groups: Row, parts: Row) -> Row:
    """Name the columns of a header in which a question spans several, and the second row names each."""
    names, group = [], ""
    for given, part in zip(groups + [""] * len(parts), parts, strict=False):
        group = given or group
        plain = part in ("", "Response", "Open-Ended Response")
        names.append(given if plain else f"{group}: {part}" if group else part)
    return names


def _cut_footer(columns: list[list[str]], gaps: list[int]) -> list[Row]:
    """Remove and return the closing rows, such as totals."""
    count = len(columns[0])
    start = count - count_footer_rows(columns, gaps, _is_value)
    footer = [[column[row] for column in columns] for row in range(start, count)]
    for column in columns:
        del column[start:]
    return footer


def _distinct(header: Row) -> Row:
    names: dict[str, None] = {}
    for position, given in enumerate(header, 1):
        name = base = " ".join(given.split()) or f"Column {position}"
        copy = 1
        while name in names:
            copy += 1
            name = f"{base} {copy}"
        names[name] = None
    return list(names)


def _quote(row: Row) -> str:
    text = " ".join(filter(None, row))
    return text if len(text) <= 80 else f"{text[:79]}…"
