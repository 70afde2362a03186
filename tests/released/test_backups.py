"""A backup in collection format 2 or 3 still opens, and can be added to. make_backup.py made the files."""

import gzip
import json
from pathlib import Path

import pytest

from server.collections import library
from tests.feedback import reviews
from tests.planted import write_csv

HERE = Path(__file__).parent
SEGMENTS = {"format_2": 1, "format_3": 2}  # of `shops`, which was built and then added to


@pytest.fixture(params=SEGMENTS)
def expected(request, textonic):
    """Restore a backup, and return what its release exported, by command."""
    assert textonic("restore", HERE / f"{request.param}.zip").status == 0
    assert len(library.get("shops").as_built().segments.all) == SEGMENTS[request.param]
    return json.loads(gzip.decompress((HERE / f"{request.param}.json.gz").read_bytes()))


def test_exports_are_the_same(expected, textonic):
    assert {asked: textonic(*asked.split()).out for asked in expected} == expected


def test_an_addition_brings_it_to_the_present_format_and_changes_no_earlier_row(expected, textonic, tmp_path):
    later = write_csv(tmp_path / "later.csv", reviews(10, years=[2025], prefix="m", seed=2))
    assert "It has 130 documents" in textonic("add", "shops", later).out
    for asked in ("export shops --mentions", "export shops --period 2023"):
        assert textonic(*asked.split()).out.startswith(expected[asked])
    grown = library.get("shops").open()
    assert grown.parts
    assert grown.hierarchy.keys == ["/north", "/north/leeds", "/north/york", "/south", "/south/bath"]
