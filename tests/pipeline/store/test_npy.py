import ast
import io

import numpy as np
import pytest

from pipeline.store.npy import read_array

ARRAYS = [
    np.arange(120, dtype=np.float16).reshape(40, 3),
    np.asfortranarray(np.arange(120).reshape(40, 3)),
    np.arange(40).astype("datetime64[s]"),
    np.array(["English", "Français"] * 20),
    np.zeros((40, 0), bool),
]


@pytest.mark.parametrize("array", ARRAYS)
@pytest.mark.parametrize("rows", [None, np.array([7, 2]), np.arange(30), np.zeros(0, int)])
def test_what_numpy_wrote_is_read_without_pythons_parser(array, rows, monkeypatch):
    """In Python 3.11 that parser fails now and then if two threads use it."""
    np.save(file := io.BytesIO(), array)
    with monkeypatch.context() as patch:
        patch.delattr(ast, "parse")
        found = read_array(io.BytesIO(file.getvalue()), rows)
    assert found.dtype == array.dtype
    assert np.array_equal(found, array if rows is None else array[rows])
