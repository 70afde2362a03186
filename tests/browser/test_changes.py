import re

from playwright.sync_api import expect

from tests.browser.driving import button, count, label_of, labels, late, release, settled, view_of


def test_the_changes_page_leads_to_the_map(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2022"))
    expect(page.locator("#highlights button")).to_have_count(2)
    page.locator("#highlights button.rising").click()
    count(page, 70)
    page.get_by_role("link", name="Changes", exact=True).click()
    expect(page.locator(".summary")).to_contain_text("between 2021 (150 documents) and 2022 (150)")

    page.get_by_role("group", name="First side").get_by_label("From").select_option(label="2020")
    gone = page.locator(".sinking .finding")
    expect(gone).to_contain_text("Its share fell from 47% in 2020 (70 documents) to none in 2022.")
    expect(gone.locator(".bars .point")).to_have_count(3)
    gone.get_by_role("heading").get_by_role("link").click()
    count(page, 70)
    expect(label_of(page, "sailing")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#legend")).to_contain_text("2022 against 2020")
    button(page, "Next period").click()
    expect(page.locator("#legend")).to_contain_text("2021 against 2020")


def test_two_filters_are_compared(visit, site):
    half_entered = '"before=harbour&by=q"'
    page = visit(f"{site}/c/notes/changes?min.stars=2", script=late(half_entered))
    page.get_by_label("Compare").select_option(label="stars")
    page.get_by_role("combobox", name="Second side").select_option(label="5")
    page.get_by_role("combobox", name="First side").select_option(label="4")
    expect(page.locator(".summary")).to_have_text(re.compile(r"No topic differs.*stars 4 \(90.*stars 5 \(90"))
    button(page, "Remove stars ≥ 2").click()
    page.get_by_label("Compare").select_option(label="Two searches")
    page.get_by_role("textbox", name="First side").fill("harbour")
    page.keyboard.press("Tab")
    page.keyboard.type("tul")
    release(page, half_entered)
    expect(page.get_by_role("group", name="Second side")).to_have_attribute("data-pins", re.compile("harbour"))
    page.keyboard.type("ip")
    page.keyboard.press("Enter")
    assert view_of(page) == {"by": "q", "before": "harbour", "after": "tulip"}
    expect(page.locator(".summary")).to_contain_text("tulip")
    page.locator(".rising .finding li a").first.click()
    expect(page.locator(".reader mark").first).to_have_text(re.compile("tulip", re.IGNORECASE))


def test_topics_are_renamed_merged_and_hidden(visit, site, build_on_site, rows):
    build_on_site("edited", rows, "--period", "year")
    page = visit(f"{site}/c/edited?view=flat")
    sailing, gardens, baggage = (
        label_of(page, subject).text_content() for subject in ("sailing", "gardens", "baggage")
    )
    button(page, "Edit topics").click()
    page.get_by_label(f"Name of {sailing}").fill("<i>Outdoors</i>")
    page.get_by_label(f"Merge {gardens} into").select_option(label=sailing)
    page.get_by_label(f"Hide {baggage}").check()
    button(page, "Save").click()
    count(page, 380)
    expect(labels(page)).to_have_count(3)
    expect(page.locator("#filters .choice", has_text="<i>Outdoors</i>")).to_have_attribute("data-count", "190")
    assert view_of(page) == {"view": "flat"}
    button(page, "1 topic hidden").click()
    page.get_by_label(f"Hide {baggage}").uncheck()
    button(page, "Save").click()
    count(page, 450)
