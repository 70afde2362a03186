import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.tree import ROOT, tree_of_paths
from pipeline.galaxy.layout import LEAST_SHARE, RIM, lay_out_galaxy
from pipeline.galaxy.polygons import area, centroid, edges
from pipeline.galaxy.power import divide

PROBES = (np.random.default_rng(1).uniform(-1, 1, (400, 2)) @ [1, 1j]).tolist()


def holds(polygon, point):
    return all(((end - start).conjugate() * (point - start)).imag >= -1e-9 for start, end in edges(polygon))


def cell(galaxy, node):
    return RIM if node == ROOT else (galaxy.cell(node).astype(float) @ [1, 1j]).tolist()


def laid_out(paths, features=None):
    tree = tree_of_paths(paths)
    places = np.random.default_rng(0).normal(size=(len(tree.rows), 2))
    return tree, lay_out_galaxy(tree, places, places if features is None else features)


@given(st.lists(st.floats(0.02, 50), min_size=1, max_size=25), st.booleans())
def test_cells_tile_their_polygon_with_the_areas_asked_for(shares, all_alike):
    places = np.random.default_rng(0).normal(size=(len(shares), 2)) * (not all_alike)
    cells = divide(RIM, places, np.array(shares))
    assert [area(each) / area(RIM) for each in cells] == pytest.approx(np.array(shares) / sum(shares), rel=0.02)
    assert all(sum(holds(each, probe) for each in cells) == holds(RIM, probe) for probe in PROBES[:40])


def test_very_many_siblings():
    cells = divide(RIM, np.random.default_rng(0).normal(size=(400, 2)), np.ones(400))
    assert list(map(area, cells)) == pytest.approx([area(RIM) / 400] * 400, rel=0.02)


def test_children_tile_their_parent_and_each_star_is_in_its_own_cell():
    chance = np.random.default_rng(0)
    paths = [[tuple(map(str, chance.integers(3, size=4)))] for _ in range(600)]
    paths += [[("0", "0", "0", "0"), ("2", "1", "1", "1")]]
    tree, galaxy = laid_out(paths)
    for parent, children in tree.children.items():
        if children:
            assert sum(area(cell(galaxy, child)) for child in children) == pytest.approx(
                area(cell(galaxy, parent)), 1e-4
            )
    for node, star in zip(tree.nodes.tolist(), galaxy.stars @ [1, 1j], strict=True):
        assert all(holds(cell(galaxy, outer), star) for outer in tree.lineage(node))
    assert (len(galaxy.stars), tree.counts(np.ones(601, bool))[tree.children[ROOT]].sum()) == (602, 602)


def test_loose_documents_keep_out_of_the_children_and_the_smallest_cell_is_usable():
    tree, galaxy = laid_out([[("a",)]] * 500 + [[("a", "b")]] * 499 + [[("c",)]] + [[()]] * 3)
    child = cell(galaxy, tree.node_of["/a/b"])
    assert not any(holds(child, star) for star in galaxy.stars[:500] @ [1, 1j])
    assert area(cell(galaxy, tree.node_of["/c"])) > 0.9 * LEAST_SHARE * area(RIM) / 3


def test_similar_siblings_lie_together():
    kinds = np.arange(24) % 4
    features = np.eye(10)[kinds] + np.random.default_rng(0).normal(0, 0.05, (24, 10))
    _, galaxy = laid_out([[(f"{number:02}",)] for number in range(24)], features)
    middles = np.array([centroid(cell(galaxy, node)) for node in range(24)])
    nearest = np.argsort(abs(middles[:, None] - middles))[:, 1:3]
    assert (kinds[nearest] == kinds[:, None]).mean() > 0.6  # chance is 0.22
