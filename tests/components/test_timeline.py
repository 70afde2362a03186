import numpy as np
import pytest

from components.period_axis import period_ticks
from components.timeline import stream_figure
from components.top_findings import mark_rows
from pipeline.core.periods import make_timeline
from pipeline.query.counts import topic_volumes
from server.links.view import View


def test_the_stream_is_as_thick_as_each_period_is_large(collection):
    volumes = topic_volumes(collection, View.parse(collection, "is.subject=sailing").shown())
    traces = stream_figure(collection.topics.opening, volumes, collection.timeline)["data"]
    assert (np.array(traces[-1]["y"]) - traces[0]["y"])[1:-1].tolist() == [70, 30, 0]


def test_a_selection_flows_inside_the_outline_of_the_rest(collection):
    selected = topic_volumes(collection, View.parse(collection, "word=regatta").chosen())
    behind = collection.timeline.volumes(collection.mapped)
    _, outline, *_, top = stream_figure(collection.topics.opening, selected, collection.timeline, behind)["data"]
    assert outline["y"][1:-1] == [75, 75, 75]
    assert 75 > top["y"][1] > top["y"][3] == 0


def test_documents_in_several_bands_do_not_thicken_the_stream(collection):
    volumes = 3 * topic_volumes(collection, collection.mapped)
    totals = collection.timeline.volumes(collection.mapped)
    bottom, *bands = stream_figure(collection.topics.opening, volumes, collection.timeline, totals=totals)["data"]
    assert np.allclose((np.array(bands[-1]["y"]) - bottom["y"])[1:-1], 150)
    assert np.sum([band["meta"]["volumes"] for band in bands], axis=0).tolist() == [450, 450, 450]


@pytest.mark.parametrize(
    ("unit", "first", "last", "labels"),
    [
        ("week", "2021-01-04", "2021-01-18", ["4 Jan 2021", "11 Jan 2021", "18 Jan 2021"]),
        ("week", "2020-02-24", "2021-02-15", ["May 2020", "Jul 2020", "Sep 2020", "Nov 2020", "Jan 2021"]),
        ("quarter", "2009-12-01", "2022-02-01", ["2010", "2012", "2014", "2016", "2018", "2020"]),
        ("decade", "1790-01-01", "2021-01-01", ["1800s", "1850s", "1900s", "1950s", "2000s"]),
    ],
)
def test_an_axis_has_round_dates(unit, first, last, labels):
    timeline = make_timeline(np.array([first, last], "M8[s]"), unit, trusted=True)
    assert period_ticks(timeline, 8)["ticktext"] == labels


@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_labels_have_room_whatever_the_span(unit):
    for days in range(40, 1400, 45):
        timeline = make_timeline(np.datetime64("2019-03-07", "s") + np.array([0, days], "m8[D]"), unit, trusted=True)
        ticks = period_ticks(timeline, 8)
        room = np.diff(ticks["tickvals"]).min() / len(timeline.periods)
        assert room * 100 >= max(map(len, ticks["ticktext"]))  # the narrowest axis holds a hundred letters


def test_marks_of_events_that_are_close_in_time_take_rows_of_their_own():
    assert mark_rows([50, 10, 51, 49, 50, 55]) == [0, 0, 1, 2, None, 0]
