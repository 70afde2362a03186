"""What release 0.1.0 stored still opens, and gives the same answers. make.py made the files."""

import gzip
import importlib
import json
import shutil
from pathlib import Path

import pytest

from pipeline.coding import changes
from pipeline.coding.topic_list import ListedTopic
from server.collections import library
from server.topics import lists, sources
from tests.released.invented import SUBJECTS, reviews, tickets, write_csv
from tests.released.surface import access_settings, download, ids_behind, rows_of, signed_in
from tests.server.provider import provider

HERE = Path(__file__).parent
EXPECTED = json.loads(gzip.decompress((HERE / "expected.json.gz").read_bytes()))
ADDITIONS = {
    "hotels": reviews(range(300, 312), list(SUBJECTS), [2024, 2025]),
    "tickets": tickets(range(300, 312), [2024, 2025]),
}


@pytest.fixture(params=["folder-sqlite", "folder-postgres", "backup-sqlite", "backup-postgres"])
def released(request, textonic, data_folder, tmp_path, monkeypatch):
    """Put the released data in place. A data folder moves to Postgres as the manual says: by backup and restore."""
    source, catalog = request.param.split("-")
    backup = HERE / "backup.zip"
    if source == "folder":
        shutil.unpack_archive(HERE / "data.zip", data_folder)
        if catalog == "sqlite":
            return
        backup = tmp_path / "moved.zip"
        succeeded(textonic("backup", backup))
        monkeypatch.setenv("TEXTONIC_DATA", str(tmp_path / "another disk"))
    if catalog == "postgres":
        request.getfixturevalue("database")
    succeeded(textonic("restore", backup))


@pytest.fixture
def clients(released, monkeypatch):
    """A client for a manager, who sees everything, for one of the staff, who is limited, and for a passer-by."""
    server, claims = importlib.import_module("app").server, {}
    with provider(claims) as issuer:
        for name, value in access_settings(issuer).items():
            monkeypatch.setenv(name, value)
        return {who: signed_in(server, claims, who) for who in EXPECTED["links"]}


def succeeded(outcome):
    assert not outcome.status, outcome.err
    return outcome.out


def records(rows, columns):
    """Return each row as a dictionary of those columns."""
    return [{column: row[rows[0].index(column)] for column in columns} for row in rows[1:]]


def assert_same_table(found, expected, unpinned=()):
    """Later releases may put columns after the source's, so only `textonic_group` may be in another place."""
    placed = [column for column in expected[0] if column != "textonic_group"]
    assert found[0][: len(placed)] == placed
    columns = [column for column in expected[0] if column not in unpinned]
    assert records(found, columns) == records(expected, columns)


def test_exports_are_the_same(released, textonic):
    for arguments, expected in EXPECTED["exports"].items():
        assert_same_table(rows_of(succeeded(textonic("export", *arguments.split()))), expected)


def test_each_link_gives_each_visitor_the_same_documents(clients):
    for who, links in EXPECTED["links"].items():
        assert {link: ids_behind(clients[who], link) for link in links} == links, who
    for who, (link, (header, *expected)) in EXPECTED["subsets"].items():
        found_header, *found = download(clients[who], link)
        # A subset's topics are named anew, from the documents that it holds.
        assert_same_table([found_header, *sorted(found)], [header, *sorted(expected)], unpinned=["topic_label"])


@pytest.mark.parametrize("name", ADDITIONS)
def test_adding_leaves_earlier_documents_where_they_were(released, textonic, tmp_path, name):
    succeeded(textonic("add", name, write_csv(tmp_path / "new.csv", ADDITIONS[name])))
    found, expected = rows_of(succeeded(textonic("export", name))), EXPECTED["exports"][name]
    assert_same_table(found[: len(expected)], expected)
    added = records(found, ["id", "x", "topic"])[len(expected) - 1 :]
    assert [row["id"] for row in added if row["x"] and row["topic"]] == [row["id"] for row in ADDITIONS[name]]


@pytest.mark.parametrize("released", ["folder-sqlite"], indirect=True)
def test_a_released_collection_takes_a_list_of_topics(released, textonic):
    entry, before = library.get("hotels"), textonic("export", "hotels").table
    entry = lists.save(entry, sources.from_found(entry), "Started")
    assert [row["topic"] for row in textonic("export", "hotels").table] == [row["topic"] for row in before]
    lists.save(entry, lambda own: changes.replacing(own, [ListedTopic("Mornings", "breakfast")]), "Replaced")
    said = [row["topic_label"] for row in textonic("export", "hotels").table if "breakfast" in row["text"].lower()]
    assert set(said) == {"Mornings"}
