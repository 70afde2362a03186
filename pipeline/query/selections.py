"""Turn a selection of statements into a value that outlasts additions and rebuilds, and back."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.query.statements import pointing_at, whole_documents
from pipeline.store.collection import Collection

StoredSelection: TypeAlias = Sequence[str | tuple[str, int, int]]
"""An entry is the id of a whole document, or else one statement: its document's id, its part and its start."""


def pack_selection(collection: Collection, statements: Mask) -> StoredSelection:
    """Return the value to store as JSON. It does not depend on the order of the rows."""
    table, id_of = collection.statements, {row: key for key, row in collection.documents.rows_by_id().items()}
    is_partial = whole_documents(collection, ~statements)
    wholes = np.unique(table.document[~is_partial]).tolist()
    parts = table.take(np.flatnonzero(statements & is_partial))
    places = zip(
        map(id_of.__getitem__, parts.document.tolist()), parts.part.tolist(), parts.start.tolist(), strict=True
    )
    return [*sorted(id_of[row] for row in wholes), *sorted(places)]


def unpack_selection(collection: Collection, stored: StoredSelection) -> Mask:
    """Return the stored statements. A document that no longer has any of its own is selected as a whole."""
    table = collection.statements
    documents = collection.documents.with_ids([each if isinstance(each, str) else each[0] for each in stored])
    statements = np.zeros(len(table), bool)
    if places := {tuple(each) for each in stored if not isinstance(each, str)}:
        id_of = {row: key for key, row in collection.documents.rows_by_id().items()}
        rows = np.flatnonzero(documents[table.document])
        candidates = zip(*(column[rows].tolist() for column in (table.document, table.part, table.start)), strict=True)
        statements[rows] = [(id_of[document], part, start) in places for document, part, start in candidates]
    return pointing_at(collection, documents, statements)
