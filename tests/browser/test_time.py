import re

from playwright.sync_api import expect

from tests.browser.driving import button, changed, labels, picture, settled, view_of
from tests.planted import SUBJECTS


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
