"""Store the source's other columns as things to filter by, and read them back.

A segment stores each column as its distinct cells, and a code for each document. What the cells mean is worked out
from the whole column, because a few added rows cannot show whether "1,250" or "Satisfied" is a number.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.read.categories import (
    FEW_NUMBERS,
    Categories,
    categories_of,
    plain_spelling,
    with_spellings_joined,
)
from pipeline.read.corpus import Corpus
from pipeline.read.numbers import numbers_of
from pipeline.store.segments import Segment, Segments

LANGUAGE = "language"
MANY_VALUES = 1000  # a column of text with more stays one, so an addition need not read it
_HAS_LANGUAGE_COLUMN = f"SELECT 1 FROM documents WHERE json_extract(fields, '$.{LANGUAGE}') IS NOT NULL LIMIT 1"


@dataclass(frozen=True)
class Column:
    cells: list[str]
    """Each distinct one, in the order in which they first come."""
    codes: Ints
    """Each document's place in `cells`."""

    @classmethod
    def of(cls, cells: list[str]) -> "Column":
        code_of = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        return cls(list(code_of), np.fromiter(map(code_of.__getitem__, cells), np.min_scalar_type(len(code_of))))

    @classmethod
    def read(cls, segments: Segments, name: str, is_derived: bool = False) -> "Column":
        """Read a column of all segments. It is blank in those that were written before it came."""
        code_of: dict[str, int] = {}
        codes = []
        for segment in segments:
            own = (
                segment.source.array(f"columns/{name}/codes") if is_derived or _is_from_source(segment, name) else None
            )
            cells = [""] if own is None else segment.source.fact(f"columns/{name}")["cells"]
            renumbered = np.array([code_of.setdefault(cell, len(code_of)) for cell in cells], np.int32)
            codes.append(renumbered[np.zeros(segment.documents, int) if own is None else own])
        return cls(list(code_of), np.concatenate(codes))

    def in_full(self) -> list[str]:
        return list(map(self.cells.__getitem__, self.codes.tolist()))

    def numbers(self) -> Floats | None:
        numbers = numbers_of(Counter(dict(zip(self.cells, np.bincount(self.codes).tolist(), strict=True))))
        return np.array([numbers.get(cell, np.nan) for cell in self.cells], float)[self.codes] if numbers else None

    def categories(self, is_path: bool) -> Categories:
        categories = categories_of(self.cells, self.codes, is_path)
        return categories if is_path else with_spellings_joined(categories)


def _is_from_source(segment: Segment, name: str) -> bool:
    """Tell whether a segment's column is the source's. Its `language` is derived if none of its documents has one."""
    return name != LANGUAGE or bool(segment.file.select(_HAS_LANGUAGE_COLUMN))


@dataclass(frozen=True)
class Field:
    """One of the source's other columns. Its numbers and categories are by document, and are read when first used."""

    index: int
    name: str
    is_number: bool
    values: int
    """How many categories it has. Past `MANY_VALUES`, those of later additions are not counted."""
    source: Any = field(compare=False, repr=False)
    """The collection's `Segments`."""
    is_derived: bool = False
    """Whether Textonic worked it out. Such a column is a filter, but is not exported."""
    is_path: bool = False

    @cached_property
    def numbers(self) -> Floats:
        stored = self._of_earlier_format.array(f"fields/{self.index}/numbers")
        return stored if stored is not None else self.column().numbers()  # type: ignore[return-value]

    @cached_property
    def categories(self) -> Categories:
        key, stored = f"fields/{self.index}", self._of_earlier_format
        if (entries := stored.array(f"{key}/entries")) is not None:
            categories = Categories(stored.fact(f"{key}/values"), *entries)
            return categories if self.is_path else with_spellings_joined(categories)
        return self.column().categories(self.is_path)

    def column(self) -> Column:
        return Column.read(self.source, self.name, self.is_derived)

    @property
    def _of_earlier_format(self) -> Any:
        """Return the first segment. In formats 1 and 2 it is the only one, and stores parsed numbers and categories."""
        return self.source.all[0].source

    def written(self, value: str) -> str:
        """Return a value as people write it: a rating that was stored as "1.0" is "1"."""
        return plain_spelling(value) if self.is_number else value

    def as_listed(self, value: str) -> str:
        """Return the category that a link means by `value`, as one that says "1.0" means "1"."""
        if not self.values or self.is_path or value in self.categories.values:
            return value
        key = plain_spelling(value)
        return next((listed for listed in self.categories.values if plain_spelling(listed) == key), value)


def filter_names(corpus: Corpus, has_languages: bool) -> list[str]:
    """Return the source's columns, and then one for the languages unless the source has one of that name."""
    is_derived = has_languages and LANGUAGE not in map(str.casefold, corpus.filters)
    return [*corpus.filters, LANGUAGE] if is_derived else corpus.filters


def describe_fields(
    names: Iterable[str], corpus: Corpus, segments: Segments, earlier: Mapping[str, Field]
) -> list[dict[str, Any]]:
    """Return what the head stores of each `Field`. `corpus` need have no rows."""
    described = []
    for name in names:
        is_path, before = corpus.read_with.columns.hierarchy == (name,), earlier.get(name)
        is_derived = name not in corpus.fields
        if before and not before.is_number and before.values > MANY_VALUES:
            is_number, values = False, before.values
        else:
            column = Column.read(segments, name, is_derived)
            numbers = None if is_path else column.numbers()
            is_number, has_categories = numbers is not None, numbers is None or len(np.unique(numbers)) <= FEW_NUMBERS
            values = len(Column.of(column.cells).categories(is_path).values) if has_categories else 0
        described.append(
            {"name": name, "is_number": is_number, "values": values, "is_derived": is_derived, "is_path": is_path}
        )
    return described
