import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    centre,
    changed,
    count,
    drag,
    label_of,
    labels,
    picture,
    settled,
    share_of,
    until,
    view_of,
)
from tests.planted import SUBJECTS

RISING = (197, 100, 10)


def subjects_named(page):
    first_words = [re.split(r"\W", text.lower())[0] for text in labels(page).all_text_contents()]
    return {subject for subject, words in SUBJECTS.items() if set(first_words) & set(re.split("[ _]", words))}


def test_a_morph_changes_pixels_and_labels_with_no_upload_between_frames(visit, site):
    page = visit(f"{site}/c/notes?period=2020", reduced_motion="no-preference")
    before = picture(page)
    assert subjects_named(page) == {"sailing", "gardens", "pensions", "baggage"}

    page.evaluate("gl.length = 0")
    fetched = []
    page.on("request", lambda request: "/api/" in request.url and fetched.append(request.url))
    page.get_by_role("combobox", name="Period").select_option("2022")
    expect(page.locator("#caption")).to_have_text("2022")
    assert changed(before, picture(page)) > 0.02
    assert subjects_named(page) == {"batteries", "gardens", "pensions", "baggage"}

    calls = page.evaluate("gl")
    on_the_way = [index for index, call in enumerate(calls) if call != "upload" and 0 < call < 1]
    assert "upload" in calls[: on_the_way[0]]
    assert "upload" not in calls[on_the_way[0] :]
    assert len(fetched) == 1


def test_going_elsewhere_in_mid_morph_ends_on_the_right_picture(visit, site):
    page = visit(f"{site}/c/notes?period=2020", reduced_motion="no-preference")
    start = picture(page)
    page.evaluate("""() => new Promise((resolve) => {
      gl.length = 0;
      document.querySelector("[data-action=next]").click();
      const isOnTheWay = () => gl.some((call) => call > 0 && call < 1);
      const check = () => (isOnTheWay() ? resolve(history.back()) : requestAnimationFrame(check));
      check();
    })""")
    expect(page.locator("#caption")).to_have_text("2020")
    assert changed(start, picture(page)) == 0


def test_play_runs_through_the_periods_and_stops(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    page.evaluate("""window.seen = new Set();
      new MutationObserver(() => seen.add(caption.textContent)).observe(caption, {childList: true})""")
    button(page, "Play").click()
    expect(page.locator("#caption")).to_have_text("2022")
    expect(button(page, "Play")).to_be_visible()
    assert page.evaluate("[...seen]") == ["2020", "2021", "2022"]

    button(page, "Previous period").click()
    expect(page.locator("#count")).to_have_text("150 of 450 documents")
    assert view_of(page) == {"period": "2021"}


def test_a_click_on_the_stream_chooses_its_period(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    page.locator("#periods").click(position={"x": 20, "y": 30})
    expect(page.locator("#caption")).to_have_text("2020")
    expect(page.get_by_role("combobox", name="Period")).to_have_value("2020")


def along(page, period):
    """Where a place on the three-year timeline is, across the page."""
    box = page.locator("#periods").bounding_box()
    return box["x"] + box["width"] * (period + 0.5) / 3


def test_a_drag_on_the_stream_chooses_a_range_and_a_band_lights_its_hill(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    expect(page.locator("#periods .js-fill")).to_have_count(5)
    y = page.locator("#periods").bounding_box()["y"] + 58
    page.mouse.move(along(page, 0), y)
    expect(page.locator("#readout")).to_have_text(re.compile(r".+: 70 documents$"))
    expect(label_of(page, "sailing")).to_have_class(re.compile(r"\blit\b"))
    drag(page, (along(page, 2), y), (along(page, 1), y))
    count(page, 300)
    assert view_of(page) == {"from": "2021-01-01", "to": "2022-12-31"}
    assert page.locator("#period-marker").bounding_box()["x"] == pytest.approx(along(page, 0.5), abs=1)


def test_scrubbing_holds_the_land_under_its_wireframe(visit, site):
    page = visit(f"{site}/c/notes?period=2020")
    start, (_, y) = picture(page), centre(page.get_by_role("slider", name="Scrub through time"))
    page.mouse.move(along(page, 0), y)
    page.mouse.down()
    page.mouse.move(along(page, 0.1), y)
    expect(page.locator("#caption")).to_have_text("2020 → 2021")
    assert share_of(picture(page), RISING, 30) > 0.0001 > share_of(start, RISING, 30)
    assert page.evaluate("uniforms.uProgress") == pytest.approx(0.1, abs=0.02)
    page.mouse.move(along(page, 0.7), y)
    page.mouse.up()
    expect(page.locator("#caption")).to_have_text("2021")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#caption")).to_have_text("2020")
    assert changed(start, picture(page)) == 0


def test_the_old_terrain_lingers_and_settings_apply_in_mid_morph(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2020&morph=0.2", reduced_motion="no-preference"))
    button(page, "Settings").click()
    page.get_by_label("Morph time").press("End")
    button(page, "Next period").click()
    until(page, "uniforms.uWireframeOpacity > 0 && !uniforms.uWireframeIsOld")
    page.get_by_role("slider", name="Height").press("End")
    until(page, "uniforms.uRelief > 0.4 && uniforms.uProgress < 1")
    page.get_by_label("Morph time").fill("3")
    until(page, "uniforms.uWireframeOpacity > 0 && uniforms.uWireframeIsOld && uniforms.uProgress === 1")


def test_reduced_motion_jumps(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2020"))
    button(page, "Next period").click()
    expect(page.locator("#caption")).to_have_text("2021")
    assert set(settled(page).evaluate("gl")) == {1, "upload"}


def test_loop_and_pause(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2021"))
    button(page, "Loop").click()
    button(page, "Play").click()
    expect(page.locator("#caption")).to_have_text("2020")
    button(page, "Pause").click()
    expect(button(page, "Play")).to_be_visible()
    expect(button(page, "Loop")).to_have_attribute("aria-pressed", "true")
