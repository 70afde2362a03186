import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import button, centre, cloud, count, download, drag, labels, overlapping, settled, view_of
from tests.planted import CAST, case_rows

MARIA = CAST[0][0]
GLYPHS = """() => {
  const canvas = document.querySelector(".glyphs"), {left, top} = canvas.getBoundingClientRect();
  const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const at = data.findIndex((_, at) => at % 4 === 0 && data[at] === 245 && data[at + 1] === 163) / 4;
  return {picture: canvas.toDataURL(), orange: [left + (at % width) + 3, top + Math.floor(at / width) + 4]};
}"""


@pytest.fixture
def cases(site, build_on_site, request):
    build_on_site(request.node.name[:30], case_rows(), "--unit", "document")
    return f"{site}/c/{request.node.name[:30]}"


def glyphs(page):
    return settled(page).evaluate(GLYPHS)


def test_an_investigation(visit, cases):
    page = settled(visit(cases))
    button(page, "Cards").click()
    page.get_by_role("searchbox", name="Search").fill('"Report 12"')
    button(page, "Keep as a colour").click()
    expect(page.locator(".chip.marking")).to_have_count(1)
    before = glyphs(page)
    page.mouse.click(*before["orange"])
    card = page.get_by_role("article", name="Report 12")
    card.get_by_text(MARIA).last.click()
    expect(button(page, f"Remove {MARIA}")).to_be_visible()
    card.get_by_role("button", name="Close").click()

    button(page, f"Gather {MARIA}").click()
    page.mouse.click(320, 230)
    button(settled(page), "Draw a group").click()
    drag(page, (268, 178), (372, 282))
    expect(page.get_by_label("Group name")).to_be_focused()
    page.keyboard.type("<b>Ring</b>\n")
    group = page.get_by_role("region", name="<b>Ring</b>")
    group.get_by_role("button", name="Note").click()
    page.get_by_label("Group note").fill("All met in Peru.")
    group.get_by_role("button", name="Entities").click()
    expect(group.locator(".entity.person").first).to_have_text(f"{MARIA} ×20")
    button(settled(page), "Share").click()

    colleague = settled(visit(page.evaluate("navigator.clipboard.readText()")))
    group = colleague.get_by_role("region", name="<b>Ring</b>")
    assert glyphs(colleague)["picture"] == glyphs(page)["picture"]
    group.get_by_role("button", name="Text").click()
    expect(group.locator(".card-text")).to_contain_text(MARIA)
    group.get_by_role("button", name="Note").click()
    expect(colleague.get_by_label("Group note")).to_have_value("All met in Peru.")
    members = int(group.locator("header small").text_content())
    button(settled(colleague), "Landscape").click()
    colleague.locator("#filters .choice", has_text="<b>Ring</b>").click()
    count(colleague, members, 60)
    with download(colleague, "CSV").path().open(encoding="utf-8-sig", newline="") as file:
        assert [row["textonic_group"] for row in csv.DictReader(file)] == ["<b>Ring</b>"] * members


def test_neither_a_label_nor_a_control_keeps_a_glyph_from_a_click(visit, cases):
    page = visit(f"{cases}?view=cards&hl1=re:Report 12\\b")
    card = page.get_by_role("article", name="Report 12")
    for cover in (labels(page).last, page.locator("#card-bar")):
        drag(page, glyphs(page)["orange"], centre(cover))
        page.mouse.click(*glyphs(page)["orange"])
        card.get_by_role("button", name="Close").click()
        expect(card).to_have_count(0)
    assert "peak" not in view_of(page)


def test_cards_zoom_resize_and_return_exactly(visit, cases):
    page = visit(f"{cases}?view=cards&hl1=re:Report [1-3]$")
    before = glyphs(page)
    page.mouse.move(*before["orange"])
    page.mouse.wheel(0, -160)
    cards = page.locator(".card-of")
    expect(cards).to_have_attribute("data-level", "1")
    for level in "234":
        cards.press("+")
        expect(cards).to_have_attribute("data-level", level)
    x, y = centre(settled(page).locator(".card-of .grip"))
    drag(page, (x, y), (x + 30, y + 10))
    page.wait_for_url(re.compile("cards=4x380x310"))
    cards.press("Escape")
    expect(cards).to_have_count(0)
    assert glyphs(page) == before

    for _ in range(2):
        button(settled(page), "More of Report [1-3]$").click()
    expect(page.locator(".card-of[data-level='2']")).to_have_count(3)
    assert not overlapping(settled(page).locator(".card-of, .peak-label"))
    button(page, "Close cards").click()

    drag(page, glyphs(page)["orange"], (300, 200))
    page.wait_for_url("**board=*")
    assert glyphs(page) != before
    button(page, "Undo").click()
    assert glyphs(page) == before


def test_highlights_and_entity_edits(visit, cases):
    page = settled(visit(f"{cases}?doc=r0"))
    button(page, "Highlights").click()
    button(page, "Mon").hover()
    expect(page.locator("#cloud-heading")).to_have_text("Words of these 9")
    page.get_by_label("Highlight by").select_option("re")
    page.get_by_label("Look for").fill(r"\$1\d\d")
    button(page, "Highlight").click()
    expect(page.locator(".chip.marking")).to_have_text([r"/\$1\d\d/"])
    page.keyboard.press("Escape")

    button(page, f"Edit {MARIA}").click()
    page.get_by_label("Entity name").fill(CAST[1][0])
    button(page, "Save entity").click()
    expect(button(page, f"Edit {CAST[1][0]}")).to_be_visible()
    settled(page).evaluate("find('the syndicate')")
    button(page, "Mark an entity").click()
    expect(page.get_by_label("Entity name")).to_have_value("the syndicate")
    button(page, "Save entity").click()
    expect(page.locator(".reader .text .person", has_text="the syndicate")).to_be_visible()

    button(settled(page).locator("#cloud-kinds"), "Entities").click()
    page.mouse.click(*centre(cloud(page).filter(has_text=CAST[1][0])))
    count(page, 40, 60)
    button(page, "Other ways to map it").click()
    button(page, "Map by entities").click()
    expect(page.locator("#count")).to_have_text("40 of 40 documents", timeout=90_000)
    expect(labels(page).filter(has_text=re.compile("|".join(CAST[0]))).first).to_be_visible()
    named = {name for label in labels(page).all_text_contents() for name in label.split(" · ")}
    assert named <= {*CAST[0], *CAST[1], "The syndicate"}


def test_too_many_documents_for_cards(visit, site, build_on_site, rows):
    build_on_site("many", [rows[number % 450] | {"id": number} for number in range(5100)])
    page = settled(visit(f"{site}/c/many?view=cards"))
    button(page, "Show the first 5,000 of the list").click()
    count(page, "5,000", "5,100")
    expect(button(page, "Draw a group")).to_be_visible()
    assert "only" in view_of(page)
