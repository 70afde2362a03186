import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    centre,
    cloud,
    count,
    drag,
    label_of,
    labels,
    peak,
    picture,
    settled,
    share_of,
    until,
    view_of,
)

SELECTED, LIT, TORCH = (191, 18, 128), (13, 84, 217), (255, 210, 63)
SEA = (600, 110)


@pytest.fixture
def page(visit, site):
    page = settled(visit(f"{site}/c/notes?view=flat"))
    page.get_by_role("note").get_by_role("button").click()  # the hint would move over a hill
    return settled(page)


def around(page, subject, reach=60):
    """The corners of a square about a subject's hill."""
    x, y = peak(label_of(page, subject))
    return [(x - reach, y - reach), (x + reach, y - reach), (x + reach, y + reach), (x - reach, y + reach)]


def test_a_click_selects_a_document_and_another_lets_it_go(visit, site):
    page = visit(f"{site}/c/notes?q=%22Note+17%22")
    x, y = peak(labels(page))
    page.mouse.move(x, y + 1)
    expect(page.locator("#cloud-heading")).to_have_text("Words of this document")
    page.mouse.click(x, y + 1)
    expect(button(page, "Remove 1 selected")).to_be_visible()
    page.mouse.click(x, y + 1)
    expect(button(page, "Remove 1 selected")).to_have_count(0)
    assert list(view_of(page)) == ["q"]


def test_rectangle_lasso_adding_subtracting_and_the_sea(page, visit):
    sailing, gardens = around(page, "sailing"), around(page, "gardens")
    button(page, "Select with a rectangle").click()
    drag(page, sailing[0], sailing[2])
    count(page, 100)
    expect(cloud(page).first).to_have_text(re.compile("sailing|harbour"))
    assert share_of(picture(page), SELECTED) > 0.0005

    button(page, "Select with a lasso").click()
    page.keyboard.down("Shift")
    drag(page, *gardens)
    page.keyboard.up("Shift")
    count(page, 190)
    button(page, "Subtract").click()
    drag(page, *sailing)
    count(page, 90)

    colleague = settled(visit(page.url))
    count(colleague, 90)
    button(colleague, "Show only these").click()
    expect(labels(colleague)).to_have_count(1)

    page.keyboard.press("Escape")
    page.keyboard.down("Alt")
    drag(page, gardens[0], gardens[2])
    page.keyboard.up("Alt")
    count(page, 450)
    page.go_back()
    count(page, 90)
    page.mouse.click(*SEA)
    count(page, 450)
    assert view_of(page) == {"view": "flat"}
    assert share_of(picture(page), SELECTED) == 0


def test_the_brush(page):
    x, y = peak(label_of(page, "pensions"))
    gardens = around(page, "gardens", 25)
    button(page, "Select with the brush").click()
    page.mouse.move(x, y)
    expect(cloud(page).first).to_have_text(re.compile("social security|pension"))
    small = share_of(picture(page), TORCH, 20)
    page.keyboard.down("Shift")
    page.mouse.wheel(0, -300)
    page.keyboard.up("Shift")
    page.wait_for_url("**brush=0.146*")
    assert share_of(picture(page), TORCH, 20) > 1.5 * small > 0
    assert "cam" not in view_of(page)

    page.mouse.click(x, y)
    count(page, 90)
    page.mouse.click(x, y)
    count(page, 450)
    drag(page, *gardens)
    count(page, 90)
    page.keyboard.press("Escape")
    assert share_of(picture(page), TORCH, 20) == 0
    expect(button(page, "Move and click")).to_have_attribute("aria-pressed", "true")


def test_a_label_previews_and_selects_unless_that_is_off(page):
    label = label_of(page, "sailing")
    label.hover()
    expect(page.locator("#cloud-heading")).to_have_text("Words of these 100")
    expect(page.locator("#periods .lit")).to_have_count(1)
    assert share_of(picture(page), LIT) > 0.0005
    label.click()
    count(page, 100)
    expect(labels(page)).to_have_count(5)
    label.click()
    count(page, 450)

    button(page, "Settings").click()
    page.get_by_label("Label selection").select_option("off")
    expect(label).to_be_disabled()


def test_keywords(page, rows):
    def holding(joins, *words):
        return sum(joins(word in row["text"].lower() for word in words) for row in rows)

    word = cloud(page).filter(has_text="social security")
    page.mouse.move(*centre(word))
    until(page, "uniforms.uLitSize < 6")
    assert share_of(picture(page), LIT) > 0.0005
    page.mouse.click(*centre(word))
    count(page, holding(all, "social security"))

    page.get_by_label("Keyword").press_sequentially("wid")
    expect(page.locator("#suggestions button").first).to_have_text("widow")
    page.keyboard.press("Enter")
    count(page, holding(all, "social security", "widow"))
    expect(page.locator("#suggestions button")).to_have_count(0)
    button(page, "AND").click()
    count(page, holding(any, "social security", "widow"))
