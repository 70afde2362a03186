"""Lay out the map of a first build, and each period's frame on it."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from pipeline.build.features import Features
from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import invert, take
from pipeline.core.neighbours import Neighbours
from pipeline.core.options import Layout
from pipeline.core.parallel import in_order
from pipeline.core.progress import Progress, Stage
from pipeline.layout.base_map import BaseMap, lay_out
from pipeline.layout.by_topic import lay_out_by_topic
from pipeline.layout.frames import relax_frame
from pipeline.layout.islands import place_islands
from pipeline.topics.general import NOT_GENERAL


def lay_out_map(
    features: Features, neighbours: Neighbours, layout: Layout, frames: list[Ints], progress: Progress
) -> tuple[BaseMap, Iterator[Floats]]:
    """Return the base map, and an iterator that computes the positions of each of `frames`.

    General remarks take no part in the layout. They lie on islands, in the same places in every frame.
    """
    mainland = np.flatnonzero(features.general == NOT_GENERAL)
    if len(mainland) == len(features.general):
        return _lay_out_mainland(features, neighbours, layout, frames, progress)
    places = invert(mainland, len(features.general))
    own_frames = [places[members][places[members] >= 0] for members in frames]
    base, relaxed = _lay_out_mainland(features.take(mainland), neighbours.take(mainland), layout, own_frames, progress)
    positions = place_islands(take(base.positions, places, np.nan), features.general)

    def with_islands(members: Ints, on_mainland: Floats) -> Floats:
        frame = positions[members]
        frame[places[members] >= 0] = on_mainland
        return frame

    return BaseMap(positions, base.scale), map(with_islands, frames, relaxed)


def _lay_out_mainland(
    features: Features, neighbours: Neighbours, layout: Layout, frames: Iterable[Ints], progress: Progress
) -> tuple[BaseMap, Iterator[Floats]]:
    vectors, on_step = features.vectors, partial(progress, Stage.MAP)
    if layout == "clusters":
        from pipeline.layout.clusters import cluster_map  # it brings scikit-learn, which is slow to import

        return cluster_map(vectors.dense, neighbours, frames)
    if features.paths is None:
        base = lay_out(vectors, neighbours, on_step)
    else:
        base = lay_out_by_topic(vectors.dense, neighbours, features.paths, on_step)
    return base, in_order(partial(relax_frame, base, vectors, neighbours), frames)
