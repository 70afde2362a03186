import pytest

from pipeline.read.scores import guess_score

STARS = ["5", "1", "4", "", "3", "5"]
TENS = ["10", "0", "7", "9", "8", "3"]


@pytest.mark.parametrize(
    "name",
    [
        "rating",
        "starRating",
        "score",
        "NPS",
        "csat_score",
        "Q3. How likely are you to recommend us to a friend?",
        "How would you rate your time with us?",
        "Gesamtbewertung",
        "Calificación",
        "Оценка",
        "用户评分",
        "별점",
    ],
)
def test_a_rating_is_known_by_its_name(name):
    assert guess_score({"seats": STARS, name: STARS, "city": ["Oslo"] * 6}) == name


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("version", STARS),
        ("thumbsUpCount", STARS),
        ("rating_count", STARS),
        ("rating_id", STARS),
        ("hourly_rate", TENS),
        ("risk_score", TENS),
        ("score", ["1", "0", "57", "2", "3", "1"]),
        ("score", ["1", "-2", "5", "2", "3", "1"]),
        ("score", ["0.91", "0.13", "0.5", "0.77", "0.2", "0.4"]),
        ("stars", ["12", "4300", "7", "0", "150", "2"]),
        ("rating", ["PG", "R", "PG", "G", "R", "G"]),
        ("rating", ["5"] * 6),
        ("rating", [""] * 6),
        ("rating", []),
    ],
)
def test_other_columns_are_not_ratings(name, cells):
    assert guess_score({name: cells}) is None


@pytest.mark.parametrize("overall", ["rating", "OverallRating", "Overall", "How likely are you to recommend us?"])
def test_the_overall_rating_beats_fuller_ratings_of_aspects(overall):
    assert guess_score({"food_rating": TENS, "subratings.Seat": TENS, overall: STARS, "Staff rating": TENS}) == overall


def test_a_scale_beats_a_yes_or_no():
    assert guess_score({"recommended": ["1", "0", "1", "1", "0", "1"], "rating": STARS}) == "rating"
