from playwright.sync_api import expect

from tests.browser.driving import builds_held, button, labels, late, release
from tests.planted import planted_rows, write_csv

# A line so slow that no news of the jobs arrives before the page has asked again.
SLOW_LINE = """
const atOnce = fetch;
let deliverLast = () => {};
window.fetch = async (address, options) => {
  const answer = atOnce(address, options);
  if (String(options?.body).includes('"id":"job-clock","property":"n_intervals"')) {
    deliverLast();
    await new Promise((resolve) => (deliverLast = resolve));
  }
  return answer;
};
"""


def test_rename_rebuild_and_delete(visit, site, site_data, build_on_site, rows):
    build_on_site("chores", rows, "--period", "year")
    jobs, click = "job-clock", '"property":"n_clicks","value":1'
    page = visit(site, script=late(jobs, click))
    button(page, "Manage chores").click()
    build_on_site("newcomer", rows[:60])
    release(page, jobs)
    expect(button(page, "Manage newcomer")).to_be_visible()
    release(page, click)
    page.get_by_role("textbox", name="Name", exact=True).fill("Household")
    button(page, "Rename").click()
    card = page.locator(".collection-card", has_text="Household")
    expect(card).to_contain_text("2020 to 2022")

    button(page, "Manage Household").click()
    page.get_by_role("combobox", name="Step through time by").select_option("quarter")
    page.get_by_label("Words to ignore").fill("tulips, garden")
    with builds_held(site_data):
        button(page, "Rebuild").click()
        button(page, "Manage newcomer").click()
        expect(page.locator("#manage-heading")).to_have_text("newcomer")
        page.get_by_role("textbox", name="Name", exact=True).fill("Meanwhile")
        button(page, "Rename").click()
        expect(button(page, "Manage Meanwhile")).to_be_visible()
    expect(card).to_contain_text("Q1 2020 to Q4 2022")
    explore = visit(f"{site}/c/chores")
    expect(labels(explore).first).to_be_visible()
    assert "tulip" not in " ".join(labels(explore).all_text_contents()).lower()

    button(page, "Manage Household").click()
    expect(button(page, "Rebuild")).to_be_enabled()
    button(page, "Delete…").click()
    expect(page.locator("#confirmation")).to_contain_text("Delete its 450 documents?")
    expect(card).to_have_count(1)
    button(page, "Delete for good").click()
    expect(card).to_have_count(0)


def test_add_and_remove_documents(visit, site, build_on_site, rows, tmp_path):
    build_on_site("growing", rows, "--period", "year")
    page = visit(site)
    page.get_by_role("link", name="Add documents to growing").click()
    later = planted_rows({2023: {"astronomy": 40}}, prefix="n")
    page.locator("input[type=file]").set_input_files(write_csv(tmp_path / "later.csv", later))
    page.get_by_label("Keep only the last … years").fill("3")
    button(page, "Add to the landscape").click()
    page.wait_for_url(f"{site}/c/growing")
    expect(page.locator("#count")).to_have_text("340 of 340 documents")
    expect(labels(page).filter(has_text="Telescope")).to_have_count(1)

    page = visit(site, script=SLOW_LINE)
    button(page, "Manage growing").click()
    page.get_by_label("Documents to remove").fill("n0\nn1")
    button(page, "Remove").click()
    expect(page.locator(".collection-card", has_text="growing")).to_contain_text("338 documents")
