"""Make a collection that has only some of another's documents, in the same places, and no trace of the rest."""

from dataclasses import replace

import numpy as np

from pipeline.build.namer import make_namer
from pipeline.build.texts import take_texts
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import NO_ROW, invert
from pipeline.core.errors import UserError
from pipeline.core.tree import ROOT, Tree
from pipeline.galaxy.layout import Galaxy
from pipeline.layout.voronoi import voronoi
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.topics.describe import Namer, describe_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.topic import NO_TOPIC, Topics


def subset(whole: Collection, kept: Mask) -> Contents:
    """Return the contents of `whole` with only the `kept` documents. Topics that lose any are named anew."""
    documents = np.flatnonzero(kept)
    rows = whole.statements.rows_of_all(documents)
    dots = whole.dots.take(rows)
    if not dots.mapped.any():
        raise UserError("There are no documents here that you can see.")

    texts = take_texts(whole, documents)
    terms = whole.terms.take(rows)
    terms = terms.take_terms(np.flatnonzero(terms.frequency))
    ranker = KeywordRanker(terms.take(np.flatnonzero(dots.mapped)))
    # This runs in the web process, which should not have to hold a model.
    namer = make_namer(whole.method, texts, np.flatnonzero(dots.mapped), with_model=False)
    topics = _topics(whole.topics, rows, dots.mapped, ranker, namer)
    hierarchy, galaxy = _hierarchy(whole, rows)
    return Contents(
        method=replace(whole.method, options=replace(whole.method.options, names=())),
        fitted=None,
        **texts.tables(),
        timeline=whole.timeline.take(documents),
        terms=replace(terms, focus=ranker.focus()),
        embeddings=whole.embeddings and whole.embeddings.take(rows),
        neighbours=whole.neighbours.take(rows),
        dots=dots,
        topics=topics,
        frames=_frames(whole, rows),
        voronoi=voronoi(dots.positions[dots.mapped]),
        hierarchy=hierarchy,
        galaxy=galaxy,
    )


def _frames(whole: Collection, rows: Ints) -> dict[str, Floats]:
    members = (rows[whole.frame_members(index)[rows]] for index in range(len(whole.timeline.periods)))
    return {
        whole.timeline.periods[index]: whole.frame_positions(index)[own]
        for index, own in enumerate(members)
        if len(own)
    }


def _topics(whole: Topics, rows: Ints, mapped: Mask, ranker: KeywordRanker, namer: Namer | None) -> Topics:
    topics = whole.take(rows)
    before, after = (np.bincount(each.paths.ravel(), minlength=whole.last_id + 1) for each in (whole, topics))
    intact = {
        key: topic for key, topic in whole.by_id.items() if after[key] and (topic.general or before[key] == after[key])
    }
    by_id = describe_topics(replace(topics, by_id=intact, paths=topics.paths[mapped]), ranker, namer).by_id
    return replace(topics, by_id=by_id, regions=np.where(np.isin(whole.regions, list(by_id)), whole.regions, NO_TOPIC))


def _hierarchy(whole: Collection, rows: Ints) -> tuple[Tree, Galaxy] | tuple[None, None]:
    """Keep the cells that still have documents where they were, so that the others leave a dark area."""
    tree, new_row = whole.hierarchy, invert(rows, len(whole.statements))
    nodes = np.flatnonzero(tree.counts(new_row != NO_ROW)).tolist() if tree else []
    if not tree or not nodes:
        return None, None
    new_node = np.full(len(tree.keys) + 1, ROOT)
    new_node[nodes] = np.arange(len(nodes))
    entries, cells = new_row[tree.rows] != NO_ROW, [whole.galaxy.cell(node) for node in nodes]
    keys, names = ([part[node] for node in nodes] for part in (tree.keys, tree.names))
    left = Tree(keys, names, new_node[tree.parents[nodes]], new_row[tree.rows[entries]], new_node[tree.nodes[entries]])
    return left, Galaxy(np.concatenate(cells), np.cumsum([0, *map(len, cells)]), whole.galaxy.stars[entries])
