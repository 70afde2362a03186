import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.read.numbers import as_numbers
from pipeline.store.collection import Collection
from tests.planted import as_categories, corpus_of


def test_the_documents_come_back_whole(collection, rows):
    stored, given = collection.corpus(), corpus_of(rows)
    assert (stored.ids, stored.titles, stored.texts, stored.fields) == (
        given.ids,
        given.titles,
        given.texts,
        given.fields,
    )
    assert np.array_equal(stored.dates, given.dates)


def test_a_newer_format_is_refused(collection, tmp_path):
    shutil.copy(collection.file.path, tmp_path / "newer")
    with closing(sqlite3.connect(tmp_path / "newer")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(UserError, match="newer Textonic"):
        Collection(tmp_path / "newer")


def test_a_damaged_file_is_named_as_such(tmp_path):
    (tmp_path / "damaged").write_bytes(b"not a database" * 100)
    with pytest.raises(UserError, match="damaged"):
        Collection(tmp_path / "damaged")


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1", "-2.5", "", "n/a"], [1, -2.5, np.nan, np.nan]),
        (["1,234", "$5,000.50"], [1234, 5000.5]),
        (["1.234,5", "2,75 €", "1.000"], [1234.5, 2.75, 1000]),
        (["12%", "0.5"], [12, 0.5]),
    ],
)
def test_numbers(cells, numbers):
    assert np.array_equal(as_numbers(cells), numbers, equal_nan=True)


@pytest.mark.parametrize("cells", [["01234", "90210"], ["570306133677760513"], ["1", "two"], ["1.2.3"], ["", ""]])
def test_codes_are_not_numbers(cells):
    assert as_numbers(cells) is None


def test_a_cell_can_hold_several_categories():
    found = as_categories(["wheat; corn", "", "corn"])
    assert [(row, found.values[code]) for row, code in zip(found.rows, found.codes, strict=True)] == [
        (0, "wheat"),
        (0, "corn"),
        (2, "corn"),
    ]


def test_a_path_belongs_to_each_folder_above_it():
    assert as_categories(["a/b/c", "a/d"], is_path=True).values == ["a", "a/b", "a/b/c", "a/d"]


def test_a_whole_number_or_a_truth_value_is_one_category_however_it_is_written():
    assert as_categories(["False", "TRUE", "true"]).values == ["true", "False"]
    found = as_categories(["2.0", "1", "1.0", "1,00; 1", "1.1", "1.10", "1.000"])
    assert found.values[0] == "1"
    assert found.rows.tolist() == list(range(7))
    assert [found.values[code] for code in found.codes] == ["2.0", "1", "1", "1", "1.1", "1.10", "1.000"]
