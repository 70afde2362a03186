"""The sample is there to be explored, so what its story plants must be found."""

from datetime import timedelta

from pipeline.build.fit import build
from pipeline.core.options import MapOptions
from pipeline.read.sample import story
from pipeline.read.sample.reviews import sample_corpus
from pipeline.store.collection import Collection
from pipeline.store.writer import write
from server.links.view import View
from server.queries.drivers import heat_map_of
from server.queries.findings import findings_of


def test_the_outage_the_launch_and_the_north_are_found(tmp_path):
    write(build(sample_corpus(), MapOptions(similarity="words", period="year")), tmp_path / "sample")
    view = View(Collection(tmp_path / "sample"))
    outage, *others = findings_of(view)
    assert abs(outage.start - story.OUTAGE_START) <= timedelta(3)
    assert (outage.tone, outage.concentration.value) == ("negative", story.BROKEN_VERSION)
    assert any(abs(each.start - story.MEAL_KITS_LAUNCH) <= timedelta(7) for each in others if each.kind == "new")
    [prices] = (each for each in others if each.kind == "trend" and each.share.is_rising)
    assert (view.collection.dots.sentiment[[quote.row for quote in prices.evidence.quotes]] < 0).all()
    crossed = heat_map_of(view)
    [(_, value), *_] = crossed.most_striking()
    assert (crossed.column, crossed.values[value].label) == ("region", "North")
