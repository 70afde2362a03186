import pytest
from playwright.sync_api import expect

from tests.browser.conftest import TEXTONIC
from tests.browser.driving import button, label_of, serving
from tests.server.model_service import KEY, POINT, faithful, model_service


@pytest.fixture
def model():
    with model_service() as mock:
        yield mock


@pytest.fixture
def notes(site_data, build_on_site, rows, model):
    build_on_site("modelled", rows, "--period", "year")
    with serving([TEXTONIC, "--no-demo", "--port", "{port}"], site_data, **model.settings) as address:
        yield f"{address}/c/modelled"


def test_an_editor_sees_what_is_sent_and_gets_a_summary_with_its_sources(visit, notes, model):
    page = visit(f"{notes}?view=flat")
    label_of(page, "sailing").click()
    page.get_by_role("button", name="Summarise with a language model").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text(f"to {model.host}, for the model mock")
    shown = dialog.get_by_role("listitem").all_text_contents()
    assert model.requests == []

    model.answer = lambda *_: "Gibberish"
    button(page, "Send").click()
    expect(dialog.get_by_role("status")).to_contain_text("not in the form")
    model.answer = faithful
    button(page, "Send").click()
    expect(page.locator(".by-model")).to_contain_text(POINT)
    assert model.last_excerpts == shown
    assert KEY not in page.content()

    page.reload()
    expect(page.locator(".by-model")).to_contain_text("Written by a model")
    page.locator(".by-model .cited").first.click()
    expect(page.locator(".reader")).to_contain_text(shown[0][:40])
