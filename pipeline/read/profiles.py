"""Describe a column by its name and a sample of its cells. Every guess about columns starts from this."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from pipeline.core.spelling import SEARCH_UNIT, fold
from pipeline.read.dates import is_date
from pipeline.read.markup import unwrapped

SAMPLE_ROWS, WORD_SAMPLE_ROWS = 500, 100
_COMPOUND = re.compile(r"(?<=\w{5})(text|tekst|datum|kommentar|beschreibung|antwort)$")  # such as "Bewertungstext"
_OPENING = 2000  # characters of a cell whose words are counted


def names(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


def words_of(name: str) -> list[str]:
    """Split a column's name into folded words: "reviewText" and "Review_Text" give the same two."""
    return re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)))


@dataclass(frozen=True, eq=False)
class Profile:
    name: str
    cells: list[str]

    @cached_property
    def name_words(self) -> list[str]:
        return [part for word in words_of(self.name) for part in _COMPOUND.split(word) if part]

    @cached_property
    def sample(self) -> list[str]:
        """Some of the filled cells, spread over the table."""
        filled = list(filter(None, self.cells))
        return filled[:: max(1, len(filled) // SAMPLE_ROWS)]

    @cached_property
    def filled(self) -> float:
        return 1 - self.cells.count("") / len(self.cells)

    @cached_property
    def variety(self) -> float:
        return len(set(self.sample)) / max(1, len(self.sample))

    @cached_property
    def originality(self) -> float:
        """The share of the column's characters that are not in a copy of another cell.

        A description that each review of a product repeats lowers it. Many reviews that say only "Good" hardly do.
        """
        return sum(map(len, set(self.cells))) / max(1, sum(map(len, self.cells)))

    @cached_property
    def words(self) -> float:
        """The mean number of words in a filled cell. Numbers, dates, addresses and codes have none."""
        few = self.sample[:: max(1, len(self.sample) // WORD_SAMPLE_ROWS)]
        return sum(map(_count_words, few)) / max(1, len(few))

    def share(self, test: Callable[[str], object]) -> float:
        return sum(map(bool, map(test, self.sample))) / max(1, len(self.sample))

    def is_named(self, words: frozenset[str]) -> bool:
        return not words.isdisjoint(self.name_words)

    def naming(self, words: frozenset[str]) -> int:
        """Return 2 if the column's name is one of `words`, 1 if it holds one, and else 0."""
        last_part = words_of(self.name.rpartition(".")[2])
        return 2 if len(last_part) == 1 and last_part[0] in words else self.is_named(words)


def _count_words(cell: str) -> int:
    cell = unwrapped(cell)[:_OPENING]
    if (cell.startswith(("http", "{")) and " " not in cell[:40]) or is_date(cell):
        return 0
    units = sum(unit.isalpha() for unit in SEARCH_UNIT.findall(cell))
    return units if " " in cell or not cell.isascii() else min(units, 1)
