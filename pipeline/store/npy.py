"""Read NumPy's `.npy` format from any thread.

NumPy's own reader parses the header with `ast.literal_eval`, which in Python 3.11 can raise a SystemError when two
threads do so at once (https://github.com/python/cpython/issues/106905).
"""

import math
import re
from typing import Protocol

import numpy as np

from pipeline.core.arrays import Ints

FEW_ROWS = 0.1  # of an array: any more are quicker to read with all the others
_MAGIC_BYTES, _LENGTH_BYTES = 8, 2
_HEADER = re.compile(r"\{'descr': '(.+?)', 'fortran_order': (True|False), 'shape': \((.*?)\)")


class Seekable(Protocol):
    def read(self, length: int = ..., /) -> bytes: ...

    def seek(self, offset: int, /) -> object: ...


def read_array(file: Seekable, rows: Ints | None = None) -> np.ndarray:
    """Read an array, or only some of its `rows`. A whole array is read-only, so requests can share it."""
    length = int.from_bytes(file.read(_MAGIC_BYTES + _LENGTH_BYTES)[_MAGIC_BYTES:], "little")
    if not (header := _HEADER.match(file.read(length).decode("latin-1"))):
        raise ValueError("This is not an array in version 1 of the .npy format.")
    dtype, is_fortran, shape = np.dtype(header[1]), header[2] == "True", list(map(int, re.findall(r"\d+", header[3])))
    if rows is None or len(rows) > FEW_ROWS * shape[0] or is_fortran:
        array = np.frombuffer(file.read(), dtype).reshape(shape, order="F" if is_fortran else "C")
        return array if rows is None else array[rows]
    start, size = _MAGIC_BYTES + _LENGTH_BYTES + length, dtype.itemsize * math.prod(shape[1:])
    wanted = b"".join(_read_at(file, start + row * size, size) for row in rows.tolist())
    return np.frombuffer(wanted, dtype).reshape(len(rows), *shape[1:])


def _read_at(file: Seekable, start: int, size: int) -> bytes:
    file.seek(start)
    return file.read(size)
