from playwright.sync_api import expect

from tests.browser.driving import button, changed, labels, picture, settled, view_of


def test_a_shared_link_opens_the_same_picture_in_a_fresh_browser(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    button(page, "Next period").click()
    page.locator("[data-toggle='is.stars=4']").click()
    page.get_by_role("searchbox", name="Search").fill("NOT tulip")
    page.keyboard.press("Enter")
    expect(page.locator(".pager")).to_contain_text("best match first")
    page.locator("#documents td button").first.click()
    expect(page.locator(".reader")).to_be_visible()
    for name in ("Zoom in", "Rotate", "Share"):
        button(page, name).click()
    expect(page.locator("#notice")).to_have_text("Link copied")

    colleague = visit(page.evaluate("navigator.clipboard.readText()"))
    assert set(view_of(colleague)) == {"period", "is.stars", "q", "doc", "cam"}
    assert changed(picture(page), picture(colleague)) < 0.001
    assert sorted(labels(colleague).all_text_contents()) == sorted(labels(page).all_text_contents())
    for panel in ("#count", "#chips", ".reader"):
        expect(colleague.locator(panel)).to_have_text(page.locator(panel).text_content())


def test_back_and_forward_keep_the_stage(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    page.evaluate("document.querySelector('#landscape canvas').dataset.original = 'yes'")
    search = page.get_by_role("searchbox", name="Search")
    button(page, "Next period").click()
    search.fill("NOT zeppelin")
    search.press("Enter")
    expect(page.locator(".chip")).to_have_count(2)

    page.go_back()
    expect(search).to_have_value("")
    page.go_back()
    expect(page.locator("#count")).to_have_text("450 of 450 documents")
    page.go_forward()
    expect(page.locator("#count")).to_have_text("150 of 450 documents")
    expect(page.locator("#caption")).to_have_text("2020")
    expect(page.locator("#vtk canvas")).to_have_attribute("data-original", "yes")


def test_a_damaged_link_opens_what_it_can(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2021&topic=9999&cam=oops&name=other&search=x"))
    expect(page.get_by_role("alert")).to_contain_text("the topic “9999”")
    expect(page.get_by_role("alert")).to_contain_text("the camera position “oops”")
    expect(page.locator("#count")).to_have_text("150 of 450 documents")
    assert view_of(page) == {"period": "2021"}


def test_a_link_to_nothing_says_so(visit, site):
    expect(visit(f"{site}/c/gone").locator("main")).to_contain_text("There is no collection “gone”")
    expect(visit(f"{site}/nowhere").locator("main")).to_contain_text("no page at this address")
