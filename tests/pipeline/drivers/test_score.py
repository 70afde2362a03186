from dataclasses import replace

import numpy as np
import pytest

from pipeline.drivers.score import Score, score_of
from pipeline.read.scores import is_likelihood_to_recommend
from tests.planted import built, planted_rows

ROWS = planted_rows({2022: {"gardens": 20, "sailing": 20}})
ANSWERS = ["10", "9", "9", "10", "8", "7", "6", "0", "", "9"]  # 5 promoters, 2 passives and 2 detractors


def with_column(name):
    return [{"text": row["text"], name: ANSWERS[number % 10]} for number, row in enumerate(ROWS)]


def test_likelihood_to_recommend_is_reported_as_nps(tmp_path):
    score = score_of(built(tmp_path, with_column("How likely are you to recommend us?"), similarity="words"))
    assert (score.name, score.mean()) == ("NPS", pytest.approx(100 * (5 - 2) / 9))
    assert (score.format(score.mean()), score.format_change(-1.26)) == ("+33", "−1.3")
    assert score.mean(np.arange(40) % 10 == 8) is None


def test_another_rating_out_of_ten_is_a_mean(tmp_path):
    score = score_of(built(tmp_path, with_column("rating"), similarity="words"))
    assert (score.name, score.format(score.mean())) == ("rating", "7.6")


@pytest.mark.parametrize(
    ("name", "answers", "is_nps"),
    [
        ("NPSScore", [0, 7, 10], True),
        ("Weiterempfehlung", [1, 9], True),
        ("recommend", [1, 3, 5], False),
        ("nps", [-20, 35, 60], False),
        ("satisfaction", [0, 7, 10], False),
    ],
)
def test_nps_needs_both_the_name_and_the_scale(name, answers, is_nps):
    assert is_likelihood_to_recommend(name, np.array(answers, float)) == is_nps


def test_a_score_is_guessed_for_an_older_collection_but_not_against_the_users_wish(tmp_path):
    older = built(tmp_path, ROWS, similarity="words")
    older.method = replace(older.method, score=None)
    assert (score_of(older).name, score_of(older).mean()) == ("stars", 3)
    assert score_of(built(tmp_path, ROWS, similarity="words", score="")) is None


def test_a_change_that_rounds_to_nothing_has_no_sign():
    stars = Score("stars", "stars", np.array([1.0, 5.0]))
    assert [stars.format_change(points) for points in (-0.004, 0.126)] == ["0.00", "+0.13"]
