import numpy as np
import pytest

from pipeline.build.preview import all_guesses
from pipeline.read.numbers import as_numbers
from pipeline.read.scores import guess_score


@pytest.mark.parametrize(
    "scale",
    [
        {"0 - Not at all likely": 0, "7": 7, "10 - Extremely likely": 10},
        {"1 (Poor)": 1, "3": 3, "5 = Excellent": 5},
        {"Very poor (1)": 1, "Very good (5)": 5},
        {"1.0 out of 5 stars": 1, "4.5 out of 5 stars": 4.5},
        {"4,0 von 5 Sternen": 4, "2,0 von 5 Sternen": 2},
        {"Rated 4 out of 5": 4, "Rated 1 out of 5": 1},
        {"4/5": 4, "1 / 5": 1},
        {"1 star": 1, "3 stars": 3},
        {"★★★★☆": 4, "⭐️⭐️": 2},
        {"FIVE": 5, "TWO": 2},
        {"Very dissatisfied": 1, "Neither satisfied nor dissatisfied": 3, "Satisfied": 4, "Don't know": np.nan},
        {"Strongly agree": 7, "Agree": 6, "Somewhat agree": 5, "Disagree": 2},
        {"Poor": 1, "Good": 3, "Very good": 4, "Excellent": 5},
        {"Sehr zufrieden": 5, "Unzufrieden": 2, "": np.nan},
    ],
)
def test_ratings_written_as_text_are_numbers(scale):
    np.testing.assert_array_equal(as_numbers(list(scale)), list(scale.values()))


def test_a_few_labelled_ends_are_not_lost_among_plain_numbers():
    assert as_numbers(["7"] * 50 + ["10 - Extremely likely"])[-1] == 10


@pytest.mark.parametrize(
    "cells",
    [
        ["3/5", "3/6"],
        ["2 Mill Lane", "14 High Street"],
        ["2 days", "3 days"],
        ["Good", "Blue"],
        ["007", "008"],
        ["01", "02"],
    ],
)
def test_other_text_with_numbers_is_left_alone(cells):
    assert as_numbers(cells) is None


def test_cells_can_show_a_score_that_the_name_does_not():
    assert (
        guess_score({"Floor": ["1", "2"], "How was your stay?": ["Very satisfied", "Dissatisfied"]})
        == "How was your stay?"
    )


def test_the_score_its_runner_up_and_its_scale_are_stated(read):
    corpus = read("text,rating,stars\nlid leaks,Poor,1\nboils fast,Excellent,5\nis fine,Good,3\n")
    assert all_guesses(corpus)[1:] == [
        "The score is the column “rating”. “stars” came close.",
        "The scores are words, and are read so: “Poor” as 2, “Good” as 4, “Excellent” as 5.",
    ]
