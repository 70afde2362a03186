"""Find the documents in the nested groups that users make on a board."""

from collections.abc import Sequence
from typing import Any

from pipeline.core.arrays import Mask
from pipeline.store.collection import Collection

Group = dict[str, Any]
"""As `Group` in server/saved/boards.py, with `ids` in place of `rows`."""


def members(collection: Collection, groups: Sequence[Group], outer: Group) -> Mask:
    """Mark all statements of the documents in a group, and in the groups within it."""
    ids = [each for group in groups if outer in lineage(groups, group) for each in group["ids"]]
    return collection.documents.with_ids(ids)[collection.statements.document]


def lineage(groups: Sequence[Group], group: Group) -> list[Group]:
    """Return a group's ancestors from the outermost, and then the group itself."""
    earlier = groups[: groups.index(group)]
    parent = next((each for each in earlier if each["id"] == group["parent"]), None)
    return [*lineage(groups, parent), group] if parent else [group]


def group_names(groups: Sequence[Group]) -> dict[str, str]:
    """Map each grouped document's id to its group's path, such as "Suspects / Buyers"."""
    names = (" / ".join(each["name"] for each in lineage(groups, group)) for group in groups)
    return {document_id: name for group, name in zip(groups, names, strict=True) for document_id in group["ids"]}
