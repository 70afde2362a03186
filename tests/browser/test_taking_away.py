import base64
import csv

import numpy as np
from PIL import Image
from playwright.sync_api import expect
from pptx import Presentation
from python_calamine import CalamineWorkbook

from tests.browser.driving import button, changed, count, download, labels, picture, settled, view_of


def test_a_saved_view_its_short_link_and_its_embed(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2021&design=earthy"))
    button(page, "Zoom in").click()
    button(page, "Saved views").click()
    page.get_by_label("View name").fill("Boats <b>fade</b>")
    page.get_by_role("textbox", name="Note").fill("Look west.")
    button(page, "Save view").click()
    button(page, "Copy link: Boats <b>fade</b>").click()
    expect(page.locator("#notice")).to_have_text("Link copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert len(link.removeprefix(f"{site}/v/")) == 9

    colleague = visit(link)
    expect(colleague.locator(".saved-note")).to_have_text("Boats <b>fade</b>Look west.")
    assert changed(picture(page), picture(colleague)) < 0.001  # a link rounds the camera's place
    assert view_of(colleague) == view_of(page)

    page.bring_to_front()
    button(page, "Copy embed code: Boats <b>fade</b>").click()
    expect(page.locator("#notice")).to_have_text("Embed code copied")
    colleague.goto(f"{site}/healthz")
    colleague.evaluate("code => document.body.innerHTML = code", page.evaluate("navigator.clipboard.readText()"))
    frame = colleague.frame_locator("iframe")
    count(frame, 150)
    expect(labels(frame).first).to_be_visible()
    expect(frame.get_by_role("searchbox")).to_be_hidden()
    assert "embed" not in frame.get_by_role("link", name="Open in Textonic").get_attribute("href")

    page.on("dialog", lambda question: question.accept())
    button(page, "Delete: Boats <b>fade</b>").click()
    expect(page.locator("#saved-views")).to_have_text("None yet.")
    colleague.goto(link)
    expect(colleague.get_by_role("main")).to_contain_text("no such saved view")


def test_a_picture_and_the_documents(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2020&is.subject=sailing"))
    stage = page.locator("#landscape").bounding_box()
    saved = download(page, "Picture")
    assert saved.suggested_filename == "notes-2020.png"
    grey = np.array(Image.open(saved.path()).convert("L"))
    for part in (labels(page).first, page.locator("#legend")):
        box = part.bounding_box()
        left, top = (round(2 * (box[axis] - stage[axis])) for axis in "xy")
        drawn = grey[top : top + round(2 * box["height"]), left : left + round(2 * box["width"])]
        assert (drawn > 240).mean() > 0.1
        assert (drawn < 120).mean() > 0.01

    with download(page, "CSV").path().open(encoding="utf-8-sig", newline="") as file:
        assert [row["subject"] for row in csv.DictReader(file)] == ["sailing"] * 70
    with download(page, "Excel").path().open("rb") as file:
        assert len(CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()) == 71


def test_a_briefing_from_the_changes_page(visit, site):
    page = visit(f"{site}/c/notes/changes?before=2020&after=2022")
    expect(page.locator(".finding")).to_have_count(2)
    assert "by=period" in page.get_by_role("link", name="Briefing").get_attribute("href")
    with page.expect_download() as coming:
        page.get_by_role("link", name="Briefing").click()
    assert "2022 against 2020" in [slide.shapes.title.text for slide in Presentation(str(coming.value.path())).slides]
    expect(page).to_have_url(f"{site}/c/notes/changes?before=2020&after=2022")


def test_a_video_of_the_morph(visit, site):
    page = settled(visit(f"{site}/c/notes?morph=0.5"))
    video = base64.b64encode(download(page, "Video").path().read_bytes()).decode()
    assert view_of(page) == {"morph": "0.5"}
    moved = page.evaluate(
        """async (text) => {
          const file = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
          const video = Object.assign(document.createElement("video"), {src: URL.createObjectURL(file), muted: true});
          const frame = () => {
            const pen = new OffscreenCanvas(200, 140).getContext("2d");
            pen.drawImage(video, 0, 0, 200, 140);
            return pen.getImageData(0, 0, 200, 140).data;
          };
          const first = await new Promise((resolve) => video.requestVideoFrameCallback(() => resolve(frame())));
          video.play();
          const last = await new Promise((resolve) => (video.onended = () => resolve(frame())));
          const showsSea = first[2] > 100 && last[2] > 100;
          return showsSea && first.filter((byte, at) => Math.abs(byte - last[at]) > 30).length;
        }""",
        video,
    )
    assert moved > 500
