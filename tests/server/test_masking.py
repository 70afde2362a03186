import io
from dataclasses import asdict

from pipeline.read.options import ReadOptions
from server import jobs
from server.jobs import uploads
from tests.planted import write_csv


def with_addresses(rows):
    return [row | {"text": f"{row['text']} zq{row['id']}@example.org"} for row in rows]


def test_nothing_personal_is_stored_by_a_build_or_a_later_addition(textonic, rows, tmp_path, data_folder):
    first = write_csv(tmp_path / "first.csv", with_addresses(rows[:100]))
    assert "100 e-mail addresses. Use --mask" in textonic("inspect", first).err
    assert "Names and postal" in textonic("build", "notes", first, "--mask", "--similarity", "words").err
    textonic("add", "notes", write_csv(tmp_path / "more.csv", with_addresses(rows[100:120])))
    assert [row["text"].endswith(" [email]") for row in textonic("export", "notes").table] == [True] * 120
    assert not [path for path in data_folder.rglob("*") if path.is_file() and b"zqd1" in path.read_bytes()]


def test_masking_that_begins_with_an_addition_lasts(textonic, rows, tmp_path):
    parts = [write_csv(tmp_path / f"{start}.csv", with_addresses(rows[start : start + 50])) for start in (0, 50, 100)]
    textonic("build", "notes", parts[0], "--similarity", "words")
    assert "earlier documents are not masked" in textonic("add", "notes", parts[1], "--mask").err
    textonic("add", "notes", parts[2])
    assert sum("[email]" in row["text"] for row in textonic("export", "notes").table) == 100


def test_an_upload_that_was_to_be_masked_is_not_kept_when_its_build_fails(data_folder):
    uploads.save("a" * 32, "notes.csv", io.BytesIO(b""))
    order = {"task": "build", "upload": "a" * 32, "read": asdict(ReadOptions(mask=True))}
    assert jobs.run(jobs.submit("notes", "Notes", order)).status == "failed"
    assert list((data_folder / "uploads").iterdir()) == []
