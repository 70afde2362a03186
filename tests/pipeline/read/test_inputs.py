import gzip
import io
import tarfile
from pathlib import PurePosixPath

import pytest

from pipeline.read import limits
from pipeline.read.folders import date_of
from pipeline.read.inputs import read_corpus
from pipeline.read.limits import TooLarge
from pipeline.read.options import ReadOptions
from pipeline.read.table import Columns
from tests.pipeline.read.samples import pdf, saved, xlsx, zipped

FILES = {
    "2014/sales/a.txt": "Sales rose.",
    "2015/b.pdf": pdf("Sales fell."),
    "2015/broken.docx": "PK\x03\x04 cut off",
    "2015/.DS_Store": "clutter",
    "__MACOSX/2015/._b.pdf": "clutter",
}


def tarred(files):
    def save(buffer):
        with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
            for name, content in files.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content.encode()))

    return saved(save)


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content)
    return folder


def test_a_folder_a_zip_and_a_tar_read_alike(read, tmp_path):
    folder = read_corpus([written(tmp_path / "in", FILES)], ReadOptions())
    for corpus in (folder, read(zipped(FILES), "in.zip"), read(tarred(FILES), "in.tar.gz")):
        assert (corpus.ids, corpus.texts) == (["2014/sales/a.txt", "2015/b.pdf"], ["Sales rose.", "Sales fell."])
        assert corpus.dates.astype("M8[Y]").astype(str).tolist() == ["2014", "2015"]
        assert (corpus.read_with.columns.hierarchy, corpus.fields) == (("folder",), {"folder": ["2014/sales", "2015"]})
        [warning] = corpus.warnings
        assert warning.startswith("Skipped 2015/broken.docx: It is damaged")


@pytest.mark.parametrize(
    ("name", "day"),
    [
        ("reports/2014/03/a.txt", "2014-03-01"),
        ("2014/Q3/a.txt", "2014-07-01"),
        ("2014/März/5/a.txt", "2014-03-05"),
        ("March 2014/a.txt", "2014-03-01"),
        ("1990s/a.txt", "1990-01-01"),
        ("minutes_2014-03-05.txt", "2014-03-05"),
        ("room 2014 b/03/a.txt", "NaT"),
    ],
)
def test_dates_from_places(read, name, day):
    assert str(read(zipped({name: "Some words."}), "in.zip").dates[0])[:10] == day
    assert bool(date_of(PurePosixPath(name))) == (day != "NaT")


@pytest.mark.parametrize("given", [Columns(), Columns(text=("review",))])
def test_files_that_name_their_columns_differently_are_joined(tmp_path, given):
    files = {
        "a.csv": "review,posted,stars\nToo slow by far,2024-01-13,1\nQuick and kind staff,2024-01-14,5\n",
        "b.csv": "ID,Comment,Date\n7,Lost my only bag,2024-02-15\n",
        "c.txt": "A letter of thanks.",
    }
    corpus = read_corpus([written(tmp_path / "in", files)], ReadOptions(given))
    assert corpus.texts == ["Too slow by far", "Quick and kind staff", "Lost my only bag", "A letter of thanks."]
    assert (corpus.ids[2], str(corpus.dates[2])[:10]) == ("7", "2024-02-15")
    assert corpus.fields == {"stars": ["1", "5", "", ""], "source file": ["a.csv", "a.csv", "b.csv", ""]}


def test_archive_entries_never_land_outside(read, tmp_path):
    names = ["../../escaped.txt", f"{tmp_path}/escaped.txt", "..\\escaped.txt"]
    corpus = read(zipped(dict.fromkeys(names, "Let me out.")), "in.zip")
    assert len(corpus) == 3
    assert not any(".." in name or name.startswith("/") for name in corpus.ids)
    assert list(tmp_path.parent.rglob("escaped.txt")) == []


def nested(pack, depth):
    content = b"Some words."
    for _ in range(depth):
        content = pack(content)
    return content


@pytest.mark.parametrize(
    ("limit", "value", "content", "cause"),
    [
        ("MAX_FILE_BYTES", 10, b"text\n" + b"a few words\n" * 9, "larger than"),
        ("MAX_ROWS", 5, b"text\n" + b"a few words\n" * 9, "more than 5 rows"),
        ("MAX_ROWS", 5, b'{"text": "a"}\n' * 9, "more than 5 rows"),
        ("MAX_COLUMNS", 2, b"a,b,c\n1,2,3\n", "more than 2 columns"),
        ("MAX_FILES", 3, zipped({f"{n}.txt": "Words." for n in range(5)}), "more than 3 files"),
        ("MAX_UNPACKED_BYTES", 1000, zipped({"a.txt": "Words. " * 200}), "unpacks to more"),
        ("MAX_UNPACKED_BYTES", 1000, gzip.compress(b"Words. " * 200), "unpacks to more"),
        ("ANY_RATIO_BYTES", 1000, gzip.compress(bytes(5_000_000)), "times its size"),
        ("MAX_ARCHIVE_DEPTH", 3, nested(lambda inner: zipped({"in": inner}), 4), "nested more than 3"),
        ("MAX_ARCHIVE_DEPTH", 3, nested(gzip.compress, 6), "nested more than 3"),
        ("MAX_CELLS", limits.MAX_CELLS, xlsx({"One": [["far away"]]}, corner=(1_000_000, 500)), "cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(read, monkeypatch, limit, value, content, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(TooLarge, match=cause):
        read(content)


@pytest.mark.parametrize("depth", [30, 100_000])
def test_deep_json_is_refused(read, depth):
    with pytest.raises(Exception, match="nested more than 20 levels"):
        read('{"a":' * depth + "1" + "}" * depth, "deep.json")
