"""Reviews, whose dots are statements. Each test walks a long way, because a page is slow to open."""

import os
import re
from dataclasses import replace
from unittest import mock

import pytest
from playwright.sync_api import expect

from pipeline.build.fit import build
from pipeline.core.options import MapOptions
from pipeline.store.writer import write
from server.collections.publishing import publishing
from tests.browser.driving import button, count, labels, peak, picture, settled, view_of
from tests.browser.test_accessibility import serious_findings
from tests.feedback import reviews
from tests.planted import corpus_of, write_csv

REVIEWS = [row | {"stars": f"{row['stars']}.0"} for row in reviews()]
NOTE = "The sentence model could not be fetched."


@pytest.fixture
def address(site, site_data):
    contents = build(corpus_of(REVIEWS), MapOptions(unit="statement", similarity="words", period="year"))
    with mock.patch.dict(os.environ, TEXTONIC_DATA=str(site_data)), publishing("feedback") as path:
        write(replace(contents, method=replace(contents.method, notes=(NOTE,))), path)
    return f"{site}/c/feedback"


def redness(page):
    red, green, blue = picture(page).transpose(2, 0, 1)
    return ((red > green + 50) & (red > blue + 30)).mean()


def test_from_a_hill_to_what_was_said(visit, address):
    page = settled(visit(address))
    count(page, 240, 240)
    expect(page.get_by_role("note")).to_contain_text("Dots are statements")
    expect(page.locator("#build-notes")).to_contain_text(NOTE)
    button(page, "Dismiss").click()
    expect(page.locator("#build-notes")).to_be_hidden()
    expect(page.locator(".tree").get_by_role("img").first).to_have_accessible_name(re.compile(r"\d+% unhappy"))
    expect(page.locator("[data-toggle='is.stars=1.0']")).to_have_text("1")

    # A topic is introduced by its quotes.
    labels(page).first.click()
    expect(page.locator(".topic-summary q").first).to_be_visible()
    assert serious_findings(page) == []
    labels(page).first.click()

    # A dot is quoted, and opens its review at that statement.
    spot = peak(labels(page).first)
    page.add_style_tag(content=".peak-label { pointer-events: none }")
    page.mouse.move(*spot)
    said = page.locator(".dot-tooltip p").inner_text().strip("“”")
    page.mouse.click(*spot)
    count(page, 1, 240)
    [review] = [row for row in REVIEWS if row["id"] == view_of(page)["doc"]]
    assert said in review["text"]
    if said != review["text"]:
        expect(page.locator(".statement.matched")).to_contain_text(said)
    expect(page.locator(".statement .sentiment").first).to_have_text(re.compile("Happy|Neutral|Unhappy"))
    assert serious_findings(page) == []
    button(page, "Remove 1 selected").click()

    # The land turns red with one click, and more so when only complaints are left.
    plain = redness(page)
    button(page.locator("#landscape"), "Sentiment").click()
    expect(page.locator("#legend")).to_contain_text("UnhappyHappy")
    mixed = redness(page)
    page.locator(".choice[data-sentiment=negative]").click()
    expect(button(page, "Remove Unhappy")).to_be_visible()
    expect(page.locator("#documents .sentiment")).to_have_text(["Unhappy"] * 20)
    assert redness(page) > max(plain, mixed) + 0.005
    button(page, "Remove Unhappy").click()

    # The list quotes the statement that matched, and reviews are counted once however many of theirs match.
    page.get_by_role("searchbox", name="Search").fill("parcel OR staff")
    matching = [row for row in REVIEWS if re.search("parcel|staff", row["text"], re.IGNORECASE)]
    count(page, len(matching), 240)
    expect(page.locator("#documents q")).to_have_text([re.compile("^[^.]*(parcel|staff)[^.]*.?$", re.IGNORECASE)] * 20)

    # In Cards a review is one glyph, so a group around everything holds each once.
    button(page, "Cards").click()
    button(settled(page), "Draw a group").click()
    box = page.locator("#surface").bounding_box()
    page.mouse.move(box["x"] + 2, box["y"] + 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 2, box["y"] + box["height"] - 2, steps=2)
    page.mouse.up()
    expect(page.locator(".group header small")).to_have_text(str(len(matching)))
    expect(page.locator(".choice[data-toggle^=group]")).to_have_attribute("data-count", str(len(matching)))


def test_the_import_says_what_a_dot_will_be(visit, site, tmp_path):
    page = visit(f"{site}/import")
    page.locator("input[type=file]").set_input_files(write_csv(tmp_path / "Reviews.csv", REVIEWS))
    expect(page.locator("#plan")).to_contain_text("The score is the column “stars”")
    expect(page.locator("#guesses")).to_contain_text("The text is the column “text”.")
    page.get_by_text("More settings").click()
    expect(page.get_by_role("combobox", name="Documents are alike by")).to_have_value("auto")
    page.get_by_role("combobox", name="Each dot is").select_option("statement")
    expect(page.locator("#plan")).to_contain_text("Each review will be cut into statements")
    page.get_by_role("combobox", name="Each dot is").select_option("document")
    page.get_by_role("combobox", name="Score").select_option(label="None")
    expect(page.locator("#plan")).to_have_text("Each document will stay whole, as one dot.")
    page.get_by_role("combobox", name="Score").select_option(label="stars")
    expect(page.locator("#plan")).to_contain_text("“stars”")
