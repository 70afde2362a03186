"""What the reader offers an editor to correct, and how the answers of a review or a check are saved."""

import json

import numpy as np
import pytest
from dash import html

from components import correction, correction_buttons
from components.reader import reader
from components.topics import teaching as rounds
from pipeline.coding import changes
from pipeline.core.errors import UserError
from pipeline.query.likely_topics import likely_topics
from pipeline.store.contents import Placement
from server.collections import library
from server.links.view import View
from server.topics import lists, teaching
from tests.planted import write_csv
from tests.server.test_overview import words
from tests.server.test_topic_lists import built_once, found, id_of, listed, names_at, rows_saying  # noqa: F401

# ruff: noqa: F811 (the fixtures are imported)


def read(entry, document, may_correct=True):
    return html.Div(reader(View.parse(entry.open(), f"doc={document}"), may_correct))


def offers_in(shown):
    """Return, for each marked statement, its rows and the choice behind each label."""
    return [
        (
            json.loads(getattr(part, "data-rows")),
            {each.children: getattr(each, "data-choice") for group in part.children for each in group.children},
        )
        for part in shown._traverse()
        if getattr(part, "className", "") == "offers"
    ]


@pytest.fixture
def click(monkeypatch):
    monkeypatch.setattr(correction, "set_props", lambda *_: None)

    def save(entry, rows, choice):
        correction.save_offer({"rows": rows, "choice": choice}, {"name": entry.name, "version": entry.version})
        return library.get(entry.name)

    return save


def test_one_click_corrects_a_topic_or_a_sentiment(listed, click):
    [(rows, choices)] = offers_in(read(listed, "both0"))
    assert set(choices) == {"Happy", "Neutral", "Unhappy", "Price", "Delivery"}
    entry = click(click(listed, rows, choices["Price"]), rows, choices["Happy"])
    assert (names_at(entry, rows[0]), entry.open().dots.sentiment[rows[0]] > 0) == (["Price"], True)
    assert "Correct" not in words(read(listed, "both0", may_correct=False))


def test_the_first_correction_of_a_found_topic_says_that_it_started_a_list(found, click, monkeypatch):
    shown = {}
    monkeypatch.setattr(correction, "set_props", shown.__setitem__)
    [(rows, choices)] = offers_in(read(found, "both0"))
    *_, first, second = choices.values()
    entry = click(found, rows, first)
    assert "now your own list" in shown["correction-said"]["children"]
    click(entry, rows, second)
    assert "list" not in shown["correction-said"]["children"]


def test_the_right_topic_is_offered_first_for_a_misplaced_statement(listed):
    for name, said in {"Delivery": "courier", "Price": "price is too high", "Coffee": "espresso"}.items():
        row = rows_saying(listed, said)[0]
        collection = teaching.check(listed, {row: [id_of(listed, "Staff")]}).open()
        assert [topic.name for topic in likely_topics(collection, [row], 1)] == [name]


def test_later_statements_of_a_long_document_have_the_pencil_alone(listed, monkeypatch):
    monkeypatch.setattr(correction_buttons, "MOST_OFFERS", 1)
    shown = read(listed, "r0")
    assert len(offers_in(shown)) == 1 < words(shown).count("data-correct")


def test_a_statement_with_no_dot_can_be_given_a_topic(listed, click, textonic, tmp_path):
    odd = [{"id": "odd", "text": "The price is too high. Zebras gallop northwards.", "shop": "north"}]
    assert textonic("add", "shops", write_csv(tmp_path / "odd.csv", odd)).status == 0
    entry = library.get("shops")
    [row] = np.flatnonzero(entry.open().dots.placement == Placement.NO_SHARED_WORDS)[-1:]
    rows, choices = offers_in(read(entry, "odd"))[-1]
    assert (rows, len(choices), "Happy" in choices) == ([row], 3, False)
    assert ["No topic" in words(read(entry, "odd", may_correct)) for may_correct in (True, False)] == [True, False]
    name, choice = choices.popitem()
    entry = click(entry, rows, choice)
    assert (names_at(entry, row), entry.open().mapped[row]) == ([name], True)


def test_answers_that_were_not_saved_on_closing_are_saved_later(listed, monkeypatch):
    price, coffee = id_of(listed, "Price"), id_of(listed, "Coffee")
    answers = {"review": {"0": [price], "1": [coffee]}, "check": {"2": [coffee, price]}}
    asked = {"kind": "check", "answers": answers, "skipped": [], "is_leaving": True, "asked": 1}
    with monkeypatch.context() as broken:
        broken.setattr(teaching, "check", None)
        with pytest.raises(UserError, match="answers are kept"):
            rounds.next_round(asked, {"name": "shops", "version": listed.version})
    entry = lists.save(listed, lambda own: changes.deleting(own, coffee), "A colleague deleted Coffee")
    entry = rounds.save_answers(entry, answers)
    assert (names_at(entry, 0), names_at(entry, 2)) == (["Price"], ["Price"])
    assert len(lists.current(entry).checks) == 1
