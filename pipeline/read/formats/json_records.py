"""Read JSON and JSON Lines. Nested objects become columns with dotted names."""

import functools
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pipeline.core.errors import UserError
from pipeline.read.encoding import open_text, read_text
from pipeline.read.formats import X_ASSIGNMENT
from pipeline.read.formats.chats import chat_table
from pipeline.read.grid import table_from_rows
from pipeline.read.limits import MAX_JSON_DEPTH
from pipeline.read.options import ReadOptions
from pipeline.read.rich_text import rich_text
from pipeline.read.sources import Source
from pipeline.read.table import Table, cell_text, tidy

_TOO_DEEP = f"It is nested more than {MAX_JSON_DEPTH} levels deep, which is the limit."
# What may stand between values: space, and the comments and code fences that come with pasted JSON.
_BETWEEN = re.compile(r"(?:\s|//.*|```.*)*+")
_NESTED = (dict, list)
_DECODER = json.JSONDecoder(strict=False)  # real files have raw line ends inside strings


def read_json(source: Source, _options: ReadOptions) -> Table:
    path = source.path
    try:
        return (
            _read_lines(path) if _is_one_object_a_line(path) else _read_whole(read_text(path), source.name.parent.name)
        )
    except RecursionError:
        raise UserError(_TOO_DEEP) from None


def flatten(record: Mapping[str, Any], prefix: str = "", depth: int = 0) -> dict[str, Any]:
    """Turn nested objects into one record with dotted names."""
    if depth > MAX_JSON_DEPTH:
        raise UserError(_TOO_DEEP)
    flat: dict[str, Any] = {}
    for key, value in record.items():
        name = prefix + _column_name(key)
        if not isinstance(value, _NESTED):
            flat[name] = value
        elif (text := rich_text(value)) is not None:
            flat[name] = text
        elif isinstance(value, dict):
            flat |= flatten(value, f"{name}.", depth + 1)
        elif _are_objects(value):
            for item in value:
                for inner, cell in flatten(item, f"{name}.", depth + 1).items():
                    flat[inner] = [*flat.get(inner, []), cell]
        else:
            flat[name] = value
    return flat


@functools.lru_cache(maxsize=1024)
def _column_name(key: str) -> str:
    return tidy(key) or "Column"


def _are_objects(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _is_one_object_a_line(path: Path) -> bool:
    with open_text(path) as file:
        lines = (line for line in file if not _BETWEEN.fullmatch(line))
        first, second = next(lines, "").strip(), next(lines, "").strip()
    return first.startswith("{") and second.startswith("{")


def _read_lines(path: Path) -> Table:
    broken: list[int] = []

    def records() -> Iterator[dict[str, Any]]:
        with open_text(path) as file:
            for number, line in enumerate(file, 1):
                if line.startswith("{") or not _BETWEEN.fullmatch(line):
                    try:
                        yield flatten(_as_record(_DECODER.decode(line.strip().strip(",\ufeff"))))
                    except ValueError:
                        broken.append(number)

    table = Table.from_records(records())
    if broken:
        listed = ", ".join(map(str, broken[:10])) + (" and more" if len(broken) > 10 else "")
        if not len(table):
            raise UserError(f"It is not valid JSON: see line {broken[0]}.")
        skipped = "a line that is" if len(broken) == 1 else f"{len(broken):,} lines that are"
        table.warnings.append(f"Skipped {skipped} not valid JSON: {listed}.")
    return table


def _read_whole(text: str, folder: str) -> Table:
    assignment = re.match(rf"\s*{X_ASSIGNMENT}", text)
    values, position = [], assignment.end() if assignment else 0
    try:
        while (position := _BETWEEN.match(text, position).end()) < len(text):  # type: ignore[union-attr]
            value, position = _DECODER.raw_decode(text, position)
            values.append(value)
    except json.JSONDecodeError as error:
        raise UserError(f"It is not valid JSON: {error.msg} on line {error.lineno}, column {error.colno}.") from None
    if len(values) == 1 and (chat := chat_table(values[0], folder)) is not None:
        return chat
    if len(values) > 1:
        values = [item for value in values for item in (value if isinstance(value, list) else [value])]
        records = values
    else:
        records = _find_records(values[0])
    if records and all(isinstance(record, list) for record in records):
        return table_from_rows([cell_text(cell) for cell in row] for row in records)
    return Table.from_records(flatten(_as_record(record)) for record in records if record is not None)


def _as_record(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {"text": value}


def _find_records(value: Any) -> list[Any]:
    """Find a file's records in a list, in a list inside an API's envelope, or in one of pandas' shapes."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if (
        isinstance(value.get("columns"), list)
        and isinstance(value.get("data"), list)
        and not _are_objects(value["data"])
    ):
        return [value["columns"], *value["data"]]
    parts = list(value.values())
    if len(parts) > 1 and all(isinstance(part, dict) for part in parts):
        if all(key.isdigit() for key in parts[0]):
            return [{name: column.get(key) for name, column in value.items()} for key in parts[0]]
        if all(part.keys() & parts[0].keys() for part in parts):
            return [{"id": key} | record for key, record in value.items()]
    if inner := max(_lists_of_objects(value), key=lambda found: len(str(found[:50])), default=None):
        return inner
    if parts and all(isinstance(part, list) and len(part) == len(parts[0]) for part in parts):
        return [list(value), *map(list, zip(*parts, strict=True))]
    return [value]


def _lists_of_objects(envelope: dict[str, Any]) -> Iterator[list[Any]]:
    for value in envelope.values():
        if isinstance(value, dict):
            yield from _lists_of_objects(value)
        elif _are_objects(value):
            yield value
