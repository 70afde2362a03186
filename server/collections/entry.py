"""A collection's row in the catalog, and the way from it to the opened collection."""

import hashlib
from dataclasses import dataclass

from pipeline.store.collection import Collection
from server.collections.names import SEPARATOR
from server.collections.opening import Subset, open_annotated, open_file


@dataclass(frozen=True)
class Entry:
    name: str
    """In links and on the command line. It never changes; the title may."""
    title: str
    note: str
    version: str
    documents: int
    topics: int
    span: str
    built: float
    edits: str
    """JSON: what people have changed, by what it is about."""
    origin: str
    """For a map of a selection, the link to the view that it was made from."""
    board: str
    """The id of the latest one, if any."""
    limits: str
    """JSON: for each limited branch, who may see it."""
    subset: Subset | None = None
    alias: str = ""

    @property
    def address(self) -> str:
        """What it is called in this visitor's links."""
        return self.alias or self.name

    @property
    def parent(self) -> str:
        return self.address.rpartition(SEPARATOR)[0]

    @property
    def rows_version(self) -> str:
        """It changes whenever documents may have other rows."""
        return f"{self.version}x{_digest(self.subset.definition + self.edits)}" if self.subset else self.version

    @property
    def api(self) -> str:
        """Where its arrays are. They are cached for good, so the address changes with the file and with the edits."""
        return f"/api/c/{self.address}/{self.rows_version}-{_digest(self.edits)[:8]}"

    def open(self) -> Collection:
        return open_annotated(
            self.name, self.version, self.edits, self.subset, self.rows_version, self.board if self.subset else None
        )

    def as_built(self) -> Collection:
        """Whole, and without people's edits, which must not be built into the next version."""
        return open_file(self.version)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]
