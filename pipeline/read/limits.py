"""Limit how much one import may hold. The limits are far above real use, and keep memory bounded."""

from collections.abc import Mapping

from pipeline.core.errors import UserError

MEGABYTE = 2**20
MAX_FILE_BYTES = 1024 * MEGABYTE
MAX_UNPACKED_BYTES = 2048 * MEGABYTE
MAX_RATIO = 500  # of unpacked to packed size; real exports stay under 50
ANY_RATIO_BYTES = 64 * MEGABYTE  # up to here, the ratio does not matter
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000
MAX_CELL_CHARACTERS = 20_000_000
MAX_FILES = 200_000
MAX_ARCHIVE_DEPTH = 3
MAX_JSON_DEPTH = 20


class TooLarge(UserError):
    """A limit was passed. Unlike one bad file among many, this ends the whole import."""


def check_shape(rows: int, columns: int) -> None:
    """Refuse a table with too many rows, columns or cells."""
    if rows > MAX_ROWS:
        raise TooLarge(f"There are more than {MAX_ROWS:,} rows, which is the limit. Split the export by date.")
    if columns > MAX_COLUMNS:
        raise TooLarge(f"There are more than {MAX_COLUMNS:,} columns, which is the limit. Remove some.")
    if rows * columns > MAX_CELLS:
        raise TooLarge(f"There are more than {MAX_CELLS:,} cells, which is the limit. Remove some columns.")


def check_cells(columns: Mapping[str, list[str]]) -> None:
    """Refuse a table in which a cell, or a column's name, is too long."""
    for name, cells in columns.items():
        if max(len(name), max(map(len, cells), default=0)) > MAX_CELL_CHARACTERS:
            row = next((row for row, cell in enumerate(cells, 1) if len(cell) > MAX_CELL_CHARACTERS), None)
            place = f"The cell in row {row:,} of “{name[:60]}”" if row else "A column's name"
            raise TooLarge(f"{place} is longer than {MAX_CELL_CHARACTERS:,} characters, which is the limit.")


def check_unpacked(size: int) -> None:
    """Refuse an archive that unpacks to too many bytes."""
    if size > MAX_UNPACKED_BYTES:
        raise TooLarge(f"It unpacks to more than {in_megabytes(MAX_UNPACKED_BYTES)}, which is the limit.")


def in_megabytes(size: int) -> str:
    return f"{size // MEGABYTE:,} MB"
