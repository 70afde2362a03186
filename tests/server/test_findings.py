import json
import shutil
from urllib.parse import urlsplit

import pytest

from pipeline.query.statements import count_documents
from server.links.view import View
from server.queries.findings import findings_of
from server.settings import ROOT
from tests.planted import built, eventful_rows, subject_of, write_csv


@pytest.fixture(scope="module")
def eventful(tmp_path_factory):
    return built(tmp_path_factory.mktemp("eventful"), eventful_rows(), period="quarter")


def test_the_evidence_is_from_the_event(eventful):
    [event], rows = findings_of(View(eventful)), {row["id"]: row for row in eventful_rows()}
    assert (str(event.start), [subject_of(eventful, topic) for topic in event.topics]) == ("2022-05-10", ["batteries"])
    assert any("recall" in word.lower() for word in event.evidence.words)
    quoted = [rows[quote.document_id] for quote in event.evidence.quotes]
    assert [(row["subject"], row["date"][:7]) for row in quoted] == [("batteries", "2022-05")] * 3


@pytest.mark.parametrize("query", ["", "from=2022-01-01", "q=NOT+harbour&period=2022-Q2"])
def test_a_link_leads_to_the_documents_and_to_the_same_finding(eventful, query):
    [event] = findings_of(View.parse(eventful, query))
    opened = View.parse(eventful, event.link)
    assert opened.dropped == ()
    assert count_documents(eventful, opened.chosen()) == round(event.share.after * event.documents)
    [again] = findings_of(View.parse(eventful, opened.to_query(without=["from", "to"])))
    assert again.is_open_in(opened)
    assert again.sentence == event.sentence


def test_a_filter_that_leaves_the_event_out_has_no_findings(eventful):
    assert findings_of(View.parse(eventful, "to=2022-04-30")) == []


def test_the_command_line(textonic, tmp_path):
    textonic("build", "notes", write_csv(tmp_path / "notes.csv", eventful_rows()), "--period", "quarter")
    [event] = json.loads(textonic("findings", "notes", "--json").out)["findings"]
    assert (event["kind"], event["start"]) == ("event", "2022-05-10")
    assert "2022-05-23" <= event["end"] <= "2022-06-06"  # there is less than a document a day after it
    assert (len(event["topics"]), len(event["examples"]), urlsplit(event["link"]).path) == (1, 3, "/c/notes")
    assert event["sentence"] in textonic("findings", "notes").out
    assert "between 2021 (" in textonic("changes", "notes", "2021", "2022").out
    assert "10–23 May 2022" in textonic("changes", "notes", "2021", "2022-05-10..2022-05-23").out


def test_the_command_line_says_when_there_are_no_dates(textonic, tmp_path, rows):
    textonic("build", "notes", write_csv(tmp_path / "notes.csv", [{"text": row["text"]} for row in rows[::5]]))
    assert "no dates" in textonic("findings", "notes").out
    assert json.loads(textonic("findings", "notes", "--json").out) == {"findings": []}


def test_a_collection_of_the_first_format_has_findings(textonic, data_folder):
    shutil.unpack_archive(ROOT / "tests" / "released" / "data.zip", data_folder)
    [finding] = json.loads(textonic("findings", "hotels", "--json").out)["findings"]
    assert (finding["kind"], len(finding["examples"])) == ("new", 3)
    assert "Wifi" in finding["headline"]
