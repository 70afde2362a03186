"""Find the value of a column, such as a version or a country, that accounts for most of a change."""

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import invert
from pipeline.findings.finding import Concentration
from pipeline.findings.readings import Measure, Readings
from pipeline.query.caching import kept
from pipeline.query.fields import values_of
from pipeline.query.sampling import is_sampled
from pipeline.read.passages import WHOLE
from pipeline.store.collection import Collection
from pipeline.store.fields import Field

MOST_LEFT = 0.35  # of the change, among the documents without the value
FEWEST_OTHERS = 20  # documents without the value, on each side
LEAST_OTHERS = 1 / 3  # of all; most of any change is in a value that nearly every document has
LEAST_Z = 4  # between what is left and the whole change; there are many values to try
HIGHEST_RATING = 10
ENOUGH_TO_TEST = 20_000  # documents on each side


def find_concentration(readings: Readings, measure: Measure, *days: slice) -> Concentration | None:
    """`measure` changed from the first `days` to the second. Of the values that fit, the rarest says most."""
    if not _explaining_fields(readings.collection):
        return None
    before, after = (_tested(readings, measure, each) for each in days)
    sides = [(readings.rows.take(side), measure.values.take(side).astype(float)) for side in (before, after)]
    change, spread = sides[1][1].mean() - sides[0][1].mean(), np.append(sides[0][1], sides[1][1]).std()
    fitting = []
    for field in _explaining_fields(readings.collection):
        entries = [(*values_of(readings.collection, field, rows), values) for rows, values in sides]
        # A column may have far more values than these documents do.
        is_held = np.zeros(len(field.categories.values), bool)
        is_held[entries[0][1]] = is_held[entries[1][1]] = True
        held = np.flatnonzero(is_held)
        index_of = invert(held, len(is_held))
        (then, others_then), (now, others_now) = (
            _without_each(places, index_of.take(codes), values, len(held)) for places, codes, values in entries
        )
        left = (now - then) / (change or np.inf)
        # The error of the difference between the mean of a part and that of its whole.
        variance = 1 / others_then.clip(1) - 1 / len(before) + 1 / others_now.clip(1) - 1 / len(after)
        is_clear = (1 - left) * abs(change) >= LEAST_Z * spread * np.sqrt(variance.clip(0))
        fits = (abs(left) <= MOST_LEFT) & is_clear & (np.minimum(others_then, others_now) >= FEWEST_OTHERS)
        others = others_then + others_now
        fits &= others >= LEAST_OTHERS * (len(before) + len(after))
        fitting += [(others[at], field.name, field.categories.values[held[at]]) for at in np.flatnonzero(fits)]
    return Concentration(*max(fitting)[1:]) if fitting else None


def _tested(readings: Readings, measure: Measure, days: slice) -> Ints:
    """Return the places of the readings of some days that have a measure. In a large collection they are a sample."""
    places = np.flatnonzero((readings.day_of >= days.start) & (readings.day_of < days.stop) & measure.is_known)
    if is_sampled(readings.collection) and len(places) > ENOUGH_TO_TEST:
        return places.take(
            np.sort(np.random.default_rng(0).choice(len(places), ENOUGH_TO_TEST, replace=False, shuffle=False))
        )
    return places


@kept
def _explaining_fields(collection: Collection) -> list[Field]:
    return list(filter(_may_explain, collection.fields.values()))


def _may_explain(field: Field) -> bool:
    """Ratings and sentiments are left out: low ones are a result of trouble, and not where it lies."""
    if field.values < 2 or field.name == WHOLE or "sentiment" in field.name.casefold():
        return False
    numbers = field.numbers[np.isfinite(field.numbers)] if field.is_number else None
    return numbers is None or not ((numbers % 1 == 0) & (numbers <= HIGHEST_RATING)).all()


def _without_each(places: Ints, codes: Ints, values: Floats, count: int) -> tuple[Floats, Ints]:
    """Return, for each of `count` codes, the mean and the number of the documents that do not have it."""
    others = len(values) - np.bincount(codes, minlength=count)
    return (values.sum() - np.bincount(codes, values.take(places), count)) / others.clip(1), others
