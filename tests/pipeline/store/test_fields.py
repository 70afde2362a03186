"""Columns as the earlier formats stored them."""

from types import SimpleNamespace

import numpy as np
import pytest

from pipeline.store.fields import Field


@pytest.mark.parametrize(("is_path", "expected"), [(False, ["1"]), (True, ["1", "1.0"])])
def test_stored_spellings_are_joined_except_in_a_hierarchy(is_path, expected):
    stored = SimpleNamespace(array=lambda _name: np.array([[0, 1], [0, 1]]), fact=lambda _name: ["1", "1.0"])
    segments = SimpleNamespace(all=[SimpleNamespace(source=stored)])
    assert Field(0, "release", False, 2, segments, is_path=is_path).categories.values == expected
