"""Turn the topics into a tree."""

import numpy as np

from pipeline.core.tree import ROOT, Tree
from pipeline.topics.topic import Topics


def tree_of_topics(topics: Topics) -> Tree:
    """Make the tree. A level that divides nothing is left out, so no topic is its own only child."""
    rows = np.flatnonzero(topics.of_statement)
    paths = topics.paths[rows]
    if topics.further is not None and len(topics.further):
        rows = np.append(rows, topics.further[:, 0])
        ids, places = np.unique(topics.further[:, 1], return_inverse=True)
        paths = np.vstack([paths, np.array([topics.lineage(key) for key in ids.tolist()])[places]])
        order = np.argsort(rows, kind="stable")
        rows, paths = rows[order], paths[order]
    sizes = np.bincount(paths.ravel(), minlength=topics.last_id + 1)
    opening = topics.opening_level
    same_as_child = {each.parent for each in topics.opening if sizes[each.id] == sizes[each.parent]}
    kept = [
        topic
        for topic in sorted(topics.by_id.values(), key=lambda topic: (topic.level, topic.id))
        if sizes[topic.id] and topic.id not in same_as_child
        if topic.level <= opening or sizes[topic.id] < sizes[topic.parent]
    ]
    node_of = np.full(topics.last_id + 1, ROOT, np.int32)
    node_of[[topic.id for topic in kept]] = np.arange(len(kept))
    keys, names = [str(topic.id) for topic in kept], [topic.name for topic in kept]
    parents = node_of[[topic.parent for topic in kept]]
    return Tree(keys, names, parents, rows.astype(np.int32), node_of[paths].max(axis=1))
