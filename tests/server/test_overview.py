"""The Overview's panels and `textonic drivers`, on reviews in which late deliveries cost three stars."""

import importlib
import io
import json
from urllib.parse import urlsplit

import numpy as np
import pytest
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly
from pptx import Presentation
from python_calamine import CalamineWorkbook

from components.overview import heat_map, key_figures, stories, topic_table, waterfall
from components.overview.panel import FAILED, Links
from pipeline.drivers.score import score_of
from pipeline.export.thumbnail import thumbnail
from pipeline.query.statements import count_documents, quotes
from pipeline.sentiment import NEUTRAL
from pipeline.store.annotations import Annotations
from pipeline.topics.edits import TopicEdits
from server.access import visible_collections
from server.links.view import View
from server.queries.briefing import write_view_briefing
from server.queries.drivers import drivers_of, typical_complaint
from server.queries.findings import around_finding, findings_of
from server.queries.workbook import write_view_workbook
from server.saved import saved_views
from tests.feedback import rated_reviews
from tests.planted import built, write_csv

ROWS = rated_reviews()
FLAGS = ["--unit", "statement", "--similarity", "words", "--period", "year"]
PANELS = [key_figures.update, stories.show_findings, stories.show_advice, topic_table.update, waterfall.update]
VIEWS = ["", "is.shop=north", "sentiment=negative", "q=parcel+OR+staff", "from=2023-03-01", "word=late", "period=2024"]


@pytest.fixture(scope="module")
def shops(tmp_path_factory):
    return built(tmp_path_factory.mktemp("shops"), ROWS, unit="statement", similarity="words", period="year")


def drawn(panel, collection, query=""):
    view = View.parse(collection, query)
    assert not view.dropped
    return panel(view, Links("/c/shops", view))


def words(content):
    return json.dumps(json.loads(to_json_plotly(content)), ensure_ascii=False)


def traces(content):
    parts = [part for each in content if isinstance(each, Component) for part in each._traverse()]
    return [trace for part in parts if hasattr(part, "figure") for trace in part.figure["data"]]


def listed(collection, address):
    """The documents that an address lists."""
    view = View.parse(collection, urlsplit(address).query)
    assert not view.dropped
    return collection.statements.documents_with(view.chosen())


@pytest.mark.parametrize("query", VIEWS)
def test_every_number_leads_to_its_documents(shops, query):
    _, rows = drawn(topic_table.update, shops, query)
    assert rows
    for row in rows:
        cells = row["cells"]
        assert listed(shops, cells["documents"]["href"]).sum() == row["documents"]
        if row["unhappy"]:
            assert listed(shops, cells["unhappy"]["href"]).sum() == round(row["unhappy"] * row["documents"])

    volume, score, unhappy, _ = traces(drawn(key_figures.update, shops, query))
    assert [listed(shops, address).sum() for address in volume["customdata"]] == volume["y"]
    last = listed(shops, score["customdata"][-1])
    assert score["y"][-1] == pytest.approx(score_of(shops).mean(last), abs=1e-3)
    assert unhappy["y"][-1] == pytest.approx(listed(shops, unhappy["customdata"][-1]).sum() / last.sum(), abs=1e-3)

    [cells] = traces(drawn(heat_map.update, shops, query))
    for address, detail in zip(cells["customdata"][0], cells["hovertext"][0], strict=True):
        assert f"from {listed(shops, address).sum()} of" in detail


@pytest.mark.parametrize("query", ["before=2022&after=2024", "by=is.shop", "by=q&before=staff&after=parcel", ""])
def test_the_waterfall_runs_from_one_sides_score_to_the_others(shops, query):
    bars, ends = traces(drawn(waterfall.update, shops, query))
    assert ends["x"] == pytest.approx([score_of(shops).mean(listed(shops, address)) for address in ends["customdata"]])
    assert ends["x"][0] + sum(bars["x"]) == pytest.approx(ends["x"][1])


def test_the_story_is_told(shops):
    _, [worst, *_] = drawn(topic_table.update, shops)
    late = listed(shops, worst["cells"]["complaints"]["href"])
    assert np.mean(["delivery-" in ROWS[row]["truth"] for row in np.flatnonzero(late)]) > 0.9
    assert worst["cells"]["trend"]["text"].startswith("▲")
    advice = drawn(stories.show_advice, shops, "across=column.shop")
    first = advice[0].children[0]
    to_fix = listed(shops, first.children[-1].href.partition("&doc=")[0])
    assert np.mean(["delivery-" in ROWS[row]["truth"] for row in np.flatnonzero(to_fix)]) > 0.9
    assert f"{to_fix.sum()} documents" in words(first)
    assert "more lately" in words(first)
    assert "It is worst for shop “north”" in words(advice)
    assert "do not prove" in words(advice)


