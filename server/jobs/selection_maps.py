"""Submit jobs that map a selection. Each map is a collection of its own, named after its parent and its statements."""

import hashlib

from pipeline.core.errors import UserError
from pipeline.query.selections import pack_selection
from pipeline.query.statements import count_documents
from server import jobs
from server.collections import library
from server.collections.entry import Entry
from server.collections.names import SEPARATOR
from server.links.view import View
from server.saved import link_state

FEWEST_DOCUMENTS = 5
LONGEST_TITLE = 60


def submit_selection_map(entry: Entry, view: View, entity_types: list[str]) -> tuple[str, str | None]:
    """Return the map's name and the id of a new job to build it. The id is None if it exists or is being built.

    With `entity_types`, documents are similar when they share entities of those types.
    """
    chosen = view.chosen() & view.collection.mapped
    if count_documents(view.collection, chosen) < FEWEST_DOCUMENTS:
        raise UserError(f"A map needs at least {FEWEST_DOCUMENTS} documents. Select more.")
    selection = link_state.put(entry.name, "selection", pack_selection(view.collection, chosen))
    definition = f"{entry.api} {selection} {entity_types}"
    name = f"{entry.name}{SEPARATOR}{hashlib.sha256(definition.encode()).hexdigest()[:8]}"
    if library.find(name) or any(job.status == "working" for job in jobs.history(name)):
        return name, None
    title = ", ".join(item.chip for item in view.filters if item.narrows)[:LONGEST_TITLE] or entry.title
    order = {
        "task": "part",
        "parent": entry.name,
        "selection": selection,
        "entity_types": entity_types,
        "origin": f"/c/{entry.name}?{view.to_query()}",
    }
    return name, jobs.submit(name, title, order)
