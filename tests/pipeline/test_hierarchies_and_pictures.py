import io
import json

import numpy as np
import pytest
from PIL import Image

from pipeline.export.mosaic import mosaic
from pipeline.read.hierarchy import paths_of
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.table import Columns
from server.collections import library
from server.links.view import View
from tests.planted import agreement, nested_rows, write_csv


@pytest.mark.parametrize(
    ("cells", "columns", "expected"),
    [
        ([{"path": "a/b"}, {"path": "a > c; d/e"}], (), [[("a", "b")], [("a", "c"), ("d", "e")]]),
        ([{"k": ["a", "b"]}, {"k": ["a"]}], ("k",), [[("a", "b")], [("a",)]]),
        ([{"k": ["a", "b"]}, {"k": ["b"]}], ("k",), [[("a",), ("b",)], [("b",)]]),
        ([{"x": "R&D/IT", "y": "b"}, {"x": "c", "y": ""}], ("x", "y"), [[("R&D/IT", "b")], [("c",)]]),
        ([{"path": "a/b"}, {"path": "a/c"}], ("",), None),
    ],
)
def test_hierarchies_as_people_write_them(tmp_path, cells, columns, expected):
    file = tmp_path / "notes.json"
    file.write_text(json.dumps([{"text": "Some words to read here."} | row for row in cells * 5]))
    paths = paths_of(read_corpus([file], ReadOptions(Columns(hierarchy=columns))))
    assert (paths and paths[:2]) == expected


def test_a_hierarchy_grows_with_an_addition(textonic, tmp_path):
    rows = nested_rows(3)
    textonic("build", "tree", write_csv(tmp_path / "tree.csv", rows))
    textonic("add", "tree", write_csv(tmp_path / "more.csv", [rows[0] | {"id": "new", "path": "a/z; b/e/i"}]))
    collection = library.get("tree").open()
    assert [View.parse(collection, f"in={key}").chosen().sum() for key in ("/a", "/a/z", "/b/e")] == [37, 1, 10]
    assert len(collection.galaxy.stars) == len(rows) + 2


def test_a_folder_of_pictures(textonic, tmp_path, spreadsheet):
    chance, folder, waves = np.random.default_rng(0), tmp_path / "pictures", np.sin(np.arange(48))
    patterns = {"stripes": np.tile(waves, (48, 1)), "bars": np.tile(waves, (48, 1)).T, "plain": np.zeros((48, 48))}
    for name, pattern in patterns.items():
        (folder / name).mkdir(parents=True)
        for number in range(20):
            colour = [200, 40, 40] if name == "plain" else [60, 60, 180]
            pixels = colour + 50 * pattern[..., None] + chance.normal(0, 8, (48, 48, 3))
            Image.fromarray(pixels.clip(0, 255).astype(np.uint8)).save(
                folder / name / f"{number}.{('png', 'jpg')[number % 2]}"
            )
    (folder / "README.txt").write_text("These pictures are generated.")

    assert "README.txt: It is not a picture" in textonic("build", "pictures", folder).err
    table, collection = textonic("export", "pictures").table, library.get("pictures").open()
    assert agreement(collection.positions, [row["folder"] for row in table]) > 0.95
    assert list(table[0])[11:-2] == ["folder"]
    assert any("Red" in row["topic_label"] for row in table)
    assert (np.array(Image.open(io.BytesIO(mosaic(collection))))[..., 3] > 0).mean() > 0.1
    assert "nothing changed" in textonic("add", "pictures", folder).out
    assert "pictures or texts" in textonic("add", "pictures", spreadsheet).err
