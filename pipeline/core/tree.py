"""Define nested sets of dots, which hold the user's own hierarchy or the topics."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask

ROOT = -1


@dataclass(frozen=True, eq=False)
class Tree:
    """A node comes after its parent. `rows` and `nodes` have an entry for each node that a dot lies directly in."""

    keys: list[str]
    """What links call each node: a topic's id, or a path that starts with a slash."""
    names: list[str]
    parents: Ints
    rows: Ints
    nodes: Ints

    @cached_property
    def node_of(self) -> dict[str, int]:
        return {key: node for node, key in enumerate(self.keys)}

    @cached_property
    def children(self) -> dict[int, list[int]]:
        children: dict[int, list[int]] = {node: [] for node in range(ROOT, len(self.keys))}
        for node, parent in enumerate(self.parents.tolist()):
            children[parent].append(node)
        return children

    def lineage(self, node: int) -> list[int]:
        """Return a node's ancestors from the top, and then the node itself."""
        return [*self.lineage(int(self.parents[node])), node] if node != ROOT else []

    def members(self, node: int, dots: int) -> Mask:
        """Mark those of so many `dots` that lie in or below a node."""
        rows, nodes = self._within
        return np.bincount(rows[nodes == node], minlength=dots) > 0

    def counts(self, dots: Mask, documents: Ints | None = None) -> Ints:
        """Count the dots in or below each node. Given each dot's document, count their documents instead."""
        _, nodes, is_first = self.entries(dots, np.arange(len(dots)) if documents is None else documents)
        return np.bincount(nodes[is_first], minlength=len(self.keys))

    def entries(self, dots: Mask, documents: Ints) -> tuple[Ints, Ints, Mask]:
        """Return a row and a node for each node that a dot lies in or below, and whether it is its document's first.

        `documents` has each dot's document, in rising order. One document's entries in a node stand together.
        """
        rows, nodes = self._within
        kept = dots[rows]
        rows, nodes = rows[kept], nodes[kept]
        return rows, nodes, (np.diff(nodes, prepend=ROOT) != 0) | (np.diff(documents[rows], prepend=-1) != 0)

    @cached_property
    def _within(self) -> tuple[Ints, Ints]:
        """Each pair of a row and a node that it lies in or below, sorted by node and then by row."""
        rows, nodes, pairs = self.rows, self.nodes, [np.zeros(0, np.int64)]
        size = int(rows.max(initial=0)) + 1
        while (is_node := nodes != ROOT).any():
            rows, nodes = rows[is_node], nodes[is_node]
            pairs.append(nodes.astype(np.int64) * size + rows)
            nodes = self.parents[nodes]
        nodes, rows = np.divmod(np.unique(np.concatenate(pairs)), size)
        return rows.astype(np.int32), nodes.astype(np.int32)


def tree_of_paths(paths: Sequence[Sequence[tuple[str, ...]]]) -> Tree:
    """Make a tree from the paths that each row is filed under. An empty path is the root."""
    known = sorted({path[:depth] for own in paths for path in own for depth in range(1, len(path) + 1)})
    node_of: dict[tuple[str, ...], int] = {(): ROOT} | {path: node for node, path in enumerate(known)}
    entries = np.array([(row, node_of[path]) for row, own in enumerate(paths) for path in own], np.int32)
    # A slash within a name must not read as a step down.
    keys = ["".join(f"/{part.replace('/', '∕')}" for part in path) for path in known]
    parents = np.array([node_of[path[:-1]] for path in known], np.int32)
    return Tree(keys, [path[-1] for path in known], parents, *entries.reshape(-1, 2).T)
