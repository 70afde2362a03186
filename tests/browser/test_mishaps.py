"""No WebGL, a lost context, and a slow or dropped connection."""

from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    changed,
    count,
    download,
    label_of,
    labels,
    late,
    picture,
    release,
    settled,
    view_of,
)

NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
  return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
};
"""
LOSE_CONTEXT = "canvas => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
SHARPNESS = "canvas => canvas.width / canvas.clientWidth"


def test_without_webgl_a_flat_plotly_map_takes_over(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2020", script=NO_WEBGL))
    expect(page.locator("#landscape .js-plotly-plot .hm image")).to_be_visible()
    expect(page.get_by_text("this browser has no WebGL")).to_be_visible()
    before, names = picture(page), labels(page).all_text_contents()

    page.get_by_role("combobox", name="Period").select_option("2022")
    expect(page.locator("#caption")).to_have_text("2022")
    assert changed(before, picture(page)) > 0.02
    assert labels(page).all_text_contents() != names
    label_of(page, "gardens").click()
    expect(page.locator(".chip.selecting")).to_be_visible()
    assert set(view_of(page)) == {"period", "peak"}
    red, _, blue = Image.open(download(page, "Picture").path()).convert("RGB").split()
    assert any(one > other + 20 for one, other in zip(red.tobytes(), blue.tobytes(), strict=True))  # there is land


def test_a_lost_context_comes_back_with_the_same_picture(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2021&dots=topic"))
    before, canvas = picture(page), page.locator("#vtk canvas").element_handle()
    canvas.evaluate(LOSE_CONTEXT)
    canvas.wait_for_element_state("hidden")
    assert changed(before, picture(page)) < 0.001


def test_a_dropped_connection_is_shown_and_the_page_catches_up(visit, site):
    page = settled(visit(f"{site}/c/notes", tolerated="ERR_INTERNET_DISCONNECTED|the server did not respond"))
    page.context.set_offline(True)
    button(page, "Next period").click()
    expect(page.get_by_role("alert")).to_contain_text("The connection to the server is lost")
    page.context.set_offline(False)
    count(page, 150)
    expect(page.locator("#caption")).to_have_text("2020")
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(page.locator("#stage-message")).to_be_empty()


def test_while_the_land_is_late_the_sea_is_only_drafted(visit, site):
    page = visit(f"{site}/c/notes", script=late("/division"))
    canvas = page.locator("#landscape.drawn #vtk canvas")
    assert canvas.evaluate(SHARPNESS) < 0.6
    expect(page.locator("#legend")).to_be_hidden()

    release(page, "/division")
    expect(labels(page)).to_have_count(5)
    assert canvas.evaluate(SHARPNESS) >= 1
