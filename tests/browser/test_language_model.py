import re

import flask
import pytest
from playwright.sync_api import expect

from tests.browser.conftest import TEXTONIC
from tests.browser.driving import button, serving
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


def test_an_editor_sees_what_is_sent_and_gets_a_name_and_a_summary(visit, notes, model):
    page = visit(f"{notes}/topics")
    dialog = page.get_by_role("dialog")
    button(page, "Name with a language model…").click()
    expect(dialog).to_contain_text(f"to {model.host}, for the model mock")
    assert model.requests == []
    answers = iter([{"name": "Model's choice", "description": "Odds and ends."}, "Gibberish", flask.Response("", 429)])
    model.answer = lambda *_: next(answers)
    button(page, "Send").click()
    expect(page.locator(".proposals")).to_contain_text(re.compile("not in the form.*rate limit.*Model's choice"))
    assert len(model.requests) == 3
    button(page, "Use these").click()
    named = page.get_by_role("row").filter(has_text="Written by a model")
    expect(named).to_contain_text("Model's choice")

    page.goto(f"{notes}?view=flat&{named.get_by_role('link').get_attribute('href').partition('?')[2]}")
    page.get_by_role("button", name="Summarise with a language model").click()
    expect(dialog).to_contain_text(model.host)
    shown, model.answer = dialog.get_by_role("listitem").all_text_contents(), faithful
    button(page, "Send").click()
    expect(page.locator(".by-model")).to_contain_text(re.compile(f"Written by a model.*{POINT}"))
    assert model.last_excerpts == shown
    assert KEY not in page.content()
    page.locator(".by-model .cited").first.click()
    expect(page.locator(".reader")).to_contain_text(shown[0][:40])
