"""Present a file of an earlier format as one of the current format. The file itself never changes.

A new format adds one class, which presents the format before it, and an entry in `_UPGRADES`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from pipeline.core.statements import Statements
from pipeline.store.codec import Source
from pipeline.store.file import CollectionFile
from pipeline.store.format import FORMAT_VERSION


def upgraded(file: CollectionFile) -> Source:
    source: Source = file
    for version in range(file.version, FORMAT_VERSION):
        source = _UPGRADES[version](source)
    return source


_FORMAT_1_MODEL = "Xenova/all-MiniLM-L6-v2"
_FORMAT_1_ARRAYS = {
    "dots/positions": "positions",
    "dots/placement": "placement",
    "dots/added": "added",
    "dots/parent_positions": "came_from",
    "embeddings/vectors": "meanings",
    "timeline/period_of": "periods",
    "terms/is_label_candidate": "terms/telling",
    "terms/counts/data": "terms/counts",
    "terms/counts/indices": "terms/indices",
    "terms/counts/indptr": "terms/starts",
    "galaxy/corners": "hierarchy/corners",
    "galaxy/starts": "hierarchy/starts",
    "galaxy/stars": "hierarchy/stars",
}


class _FromFormat1:
    """In format 1, each document is one statement, and there is no sentiment."""

    def __init__(self, stored: Any) -> None:
        self._stored = stored

    def fact(self, name: str) -> Any:
        fact = self._stored.fact
        match name:
            case "statements" | "dots" | "neighbours" | "voronoi":
                return {}
            case "languages":
                return None  # in format 1, this name is the collection's list of languages
            case "galaxy":
                return fact("hierarchy") and {}
            case "embeddings":
                return {} if self.fact("method")["sentence_model"] else None
            case "method":
                options = fact("map_options")
                by_meaning = options["similarity"] == "meaning" and not fact("has_pictures")
                return {
                    # Format 1 named the default model even when the user had not chosen it.
                    "options": options | {"model": None} if options["model"] == _FORMAT_1_MODEL else options,
                    "languages": fact("languages"),
                    "map_scale": fact("map_scale"),
                    "sentence_model": options["model"] if by_meaning else None,
                }
            case "topics":
                return fact(name) | {"by_id": {topic["id"]: topic for topic in fact(name)["list"]}}
        return fact(name)

    def array(self, name: str) -> np.ndarray | None:
        array, (table, _, field) = self._stored.array, name.partition("/")
        if table == "statements":
            return getattr(Statements.whole(len(array("dates"))), field)
        match name:
            case "entities/rows" | "entities/codes":
                return array("entities/entries")[("rows", "codes").index(field)]
            case "terms/counts":
                return None  # in format 1, this name is the sparse matrix's data alone
            case "terms/counts/shape":
                return np.array([len(array("dates")), len(array("terms/telling"))])
        return array(_FORMAT_1_ARRAYS.get(name, name))


_UPGRADES: dict[int, Callable[[Source], Source]] = {1: _FromFormat1}
