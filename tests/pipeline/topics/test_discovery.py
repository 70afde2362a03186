"""Invented reviews of a campsite, mapped by their words, as they are when no model can be had."""

import random

import numpy as np
import pytest
from scipy import ndimage

from pipeline.layout.terrain import GRID, cells_of
from pipeline.topics.clustering import join_fragments
from tests.planted import built, revised

SUBJECTS = {
    "showers": "drain tiles soap steam",
    "pitch": "grass slope pegs mud",
    "bakery": "rolls oven pastry loaf",
    "canoes": "paddle river jetty vests",
}
OPINIONS = ["great", "awful", "lovely", "terrible", "excellent", "poor", "superb", "horrible", "wonderful", "bad"]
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


def as_rows(documents, prefix="d"):
    texts = (" ".join(f"{text}." for text, _ in document) for document in documents)
    return [{"id": f"{prefix}{number}", "text": text} for number, text in enumerate(texts)]


def truth_of(documents):
    return np.array([truth for document in documents for _, truth in document])


@pytest.fixture(scope="module")
def campsite(tmp_path_factory):
    return built(tmp_path_factory.mktemp("campsite"), as_rows(reviews()), unit="statement", similarity="words")


def test_verdicts_on_the_product_are_general_and_narrative_gets_no_dot(campsite):
    truth, lexicon = truth_of(reviews()), campsite.fitted().lexicon
    assert [lexicon.keys[row] for row in lexicon.product] == ["campsit"]
    assert (campsite.mapped == (truth != "scrap")).all()
    assert (campsite.topics.is_general == (truth == "general")).all()


def test_a_topic_is_one_subject_whether_praised_or_blamed(campsite):
    truth, subjects = truth_of(reviews()), [topic for topic in campsite.topics.opening if not topic.general]
    assert {truth[campsite.topics.members(topic)][0] for topic in subjects} == set(SUBJECTS)
    for topic in subjects:
        members = campsite.topics.members(topic)
        assert len(set(truth[members])) == 1
        assert 0 < (campsite.dots.sentiment[members] > 0).mean() < 1


def test_a_few_statements_on_an_unknown_subject_get_no_dot_until_more_arrive(campsite):
    chance = random.Random(1)
    later = [[*document, (remark("wasps", "nest sting", chance), "wasps")] for document in reviews(30)]
    is_wasp, known = truth_of(later) == "wasps", len(campsite.statements)
    few = revised(campsite, as_rows(later[:2], "n"))
    assert not few.mapped[known:][is_wasp[:10]].any()
    many = revised(few, as_rows(later, "n")[2:])
    assert (many.topics.of_statement[known:][is_wasp] > campsite.topics.last_id).all()
    assert (many.topics.of_statement[known:][~is_wasp] == campsite.topics.of_statement[: (~is_wasp).sum()]).all()


def test_every_document_keeps_a_dot(campsite):
    grown = revised(campsite, as_rows([[(text, "") for text in NARRATIVE]], "n"))
    assert grown.statements.documents_with(grown.mapped).all()


def test_each_topic_is_one_stretch_of_land_under_its_own_dots(campsite):
    topics, mapped = campsite.topics, campsite.mapped
    land = topics.regions[topics.opening_level]
    assert (land[cells_of(campsite.positions[mapped])] == topics.of_statement[mapped]).all()
    assert {tuple(path) for path in topics.regions.T} <= {tuple(path) for path in topics.paths}
    for topic in topics.opening:
        assert ndimage.label((land == topic.id).reshape(GRID, GRID), np.ones((3, 3)))[1] == 1


def test_a_fragment_joins_the_topic_that_it_is_near_and_a_small_subject_stays():
    centres = np.vstack([np.eye(4, 6), [0.8, 0, 0, 0, 0.6, 0], np.eye(6)[5]])
    labels = np.repeat(np.arange(6), [200, 200, 200, 200, 10, 10])
    embeddings = centres[labels] + np.random.default_rng(0).normal(0, 0.05, (len(labels), 6))
    assert join_fragments(embeddings, labels)[[0, 800, 810]].tolist() == [0, 0, 4]
