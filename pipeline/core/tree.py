"""Define nested sets of dots, which hold the user's own hierarchy or the topics."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask, distinct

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
        """Mark the dots that lie in or below a node. `dots` is how many there are."""
        is_within = np.append((self.lineages == node).any(axis=1), False)  # the last is for ROOT
        members = np.zeros(dots, bool)
        members[self.rows[is_within[self.nodes]]] = True
        return members

    @cached_property
    def lineages(self) -> Ints:
        """Shape (nodes, depth): each node's ancestors from the top and then itself, padded with ROOT."""
        lineages = [self.lineage(node) for node in range(len(self.keys))]
        table = np.full((len(lineages), max(map(len, lineages), default=1)), ROOT)
        for node, lineage in enumerate(lineages):
            table[node, : len(lineage)] = lineage
        return table

    def counts(self, dots: Mask) -> Ints:
        """Count the dots in or below each node."""
        return np.bincount(self.with_ancestors(np.flatnonzero(dots[self.rows]))[1], minlength=len(self.keys))

    def with_ancestors(self, entries: Ints) -> tuple[Ints, Ints]:
        """Return a row and a node for each node that some entries lie in or below, sorted by node and then by row."""
        entries = entries[self.nodes[entries] != ROOT]
        pairs = (self.lineages.take(self.nodes[entries], axis=0) << 32 | self.rows[entries, None]).ravel()
        pairs = distinct(pairs.compress(pairs >= 0))
        return pairs & 0xFFFFFFFF, pairs >> 32

    def summed_upwards(self, own: Ints) -> Ints:
        """Add to each node's row of `own` those of the nodes below it."""
        totals = own.copy()
        for node, parent in reversed(list(enumerate(self.parents.tolist()))):
            if parent != ROOT:
                totals[parent] += totals[node]
        return totals


def tree_of_paths(paths: Sequence[Sequence[tuple[str, ...]]]) -> Tree:
    """Make a tree from the paths that each row is filed under. An empty path is the root."""
    known = sorted({path[:depth] for own in paths for path in own for depth in range(1, len(path) + 1)})
    node_of: dict[tuple[str, ...], int] = {(): ROOT} | {path: node for node, path in enumerate(known)}
    entries = np.array([(row, node_of[path]) for row, own in enumerate(paths) for path in own], np.int32)
    # A slash within a name must not read as a step down.
    keys = ["".join(f"/{part.replace('/', '∕')}" for part in path) for path in known]
    parents = np.array([node_of[path[:-1]] for path in known], np.int32)
    return Tree(keys, [path[-1] for path in known], parents, *entries.reshape(-1, 2).T)
