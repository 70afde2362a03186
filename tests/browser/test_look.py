import io

from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import button, changed, picture, settled, share_of, view_of


def test_every_setting_changes_the_picture_and_travels_in_the_link(visit, site):
    page = visit(f"{site}/c/notes")
    first = last = picture(page)
    button(page, "Settings").click()
    choices = [
        ("Design", "earthy"),
        ("Design", "greeny"),
        ("Height scale", "squared"),
        ("Smoothing", None),
        ("Height", None),
        ("Brightness", None),
        ("Land colour", "column.stars"),
        ("Dot colour", "column.subject"),
    ]
    for name, value in choices:
        control = page.get_by_role("combobox" if value else "slider", name=name, exact=True)
        control.scroll_into_view_if_needed()
        control.select_option(value) if value else control.press("End")
        before, last = last, picture(page)
        assert changed(before, last) > 0.001, name
    expect(page.locator("#legend")).to_contain_text("Dots: subject")
    expect(page.locator("#legend")).to_contain_text("Land: average stars")

    page.get_by_label("Opacity").click()
    page.get_by_label("Brush colour").fill("#00ff00")
    assert changed(last, picture(page)) > 0.005
    assert set(view_of(page)) == {
        "design",
        "scale",
        "smoothing",
        "height",
        "brightness",
        "land",
        "dots",
        "opacity",
        "torch",
    }
    assert changed(picture(page), picture(visit(page.url))) == 0
    button(page, "Reset all").click()
    expect(page.get_by_label("Smoothing")).to_have_value("1")
    assert changed(first, picture(page)) == 0


def test_change_tints_what_rose_and_what_sank(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2022&view=flat"))
    button(page, "Change").click()
    expect(page.locator("#legend")).to_contain_text("2022 against 2021")
    red, green, blue = picture(page).transpose(2, 0, 1)
    assert ((red > 1.25 * green) & (green > 1.3 * blue)).mean() > 0.002
    assert ((blue > 1.25 * green) & (red > green)).mean() > 0.002


def test_a_design_of_ones_own(visit, site):
    page = settled(visit(f"{site}/c/notes?view=flat"))
    button(page, "Settings").click()
    button(page, "Make your own design").click()
    page.get_by_label("Design name").fill("<b>Mars</b>")
    page.get_by_label("Sea", exact=True).fill("#202020")
    button(page, "Remove layer 1").click()
    page.get_by_label("Height of layer 2").fill("30")
    texture = io.BytesIO()
    Image.new("RGB", (30, 20), "#ff00ff").save(texture, "PNG")
    dropped = page.evaluate_handle(
        """(bytes) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], "pink.png"));
          return transfer;
        }""",
        list(texture.getvalue()),
    )
    page.locator(".band").last.dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator(".tile[style]")).to_have_count(1)
    page.get_by_label("Texture of layer 2").set_input_files(
        {"name": "notes.png", "mimeType": "image/png", "buffer": b"no"}
    )
    expect(page.locator("#failure")).to_contain_text("notes.png is not a picture")
    button(page, "Save design").click()
    page.wait_for_url("**design=*")

    colleague = visit(page.url)
    assert share_of(picture(colleague), (240, 20, 240), 60) > 0.005
    expect(colleague.locator("#look-design option:checked")).to_have_text("<b>Mars</b>")
