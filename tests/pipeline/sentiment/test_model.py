import zlib
from itertools import product

import numpy as np
import pytest

from pipeline.sentiment import NEUTRAL, fit
from pipeline.sentiment.fit import fit_sentiment
from pipeline.sentiment.model import apply_sentiment
from pipeline.text.language import Language

THINGS = ["tent", "stove", "lamp", "kayak", "rope", "flask", "map", "boots"]
HAPPY = [[f"The {a} was excellent", f"I love the {b}"] for a, b in product(THINGS, THINGS)]
ANGRY = [[f"The {a} was terrible", f"I hate the {b}"] for a, b in product(THINGS, THINGS)]


def flatten(reviews):
    texts = [text for review in reviews for text in review]
    return texts, np.repeat(np.arange(len(reviews)), [len(review) for review in reviews])


def fitted(reviews, scores=None, embed=None):
    texts, documents = flatten(reviews)
    scores = None if scores is None else np.array(scores, float)
    return fit_sentiment(texts, documents, embed(texts) if embed else None, embed, scores, Language())


def alone(model, texts, embed=None):
    return apply_sentiment(model, texts, np.arange(len(texts)), embed(texts) if embed else None)


def embed_words(texts):
    """Sum a random vector for each word. Like a multilingual model, this knows two foreign words."""
    synonyms = {"erinomainen": "excellent", "kamala": "terrible"}
    words = [[synonyms.get(word, word) for word in text.lower().split()] for text in texts]
    sums = np.array([sum(np.random.default_rng(zlib.crc32(w.encode())).normal(size=256) for w in row) for row in words])
    return (sums / np.linalg.norm(sums, axis=1, keepdims=True)).astype(np.float32)


@pytest.mark.parametrize("reviews", [HAPPY, ANGRY, HAPPY[:1]], ids=["happy", "angry", "tiny"])
def test_negation_complaints_and_facts_come_out_right_in_any_collection(reviews):
    model = fitted(reviews)
    assert all(alone(model, ["I never had a problem with the tent", "No complaints", "👍"]) > NEUTRAL)
    assert all(alone(model, ["The tent was not clean", "Cannot log in", "I was charged twice"]) < -NEUTRAL)
    assert all(abs(alone(model, ["We took the kayak in April", "Where is the map?"])) < NEUTRAL)


def test_ratings_teach_words_that_no_list_has():
    reviews = [[f"The {thing} {verb}"] for verb in ("zings", "wobbles") for thing in THINGS * 3]
    scores = np.repeat([5, 1], len(reviews) // 2)
    zings, wobbles = alone(fitted(reviews, scores), ["The oar zings", "The oar wobbles"])
    assert zings > 0 > wobbles
    zings, wobbles = alone(fitted(reviews, 6 - scores), ["The oar zings", "The oar wobbles"])
    assert zings < 0 < wobbles


def test_neighbours_teach_words_that_no_list_has():
    model = fitted([[*review, "It zings"] for review in HAPPY] + [[*review, "It wobbles"] for review in ANGRY])
    zings, wobbles = alone(model, ["It zings", "It wobbles"])
    assert zings > 0 > wobbles


def test_praise_in_an_angry_review_is_still_praise_and_a_fact_stays_neutral():
    reviews = HAPPY + [[*review, "The food was good"] for review in ANGRY]
    model = fitted(reviews, [5] * len(HAPPY) + [1] * len(ANGRY))
    *blame, praise, fact = apply_sentiment(model, *flatten([[*reviews[-1], "We came on a Monday"]]), None)
    assert max(blame) < -NEUTRAL < fact < 0
    assert praise > NEUTRAL


def test_embeddings_carry_the_tone_to_unknown_words():
    model = fitted(HAPPY + ANGRY, embed=embed_words)
    good, bad = alone(model, ["erinomainen", "kamala"], embed_words)
    assert good > NEUTRAL > -NEUTRAL > bad
    with pytest.raises(ValueError, match="embeddings"):
        alone(model, ["kamala"])


def test_the_order_of_documents_does_not_change_the_model(monkeypatch):
    monkeypatch.setattr(fit, "SAMPLE_STATEMENTS", 100)
    reviews, scores = (HAPPY + ANGRY) * 2, np.arange(256) % 5
    order = np.random.default_rng(0).permutation(len(reviews))
    first, second = fitted(reviews, scores), fitted([reviews[row] for row in order], scores[order])
    assert first.terms == second.terms
    assert np.array_equal(first.term_weights, second.term_weights)


def test_reports_have_no_sentiment_but_support_messages_do():
    papers = [
        [f"We propose a method that lowers the error of {thing} detection on three data sets"] * 2 for thing in THINGS
    ]
    news = [[f"The council voted on Monday to tax every {thing} sold in the county"] for thing in THINGS]
    assert fitted(papers + news) is None
    assert fitted(news, [np.nan] * len(news)) is None
    assert fitted([]) is None
    assert fitted([[f"Where is my {thing}? I ordered it last week"] for thing in THINGS])


def test_blank_and_odd_statements_get_a_number():
    model = fitted([*HAPPY, [""], ["?!"]])
    values = alone(model, ["", "…", "x" * 5000, "great " * 5000])
    assert all(abs(values) <= 1)
    assert len(alone(model, [])) == 0
