"""Divide the map into regions: by topic, by distance, from seeds, by a column, or as the galaxy."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, distinct, ranges
from pipeline.core.columnar import NO_ROW
from pipeline.core.tree import ROOT, Tree
from pipeline.galaxy.layout import Galaxy, lay_out_galaxy
from pipeline.layout import merging
from pipeline.layout.terrain import cells_of
from pipeline.layout.voronoi import Voronoi, voronoi
from pipeline.query.caching import kept
from pipeline.query.sampling import base_rows, is_sampled
from pipeline.query.statements import main_statements, mention_weights
from pipeline.query.words import keywords_of
from pipeline.store.collection import Collection
from pipeline.topics.colours import topic_colour
from pipeline.topics.keywords import name_from

OPENING = 1  # the level that the map opens on; assets/js/regions/division.js has 0 for coarse and 2 for fine
_SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")


@dataclass(frozen=True)
class Region:
    name: str
    keywords: list[str]
    colour: str
    parent: int = ROOT
    level: int = OPENING
    key: str = ""
    """A topic's id or a folder's path. It is empty for a region that is computed on demand."""
    seed: int | None = None
    """The row of the statement that it grew from."""


@dataclass(frozen=True)
class Division:
    """As in a `Tree`, a statement has an entry for each region that it lies directly in."""

    regions: list[Region]
    rows: Ints
    nodes: Ints
    grid: Ints | None = None
    """On land: the finest region of each cell of the terrain."""
    galaxy: Galaxy | None = None


def galaxy_division(collection: Collection) -> Division:
    """Divide by the user's hierarchy, or else by the topics, with the galaxy's layout."""
    tree, galaxy = galaxy_of(collection)
    return Division(_regions(collection, tree), tree.rows, tree.nodes, galaxy=galaxy)


def galaxy_of(collection: Collection) -> tuple[Tree, Galaxy]:
    if collection.hierarchy:
        return collection.hierarchy, collection.galaxy
    return collection.topic_tree, _topic_galaxy(collection)


def topic_division(collection: Collection) -> Division:
    tree, topics = collection.topic_tree, collection.topics
    node_of = np.array([tree.node_of.get(str(topic), ROOT) for topic in range(topics.last_id + 1)])
    return Division(_regions(collection, tree), tree.rows, tree.nodes, node_of[topics.regions].max(axis=0))


def distance_division(collection: Collection, gap: float) -> Division:
    """Join neighbouring dots that are no further apart than `gap` times the typical pair."""
    rows, diagram = _triangulated(collection)
    nodes = merging.by_distance(diagram.pairs, _nearer_than(collection.positions[rows], diagram.pairs, gap), len(rows))
    return Division(_described(collection, rows, nodes), rows, nodes, nodes[diagram.owners])


def seed_division(collection: Collection, seed_ids: list[str]) -> Division:
    """Grow one region from the main statement of each of these documents."""
    is_seed = seed_statements(collection, seed_ids[: merging.MOST_REGIONS]) & collection.mapped
    rows, diagram = _triangulated(collection, is_seed)
    seeds = np.flatnonzero(is_seed[rows])
    seeded = np.full(len(rows), ROOT)
    seeded[seeds] = np.arange(len(seeds))
    nodes = merging.grown(diagram.pairs, seeded)
    described = zip(_described(collection, rows, nodes), rows[seeds].tolist(), strict=True)
    regions = [replace(each, seed=seed) for each, seed in described]
    return Division(regions, rows, nodes, nodes[diagram.owners])


def seed_statements(collection: Collection, seed_ids: list[str]) -> Mask:
    """Mark the main statement of each of these documents."""
    rows = main_statements(collection)[collection.documents.with_ids(seed_ids)]
    seeds = np.zeros(len(collection.statements), bool)
    seeds[rows] = True
    return seeds


def column_division(collection: Collection, name: str) -> Division:
    """Divide by a column's values. A region absorbs small ones nearby, so its name says what share has the value."""
    rows, diagram = _triangulated(collection)
    field = collection.fields[name]
    categories = field.categories
    classes = np.full(len(collection), -1)
    classes[categories.rows[::-1]] = categories.codes[::-1]
    documents = collection.statements.document[rows]
    nodes, class_of = merging.by_class(diagram.pairs, classes[documents])
    regions, inhabitants = [], nodes
    if is_sampled(collection):  # the shares are of all the documents that stand in a region
        documents = collection.statements.document[collection.mapped]
        inhabitants = nodes[diagram.owners].astype(np.int16)[cells_of(collection.positions[collection.mapped])]
    for node, (described, code) in enumerate(zip(_described(collection, rows, nodes), class_of.tolist(), strict=True)):
        own = distinct(documents[inhabitants == node])
        share = np.count_nonzero(classes[own] == code) / max(1, len(own))
        label = f"{field.written(categories.values[code]) if code >= 0 else f'No {name}'} · {share:.0%} of it"
        regions.append(Region(label, described.keywords, topic_colour(code)))
    return Division(regions, rows, nodes, nodes[diagram.owners])


