import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.drivers.sentences import bars, unexplained
from pipeline.drivers.waterfall import ScoreChange, waterfall
from tests.pipeline.drivers.simulated import Simulated, mentions, scores


def change(seed=0, count=3000, shift=0.0):
    """Late deliveries go from 10% to 40% of the documents, which costs 0.6 points and 0.009 of lost praise."""
    random, is_later = np.random.default_rng(seed), np.arange(2 * count) >= count
    tones = np.concatenate([mentions(count, random, late=0.1), mentions(count, random, late=0.4)])
    score = scores(tones, random) + shift * is_later
    collection = Simulated(tones, score)
    found = waterfall(collection, collection.statements_of(~is_later), collection.statements_of(is_later))
    return found, score[is_later].mean() - score[~is_later].mean()


def test_the_change_goes_to_its_cause_and_not_to_a_topic_that_grew_with_it():
    found, _ = change()
    assert [step.topic.name for step in found.steps if step.is_clear] == ["delivery"]
    assert found.steps[0].contribution.points == pytest.approx(-0.61, abs=0.06)
    assert found.steps[0].complaint_shares == pytest.approx((0.1, 0.4), abs=0.02)
    assert found.other == pytest.approx(0, abs=0.05)


@pytest.mark.parametrize(("most", "count"), [(2, 4), (4, 6), (9, 6)])
def test_the_bars_add_up_to_the_change(most, count, monkeypatch):
    monkeypatch.setattr("pipeline.drivers.waterfall.MAIN_STEPS", most)
    found, difference = change()
    names, points = zip(*bars(found), strict=True)
    assert (len(names), "3 other topics" in names, sum(points)) == (count, most == 2, pytest.approx(difference))


def test_a_fall_that_nobody_writes_about_is_left_to_other():
    found, _ = change(shift=-1)
    assert [found.steps[0].contribution.points, found.other] == pytest.approx([-0.61, -1], abs=0.06)
    told, untold = (unexplained(ScoreChange(each, ("", ""), True)) for each in (found, change()[0]))
    assert (told.endswith(f"the same ones score {-found.other:.2f} lower."), untold) == (True, "")


def test_the_intervals_cover_the_truth_19_times_in_20():
    steps = [step for seed in range(200) for step in change(seed, count=200)[0].steps]
    late = [step.contribution for step in steps if step.topic.name == "delivery"]
    assert 0.91 <= np.mean([each.low <= -0.609 <= each.high for each in late]) <= 0.99
    assert sum(step.is_clear for step in steps if step.topic.name != "delivery") <= 15


def test_it_says_why_it_cannot_be_done():
    with pytest.raises(UserError, match="These have 12 and 12"):
        change(count=12)
    unrated = Simulated(mentions(100, np.random.default_rng(0)))
    with pytest.raises(UserError, match="has no score"):
        waterfall(unrated, unrated.mapped, unrated.mapped)
