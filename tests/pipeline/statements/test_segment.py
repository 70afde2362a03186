from itertools import pairwise

import pytest

from pipeline.statements.segment import MOST_STATEMENTS, split_statements


def statements(text):
    return [text[start:end] for start, end in split_statements(text)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Great location, friendly staff and a dirty room", ["Great location", "friendly staff", "a dirty room"]),
        ("Lovely staff, but the room was noisy.", ["Lovely staff", "the room was noisy."]),
        ("The soup was cold and the waiter was rude", ["The soup was cold", "the waiter was rude"]),
        ("It came late.The box was wet!Never again", ["It came late.", "The box was wet!", "Never again"]),
        ("- slow delivery\n- wrong size\n\n1. no refund", ["slow delivery", "wrong size", "no refund"]),
        ("Das Zimmer war sauber, aber das Essen war kalt.", ["Das Zimmer war sauber", "das Essen war kalt."]),
        ("La comida es rica pero el servicio es lento", ["La comida es rica", "el servicio es lento"]),
        ("房间很干净，但是早餐太贵了。服务态度很好！", ["房间很干净", "早餐太贵了。", "服务态度很好！"]),
        ("Quick delivery. 👍👍", ["Quick delivery."]),
        (" 👍 ", ["👍"]),
    ],
)
def test_a_text_is_cut_where_its_subject_changes(text, expected):
    assert statements(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "The staff were friendly, quick and very helpful.",
        "We ordered grilled fish and green salad.",
        "Dr. Lee charged 1,250.50 dollars, e.g. for scans at 9 a.m. on Monday.",
        "See https://example.org/Help.Page?a=1,b=2;c or shop.example for prices",
        "When the parcel finally arrived, the glass was broken.",
        "They lost my blue suitcase, which held every warm coat.",
        "The small parcel has not arrived at home yet this week",
        "Small but clean",
        "The courier left the parcel outside in the rain for the whole of the long\nweekend without a note.",
    ],
)
def test_one_subject_stays_whole(text):
    assert statements(text) == [text]


def test_quotes_code_and_signatures_are_left_out_and_offsets_hold():
    text = "> Did it work?\nThe export fails.\n```\nraise Error. Twice.\n```\nSearch is slow.\n-- \nAda, Sales"
    assert statements(text) == ["The export fails.", "Search is slow."]


@pytest.mark.parametrize("text", ["", " \n", "n/a"])
def test_a_text_that_says_nothing_has_no_statement(text):
    assert split_statements(text) == []


def test_a_long_text_is_covered_by_a_bounded_number_of_statements():
    text = "The lift was broken. " * 1000
    spans = split_statements(text)
    assert len(spans) == MOST_STATEMENTS
    assert (spans[0][0], spans[-1][1]) == (0, len(text) - 1)
    assert all(end + 1 == start for (_, end), (start, _) in pairwise(spans))
