"""The main job in Firefox. It has WebGL only on a screen, so it gets a virtual one."""

import io
import shutil
import subprocess

import numpy as np
import pytest
from marionette_driver import Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette
from PIL import Image

from tests.browser.driving import changed, free_port
from tests.planted import write_csv

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
WINDOW = {"width": 1366, "height": 860}


@pytest.fixture
def firefox(monkeypatch, tmp_path):
    if not FIREFOX or not shutil.which("Xvfb"):
        pytest.skip("Firefox or Xvfb is not installed")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24"], stdout=subprocess.PIPE) as screen:
        try:
            monkeypatch.setenv("DISPLAY", f":{int(screen.stdout.readline())}")
            preferences = {"webgl.force-enabled": True, "ui.prefersReducedMotion": 1}
            driver = Marionette(bin=FIREFOX, port=free_port(), prefs=preferences, gecko_log=str(tmp_path / "log"))
            try:
                driver.start_session({"strictFileInteractability": False})
                driver.set_window_rect(**WINDOW)
                yield driver
            finally:
                driver.cleanup()
        finally:
            screen.terminate()


def test_from_upload_to_a_shared_link(firefox, site, rows, tmp_path):
    def find(selector, saying=""):
        script = """const [selector, saying] = arguments;
            return [...document.querySelectorAll(selector)].find((each) => each.textContent.includes(saying))"""
        return Wait(firefox, 90).until(lambda _: firefox.execute_script(script, [selector, saying]), message=selector)

    def picture():
        shot = firefox.screenshot(find("#landscape[aria-busy=false]:not(.without-webgl)"), format="binary")
        return np.array(Image.open(io.BytesIO(shot)).convert("RGB"), int)

    firefox.navigate(f"{site}/import")
    find("input[type=file]").send_keys(str(write_csv(tmp_path / "From Firefox.csv", rows)))
    find("#preview h2", "450 documents")
    find("#import-form:not([hidden]) button:enabled", "Build the landscape").click()
    find("#count", "450 of 450")
    find(".peak-label")
    everything = picture()

    find("#search").send_keys("NOT tulip" + Keys.ENTER)
    find(".pager", "best match first")
    find("[aria-label='Next period']").click()
    find("#caption", "2020")
    find("#chips", "2020")
    narrowed, count = picture(), find("#count").text
    assert changed(everything, narrowed) > 0.05

    link = firefox.get_url()
    firefox.restart(in_app=False, clean=True)
    firefox.set_window_rect(**WINDOW)
    firefox.navigate(link)
    assert changed(narrowed, picture()) < 0.005
    assert find("#count").text == count
