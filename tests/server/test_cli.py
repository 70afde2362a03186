import json

import pytest

from pipeline.export.rows import COLUMNS
from tests.planted import write_csv


def test_inspect(textonic, spreadsheet, rows):
    found = json.loads(textonic("inspect", spreadsheet, "--json").out)
    assert found == {
        "records": len(rows),
        "columns": {"id": "id", "title": "title", "text": ["text"], "date": "date", "score": "stars"},
        "dated": len(rows),
        "first_date": min(row["date"] for row in rows),
        "last_date": max(row["date"] for row in rows),
        "language": "en",
        "unit": "document",
        "numbers": ["stars"],
        "personal_data": {},
        "masked": False,
        "guesses": [
            *(f"The {role} is the column “{role}”." for role in ("text", "date", "title", "id")),
            "The score is the column “stars”.",
        ],
        "warnings": [],
        "sample": [{key: row[key] for key in ("id", "title", "text", "date")} for row in rows[:5]],
    }
    assert "subject, stars" in textonic("inspect", spreadsheet).out


def test_build_and_export(textonic, spreadsheet, rows):
    building = textonic("build", "notes", spreadsheet, "--period", "year", "--window", "2")
    assert building.status == 0
    assert "Laying out the map" in building.err

    table = textonic("export", "notes").table
    assert list(table[0]) == [*COLUMNS, "subject", "stars", "textonic_topics", "textonic_sentiment"]
    assert [{key: out[key] for key in rows[0]} for out in table] == rows
    assert all(out["period"] == out["date"][:4] and out["topic"] in out["topic_path"].split("/") for out in table)

    frame = textonic("export", "notes", "--period", "2022").table
    assert [out["id"] for out in frame] == [row["id"] for row in rows if row["date"] > "2021"]
    assert frame[-1]["x"] != table[-1]["x"]


def test_exported_text_stays_text(textonic, tmp_path):
    texts = ["=HYPERLINK(cells)", "@airline lost bags", "+plus sign", "-minus sign"]
    rows = [{"text": text, "balance": "-4.5", "topic": "theirs"} for text in texts]
    textonic("build", "risky", write_csv(tmp_path / "risky.csv", rows))
    table = textonic("export", "risky").table
    assert [out["text"] for out in table] == [f"'{text}" for text in texts]
    assert (table[0]["balance"], table[0]["topic (source)"]) == ("-4.5", "theirs")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("inspect missing.csv", "missing.csv"),
        ("build x notes.csv --text body", "no column “body”. The columns are: id, title"),
        ("build x notes.csv --date subject", "holds no dates"),
        ("build x notes.csv --text stars --title stars", "No document has words"),
        ("build x notes.csv --window 0", "--window"),
        ("build x notes.csv --period century", "--period"),
        ("build ../x notes.csv", "cannot name a collection"),
        ("build x notes.csv --score subject", "These do: stars"),
        ("build x notes.csv --unit word", "--unit"),
        ("topics nothing", "no collection “nothing”"),
        ("export nothing", "no collection “nothing”"),
    ],
)
def test_a_mistake_gets_one_plain_message(textonic, spreadsheet, monkeypatch, arguments, cause):
    monkeypatch.chdir(spreadsheet.parent)
    outcome = textonic(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err


def test_a_failed_build_leaves_the_last_good_one(textonic, spreadsheet, data_folder):
    textonic("build", "notes", spreadsheet)
    before = textonic("export", "notes").out
    assert textonic("build", "notes", spreadsheet, "--text", "stars", "--title", "stars").status == 2
    assert textonic("export", "notes").out == before
    assert "The periods run from" in textonic("export", "notes", "--period", "1999").err
    assert [path.suffix for path in (data_folder / "drafts").iterdir() if path.suffix != ".lock"] == []


def test_changes(textonic, spreadsheet):
    textonic("build", "notes", spreadsheet, "--period", "year")
    found = json.loads(textonic("changes", "notes", "2020", "2022", "--json").out)
    assert {(each["kind"], each["before"], each["after"]) for each in found["topics"][:2]} == {
        ("new", 0, 70),
        ("gone", 70, 0),
    }
    assert found["pairs"] == []
    assert (
        "Its share fell from 47% in 2020 (70 documents) to none in 2022."
        in textonic("changes", "notes", "2020", "2022").out
    )
    assert "No topic differs" in textonic("changes", "notes", "1", "5", "--by", "stars").out
    mistake = textonic("changes", "notes", "2020", "2030")
    assert (mistake.status, "from 2020 to 2022" in mistake.err) == (2, True)
