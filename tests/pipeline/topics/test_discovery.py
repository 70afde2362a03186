"""Invented reviews of a campsite, embedded by their words, so that no model is needed."""

import random
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import ndimage

from pipeline.layout.by_topic import lay_out_by_topic
from pipeline.layout.terrain import GRID, cells_of
from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.tokens import tokenise
from pipeline.topics.clustering import extend_centroids
from pipeline.topics.discovery import NO_PATH, assign_topics, fit_topic_model
from pipeline.topics.subjects import Role
from pipeline.topics.territory import majority_regions
from pipeline.vectors.lexicon import extend_lexicon
from pipeline.vectors.neighbours import find_neighbours
from pipeline.vectors.vectors import Vectors
from pipeline.vectors.word_hashing import embed_by_words

SUBJECTS = {
    "showers": "drain tiles soap steam",
    "pitch": "grass slope pegs mud",
    "bakery": "rolls oven pastry loaf",
    "canoes": "paddle river jetty vests",
}
OPINIONS = ["great", "awful", "lovely", "terrible", "excellent", "poor"]
NARRATIVE = ["We went with my wife in June", "It was last year", "A friend told me"]


def remark(subject, details, chance):
    return f"The {subject} and {chance.choice(details.split())} were {chance.choice(OPINIONS)}"


def reviews(count=150):
    """Each is a list of (text, truth)."""
    chance = random.Random(0)
    return [
        [
            (chance.choice(NARRATIVE), "scrap"),
            *((remark(subject, SUBJECTS[subject], chance), subject) for subject in chance.sample(list(SUBJECTS), 2)),
            (f"This campsite is {chance.choice(OPINIONS)}", "general"),
        ]
        for _ in range(count)
    ]


def table(documents):
    texts, truth = zip(*(statement for document in documents for statement in document), strict=True)
    return SimpleNamespace(
        texts=texts,
        truth=np.array(truth),
        terms=count_terms(tokenise([""] * len(texts), texts, Language()), Language()),
        embeddings=embed_by_words(texts),
        documents=np.repeat(np.arange(len(documents)), [len(document) for document in documents]),
    )


def fit(rows):
    return fit_topic_model(rows.texts, rows.terms, rows.embeddings, rows.documents, embed_by_words)


def apply(model, rows):
    return assign_topics(model, rows.terms, rows.embeddings, rows.documents)


@pytest.fixture(scope="module")
def campsite():
    rows = table(reviews())
    model = fit(rows)
    return rows, model, apply(model, rows)


def test_verdicts_on_the_product_are_general_and_narrative_is_scrap(campsite):
    rows, model, found = campsite
    assert [model.lexicon.keys[row] for row in model.lexicon.product] == ["campsit"]
    expected = [{"general": Role.GENERAL, "scrap": Role.SCRAP}.get(truth, Role.SUBJECT) for truth in rows.truth]
    assert found.roles.tolist() == expected
    assert ((found.paths == NO_PATH).all(axis=1) == (found.roles != Role.SUBJECT)).all()


def test_a_topic_is_one_subject_whether_praised_or_blamed(campsite):
    rows, _, found = campsite
    topics = found.paths[:, 1]
    for topic in set(topics) - {NO_PATH}:
        assert len(set(rows.truth[topics == topic])) == 1
        assert len({rows.texts[row].split()[-1] for row in np.flatnonzero(topics == topic)}) > len(OPINIONS) / 2


def test_the_order_of_documents_changes_no_topic(campsite):
    rows, _, found = campsite
    assert (apply(fit(table(reviews()[::-1])), rows).paths == found.paths).all()


def test_later_statements_join_their_topics_or_stand_out_as_new(campsite):
    _, model, found = campsite
    chance = random.Random(1)
    later = table([reviews()[0], *([(remark("wasps", "nest sting", chance), "wasps")] for _ in range(5))])
    added = apply(replace(model, lexicon=extend_lexicon(model.lexicon, later.terms, embed_by_words)), later)
    assert (added.paths[:4] == found.paths[:4]).all()
    assert (added.is_unmatched == (later.truth == "wasps")).all()


def test_only_a_new_subject_among_later_statements_becomes_a_new_topic(campsite):
    _, model, _ = campsite
    chance = random.Random(1)
    later = table([*reviews(40), *([(remark("wasps", "nest sting", chance), "wasps")] for _ in range(30))])
    model = replace(model, lexicon=extend_lexicon(model.lexicon, later.terms, embed_by_words))
    before = apply(model, later)
    centroids = extend_centroids(model.centroids, before.vectors[before.roles == Role.SUBJECT])
    after, is_new = apply(replace(model, centroids=centroids), later), later.truth == "wasps"
    assert (after.paths[is_new] == model.centroids.paths.max(axis=0) + 1).all()
    assert (after.paths[~is_new] == before.paths[~is_new]).all()


def test_every_document_keeps_a_dot(campsite):
    later = table([[(text, "scrap") for text in NARRATIVE], [("👍", "general")], reviews()[0]])
    assert set(later.documents[apply(campsite[1], later).roles != Role.SCRAP]) == {0, 1, 2}


@pytest.mark.parametrize("texts", [["Great"], ["👍", "!!"], ["Cold showers"] * 40, ["Cold showers", "Muddy pitch"]])
def test_collections_with_little_to_go_on_still_get_dots(texts):
    rows = table([[(text, "")] for text in texts])
    found = apply(fit(rows), rows)
    assert np.isfinite(found.vectors).all()
    assert (found.roles != Role.SCRAP).all()


def test_each_topic_is_one_stretch_of_land_under_its_own_dots(campsite):
    rows, _, found = campsite
    dots = np.flatnonzero(found.roles == Role.SUBJECT)
    vectors, paths = found.vectors[dots], found.paths[dots]
    neighbours = find_neighbours(Vectors(rows.terms.tfidf(dots), vectors, dense_share=0.85))
    positions = lay_out_by_topic(vectors, neighbours, paths).positions
    regions = majority_regions(positions, paths)
    assert (regions[1, cells_of(positions)] == paths[:, 1]).all()
    assert {tuple(path) for path in regions.T} <= {tuple(path) for path in paths}
    for topic in set(paths[:, 1]):
        assert ndimage.label((regions[1] == topic).reshape(GRID, GRID), np.ones((3, 3)))[1] == 1
