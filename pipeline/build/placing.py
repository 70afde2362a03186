"""Give later statements a topic and a place, by comparing them with the anchors."""

from dataclasses import dataclass, replace

import numpy as np

from pipeline.build.anchors import Anchors
from pipeline.build.features import SUBJECT_SHARE, Features, features_of_hills
from pipeline.build.readings import Readings
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import NO_ROW, invert, take
from pipeline.core.neighbours import Links, Neighbours
from pipeline.layout.base_map import BaseMap
from pipeline.layout.incremental import find_leaders, place_beside, settle
from pipeline.layout.islands import place_islands
from pipeline.layout.terrain import cells_of
from pipeline.layout.tsne import compute_affinities
from pipeline.store.contents import Contents, Placement
from pipeline.text.sampling import checksum
from pipeline.topics.discovery import assign
from pipeline.topics.general import COMPLAINT, NOT_GENERAL, PRAISE, general_kinds
from pipeline.topics.incremental import centroids_of, general_path
from pipeline.topics.subjects import Role
from pipeline.topics.topic import NO_TOPIC, Topics
from pipeline.vectors.neighbours import find_neighbours
from pipeline.vectors.vectors import Vectors
from pipeline.vectors.within_groups import nearest_in_groups

SVD_SAMPLE = 4000  # fewer than in a fit, because these vectors only choose a neighbour
BATCH_NEIGHBOURS = 8  # they are stored for millions of statements


@dataclass(frozen=True, eq=False)
class Compared:
    """These are the anchors' dots followed by the later ones. Every table but `both` has a row for each."""

    both: Contents
    """The anchors' documents, followed by the later ones."""
    rows: Ints
    """Each dot's statement in `both`."""
    is_new: Mask
    is_stray: Mask
    """A new statement that fits no topic. It keeps its dot only if it makes a new one."""
    features: Features


@dataclass(frozen=True, eq=False)
class Placed(Compared):
    neighbours: Neighbours
    positions: Floats
    topics: Topics


def place_batch(anchors: Anchors, later: Contents) -> Placed:
    """Place a batch among the topics that there are. On a map of hills its many dots settle, to keep the shapes."""
    compared = compare(anchors, later, may_add_topics=False)
    if later.method.topics_from == "hills":
        return place(compared, neighbours_of(compared.features.vectors, compared.is_new), settles=True)
    return place(compared, neighbours_in_topics(compared))


def compare(anchors: Anchors, later: Contents, may_add_topics: bool) -> Compared:
    """Find the features of the anchors and of `later`, in which `read_later` has left the new statements at NaN.

    With `may_add_topics`, strays are kept, and so are general remarks of a kind that has no topic yet.
    """
    both = anchors.contents.concat(later)
    rows = np.flatnonzero(both.dots.mapped)
    is_new = np.isnan(both.dots.positions[rows, 0])
    if both.method.topics_from == "hills":
        features = features_of_hills(Readings.of(both, rows), both.method, SVD_SAMPLE)
        return Compared(both, rows, is_new, np.zeros(len(rows), bool), features)
    features, is_scrap, is_stray = _sort_into_topics(anchors, both, rows, is_new, may_add_topics)
    kept = np.flatnonzero(~is_scrap | (is_stray & may_add_topics))
    return Compared(both, rows[kept], is_new[kept], is_stray[kept], features.take(kept))


def place(compared: Compared, neighbours: Neighbours, settles: bool = False) -> Placed:
    """Put each new dot beside one of its `neighbours`. With `settles`, t-SNE then moves the new dots, which is slow."""
    both, rows, is_new, features = compared.both, compared.rows, compared.is_new, compared.features
    chance = np.random.default_rng(checksum(both.corpus.ids[-1]))  # so that no two batches scatter alike
    positions = place_islands(both.dots.positions[rows], features.general, chance)
    leaders = find_leaders(positions, neighbours)
    positions = place_beside(positions, leaders, chance)
    if settles:
        positions = settle(BaseMap(positions, both.method.map_scale), compute_affinities(neighbours), is_new)
        leaders[is_new] = NO_ROW
    # On a map of hills, a statement has its leader's topic, or else that of the land under it.
    paths = both.topics.paths[rows] if features.paths is None else features.paths
    inherited = np.where(leaders[:, None] == NO_ROW, both.topics.regions[:, cells_of(positions)].T, paths[leaders])
    topics = replace(both.topics, paths=np.where(paths == NO_TOPIC, inherited, paths).astype(paths.dtype))
    return Placed(both, rows, is_new, compared.is_stray, features, neighbours, positions, topics)


