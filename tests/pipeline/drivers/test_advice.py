import numpy as np
import pytest

from pipeline.drivers.advice import complaints_by, what_to_fix_first
from pipeline.drivers.impact import drivers
from pipeline.drivers.sentences import advice
from tests.pipeline.drivers.simulated import DELIVERY, EFFECTS, Simulated, mentions, scores

YEARS = np.repeat(np.arange("2021", "2025", dtype="M8[Y]"), 1000).astype("M8[s]")


def simulated(late, has_score=True, **columns):
    random = np.random.default_rng(0)
    tones = mentions(len(YEARS), random, late)
    return Simulated(tones, scores(tones, random) if has_score else None, dates=YEARS, **columns)


@pytest.mark.parametrize("has_score", [True, False])
def test_a_trouble_that_is_over_does_not_come_first(has_score):
    lasting, over = (drivers(simulated(np.repeat([0.3, 0.3, 0.3, late], 1000), has_score)) for late in (0.3, 0.01))
    assert what_to_fix_first(lasting)[0].topic.name == "delivery"
    assert what_to_fix_first(over)[0].topic.name == "price"


def test_a_growing_trouble_is_costed_at_its_latest_rate():
    found = drivers(simulated(np.repeat([0.05, 0.05, 0.05, 0.4], 1000)))
    delivery, price, *_ = what_to_fix_first(found)
    assert delivery.cost.points == pytest.approx(0.4 * EFFECTS[DELIVERY, 0], abs=0.12)
    assert f"and more lately: {delivery.lately.share:.0%} in 2024." in advice(found, delivery, None)
    assert (price.lately, price.cost) == (None, price.complaints.impact)


def test_advice_names_the_worst_group_that_still_exists():
    depots = np.tile(["north", "south"], 2000).astype(object)
    depots[:1000] = "closed"
    collection = simulated(np.select([depots == "closed", depots == "north"], [0.9, 0.4], 0.1), depot=depots)
    found, by_depot = drivers(collection), complaints_by(collection, "depot", collection.mapped)
    told = {fix.topic.name: advice(found, fix, by_depot) for fix in what_to_fix_first(found)}
    assert "It is worst for depot “north”" in told["delivery"]
    assert "worst" not in told["price"]
