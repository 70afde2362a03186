"""Define the table of nearest neighbours."""

from dataclasses import dataclass

from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import NO_ROW, Columnar, invert, take


@dataclass(frozen=True, eq=False)
class Neighbours(Columnar):
    """One row a statement, with its nearest neighbour first. Where there are too few, the similarity is 0."""

    rows: Ints
    similarity: Floats

    def take(self, rows: Ints) -> "Neighbours":
        """Take some rows and renumber their neighbours. Those that are left behind get a similarity of 0."""
        renumbered = take(invert(rows, len(self))[self.rows], rows, NO_ROW)
        return Neighbours(renumbered.clip(0), take(self.similarity, rows) * (renumbered != NO_ROW))