def for_dots(collection: Collection, division: Division, rows: Ints) -> Division:
    """Renumber a division by the places of its statements in `rows`, and leave the other statements out.

    One that was made from a sample has no entry for most statements. They belong to the region that they stand in.
    """
    dots = np.flatnonzero(rows != NO_ROW)
    starts, ends = (np.searchsorted(division.rows, rows[dots].astype(division.rows.dtype), side) for side in _SIDES)
    if division.grid is not None and not any(region.key for region in division.regions):
        standing_in = division.grid[cells_of(collection.positions[rows[dots]])]
        nodes = np.where(ends > starts, division.nodes.take(starts, mode="clip"), standing_in)
        dot_of = dict(zip(rows.tolist(), range(len(rows)), strict=True))
        regions = [
            replace(region, seed=None if region.seed is None else dot_of.get(region.seed))
            for region in division.regions
        ]
        return Division(regions, dots, nodes, division.grid)
    counts = ends - starts
    entries = ranges(starts, counts)
    galaxy = division.galaxy and replace(division.galaxy, stars=division.galaxy.stars[entries])
    return replace(division, rows=np.repeat(dots, counts), nodes=division.nodes[entries], galaxy=galaxy)


def _triangulated(collection: Collection, seeds: Mask | None = None) -> tuple[Ints, Voronoi]:
    """Return the dots that regions are grown among, and their diagram. A large collection's are a sample."""
    if not is_sampled(collection):
        return np.flatnonzero(collection.mapped), collection.voronoi
    rows = base_rows(collection) if seeds is None else np.union1d(base_rows(collection), np.flatnonzero(seeds))
    return rows, voronoi(collection.positions[rows])


@kept
def _topic_galaxy(collection: Collection) -> Galaxy:
    """Lay the topics out as they are now edited. They weigh what they do on land, so general praise stays small."""
    tree = collection.topic_tree
    places = collection.positions[tree.rows]
    return lay_out_galaxy(tree, places, places, mention_weights(collection)[tree.rows])


def _regions(collection: Collection, tree: Tree) -> list[Region]:
    topics, regions = collection.topics, list[Region]()
    for node, (key, name, parent) in enumerate(zip(tree.keys, tree.names, tree.parents.tolist(), strict=True)):
        if key.isdecimal():
            topic = topics.by_id[int(key)]
            level = OPENING + topic.level - topics.opening_level
            regions.append(Region(name, topic.keywords, topic.colour, parent, level, key))
        else:
            colour = topic_colour(node) if parent == ROOT else regions[parent].colour
            regions.append(Region(name, [], colour, parent, len(tree.lineage(parent)), key))
    return regions


def _nearer_than(positions: Floats, pairs: Ints, gap: float) -> int:
    """Count the pairs that are no longer than `gap` times the median pair."""
    lengths = np.hypot(*(positions[pairs[:, 0]] - positions[pairs[:, 1]]).T)
    return int(np.searchsorted(lengths, gap * np.median(lengths), "right")) if len(pairs) else 0


def _described(collection: Collection, rows: Ints, nodes: Ints) -> list[Region]:
    regions = list[Region]()
    for node in range(nodes.max() + 1):
        members = np.zeros(len(collection.statements), bool)
        members[rows[nodes == node]] = True
        words = keywords_of(collection, members)
        regions.append(Region(name_from(words, {each.name for each in regions}), words, topic_colour(node)))
    return regions
