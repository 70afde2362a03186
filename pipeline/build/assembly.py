"""Gather the stages' results into a collection's contents. A first build and an addition both end here."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipeline.build.analysis import Analysis
from pipeline.build.texts import Texts
from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import take
from pipeline.core.neighbours import Neighbours
from pipeline.core.parallel import in_background
from pipeline.core.periods import Timeline
from pipeline.core.progress import Progress, Stage
from pipeline.core.tree import Tree, tree_of_paths
from pipeline.galaxy.layout import Galaxy, lay_out_galaxy
from pipeline.layout.base_map import BaseMap
from pipeline.layout.voronoi import voronoi
from pipeline.read.hierarchy import paths_of
from pipeline.store.contents import Contents, Dots, Method
from pipeline.topics.topic import Topics
from pipeline.vectors.vectors import Vectors


@dataclass(frozen=True, eq=False)
class Landscape:
    """The map and its topics. Every table has the rows of `Analysis.rows`."""

    vectors: Vectors
    neighbours: Neighbours
    base: BaseMap
    topics: Topics
    term_focus: Floats


def frame_members(timeline: Timeline, documents: Ints) -> dict[str, Ints]:
    """Return the rows of each period's frame, unless it is empty. `documents` has each row's document."""
    members = (np.flatnonzero(timeline.frame(index)[documents]) for index in range(len(timeline.periods)))
    return {period: rows for period, rows in zip(timeline.periods, members, strict=True) if len(rows)}


def assemble(
    method: Method,
    texts: Texts,
    analysis: Analysis,
    landscape: Landscape,
    timeline: Timeline,
    frames: Iterable[Floats],
    progress: Progress,
) -> Contents:
    """Spread the mapped rows over all statements. `frames` yields the positions of each of `frame_members`."""
    places, positions = analysis.places, take(landscape.base.positions, analysis.places, np.nan)
    dots = Dots(positions, analysis.placement, np.zeros(len(places), bool), analysis.sentiment)
    diagram = in_background(partial(voronoi, positions[dots.mapped]))
    hierarchy, galaxy = _hierarchy(texts, analysis, landscape)

    documents = texts.statements.document[analysis.rows]
    members, by_period = frame_members(timeline, documents), {}
    for done, (period, frame) in enumerate(zip(members, frames, strict=True)):
        progress(Stage.FRAMES, done / len(members))
        by_period[period] = frame[np.argsort(analysis.rows[members[period]])]

    neighbours = replace(landscape.neighbours, similarity=landscape.neighbours.similarity.astype(np.float16))
    return Contents(
        method=replace(method, map_scale=landscape.base.scale),
        fitted=analysis.fitted,
        **texts.tables(),
        timeline=timeline,
        terms=replace(analysis.terms, focus=landscape.term_focus[: len(analysis.terms.keys)]),
        embeddings=analysis.embeddings,
        neighbours=neighbours.take(places),
        dots=dots,
        topics=landscape.topics.take(places),
        frames=by_period,
        voronoi=diagram.result(),
        hierarchy=hierarchy,
        galaxy=galaxy,
    )


def _hierarchy(texts: Texts, analysis: Analysis, landscape: Landscape) -> tuple[Tree, Galaxy] | tuple[None, None]:
    """File the mapped statements where their documents are, and lay that tree out."""
    paths, rows = paths_of(texts.corpus), np.sort(analysis.rows)
    tree = tree_of_paths([paths[document] for document in texts.statements.document[rows]]) if paths else None
    if not tree or not tree.keys:
        return None, None
    tree = replace(tree, rows=rows[tree.rows])
    places = analysis.places[tree.rows]
    return tree, lay_out_galaxy(tree, landscape.base.positions[places], landscape.vectors.dense[places])