def neighbours_in_topics(compared: Compared) -> Neighbours:
    """Find each new dot's neighbours among the earlier dots of its finest topic, where topics come from clusters."""
    features = compared.features
    assert features.paths is not None
    return nearest_in_groups(features.vectors.dense, features.paths[:, -1], ~compared.is_new, BATCH_NEIGHBOURS)


def neighbours_of(vectors: Vectors, wanted: Mask) -> Neighbours:
    """Return a table with every row, in which only the `wanted` ones have neighbours."""
    if not wanted.any():
        return Neighbours(np.zeros((len(wanted), 1), np.int32), np.zeros((len(wanted), 1), np.float32))
    found, places = find_neighbours(vectors, np.flatnonzero(wanted)), invert(np.flatnonzero(wanted), len(wanted))
    return Neighbours(take(found.rows, places), take(found.similarity, places))


def with_places(later: Contents, placed: Placed) -> Contents:
    """Return `later` with its places, topics and links. A stray, and a statement that `placed` lacks, get no dot."""
    first = len(placed.both.statements) - len(later.statements)
    places = invert(np.where(placed.is_stray, NO_ROW, placed.rows), len(placed.both.statements))[first:]
    is_scrap = later.dots.mapped & (places == NO_ROW)
    placement = np.where(is_scrap, Placement.NO_SHARED_WORDS, later.dots.placement).astype(np.uint8)
    dots = replace(later.dots, positions=take(placed.positions, places, np.nan), placement=placement)

    serials = np.where(placed.is_stray, NO_ROW, placed.both.serials[placed.rows])[take(placed.neighbours.rows, places)]
    similarity = (take(placed.neighbours.similarity, places) * (serials != NO_ROW)).astype(np.float16)
    best = np.argsort(-similarity, axis=1, kind="stable")
    found = Links(later.serials, np.take_along_axis(serials.clip(0), best, 1), np.take_along_axis(similarity, best, 1))
    own = np.arange(len(places))
    links = later.links.concat(found).take(np.where(similarity.any(axis=1), len(own) + own, own))
    return replace(later, dots=dots, topics=placed.topics.take(places), links=links)


def _sort_into_topics(
    anchors: Anchors, both: Contents, rows: Ints, is_new: Mask, may_add_topics: bool
) -> tuple[Features, Mask, Mask]:
    """Return the features, which statements are scraps, and which of those have a subject that no topic is about."""
    readings, topics, subjects = Readings.of(both, rows), both.topics.take(rows), anchors.subjects
    if len(rows) > len(subjects):
        subjects = subjects.concat(anchors.subjects_in(both, rows[len(subjects) :]))
    about = subjects.vectors.astype(np.float32)
    centroids, ids = centroids_of(topics, about)
    found = assign(centroids, about, subjects.roles, readings.statements.document, readings.sentiment)
    del about
    paths = np.where(is_new[:, None], ids[found.paths[:, -1]], topics.paths)
    general = general_kinds(np.where(is_new, found.roles == Role.GENERAL, topics.is_general), readings.sentiment)
    for kind in (PRAISE, COMPLAINT):
        if path := general_path(topics, kind):
            paths[is_new & (general == kind)] = path
        elif not may_add_topics:
            general[general == kind] = NOT_GENERAL
    vectors = Vectors(readings.terms.tfidf(), subjects.dense, SUBJECT_SHARE)
    is_scrap = is_new & (found.roles == Role.SCRAP)
    return Features(vectors, readings.terms, general, paths), is_scrap, is_scrap & found.is_unmatched
