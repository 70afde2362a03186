import math

import pytest
from playwright.sync_api import expect

from tests.browser.driving import button, changed, drag, labels, overlapping, peak, picture, settled, view_of


@pytest.fixture
def page(visit, site):
    return settled(visit(f"{site}/c/notes", has_touch=True))


def pose(page):
    """Once the camera has come to rest and is in the link."""
    button(settled(page), "Share").click()
    numbers = map(float, view_of(page).get("cam", "0,0,1,0,44").split(","))
    return dict(zip(["x", "y", "zoom", "turn", "tilt"], numbers, strict=True))


def test_the_mouse_zooms_to_the_cursor_pans_and_turns(page):
    label = page.locator(".peak-label").first
    x, y = peak(label)
    page.mouse.move(x, y + 1)
    page.mouse.wheel(0, -300)
    page.wait_for_url("**cam=*")
    assert pose(page)["zoom"] > 1.5
    assert math.dist(peak(label), (x, y)) < 4

    drag(page, (x, y + 1), (600, 400))
    settled(page)
    assert math.dist(peak(label), (600, 400)) < 5
    assert "doc" not in view_of(page)

    drag(page, (700, 500), (600, 450), button="right")
    assert pose(page)["turn"] > 20
    assert pose(page)["tilt"] > 50

    button(page, "Reset view").click()
    settled(page)
    assert view_of(page) == {}
    assert math.dist(peak(label), (x, y)) < 1
    assert not overlapping(labels(page))


def test_the_keyboard(page):
    page.locator("#surface").focus()
    for key in ("+", "ArrowRight", "Shift+ArrowLeft", "Shift+ArrowUp"):
        page.keyboard.press(key)
    moved = pose(page)
    assert (moved["zoom"], moved["turn"], moved["tilt"]) == (1.4, 8, 52)
    assert moved["x"] > 0.05
    page.locator("#surface").press("Home")
    assert view_of(page) == {}


def test_touch(page):
    touch = page.context.new_cdp_session(page)

    def gesture(*moments):
        for kind, fingers in zip(["touchStart", "touchMove", "touchEnd"], [*moments, []], strict=True):
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        page.evaluate("new Promise(requestAnimationFrame)")

    gesture([(600, 590)], [(500, 590)])
    assert pose(page)["x"] > 0.1
    gesture([(550, 400), (650, 400)], [(500, 420), (700, 340)])
    assert pose(page)["zoom"] > 2
    assert abs(pose(page)["turn"]) > 10
    assert pose(page)["tilt"] > 46


def test_flat(page):
    before = picture(page)
    button(page, "Flat").click()
    expect(button(page, "Flat")).to_have_attribute("aria-pressed", "true")
    assert view_of(page) == {"view": "flat"}
    assert changed(before, picture(page)) > 0.03
    assert not overlapping(labels(page))


def test_hovering_a_dot_shows_its_title_and_a_click_opens_it(visit, site, rows):
    page = visit(f"{site}/c/notes?q=%22Note+17%22")
    x, y = peak(labels(page))
    page.mouse.move(x, y + 1)
    expect(page.get_by_role("tooltip")).to_contain_text("Note 17")
    page.mouse.click(x, y + 1)
    expect(page.locator(".reader .text")).to_have_text(rows[17]["text"])
    assert view_of(page)["doc"] == "d17"