def test_a_quoted_complaint_is_not_one_of_the_mildest(shops):
    sentiment = shops.dots.sentiment
    for driver in drivers_of(View(shops)).topics:
        rows = np.flatnonzero(shops.topics.members(driver.topic) & (sentiment <= -NEUTRAL))
        if quote := typical_complaint(View(shops), driver.topic):
            assert quote.text in quotes(shops, rows[sentiment[rows] <= np.median(sentiment[rows])])


def test_the_complaint_beside_the_advice_is_a_recent_one(tmp_path):
    oldest_last = sorted(ROWS, key=lambda row: row["date"], reverse=True)  # of copies, the last is quoted
    shops = built(tmp_path, oldest_last, unit="statement", similarity="words", period="year")
    years = {row["id"]: row["date"][:4] for row in ROWS}
    largest = sorted(drivers_of(View(shops)).topics, key=lambda driver: -driver.complaints.documents)[:3]
    assert [years[typical_complaint(View(shops), driver.topic).document_id] for driver in largest] == ["2024"] * 3


@pytest.mark.parametrize("query", ["q=zeppelin", "is.stars=5", "from=2024-12-20", "period=none"])
def test_few_or_no_documents_break_no_panel(shops, query):
    said = words([drawn(panel, shops, query) for panel in [*PANELS, heat_map.update]])
    assert "NaN" not in said
    assert ("No documents pass these filters" in said) == (query in ("q=zeppelin", "period=none"))


def test_without_a_score_sentiment_or_dates_the_topics_are_still_counted(tmp_path, rows):
    plain = built(tmp_path, [{"text": row["text"]} for row in rows[:150]], similarity="words", unit="document")
    assert (plain.dots.sentiment, score_of(plain), plain.timeline.periods) == (None, None, [])
    note, table = drawn(topic_table.update, plain)
    assert ({*table[0]["cells"]}, "ranked by their number" in words(note)) == ({"topic", "documents"}, True)
    assert sum(row["documents"] for row in table) == count_documents(plain, plain.mapped)
    assert [card is None for card in drawn(key_figures.update, plain)] == [False, True, True]
    assert heat_map.heat_map_panel(View(plain)) is None
    write_view_briefing("Plain", View(plain), thumbnail(plain.positions), file := io.BytesIO())
    assert [slide.shapes.title.text for slide in Presentation(file).slides] == ["Plain", "The largest topics"]


def test_a_name_is_never_markup_in_a_chart(shops):
    names = dict.fromkeys(shops.topics.by_id, "<a href='/'>x</a>")
    renamed = shops.annotated(Annotations(topics=TopicEdits(names=names)))
    for panel in (waterfall.update, heat_map.update):
        [*_, graph] = (part for part in drawn(panel, renamed)[-1]._traverse() if hasattr(part, "figure"))
        assert ("<a " in words(graph.figure), "&lt;a " in words(graph.figure)) == (False, True)


def test_the_briefing_tells_the_same_story(shops):
    view, file = View.parse(shops, "before=2022&after=2024&across=column.shop"), io.BytesIO()
    write_view_briefing("Shops", view, thumbnail(shops.positions), file)
    slides = {slide.shapes.title.text: slide.shapes for slide in Presentation(file).slides}

    def plot(title):
        return next(shape.chart.plots[0] for shape in slides[title] if shape.has_chart)

    assert sum(plot("How things stand").series[0].values) == len(ROWS)
    assert findings_of(view)[0].headline in slides
    heading, points = drawn(stories.show_advice, shops)[0].children[0].children[0].children
    costs = plot("What to fix first")
    assert (costs.categories[0], f"−{costs.series[0].values[0]:.2f}") == (heading.children.children, points.children)
    quoted = typical_complaint(view, drivers_of(view).topics[0].topic).text
    assert any(quoted in shape.text_frame.text for shape in slides["What to fix first"] if shape.has_text_frame)
    assert [name for name in plot("The largest topics").categories if name.startswith("General")] == []

    [bars, _] = traces(drawn(waterfall.update, shops, view.to_query()))
    lengths = abs(np.array([series.values for series in plot("What moved the score").series][1:])).sum(axis=0)
    assert lengths == pytest.approx(np.abs([*bars["x"], sum(bars["x"])]))
    [table] = (shape.table for shape in slides["Who says what, by shop"] if getattr(shape, "has_table", False))
    assert (table.cell(0, 1).text, table.cell(1, 1).text[-1] in "▲▼") == ("north", True)


