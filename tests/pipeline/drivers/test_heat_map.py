import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.drivers.heat_map import heat_map
from tests.pipeline.drivers.simulated import PRICE, SILENT, STAFF, Simulated, mentions

COUNT = 3000
REGIONS = np.resize(["north", "south", "east", "west", "isles", ""], COUNT)


def marked(found, sign):
    return {(found.topics[row].name, found.values[at].label) for row, at in np.argwhere(found.marks == sign)}


def cell(found, topic, value):
    return [each.name for each in found.topics].index(topic), [each.label for each in found.values].index(value)


@pytest.fixture
def tones():
    return mentions(COUNT, np.random.default_rng(0))


def test_a_topic_that_one_region_mentions_more_is_marked(tones):
    tones[np.flatnonzero(REGIONS == "north")[:150], PRICE] = 1
    found = heat_map(Simulated(tones, region=REGIONS), "region")
    assert marked(found, 1) == {("price", "north")}
    at, has_price = cell(found, "price", "north"), tones[:, PRICE] != SILENT
    assert found.cells[at] == pytest.approx(has_price[REGIONS == "north"].mean())
    assert found.others[at] == pytest.approx(has_price[~np.isin(REGIONS, ["north", ""])].mean())


@pytest.mark.parametrize(("name", "first"), [("north", "price"), ("Price", "staff")])
def test_a_group_that_speaks_of_itself_is_not_the_most_striking(tones, name, first):
    tones[REGIONS == "north", PRICE] = 1
    tones[np.flatnonzero(REGIONS == "east")[:200], STAFF] = 1
    found = heat_map(Simulated(tones, region=np.where(REGIONS == "north", name, REGIONS)), "region")
    [(row, _), *_] = found.most_striking()
    assert found.topics[row].name == first


def test_a_topic_that_one_region_feels_worse_about_is_marked(tones):
    tones[(REGIONS == "east") & (tones[:, STAFF] == 2), STAFF] = 1
    collection = Simulated(tones, region=REGIONS)
    assert marked(heat_map(collection, "region", measure="sentiment"), -1) == {("staff", "east")}
    assert not heat_map(collection, "region").marks.any()


@pytest.mark.parametrize("measure", ["share", "sentiment"])
def test_a_column_that_makes_no_difference_is_seldom_marked(measure):
    collections = (Simulated(mentions(600, np.random.default_rng(seed)), region=REGIONS[:600]) for seed in range(100))
    assert sum(heat_map(each, "region", measure=measure).marks.any() for each in collections) <= 8


def test_only_the_chosen_statements_count(tones):
    collection = Simulated(tones, region=REGIONS)
    found = heat_map(collection, "region", collection.dots.sentiment < 0)
    assert found.documents[cell(found, "staff", "west")] == ((tones[:, STAFF] == 0) & (REGIONS == "west")).sum()


def test_numbers_stand_in_order_and_many_are_cut_into_ranges(tones):
    collection = Simulated(tones, age=np.resize(range(20, 70), COUNT), seats=np.resize([10, 2, 2, 1], COUNT))
    assert [value.label for value in heat_map(collection, "seats").values] == ["1", "2", "10"]
    first, *rest = heat_map(collection, "age").values
    assert (first.label, first.bounds, first.documents, len(rest)) == ("20 to 29", (20, 29), 600, 4)


@pytest.mark.parametrize("column", ["region", "age"])
@pytest.mark.parametrize("measure", ["share", "sentiment"])
def test_no_documents_or_a_single_value_mark_nothing(tones, column, measure):
    collection = Simulated(tones, region=REGIONS, age=np.resize(range(20, 50), COUNT))
    assert heat_map(collection, column, np.zeros_like(collection.mapped), measure).cells.shape == (0, 0)
    found = heat_map(collection, column, collection.statements_of(np.arange(COUNT) % 30 == 0), measure)
    assert (len(found.values), found.marks.any()) == (1, False)


def test_an_unknown_column_is_named(tones):
    with pytest.raises(UserError, match=r"no column “shop”.*region"):
        heat_map(Simulated(tones, region=REGIONS), "shop")
