"""A user's own list of topics, from the command line and from the calls that the Topics page makes."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from pipeline.coding import changes, limit
from pipeline.coding.topic_list import ListedTopic
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.drivers.mentions import mentions_of
from pipeline.query.counts import topic_counts, topic_volumes, tree_counts
from pipeline.query.divisions import distance_division, galaxy_division, topic_division
from pipeline.query.statements import count_documents, quotes
from pipeline.topics.edits import TopicEdits
from server.access import acl
from server.collections import editing, library, opening, publishing
from server.links.view import View
from server.saved import topic_lists
from server.topics import lists, sources, teaching
from tests.feedback import reviews
from tests.planted import data_folder_with, write_csv

BOTH = "The barista was rude about my cold coffee"
SECRET = "The whistleblower hotline leaked my dossier."
ROWS = [
    *reviews(160),
    *(row | {"text": f"{BOTH}.", "truth": "staff-; coffee-"} for row in reviews(3, prefix="both")),
    *(row | {"text": SECRET, "truth": "secret-", "shop": "private"} for row in reviews(30, prefix="secret")),
]
LISTED = [
    {"theme": "Delivery", "description": "parcels, couriers and shipping", "parent": "", "always": ""},
    {"theme": "Staff", "description": "employees and assistants", "parent": "In the shop", "always": "barista"},
    {"theme": "Coffee", "description": "espresso and cappuccino", "parent": "In the shop", "always": "coffee"},
    {"theme": "Price", "description": "cost and value for money", "parent": "", "always": ""},
]


@pytest.fixture(scope="module")
def built_once(tmp_path_factory):
    options = MapOptions(unit="statement", similarity="meaning", period="year")
    return data_folder_with("shops", ROWS, "shop", options, tmp_path_factory)


@pytest.fixture
def found(built_once, data_folder):
    shutil.copytree(built_once, data_folder)
    return library.get("shops")


@pytest.fixture
def listed(found, tmp_path):
    return lists.save(found, sources.from_file(write_csv(tmp_path / "topics.csv", LISTED)), "Read a list")


def id_of(entry, name):
    return next(topic.id for topic in entry.open().topics.opening if topic.name == name)


def documents_in(entry, name):
    collection = entry.open()
    members = View.parse(collection, f"topic={id_of(entry, name)}").chosen()
    rows = np.flatnonzero(collection.statements.documents_with(members)).tolist()
    return {document.id for document in collection.documents.read(rows)}


def about(subject, rows=ROWS):
    return {row["id"] for row in rows if subject in row["truth"]}


def rows_saying(entry, words):
    collection = entry.open()
    return [row for row, text in enumerate(quotes(collection, np.arange(len(collection.statements)))) if words in text]


def names_at(entry, row):
    return [topic.name for topic in entry.open().topics.all_of(row)]


def test_described_topics_get_their_documents_and_the_rest_is_other(listed, textonic):
    for row in LISTED:
        assert documents_in(listed, row["theme"]) == about(row["theme"].lower())
    assert about("login") | about("general") <= documents_in(listed, "Other")
    topics = {each["label"]: each for each in json.loads(textonic("topics", "shops", "--json").out)["topics"]}
    assert {name: each["parent"] for name, each in topics.items()} == {
        row["theme"]: row["parent"] or None for row in LISTED
    } | {"Other": None}
    assert not topics["Other"]["general"]


def test_a_statement_with_two_topics_counts_once_in_each_and_once_above(listed, textonic):
    collection, everything = listed.open(), listed.open().mapped
    assert sorted(names_at(listed, rows_saying(listed, BOTH)[0])) == ["Coffee", "Staff"]
    tree, volumes = collection.topic_tree, topic_volumes(collection, everything)
    in_tree = dict(zip(tree.names, tree_counts(collection, tree, everything), strict=True))
    assert in_tree["In the shop"] == len(about("staff") | about("coffee"))
    mentions = textonic("export", "shops", "--mentions").table
    for topic, count in topic_counts(collection, everything)[:-1]:
        exported = {row["id"] for row in mentions if row["topic_label"] == topic.name}
        assert exported == about(topic.name.lower())
        assert count == len(exported) == in_tree[topic.name] == volumes[topic.id].sum()
        assert count == len(mentions_of(collection, [topic], everything))
    [both] = (row for row in textonic("export", "shops").table if row["id"] == "both0")
    assert sorted(both["textonic_topics"].split("; ")) == ["Coffee", "Staff"]
    for division in (topic_division(collection), galaxy_division(collection), distance_division(collection, 2)):
        assert set(division.rows) == set(np.flatnonzero(everything))
        assert (np.diff(division.rows) >= 0).all()  # the browser is sent the steps between them
    assert np.isfinite(collection.frame_positions(0)[everything]).all()


def test_starting_from_what_was_found_changes_nothing_and_keeps_earlier_edits(found, textonic):
    editing.edit("shops", "topics", TopicEdits, lambda edits: edits.renaming(1, "Mine").merging(2, 1).hiding(3))
    entry, before = library.get("shops"), textonic("export", "shops", "--mentions").table
    assert lists.preview(entry, sources.from_found(entry)) == []
    entry = lists.save(entry, sources.from_found(entry), "Started")
    after = textonic("export", "shops", "--mentions").table
    assert [(row["topic"], row["topic_label"]) for row in after] == [
        (row["topic"], row["topic_label"]) for row in before
    ]
    assert entry.open().topics.hidden == {3}
    assert View.parse(entry.open(), "topic=2").filters[0].chip == "Mine"


def test_a_link_to_a_found_topic_opens_under_a_list(found, listed):
    before, after = (View.parse(entry.open(), "topic=1") for entry in (found, listed))
    assert (before.chosen() == after.chosen()).all()
    assert not after.dropped


def test_a_preview_tells_what_saving_does_and_undo_takes_it_back(listed):
    def change(topic_list):
        return changes.editing(topic_list, id_of(listed, "Delivery"), never=("courier",), always=("password",))

    before, [effect, *_] = documents_in(listed, "Delivery"), lists.preview(listed, change)
    assert library.get("shops") == listed
    saved = lists.save(listed, change, "Changed words", listed.list_version)
    after, collection = documents_in(saved, "Delivery"), saved.open()
    assert (effect.name, effect.before, effect.after) == ("Delivery", len(before), len(after))
    assert (len(effect.coming), len(effect.going)) == (len(after - before), len(before - after))
    assert {"password" in text for text in quotes(collection, effect.coming)} == {True}
    assert {"courier" in text for text in quotes(collection, effect.going)} == {True}

    assert documents_in(lists.undo(saved, saved.list_version), "Delivery") == before
    assert lists.undo(listed, listed.list_version).open().topics.other is None
    with pytest.raises(UserError, match="nothing more"):
        lists.undo(listed, "")


def test_a_stale_save_is_refused_but_a_colleagues_correction_is_no_obstacle(listed):
    def renaming(name):
        return lambda topic_list: changes.editing(topic_list, id_of(listed, "Price"), name=name)

    teaching.correct(listed, {0: []})
    first = lists.save(listed, renaming("Cost"), "Renamed Price", listed.list_version)
    assert len(lists.current(first).corrections) == 1
    with pytest.raises(lists.StaleList, match="Renamed Price"):
        lists.save(listed, renaming("Money"), "Renamed again", listed.list_version)
    with pytest.raises(lists.StaleList):
        lists.undo(listed, listed.list_version)
    assert library.get("shops") == first


def test_merging_and_splitting(listed):
    staff, coffee = id_of(listed, "Staff"), id_of(listed, "Coffee")
    row = rows_saying(listed, "password")[0]
    teaching.correct(listed, {row: [coffee]})
    merged = lists.save(listed, lambda topic_list: changes.merging(topic_list, coffee, staff), "Merged")
    assert about("staff") | about("coffee") <= documents_in(merged, "Staff")
    assert View.parse(merged.open(), f"topic={coffee}").filters[0].chip == "Staff" == names_at(merged, row)[0]

    split = lists.save(merged, sources.splitting(merged, staff), "Split")
    parts = {each.name: documents_in(split, each.name) for each in lists.current(split).topics if each.parent}
    for subject in (about("staff"), about("coffee")):
        assert max(len(own & subject) / len(own | subject) for own in parts.values()) > 0.7
    assert names_at(split, row)[0] in parts


def test_topics_from_a_search_a_selection_and_a_suggestion(listed):
    selection = sources.topic_of_selection(listed, "Dossier", View.parse(listed.open(), "q=dossier").chosen())
    added = [selection, ListedTopic("Resets", search="reset*")]
    saved = lists.save(listed, lambda topic_list: changes.adding(topic_list, *added), "Added")
    assert documents_in(saved, "Dossier") == about("secret")
    assert documents_in(saved, "Resets") == {row["id"] for row in ROWS if "reset" in row["text"].lower()}

    undone = lists.undo(saved, saved.list_version)
    suggested = [each.topic for each in teaching.suggestions(undone)]
    saved = lists.save(undone, lambda own: changes.adding(own, *suggested, is_automatic=True), "Added")
    assert set().union(*(documents_in(saved, topic.name) for topic in suggested)) == about("login") | about("secret")


def test_a_correction_stands_against_a_word_and_teaches_similar_statements(listed):
    first, *similar = rows_saying(listed, "cannot reset my password")
    ruled = rows_saying(listed, BOTH)[0]
    saved = teaching.correct(listed, {first: [id_of(listed, "Staff")], ruled: [id_of(listed, "Price")]})
    assert names_at(saved, ruled) == ["Price"]
    assert {names_at(saved, row)[0] for row in similar} == {"Staff"}
    assert documents_in(saved, "Delivery") == about("delivery")
    assert {first, ruled}.isdisjoint(teaching.review_queue(saved, 500) + teaching.check_sample(saved, 500))


def test_a_corrected_sentiment_stands_and_spreads_only_to_the_like(found):
    first, *same = rows_saying(found, "The price is too high")
    before, after = (
        found.open().dots.sentiment,
        teaching.correct_sentiment(found, first, "positive").open().dots.sentiment,
    )
    assert before[first] < 0 < after[first]
    assert after[same].mean() > 0
    assert (after == before)[rows_saying(found, "coffee")].all()


def test_trust_comes_from_checks_that_teach_nothing(listed):
    price = id_of(listed, "Price")
    assert str(teaching.trust(listed)[price]) == "Not checked yet"
    sample, topics = teaching.check_sample(listed, 120), listed.open().topics
    # The checker holds that logging in is a matter of price, which the list knows nothing of.
    login = {row for words in ("login", "password", "account") for row in rows_saying(listed, words)}
    answers = {row: [price] if row in login else [each.id for each in topics.all_of(row)] for row in sample}
    checked = teaching.check(listed, answers)
    trust, given = teaching.trust(checked)[price], int((topics.of_statement[sample] == price).sum())
    assert (trust.precision.right, trust.precision.of) == (given, given)
    assert (trust.recall.right, trust.recall.of) == (given, given + len(login.intersection(sample)))
    assert trust.recall.interval[0] < trust.recall.value < trust.recall.interval[1] < 1
    assert {names_at(checked, row)[0] for row in login.intersection(sample)} == {"Price"}
    assert {names_at(checked, row)[0] for row in login.difference(sample)} == {"Other"}
    assert set(sample).isdisjoint(teaching.check_sample(checked))


def test_all_lasts_through_an_addition_a_rebuild_and_a_restore(listed, textonic, tmp_path):
    price = id_of(listed, "Price")
    entry = teaching.correct(listed, {rows_saying(listed, BOTH)[1]: [price]})
    entry = teaching.correct_sentiment(entry, rows_saying(entry, BOTH)[1], "positive")

    def corrected():
        rows = textonic("export", "shops", "--mentions").table
        return [(row["topic_label"], row["sentiment"]) for row in rows if row["id"] == "both1"]

    assert "Other" not in textonic("add", "shops", write_csv(tmp_path / "usual.csv", reviews(40, prefix="usual"))).err
    later = reviews(80, ("parking", "login", "price"), [2025], "later")
    said = textonic("add", "shops", write_csv(tmp_path / "later.csv", later), "--remove", "r0").err
    assert "Other is growing" in said
    assert about("price", later) <= documents_in(library.get("shops"), "Price")
    assert corrected() == [("Price", "0.8000")]

    rows = [row for row in ROWS[::-1] if row["id"] != "r3"]
    flags = ["--unit", "statement", "--similarity", "words", "--text", "text"]
    assert textonic("build", "shops", write_csv(tmp_path / "again.csv", rows), *flags).status == 0
    assert id_of(library.get("shops"), "Price") == price
    assert corrected() == [("Price", "0.8000")]
    by_words = documents_in(library.get("shops"), "Delivery")
    assert len(by_words & about("delivery")) > 0.8 * len(by_words | about("delivery"))

    textonic("backup", tmp_path / "backup.zip")
    restored = library.get("shops")
    lists.undo(restored, restored.list_version)
    assert textonic("restore", tmp_path / "backup.zip", "--replace").status == 0
    assert corrected() == [("Price", "0.8000")]
    assert "barista was" not in repr(lists.current(library.get("shops")))


def test_a_limited_reader_gets_the_list_with_nothing_of_a_hidden_document(found):
    entry = lists.save(found, sources.from_found(found), "Started")
    secret = entry.open().topics.all_of(rows_saying(entry, "whistleblower")[0])[0]
    assert any(word in secret.name.lower() for word in ("whistleblower", "hotline", "dossier"))
    # One open statement keeps the secret topic on the limited reader's map.
    entry = teaching.correct(entry, {0: [secret.id]})
    entry = lists.save(entry, lambda own: changes.adding(own, ListedTopic("Our parcels", always=("parcel",))), "Added")
    limited = replace(entry, subset=acl.subset_without(["/private"]))
    part = limited.open()
    assert secret.id in part.topics.by_id
    assert not any(word in repr(part.topics.by_id).lower() for word in ("whistleblower", "hotline", "dossier"))
    assert documents_in(limited, "Our parcels") == documents_in(entry, "Our parcels")
    assert count_documents(part, part.mapped) == len(ROWS) - 30


def test_an_example_that_quotes_a_document_goes_when_the_document_does(listed, textonic, monkeypatch):
    examples = (BOTH, "Nobody would serve me at the counter")
    lists.save(listed, lambda own: changes.editing(own, id_of(listed, "Staff"), examples=examples), "Gave examples")

    def kept():
        return {each for own in topic_lists.every_version("shops") for topic in own.topics for each in topic.examples}

    textonic("add", "shops", "--remove", "both0", "--remove", "both1")
    assert kept() == set(examples)

    def publish_and_die(*arguments, publish=publishing._publish):
        publish(*arguments)
        raise SystemExit(137)

    monkeypatch.setattr(publishing, "_publish", publish_and_die)
    assert textonic("add", "shops", "--remove", "both2").status == 137
    assert library.get("shops").documents == len(ROWS) - 3
    assert kept() == {examples[1]}


def test_found_topics_on_a_list_outlast_a_rebuild_that_finds_others(found, textonic, tmp_path):
    entry = lists.save(found, sources.from_found(found), "Started")
    before = {topic.name: documents_in(entry, topic.name) for topic in entry.open().topics.opening if not topic.general}
    # Other ids leave the rebuild nothing to pass the found topics' ids on by.
    rows = [{"id": f"new-{row['id']}", "text": row["text"]} for row in ROWS]
    assert textonic("build", "shops", write_csv(tmp_path / "again.csv", rows), "--unit", "statement").status == 0
    rebuilt = library.get("shops")
    assert rebuilt.as_built().topics.by_id.keys().isdisjoint(lists.current(rebuilt).ids)
    kept = [own & {key.removeprefix("new-") for key in documents_in(rebuilt, name)} for name, own in before.items()]
    assert sum(map(len, kept)) > 0.8 * sum(map(len, before.values()))


def test_an_exported_list_can_be_read_again(listed, textonic, tmp_path):
    entry = lists.save(listed, lambda own: changes.editing(own, id_of(listed, "Price"), name="=Price"), "Renamed")
    (tmp_path / "wave.csv").write_text(textonic("topics", "shops").out, encoding="utf-8")
    for change in (sources.from_file(tmp_path / "wave.csv"), sources.from_collection(entry)):
        assert change(lists.current(entry)).topics == lists.current(entry).topics


def test_coded_documents_stand_and_teach_the_others(textonic, tmp_path):
    """The team files logging in under “Tier 2”, which no description could tell."""
    rows = reviews(120)
    names = {"login": "Tier 2", "price": "Price"}
    coded = [
        {"id": row["id"], "topics": "; ".join(names[key] for key in names if key in row["truth"])} for row in rows[:50]
    ]
    files = {"--coded": [*coded, {"id": "gone", "topics": ""}], "--topics": [{"name": "Tier 2"}, {"name": "Price"}]}
    flags = [part for flag, table in files.items() for part in (flag, write_csv(tmp_path / f"{flag[2:]}.csv", table))]
    table = write_csv(tmp_path / "shops.csv", [{"id": row["id"], "text": row["text"]} for row in rows])
    assert "“gone”" in textonic("build", "shops", table, "--unit", "statement", *flags).err
    assert documents_in(library.get("shops"), "Tier 2") == about("login", rows)


@pytest.mark.parametrize(
    ("flag", "content", "message"),
    [
        ("--topics", "label,description\nPrice,cost\n", "needs a column called “theme” or “topic” or “name”"),
        ("--topics", "theme,description\nPrice,cost\nprice,money\n", "Two topics are called “Price”"),
        ("--topics", "theme,description\nPrice,cost\n,money\n", "Row 3 of bad.csv has no theme"),
        ("--topics", "theme,description\nOther,the rest\n", "names no topics"),
        ("--coded", "id,themes\nr1,Price\n", "needs a column called “topics”"),
        ("--coded", "id,topics\nr1,Prize\n", "not on the list: “Prize”"),
        ("--coded", "id,topics\nx1,Price\n", "No coded id is a document's"),
    ],
)
def test_a_bad_file_is_told_before_the_build(listed, textonic, tmp_path, flag, content, message):
    (tmp_path / "bad.csv").write_text(content, encoding="utf-8")
    outcome = textonic("build", "shops", write_csv(tmp_path / "shops.csv", ROWS), flag, tmp_path / "bad.csv")
    assert outcome.status == 2
    assert message in outcome.err
    assert library.get("shops") == listed


def test_a_collection_that_outgrows_its_list_shows_the_found_topics_and_says_why(listed, monkeypatch):
    monkeypatch.setattr(limit, "MOST_STATEMENTS", 100)
    opening.open_annotated.cache_clear()
    assert listed.open().topics.opening == listed.as_built().found_topics.opening
    assert "work on up to 100 statements" in teaching.other_growth(listed)
    for change in (
        lambda: teaching.correct_sentiment(listed, 0, "neutral"),
        lambda: lists.save(listed, lambda own: changes.with_topics(own, [ListedTopic("Parking")]), "Added"),
    ):
        with pytest.raises(UserError, match="work on up to 100 statements"):
            change()
    assert lists.current(library.get("shops")).topics[0].name == "Delivery"
