import numpy as np
import pytest
from scipy import ndimage

from pipeline.layout.terrain import GRID, cells_of
from pipeline.topics.regions import find_regions


def hills(count, each):
    chance = np.random.default_rng(0)
    truth = np.repeat(np.arange(count), each)
    side = int(np.ceil(count**0.5))
    centres = 1.4 * np.column_stack(np.divmod(truth, side)) / (side - 1) - 0.7
    return centres + chance.normal(0, 0.025, centres.shape), np.eye(count)[truth], truth


def test_hills_that_say_the_same_are_not_split_to_reach_a_number():
    positions, dense, truth = hills(4, 500)
    levels, opening = find_regions(positions, dense)
    found = levels[opening][cells_of(positions)]
    assert len(set(zip(found, truth, strict=True))) == len(set(found)) == 4


@pytest.fixture(scope="module")
def many():
    return find_regions(*hills(64, 100)[:2])


def test_the_map_opens_on_15_to_40_topics(many):
    levels, opening = many
    assert 15 <= len(np.unique(levels[opening])) <= 40


def test_regions_are_connected_and_nest(many):
    levels, _ = many
    assert len(levels) == 3
    for coarse, fine in zip(levels, [*levels[1:], levels[-1]], strict=True):
        assert len(set(zip(coarse, fine, strict=True))) == len(set(fine))
        assert {ndimage.label(coarse.reshape(GRID, GRID) == region)[1] for region in set(coarse)} == {1}
