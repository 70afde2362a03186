import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import button, centre, view_of
from tests.browser.test_accessibility import serious_findings
from tests.feedback import rated_reviews

ROWS = rated_reviews()
NORTH = sum(row["shop"] == "north" for row in ROWS)


@pytest.fixture(scope="module")
def address(site, build_on_site):
    build_on_site("rated", ROWS, "--unit", "statement", "--similarity", "words", "--period", "year")
    return f"{site}/c/rated/overview"


def first_size(page):
    return page.locator(".ag-row[row-index='0'] .documents-cell .figure-text")


def test_from_the_overview_to_the_documents(visit, address):
    page = visit(address)
    expect(page.locator("#to-fix li").first).to_contain_text("complain of it")
    expect(page.locator(".chart .main-svg:first-child")).to_have_count(5)
    expect(first_size(page)).to_be_visible()
    assert serious_findings(page) == []
    # The heat map's headings are not part of its chart, and must still stand over their columns.
    cells = page.locator("#heat-map .nsewdrag").bounding_box()
    first, *_, last = (each.bounding_box() for each in page.locator(".column-headings span").all())
    ends = [first["x"], last["x"] + last["width"]]
    assert ends == pytest.approx([cells["x"], cells["x"] + cells["width"]], abs=2)

    # Every choice goes into the link, and comes back from it.
    page.get_by_label("Show").select_option(label="Sentiment")
    expect(page.locator("#heat-map")).to_contain_text("feel about the topic")
    page.get_by_role("group", name="First side").get_by_label("From").wait_for()
    page.get_by_label("Compare").select_option(label="shop")
    expect(page.locator("#waterfall .lead-line")).to_contain_text("in north")
    heading = page.get_by_role("columnheader", name="Documents")
    heading.click()
    expect(heading).to_have_attribute("aria-sort", "descending")
    button(page, "Filters").click()
    page.locator("[data-toggle='is.shop=north']").click()
    expect(page.locator(".key-figure a").first).to_have_text(str(NORTH))
    assert view_of(page) == {"cells": "sentiment", "by": "is.shop", "order": "-documents", "is.shop": "north"}
    page.reload()
    expect(heading).to_have_attribute("aria-sort", "descending")

    # A cell of the table is followed by the keyboard.
    size = first_size(page).text_content()
    page.locator(".ag-row[row-index='0'] .documents-cell").press("Enter")
    expect(page.locator("#count")).to_have_text(f"{size} of {len(ROWS)} documents")


def test_on_a_tablet_a_bar_leads_to_its_period(visit, address):
    page = visit(address, viewport={"width": 768, "height": 1024})
    bars = page.locator("#key-figures .bars .point")
    expect(bars).to_have_count(3)
    assert page.evaluate("[document.body, document.querySelector('main')].every(box => box.scrollWidth <= 768)")
    page.mouse.move(*centre(bars.last))
    expect(page.locator(".hovertext")).to_contain_text("2024")
    page.mouse.click(*centre(bars.last))
    expect(page).to_have_url(re.compile(r"/c/rated\?period=2024"))
    expect(page.locator("#count")).to_contain_text(f"{sum(row['date'] >= '2024' for row in ROWS)} of")
