from dataclasses import replace

import numpy as np

from components.timeline import stream_figure
from pipeline.query.counts import topic_volumes
from pipeline.query.view import View


def test_the_stream_is_as_thick_as_each_period_is_large(collection):
    volumes = topic_volumes(View.parse(collection, "is.subject=sailing"))
    traces = stream_figure(collection.topics.opening, volumes, collection.timeline)["data"]
    assert (np.array(traces[-1]["y"]) - traces[0]["y"])[1:-1].tolist() == [70, 30, 0]


def test_a_topic_name_stays_text(collection):
    topic = replace(collection.topics.by_id[1], name="<b>R&D</b>")
    figure = stream_figure([topic], topic_volumes(View(collection)), collection.timeline)
    assert figure["data"][1]["text"] == "&lt;b&gt;R&amp;D&lt;/b&gt;"
