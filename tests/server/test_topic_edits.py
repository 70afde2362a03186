import json

import pytest

from components.topic_editor import with_changes
from pipeline.core.errors import UserError
from pipeline.topics.edits import TopicEdits
from server.collections import editing, library
from server.links.view import View
from tests.planted import planted_rows, write_csv


def test_edits_last_through_an_addition_and_can_be_undone(textonic, spreadsheet, tmp_path):
    textonic("build", "notes", spreadsheet, "--period", "year")
    sizes = {topic: sum(row["topic"] == topic for row in textonic("export", "notes").table) for topic in "123"}
    built_name = library.get("notes").open().topics.by_id[1].name
    editing.edit(
        "notes", "topics", TopicEdits, lambda edits: edits.renaming(1, " Boats\n& ports ").merging(2, 1).hiding(3)
    )
    textonic("add", "notes", write_csv(tmp_path / "more.csv", planted_rows({2023: {"astronomy": 40}}, "new")))

    table = textonic("export", "notes").table
    assert sum(row["topic_label"] == "Boats & ports" for row in table) == sizes["1"] + sizes["2"]
    assert len(table) == 490
    collection = library.get("notes").open()
    assert View(collection).shown().sum() == 490 - sizes["3"]
    assert View.parse(collection, "topic=3").shown().sum() == sizes["3"]
    assert View.parse(collection, "topic=2").shown().sum() == sizes["1"] + sizes["2"]
    changed = json.loads(textonic("changes", "notes", "2020", "2022", "--json").out)["topics"]
    assert {2, 3}.isdisjoint(change["topic"] for change in changed)

    editing.edit("notes", "topics", TopicEdits, lambda edits: edits.renaming(1, "").restoring(2).restoring(3))
    collection = library.get("notes").open()
    assert collection.topics.by_id[1].name == built_name
    assert View.parse(collection, "topic=2").shown().sum() == sizes["2"]


def test_merges_follow_chains_and_refuse_circles():
    edits = TopicEdits().merging(1, 2).merging(2, 3)
    assert edits.merged == {1: 3, 2: 3}
    with pytest.raises(UserError, match="itself"):
        edits.merging(3, 1)


def test_the_editor_keeps_what_a_colleague_did_meanwhile():
    before = [[1, "One", "0", False], [2, "Two", "0", False], [3, "Three", "0", True]]
    after = [(1, "One", "0", False), (2, "Mine", "1", False), (3, "Three", "0", False)]
    theirs = TopicEdits(hidden=frozenset([3])).renaming(1, "Theirs")
    assert with_changes(theirs, before, after) == TopicEdits({1: "Theirs", 2: "Mine"}, {2: 1})


def test_a_rebuild_says_when_it_does_away_with_an_edited_topic(textonic, spreadsheet, tmp_path):
    textonic("build", "notes", spreadsheet)
    editing.edit("notes", "topics", TopicEdits, lambda edits: edits.renaming(1, "Boats").hiding(2))
    assert "no longer apply" not in textonic("build", "notes", spreadsheet).err
    others = write_csv(tmp_path / "others.csv", planted_rows({2023: {"astronomy": 40}}, "new"))
    assert "redrawn 2 of the topics" in textonic("build", "notes", others).err
