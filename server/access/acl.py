"""A collection's access control list (ACL) says which users and groups may see it, or a branch of its hierarchy."""

import json
from functools import partial

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.core.tree import tree_of_paths
from pipeline.read.hierarchy import paths_of
from pipeline.store.collection import Collection
from server.collections import editing
from server.collections.entry import Entry
from server.collections.opening import Subset
from server.settings import names_in

WHOLE = "/"


def acl_as_text(entry: Entry) -> str:
    """Write the ACL in the form that `set_acl` reads."""
    return "\n".join(f"{branch}: {', '.join(names)}" for branch, names in json.loads(entry.limits).items())


def set_acl(entry: Entry, text: str) -> None:
    """Set the ACL from lines such as `/pay: ada@example.org, personnel`. A branch with no names is for editors only."""
    limits, tree = {}, entry.open().hierarchy
    for line in filter(str.strip, text.splitlines()):
        branch, colon, names = (part.strip() for part in line.rpartition(":"))
        branch = WHOLE + branch.strip(WHOLE)
        if not colon:
            raise UserError(f"“{line}” should be a branch, a colon, and users or groups: “/: ada@example.org, sales”.")
        if branch != WHOLE and not (tree and branch in tree.node_of) and branch not in json.loads(entry.limits):
            raise UserError(f"There is no branch “{branch}” in this collection’s hierarchy.")
        limits[branch] = sorted(names_in(names))
    editing.update(entry.name, limits=json.dumps(limits))


def denied_branches(entry: Entry, names: frozenset[str]) -> list[str]:
    """Return the branches that are closed to someone with these user and group names."""
    return sorted(branch for branch, allowed in json.loads(entry.limits).items() if names.isdisjoint(allowed))


def subset_without(branches: list[str]) -> Subset:
    """Return the subset that leaves out these branches."""
    return Subset(json.dumps(branches), partial(_outside, branches))


def _outside(branches: list[str], collection: Collection) -> Mask:
    """Return the documents outside all of the branches. If the hierarchy is gone, none is returned."""
    paths = paths_of(collection.corpus())
    if not paths:
        return np.zeros(len(collection), bool)
    tree = tree_of_paths(paths)
    hidden = [tree.members(tree.node_of[branch], len(collection)) for branch in branches if branch in tree.node_of]
    return ~np.logical_or.reduce([np.zeros(len(collection), bool), *hidden])
