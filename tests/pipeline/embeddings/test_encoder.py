import dataclasses
import itertools

import numpy as np
import pytest

from pipeline.embeddings.encoder import encode, fit_encoder
from pipeline.embeddings.model import SentenceModel, sentence_model
from pipeline.embeddings.model_files import ENGLISH_MODEL

SUBJECTS = {
    "food": ["the soup", "our breakfast", "the pizza", "my dessert", "the salad"],
    "transport": ["the bus", "our train", "the taxi", "my tram", "the shuttle"],
    "software": ["the app", "our software", "the website", "my browser", "the login page"],
}
VERDICTS = ["was good", "was not good", "was bad", "was not bad", "seemed fine", "costs a lot", "is new", "was slow"]
TIMES = ["today", "on Monday", "last week", "again", "this morning", "as usual", "in May", "at first"]
THINGS = [thing for things in SUBJECTS.values() for thing in things]
TEXTS = [" ".join(parts) for parts in itertools.product(THINGS, VERDICTS, TIMES)]
RARE = ["A wasp stung my toddler.", "Asbestos dust fell from overhead."]
BUDGET = 2500  # a third of what the texts come to


@pytest.fixture(scope="module")
def fitted():
    return fit_encoder(TEXTS + RARE, ENGLISH_MODEL, budget=BUDGET)


@pytest.fixture(scope="module")
def real():
    return sentence_model(ENGLISH_MODEL).embed(TEXTS + RARE)


@pytest.fixture
def tokens_read(monkeypatch):
    lengths, embed = [], SentenceModel.embed_tokens

    def counted(model, texts, on_step):
        lengths.extend(len(text) + 2 for text in texts)
        return embed(model, texts, on_step)

    monkeypatch.setattr(SentenceModel, "embed_tokens", counted)
    return lengths


def is_real(vectors, real):
    return np.abs(vectors - real).max(axis=1) < 1e-5


def test_a_small_collection_is_read_whole_and_each_text_once(real, tokens_read):
    encoder, vectors = fit_encoder(TEXTS[:3] * 500, ENGLISH_MODEL, budget=BUDGET)
    assert len(tokens_read) == 3
    assert is_real(vectors, np.tile(real[:3], (500, 1))).all()
    assert is_real(encode(encoder, RARE), real[-2:]).all()


def test_the_stand_in_is_close_to_the_model(fitted, real):
    vectors = fitted[1]
    stood_in = ~is_real(vectors, real)
    assert stood_in.mean() > 0.6
    assert np.allclose(np.linalg.norm(vectors, axis=1), 1)
    assert (vectors * real).sum(axis=1)[stood_in].mean() > 0.95


def test_the_two_kinds_of_vector_mix(fitted, real):
    vectors = fitted[1]
    was_read = is_real(vectors, real)
    neighbours = np.argsort(-vectors @ vectors.T, axis=1)[:, 1:11]
    assert was_read[neighbours[~was_read]].mean() == pytest.approx(was_read.mean(), abs=0.08)


def test_negation_survives(fitted, real):
    vectors = fitted[1]
    good, not_good = ([row for row, text in enumerate(TEXTS) if verdict in text] for verdict in VERDICTS[:2])
    [tone] = np.diff(sentence_model(ENGLISH_MODEL).embed(["terrible", "excellent"]), axis=0)
    assert (vectors[good] @ tone > vectors[not_good] @ tone).all()


def test_rare_subjects_are_read_by_the_model(fitted, real):
    assert is_real(fitted[1], real)[-2:].all()


def test_the_budget_is_kept_and_the_order_makes_no_difference(fitted, tokens_read):
    steps = []
    _, backwards = fit_encoder((TEXTS + RARE)[::-1], ENGLISH_MODEL, steps.append, BUDGET)
    assert np.array_equal(backwards[::-1], fitted[1])
    assert 0.9 * BUDGET < sum(tokens_read) <= BUDGET
    assert steps == sorted(steps)
    assert steps[-1] == 1


def test_a_large_addition_uses_the_stand_in_and_reads_what_is_new(fitted, real, tokens_read):
    encoder, vectors = fitted
    new = "Someone stole our passports."
    added = encode(encoder, [*TEXTS, new], budget=100)
    assert sum(tokens_read) <= 100
    assert is_real(added[-1:], sentence_model(ENGLISH_MODEL).embed([new])).all()
    assert is_real(added[:-1], vectors[:-2])[~is_real(vectors, real)[:-2]].mean() > 0.95


def test_a_large_addition_to_a_small_collection(real, tokens_read):
    encoder, _ = fit_encoder([], ENGLISH_MODEL)
    assert (encode(encoder, TEXTS, budget=BUDGET) * real[:-2]).sum(axis=1).mean() > 0.95
    assert sum(tokens_read) <= BUDGET


def test_an_encoder_is_stored_without_pickles(fitted, tmp_path):
    np.savez(tmp_path / "encoder.npz", **dataclasses.asdict(fitted[0]))
    with np.load(tmp_path / "encoder.npz", allow_pickle=False) as stored:
        loaded = type(fitted[0])(**{**stored, "model_name": str(stored["model_name"])})
    assert np.array_equal(encode(loaded, TEXTS, budget=50), encode(fitted[0], TEXTS, budget=50))


@pytest.mark.parametrize(
    "texts",
    [
        [" " * count for count in range(40)],
        ["a" + " " * count for count in range(40)],
        ["a " * 90, "b " * 90, "c " * 90],
    ],
    ids=["blank", "alike", "each over the budget"],
)
def test_texts_that_teach_the_stand_in_nothing(texts):
    assert np.allclose(np.linalg.norm(fit_encoder(texts, ENGLISH_MODEL, budget=30)[1], axis=1), 1)
