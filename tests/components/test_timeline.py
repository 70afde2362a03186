import numpy as np

from components.timeline import stream_figure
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
