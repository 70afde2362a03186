import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.query.highlight import highlight, snippet
from pipeline.query.search import search
from server.links.view import View
from server.queries.listing import ordered_rows
from tests.planted import built

TEXTS = [
    "Social security pays pensions.",
    "Security at the social club, by the Café Zürich.",
    "A tariff on steel. Tariffs, tariffs and more tariffs.",
    "The Navy asks for steel, and for much else besides, and not for a tariff of any kind at all.",
    "Error 404 in the e-mail.\n> quoted lighthouse",
]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return built(tmp_path_factory.mktemp("search"), TEXTS)


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("social security", [0, 1]),
        ('"social security"', [0]),
        ("“social security”", [0]),
        ('"at the social"', [1]),
        ("tariff AND navy", [3]),
        ("pension OR navy", [0, 3]),
        ("steel NOT navy", [2]),
        ("steel -navy", [2]),
        ("NOT steel", [0, 1, 4]),
        ("club OR steel navy", [1, 3]),
        ("(club OR steel) navy", [3]),
        ("NOT (steel OR social)", [4]),
        ("TARIFFS", [2, 3]),
        ("cafe zurich", [1]),
        ("nav*", [3]),
        ("404 e-mail", [4]),
        ("lighthouse", [4]),
        ('steel "navy', [3]),
        ("navy AND", [3]),
        ("title:navy", []),
        ("?!", []),
    ],
)
def test_queries(small, query, rows):
    assert np.flatnonzero(search(small, query).found).tolist() == rows


@given(
    st.lists(
        st.sampled_from(['"', "(", ")", "AND", "OR", "NOT", "-", "*", " ", "steel", "'", "\0"]) | st.text(max_size=4)
    )
)
def test_anything_can_be_typed(small, parts):
    assert search(small, "".join(parts)).found.shape == (len(TEXTS),)


def test_the_best_match_comes_first(small):
    assert ordered_rows(View.parse(small, "q=tariff")).tolist() == [2, 3]
    assert ordered_rows(View.parse(small, "q=tariff OR navy")).tolist() == [3, 2]


def test_highlights_follow_stems_and_phrases_and_leave_out_what_is_excluded(small):
    text = "Tariffs, social clubs and Social Security for the Navy"
    pieces = highlight(text, search(small, 'tariff "social security" NOT navy').wanted, small.language)
    assert [piece.text for piece in pieces if piece.marked] == ["Tariffs", "Social Security"]
    assert "".join(piece.text for piece in pieces) == text


def test_a_snippet_is_cut_around_the_match(small):
    pieces = snippet("filler " * 200 + "the Navy" + " filler" * 200, search(small, "navy").wanted, small.language)
    text = "".join(piece.text for piece in pieces)
    assert text.startswith("…filler")
    assert text.endswith("…")
    assert [piece.text for piece in pieces if piece.marked] == ["Navy"]
