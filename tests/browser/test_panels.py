import re

from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    changed,
    cloud,
    cut_off,
    labels,
    late,
    overlapping,
    picture,
    release,
    settled,
    view_of,
)


def test_a_filter_changes_cloud_table_and_terrain_together(visit, site):
    page = visit(f"{site}/c/notes")
    before = picture(page)
    expect(cloud(page).filter(has_text="social security")).to_have_count(1)
    assert not overlapping(cloud(page))
    assert page.evaluate("document.documentElement.scrollHeight") == 768

    choice = page.locator("#filters [data-toggle='is.subject=sailing']")
    expect(choice).to_have_attribute("data-count", "100")
    choice.press("Enter")
    expect(page.locator("#count")).to_have_text("100 of 450 documents")
    expect(page.locator(".pager")).to_contain_text("1–20 of 100")
    expect(cloud(page).filter(has_text="social security")).to_have_count(0)
    expect(cloud(page).first).to_have_text(re.compile("sailing|harbour"))
    expect(choice).to_have_attribute("aria-pressed", "true")
    expect(choice).to_be_focused()
    assert changed(before, picture(page)) > 0.03

    button(page, "Remove subject: sailing").click()
    expect(page.locator("#count")).to_have_text("450 of 450 documents")
    assert changed(before, picture(page)) == 0


def test_date_and_number_ranges(visit, site):
    page = settled(visit(f"{site}/c/notes", script=late("from=2021")))
    button(page, "Dates").click()
    page.get_by_label("From", exact=True).fill("2021-01-01")
    page.get_by_label("At least").fill("5")
    release(page, "from=2021")
    expect(page.locator("#filters [data-toggle='is.subject=sailing']")).to_have_attribute("data-count", "30")
    expect(page.locator("#count")).to_have_text("300 of 450 documents")
    page.keyboard.press("Enter")
    expect(page.locator("#count")).to_have_text("60 of 450 documents")
    assert view_of(page) == {"from": "2021-01-01", "min.stars": "5"}

    page.get_by_label("Up to", exact=True).fill("2022-11-30")
    for subject in ("sailing", "gardens", "pensions"):
        page.locator(f"#filters [data-toggle='is.subject={subject}']").click()
    expect(page.locator(".chip")).to_have_count(6)
    assert cut_off(page.locator(".chip > span, .chips-bar, .node .choice span")) == []


def test_a_topic_filter_leaves_only_its_hill(visit, site):
    page = visit(f"{site}/c/notes")
    choice = page.locator("#filters [data-toggle='topic=1']")
    name = choice.get_attribute("aria-label").removeprefix("Filter to ")
    choice.click()
    expect(page.locator(".chip")).to_have_text(name)
    expect(labels(page)).to_have_text([name])


def test_search_table_and_reader(visit, site, rows):
    page = settled(visit(f"{site}/c/notes"))
    page.get_by_role("searchbox", name="Search").fill('"social security" NOT widow')
    page.keyboard.press("Enter")
    found = [row for row in rows if "social security" in row["text"].lower() and "widow" not in row["text"].lower()]
    expect(page.locator("#count")).to_have_text(f"{len(found)} of 450 documents")
    expect(page.locator("#documents mark").first).to_have_text(re.compile("social security", re.IGNORECASE))

    found.sort(key=lambda row: row["date"])
    button(page, "Date").click()
    expect(page.locator("#documents td strong").first).to_have_text(found[0]["title"])
    button(page, "Next page").click()
    expect(page.locator("#documents td strong").first).to_have_text(found[20]["title"])
    page.locator("#documents td button").first.click()
    expect(page.locator(".reader .text")).to_have_text(found[20]["text"])
    button(page, "Back to the list").click()
    expect(page.locator(".pager")).to_contain_text(f"21–{min(40, len(found))} of {len(found)}")

    page.get_by_role("searchbox", name="Search").fill("zeppelin")
    expect(page.locator("#documents")).to_contain_text("No documents match")
    expect(page.locator("#stage-message")).to_contain_text("No documents")


def test_users_text_stays_text(visit, site, build_on_site):
    trap = "<img src=x onerror=alert(1)"
    build_on_site("traps", [{"title": f"{trap} {n}", "text": f"{trap} apples", trap: trap} for n in range(3)])
    page = settled(visit(f"{site}/c/traps?q=apples"))
    expect(page.locator("#documents td strong").first).to_contain_text(trap)
    expect(page.locator("#filters")).to_contain_text(trap)
    expect(page.locator("img")).to_have_count(1)
    expect(button(page, "Play")).to_have_count(0)


def test_search_by_meaning_and_more_like_this(visit, site, build_on_site):
    texts = ["The doctor prescribed antibiotics.", "A physician treated my infection.", "Our striker scored twice."]
    build_on_site("meant", [{"text": text} for text in texts], "--similarity", "meaning")
    page = settled(visit(f"{site}/c/meant"))
    page.get_by_role("searchbox", name="Search").fill("medical treatment")
    page.get_by_role("combobox", name="Match").select_option("about")
    expect(page.locator("#count")).to_have_text("2 of 3 documents")
    page.locator("#documents td button", has_text="doctor").click()
    button(page, "More like this").click()
    expect(page.locator(".chip")).to_have_text([f"Like: {texts[0]}"])
    expect(page.locator("#documents td button").nth(1)).to_have_text(texts[1])
