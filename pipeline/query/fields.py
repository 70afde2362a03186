"""Look up and count the values that documents have in a column."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, run_starts
from pipeline.core.columnar import NO_ROW, invert
from pipeline.query.caching import kept
from pipeline.store.collection import Collection
from pipeline.store.fields import Field


@dataclass(frozen=True)
class _Summary:
    """What every view needs to know about a column."""

    counts: Ints
    """The documents that have each value."""
    numbers: Floats | None
    """Each value as a number, in a column of numbers."""
    code_of: Ints | None
    """Each document's value, or -1. It is None if a document has several."""


def category_counts(
    collection: Collection, field: Field, documents: Mask, most: int, always: Sequence[str] = ()
) -> list[tuple[str, int]]:
    """Count the `most` commonest values, and those in `always`. Numbers, such as stars, stay in their order."""
    values, summary = field.categories.values, _summary(collection, field.name)
    counts = summary.counts
    if not documents.all():
        counts = np.bincount(values_of(collection, field, np.flatnonzero(documents))[1], minlength=len(values))
    held = np.flatnonzero(counts)
    common = held[np.argsort(-counts[held], kind="stable")[:most]].tolist()
    codes = list(dict.fromkeys([*common, *map(values.index, always)]))
    if summary.numbers is not None:
        codes.sort(key=summary.numbers.tolist().__getitem__)
    return [(values[code], int(counts[code])) for code in codes]


def values_of(collection: Collection, field: Field, documents: Ints) -> tuple[Ints, Ints]:
    """Return a place in `documents`, which are in rising order, and a code, for each value that they have."""
    categories, code_of = field.categories, _summary(collection, field.name).code_of
    if code_of is None:
        places = invert(documents, len(collection)).take(categories.rows)
        entries = np.flatnonzero(places != NO_ROW)
        return places.take(entries), categories.codes.take(entries)
    codes = code_of.take(documents)
    places = np.flatnonzero(codes >= 0)
    return places, codes if len(places) == len(codes) else codes.take(places)


@kept
def number_range(collection: Collection, name: str) -> tuple[float, float]:
    """Return the lowest and the highest number in a column."""
    numbers = collection.fields[name].numbers
    return float(np.nanmin(numbers)), float(np.nanmax(numbers))


@kept
def _summary(collection: Collection, name: str) -> _Summary:
    field = collection.fields[name]
    rows, codes, values = field.categories.rows, field.categories.codes, len(field.categories.values)
    numbers = code_of = None
    if field.is_number:
        numbers = np.zeros(values)
        numbers[codes[::-1]] = field.numbers[rows[::-1]]
    if run_starts(rows).all():
        code_of = np.full(len(collection), -1, np.min_scalar_type(-values - 1))
        code_of[rows] = codes
    return _Summary(np.bincount(codes, minlength=values), numbers, code_of)
