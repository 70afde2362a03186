"""Read Parquet, with a library a fifth the size of pyarrow."""

from collections.abc import Iterator
from typing import Any

from arro3.io import read_parquet as read_batches

from pipeline.read import limits
from pipeline.read.formats.json_records import flatten
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table


def read_parquet(source: Source, _options: ReadOptions) -> Table:
    def records() -> Iterator[dict[str, Any]]:
        unpacked = 0
        for batch in read_batches(source.path):
            limits.check_unpacked(unpacked := unpacked + batch.nbytes)
            for values in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                yield flatten(dict(zip(batch.schema.names, values, strict=True)))

    table = Table.from_records(records())
    table.cells.pop("__index_level_0__", None)  # pandas' row numbers
    return table
