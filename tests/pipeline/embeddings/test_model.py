"""These download the default sentence model (23 MB) on their first run."""

import shutil
import sys

import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.core.options import DEFAULT_MODEL
from pipeline.embeddings import model
from pipeline.query.listing import ordered_rows
from pipeline.query.view import View
from tests.planted import built, revised

# No two share a word.
TEXTS = [
    "The doctor prescribed antibiotics.",
    "A physician treated my infection.",
    "Our striker scored twice.",
    "They won the football match.",
    "Shares fell on Wall Street.",
    "Investors sold their stocks.",
]


@pytest.fixture(scope="module")
def by_meaning(tmp_path_factory):
    return built(tmp_path_factory.mktemp("meaning"), TEXTS, similarity="meaning")


def test_texts_that_mean_the_same_are_neighbours(by_meaning):
    assert [ordered_rows(View.parse(by_meaning, f"like={row}"))[1] for row in range(6)] == [1, 0, 3, 2, 5, 4]


def test_search_by_meaning(by_meaning, collection):
    assert set(ordered_rows(View.parse(by_meaning, "about=medical treatment"))) == {0, 1}
    assert "not built" in View.parse(collection, "about=medical treatment").dropped[0]


def test_only_new_texts_are_embedded_when_adding(by_meaning, tmp_path, monkeypatch):
    embedded, embed = [], model.SentenceModel.embed
    monkeypatch.setattr(model.SentenceModel, "embed", lambda *given: embedded.extend(given[1]) or embed(*given))
    grown = revised(by_meaning, [{"id": "new", "text": "A soccer goal."}])
    assert [text.strip() for text in embedded] == ["A soccer goal."]
    assert ordered_rows(View.parse(grown, "like=new"))[1] in (2, 3)


def test_the_end_of_a_long_text_counts():
    opening = "The committee met and read the minutes of the last meeting. " * 60
    with_end, without, end = model.sentence_model(DEFAULT_MODEL).embed([opening + TEXTS[0] * 30, opening, TEXTS[0]])
    assert with_end @ end > without @ end + 0.1


def test_a_model_in_a_folder(tmp_path):
    for file, copy in [("tokenizer.json", "tokenizer.json"), ("onnx/model_quantized.onnx", "model.onnx")]:
        with pytest.raises(UserError, match=f"has no {copy}"):
            model.SentenceModel(str(tmp_path))
        shutil.copy(model._fetch(DEFAULT_MODEL, [file]), tmp_path / copy)
    assert np.allclose(
        model.SentenceModel(str(tmp_path)).embed(TEXTS), model.sentence_model(DEFAULT_MODEL).embed(TEXTS)
    )


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    with pytest.raises(UserError, match=r"\[meaning\]"):
        model.SentenceModel(DEFAULT_MODEL)
