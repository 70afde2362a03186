"""Write a collection that has only some of another's documents, in the same places, and no trace of the rest."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.tree import ROOT, Tree
from pipeline.galaxy.layout import Galaxy
from pipeline.layout import merging
from pipeline.query.words import holders, keywords_of
from pipeline.store.collection import Collection
from pipeline.store.writer import Writer
from pipeline.topics.keywords import name_after_parts, name_from
from pipeline.topics.topic import NO_TOPIC, Topic

_SAME_FACTS = ("languages", "map_scale")
_BY_ROW = ("positions", "placement", "added", "meanings", "came_from")


def write_excerpt(whole: Collection, kept: Mask, path: Path) -> None:
    if not (kept & whole.mapped).any():
        raise UserError("There are no documents here that you can see.")
    rows, new_row = np.flatnonzero(kept), np.where(kept, kept.cumsum() - 1, -1)
    with closing(Writer(path)) as writer:
        corpus = whole.corpus(rows.tolist())
        writer.documents(
            replace(corpus, fields={name: cells for name, cells in corpus.fields.items() if any(cells)}),
            whole.tokens().take(rows),
        )
        for name in _SAME_FACTS:
            writer.fact(name, whole.fact(name))
        writer.fact("map_options", whole.fact("map_options") | {"names": []})
        for name in filter(whole.has_array, _BY_ROW):
            writer.array(name, whole.read_array(name)[rows])
        neighbours = new_row[whole.array("neighbours/rows")[rows]]
        writer.array("neighbours/rows", neighbours.clip(0).astype(np.int32))
        writer.array("neighbours/similarity", whole.array("neighbours/similarity")[rows] * (neighbours >= 0))
        writer.entities(whole.entities.moved(rows))
        for write in (_terms, _time, _topics, _hierarchy, _voronoi):
            write(writer, whole, kept)
        writer.finish()


def _terms(writer: Writer, whole: Collection, kept: Mask) -> None:
    lengths, counts = np.diff(whole.array("terms/starts")), holders(whole, kept)
    used, entries = np.flatnonzero(counts), np.repeat(kept, lengths)
    writer.fact(
        "terms", {part: [listed[term] for term in used.tolist()] for part, listed in whole.fact("terms").items()}
    )
    for name in ("terms/telling", "terms/focus"):
        writer.array(name, whole.array(name)[used])
    indices = whole.array("terms/indices")
    writer.array("terms/holders", counts[used])
    writer.array("terms/starts", np.append(0, lengths[kept].cumsum()))
    writer.array("terms/indices", ((counts > 0).cumsum() - 1).astype(indices.dtype)[indices[entries]])
    writer.array("terms/counts", whole.array("terms/counts")[entries])


def _time(writer: Writer, whole: Collection, kept: Mask) -> None:
    timeline = whole.timeline
    writer.timeline(
        replace(
            timeline, period_of=timeline.period_of[kept], periods=timeline.periods * bool(timeline.volumes(kept).any())
        )
    )
    for index, period in enumerate(timeline.periods):
        if (members := timeline.frame(index) & whole.mapped & kept).any():
            writer.array(f"frames/{period}", whole.frame_positions(index)[members])


def _topics(writer: Writer, whole: Collection, kept: Mask) -> None:
    """A topic that has lost documents is named anew from those that are left."""
    topics, by_id = whole.topics, dict[int, Topic]()
    overall = holders(whole, kept)
    for topic in sorted(topics.by_id.values(), key=lambda each: each.level < topics.opening_level):
        members = topics.members(topic)
        if (left := members & kept).any():
            words = (
                topic.keywords
                if left.sum() == members.sum()
                else keywords_of(whole, left, overall, int((kept & whole.mapped).sum()))
            )
            name = topic.name if words == topic.keywords else name_from(words, ())
            if topic.level < topics.opening_level:
                name = name_after_parts([by_id[part].name for part in topics.paths[left, topic.level + 1].tolist()])
            by_id[topic.id] = replace(topic, name=name, keywords=words)
    regions = np.where(np.isin(topics.regions, list(by_id)), topics.regions, NO_TOPIC)
    writer.topics(replace(topics, by_id=by_id, paths=topics.paths[kept], regions=regions))


def _hierarchy(writer: Writer, whole: Collection, kept: Mask) -> None:
    """The cells that are left stay where they were, so the others leave a dark area."""
    tree = whole.hierarchy
    nodes = np.flatnonzero(tree.counts(kept)).tolist() if tree else []
    if not tree or not nodes:
        return writer.hierarchy(None, None)
    new_node = np.full(len(tree.keys) + 1, ROOT)
    new_node[nodes] = np.arange(len(nodes))
    entries, cells = kept[tree.rows], [whole.galaxy.cell(node) for node in nodes]
    keys, names = ([part[node] for node in nodes] for part in (tree.keys, tree.names))
    left = Tree(
        keys,
        names,
        new_node[tree.parents[nodes]],
        (kept.cumsum() - 1)[tree.rows[entries]],
        new_node[tree.nodes[entries]],
    )
    return writer.hierarchy(
        left, Galaxy(np.concatenate(cells), np.cumsum([0, *map(len, cells)]), whole.galaxy.stars[entries])
    )


def _voronoi(writer: Writer, whole: Collection, kept: Mask) -> None:
    """The cell of a document that has gone joins a near one's."""
    stays, pairs = kept[whole.mapped], whole.array("voronoi/pairs")
    heir: Ints = merging.grown(pairs, np.where(stays, stays.cumsum() - 1, -1)).astype(np.int32)
    pairs = np.unique(np.sort(heir[pairs]), axis=0)
    pairs, positions = pairs[pairs[:, 0] != pairs[:, 1]], whole.positions[kept & whole.mapped]
    writer.array("voronoi/pairs", pairs[np.argsort(np.hypot(*(positions[pairs[:, 0]] - positions[pairs[:, 1]]).T))])
    writer.array("voronoi/owners", heir[whole.array("voronoi/owners")])