def test_an_open_finding_is_told_of_among_all_the_documents_that_it_was_found_in(shops):
    finding = next(each for each in findings_of(View.parse(shops, "is.shop=north")) if each.topics)
    opened, file = View.parse(shops, finding.link), io.BytesIO()
    widened = around_finding(opened)
    assert [item.key for item in widened.filters] == ["is.shop"]
    assert widened.settings == {"before": finding.before.value, "after": finding.after.value}
    other = next(key for key, topic in shops.topics.by_id.items() if topic not in finding.topics)
    assert around_finding(View.parse(shops, opened.link(peak=other))).values("peak") == [str(other)]

    write_view_briefing("Shops", opened, thumbnail(shops.positions), file)
    _, standing, first, *_ = Presentation(file).slides
    assert first.shapes.title.text == finding.headline
    [chart] = (shape.chart for shape in first.shapes if shape.has_chart)
    assert chart.chart_title.text_frame.text.startswith(f"Share of documents about “{finding.topics[0].name}”")
    assert chart.chart_title.text_frame.text.endswith(", by year")
    _, stars, _ = (shape.chart.value_axis for shape in standing.shapes if shape.has_chart)
    assert (stars.minimum_scale, stars.maximum_scale) == (1, 5)


def test_the_workbook_has_the_views_topics_mentions_and_findings(shops):
    view, file = View.parse(shops, "is.shop=north"), io.BytesIO()
    write_view_workbook(view, file)
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.getvalue()))
    assert book.sheet_names == ["Documents", "Topics", "Mentions", "Findings"]
    _, topics, mentions, findings = (
        [dict(zip(header, line, strict=True)) for line in lines]
        for header, *lines in (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
    )
    for topic in topics:
        own = [each for each in mentions if each["topic"] == topic["topic"]]
        assert topic["documents"] == len({each["id"] for each in own})
        assert topic["complaints"] == len({each["id"] for each in own if each["sentiment"] <= -NEUTRAL})
    assert min(topic["impact"] or 0 for topic in topics) == round(drivers_of(view).topics[0].impact.points, 4)
    assert (findings[0]["start"], findings[0]["sentence"]) == (
        findings_of(view)[0].start,
        findings_of(view)[0].sentence,
    )


@pytest.fixture
def published(textonic, tmp_path):
    assert textonic("build", "shops", write_csv(tmp_path / "shops.csv", ROWS), *FLAGS).status == 0


def test_the_command(textonic, published):
    def mean(**wanted):
        return np.mean([int(row["stars"]) for row in ROWS if all(row[k].startswith(v) for k, v in wanted.items())])

    found = json.loads(textonic("drivers", "shops", "--json").out)
    worst = found["topics"][0]
    assert (found["score"], found["overall"]) == ("stars", pytest.approx(mean()))
    [first] = (topic for topic in found["topics"] if topic["topic"] == found["fix_first"][0])
    assert first["complaints"]["effect"] < -1
    assert worst["interval"][0] < worst["impact"] < worst["interval"][1] < 0
    assert f"1. {first['label']}: " in textonic("drivers", "shops").out

    for sides, change in [
        (["2022", "2024"], mean(date="2024") - mean(date="2022")),
        (["2022-01-01..2022-12-31", "2024-Q1..2024-Q4"], mean(date="2024") - mean(date="2022")),
        (["south", "north", "--by", "shop"], mean(shop="north") - mean(shop="south")),
    ]:
        split = json.loads(textonic("drivers", "shops", *sides, "--json").out)
        assert split["change"] == pytest.approx(change)
        assert sum(topic["contribution"] for topic in split["topics"]) + split["other"] == pytest.approx(change)
    assert "The average stars fell" in textonic("drivers", "shops", "2022", "2024").out

    for mistake, message in [
        (["2022"], "both FROM and TO"),
        (["1999", "2024"], "no period “1999”"),
        (["2022-01-01", "2024"], "Each side needs 30"),
        (["a", "b", "--by", "town"], "cannot be compared by “town”"),
    ]:
        outcome = textonic("drivers", "shops", *mistake)
        assert (outcome.status, message in outcome.err) == (2, True)


def test_the_page_keeps_to_a_public_link_and_says_when_a_panel_fails(published, monkeypatch):
    client = importlib.import_module("app").server.test_client()
    assert ["dash_ag_grid.v" in client.get(path).text for path in ("/c/shops/overview", "/c/shops")] == [True, False]
    saved = saved_views.save("shops", "North", "", "is.shop=north")
    saved_views.set_public("shops", saved.slug, True)
    public = f"~{saved_views.find(saved.slug).token}"

    version = visible_collections.get(public).rows_version

    def panel(name):
        call = {
            "output": "key-figures.children",
            "outputs": {"id": "key-figures", "property": "children"},
            "inputs": [{"id": "chosen", "property": "data", "value": ""}],
            "state": [{"id": "collection", "property": "data", "value": {"name": name, "version": version}}],
        }
        elsewhere = {"base_url": "https://textonic.example", "environ_overrides": {"SERVER_NAME": "0.0.0.0"}}
        return words(client.post("/_dash-update-component", json=call, **elsewhere).json)

    assert f"from {sum(row['shop'] == 'north' for row in ROWS)} with a score" in panel(public)
    assert "/c/shops" not in panel(public)
    assert "no collection “shops” that you can open" in panel("shops")
    monkeypatch.setattr(key_figures, "history", None)
    assert FAILED in panel(public)
