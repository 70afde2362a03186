import numpy as np
import pytest

from pipeline.query.cloud import suggestions
from pipeline.query.words import document_frequency
from pipeline.store.annotations import Annotations
from server.links.view import View
from server.queries.colouring import colouring


@pytest.fixture
def with_selection(collection):
    return collection.annotated(Annotations(link_state=lambda _, key: {"abc": ["d0", "d80", "gone"]}.get(key)))


def test_a_selection_narrows_the_list_and_leaves_the_land(with_selection):
    view = View.parse(with_selection, "sel=abc")
    assert (np.flatnonzero(view.chosen()).tolist(), view.shown().all()) == ([0, 80], True)
    assert (view.count, view.filters[0].chip) == ("2 of 450 documents", "2 selected")
    assert View.parse(with_selection, "only=abc").shown().sum() == 2
    assert "xyz" in View.parse(with_selection, "sel=xyz").dropped[0]


def test_labels_add_to_a_selection(with_selection):
    topic = with_selection.topics.by_id[with_selection.topics.of_statement[0]]
    assert View.parse(with_selection, f"sel=abc&peak={topic.id}").chosen().sum() == 100 + 1


@pytest.mark.parametrize(("match", "joins"), [("all", all), ("any", any)])
def test_keywords_are_joined_by_and_or_by_or(collection, rows, match, joins):
    # "tulips" is no keyword, as after an addition has changed a spelling.
    chosen = View.parse(collection, f"word=compost&word=tulips&match={match}").chosen()
    assert chosen.tolist() == [joins(word in row["text"].lower() for word in ("compost", "tulip")) for row in rows]


def test_suggestions_come_from_the_selection(collection, rows):
    pensions = sum("social security" in row["text"].lower() for row in rows)
    assert suggestions(collection, collection.mapped, "SEC")[0] in [
        ("social security", pensions),
        ("security", pensions),
    ]
    assert suggestions(collection, View.parse(collection, "is.subject=sailing").chosen(), "sec") == []


def test_counting_most_documents_by_the_rest_gives_the_same(collection):
    first = np.arange(len(collection)) < 200
    second = (np.arange(len(collection)) < 400) & ~first
    assert (
        document_frequency(collection, first | second)
        == document_frequency(collection, first) + document_frequency(collection, second)
    ).all()


def test_colourings(collection, rows):
    subject, stars, date = (colouring(collection, by) for by in ("column.subject", "column.stars", "date"))
    assert [subject.classes[int(value)][0] for value in subject.values] == [row["subject"] for row in rows]
    assert stars.ends == [("1", 1), ("5", 5)]
    assert [name for name, _ in date.ends] == ["2020", "2022"]
    assert len(colouring(collection, "topic").classes) == len(collection.topics.opening)
