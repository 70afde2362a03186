from benchmarks.overview import panels_of
from benchmarks.serving import OVERVIEW_PANELS
from tests.planted import built


def test_the_overview_is_asked_only_for_the_panels_that_it_has(collection, rows, tmp_path):
    assert panels_of(collection) == list(OVERVIEW_PANELS)
    without_columns = built(tmp_path, [row["text"] for row in rows[:40]], similarity="words")
    assert set(OVERVIEW_PANELS) - set(panels_of(without_columns)) == {"heat-map", "waterfall"}
