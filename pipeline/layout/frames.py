"""A period's frame: its documents start on the base map and relax under their own neighbours."""

import numpy as np

from pipeline.arrays import Floats, Ints
from pipeline.layout.base_map import EDGE, BaseMap, as_points, as_positions
from pipeline.layout.forces import Phase, affinities, settle
from pipeline.layout.neighbours import Neighbours, find_neighbours
from pipeline.layout.vectors import Vectors

STEPS = 30
# A period with few of the documents would spread out into the room that the others leave. So the smaller
# its share, the harder its documents pull together.
EXAGGERATION_OF_NONE, EXAGGERATION_OF_ALL = 2.2, 0.6
TETHER = 0.09  # keeps a document by its topic's hill
FEWEST_DOCUMENTS = 30  # fewer have no neighbours to speak of, and stay where they are
# A frame with this share of the documents keeps enough of its base neighbours to need no new search.
LARGE_SHARE = 0.4


def relax_frame(base: BaseMap, vectors: Vectors, neighbours: Neighbours, members: Ints) -> Floats:
    if not FEWEST_DOCUMENTS <= len(members) < len(vectors):
        return base.positions[members]
    share = len(members) / len(vectors)
    own = _among(neighbours, members) if share >= LARGE_SHARE else find_neighbours(vectors.take(members))
    phase = Phase(STEPS, float(np.interp(share, [0, 1], [EXAGGERATION_OF_NONE, EXAGGERATION_OF_ALL])))
    scale = base.scale * share**0.2  # fewer documents make a smaller map; at full scale they would clump
    points = settle(as_points(base.positions[members] * scale), affinities(own), [phase], TETHER)
    return as_positions(points / scale).clip(-EDGE, EDGE)


def _among(neighbours: Neighbours, members: Ints) -> Neighbours:
    place = np.full(len(neighbours.rows), -1, np.int32)
    place[members] = np.arange(len(members))
    rows = place[neighbours.rows[members]]
    return Neighbours(rows.clip(0), neighbours.similarity[members] * (rows >= 0))
