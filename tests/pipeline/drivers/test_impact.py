from dataclasses import replace

import numpy as np
import pytest

from pipeline.drivers.advice import what_to_fix_first
from pipeline.drivers.impact import drivers
from tests.feedback import reviews
from tests.pipeline.drivers.simulated import (
    BOX,
    DELIVERY,
    GENERAL,
    NAMES,
    SILENT,
    STAFF,
    Simulated,
    mentions,
    scores,
    true_effects,
)
from tests.planted import built


@pytest.fixture
def planted():
    random = np.random.default_rng(0)
    tones = mentions(4000, random)
    return tones, scores(tones, random)


def by_name(found):
    return {driver.topic.name: driver for driver in found.topics}


def to_fix(found):
    return [driver.topic.name for driver in what_to_fix_first(found, 10)]


def test_planted_effects_are_found_with_complaints_apart_from_praise(planted):
    tones, score = planted
    found = drivers(Simulated(tones, score))
    assert found.overall == pytest.approx(score.mean())
    for name, truth in zip(NAMES[:GENERAL], true_effects(tones).mean(axis=0), strict=False):
        assert by_name(found)[name].impact.points == pytest.approx(truth, abs=0.03)
    staff = by_name(found)["staff"]
    assert [staff.complaints.effect.points, staff.praise.effect.points] == pytest.approx([-0.3, 0.8], abs=0.1)
    assert (found.topics[0].topic.name, found.topics[-1], staff.is_clear) == ("delivery", staff, True)
    assert staff.documents == (tones[:, STAFF] != SILENT).sum()


def test_a_topic_that_keeps_company_with_a_costly_one_gets_no_blame(planted):
    tones, score = planted
    assert score[tones[:, BOX] == 0].mean() < score.mean() - 1
    found = drivers(Simulated(tones, score))
    assert not by_name(found)["box"].is_clear
    assert to_fix(found) == ["delivery", "price", "staff", "rare"]


def test_a_hidden_topic_is_not_listed_but_is_still_held_equal(planted):
    assert to_fix(drivers(Simulated(*planted, hidden=[DELIVERY]))) == ["price", "staff", "rare"]


def test_saying_that_one_is_leaving_is_no_fault_to_fix(planted):
    collection = Simulated(*planted)
    collection.topics.by_id[DELIVERY + 1] = replace(collection.topics.by_id[DELIVERY + 1], name="Uninstalling")
    found = drivers(collection)
    assert (found.topics[0].topic.name, to_fix(found)) == ("Uninstalling", ["price", "staff", "rare"])


def test_general_complaints_neither_take_a_subjects_blame_nor_need_fixing(planted):
    tones, score = planted
    before = drivers(Simulated(tones, score))
    tones[score < 3, GENERAL] = 0
    after = drivers(Simulated(tones, score))
    assert "General complaints" not in by_name(after)
    assert by_name(after)["delivery"].impact.points == pytest.approx(by_name(before)["delivery"].impact.points)


@pytest.mark.parametrize("count", [80, 600])
def test_the_intervals_cover_the_truth_19_times_in_20(count):
    covered = {name: [] for name in NAMES[:GENERAL]}
    for seed in range(200):
        random = np.random.default_rng(seed)
        tones = mentions(count, random)
        truth = dict(zip(NAMES, true_effects(tones).mean(axis=0), strict=True))
        for name, driver in by_name(drivers(Simulated(tones, scores(tones, random)))).items():
            covered[name].append(driver.impact.low <= truth[name] <= driver.impact.high)
    rates = [np.mean(own) for own in covered.values()]
    assert min(rates) >= 0.9
    assert 0.93 <= np.mean(rates) <= 0.985


def test_two_topics_that_always_come_together_are_not_told_apart(planted):
    tones, score = planted
    tones[:, BOX] = tones[:, DELIVERY]
    assert "box" not in to_fix(drivers(Simulated(tones, score)))


def test_a_topic_filter_lists_that_topic_and_still_holds_the_others_equal(planted):
    tones, score = planted
    collection, kept = Simulated(tones, score), tones[:, STAFF] != SILENT
    found = drivers(collection, collection.topics.of_statement == STAFF + 1)
    assert (found.documents, found.overall) == (kept.sum(), pytest.approx(score[kept].mean()))
    [staff] = found.topics
    assert staff.impact.points == pytest.approx(true_effects(tones)[kept, STAFF].mean(), abs=0.05)


def test_a_filter_on_complaints_does_not_change_what_a_complaint_costs(planted):
    collection = Simulated(*planted)
    whole, unhappy = (by_name(drivers(collection, among))["price"] for among in (None, collection.dots.sentiment < 0))
    assert (unhappy.complaints.effect, unhappy.praise.documents) == (whole.complaints.effect, 0)


def test_a_large_group_has_its_own_effects_and_a_small_or_like_minded_one_borrows_them(planted):
    tones, score = planted
    rows = np.arange(4000)
    score[(rows < 1000) & (tones[:, STAFF] == 0)] -= 2
    collection = Simulated(tones, score)
    whole, large, small, happiest = (
        by_name(drivers(collection, collection.statements_of(kept)))["staff"].complaints.effect
        for kept in (rows >= 0, rows < 1000, rows < 60, score > 4)
    )
    assert (large.points, small, happiest) == (pytest.approx(-2.3, abs=0.15), whole, whole)


def test_documents_without_a_score_are_counted_but_not_fitted(planted):
    tones, score = planted
    score[::2] = np.nan
    found = drivers(Simulated(tones, score))
    assert (found.documents, found.rated) == (4000, 2000)
    assert found.topics[0].impact.points == pytest.approx(true_effects(tones)[1::2, DELIVERY].mean(), abs=0.04)


def test_without_a_score_topics_are_ranked_by_unhappy_documents(planted):
    tones, _ = planted
    found = drivers(Simulated(tones))
    assert [driver.complaints.documents for driver in found.topics] == sorted((tones == 0).sum(axis=0))[:0:-1]
    assert (found.overall, found.topics[0].impact, to_fix(found)[0]) == (None, None, "delivery")


def test_without_sentiment_a_mention_is_all_there_is(planted):
    found = drivers(Simulated(*planted, has_sentiment=False))
    assert (found.topics[0].complaints.documents, by_name(found)["delivery"].impact.high < 0) == (0, True)
    assert "delivery" in to_fix(found)
    neither = drivers(Simulated(planted[0], has_sentiment=False))
    assert (neither.topics[-1].topic.name, to_fix(neither)) == ("rare", [])


def test_documents_with_one_topic_each_are_compared_with_the_average():
    tones = np.full((300, len(NAMES)), SILENT)
    tones[np.arange(300), np.arange(300) % 3] = 1
    found = drivers(Simulated(tones, np.array([1.0, 4, 4] * 100)))
    assert [driver.impact.points for driver in found.topics] == pytest.approx([-2 / 3, 1 / 3, 1 / 3], abs=0.01)


@pytest.mark.parametrize("count", [0, 10])
def test_too_few_documents_get_no_impact(planted, count):
    collection = Simulated(*planted)
    found = drivers(collection, collection.statements_of(np.arange(4000) < count))
    assert (found.documents, [driver for driver in found.topics if driver.impact]) == (count, [])
    assert bool(count) == any("Fewer than 30" in note for note in found.notes)


def test_a_score_that_never_varies_has_no_drivers(planted):
    found = drivers(Simulated(planted[0], np.ones(4000)))
    assert ({driver.impact.points for driver in found.topics}, to_fix(found)) == ({0}, [])


def test_the_costly_subject_is_found_from_the_text(tmp_path):
    rows = [row | {"stars": str(5 - 3 * ("delivery-" in row["truth"]))} for row in reviews()]
    collection = built(tmp_path, rows, unit="statement", similarity="words")
    worst = what_to_fix_first(drivers(collection))[0].topic
    documents = np.flatnonzero(collection.statements.documents_with(collection.topics.members(worst)))
    assert np.mean(["delivery" in rows[row]["truth"] for row in documents]) > 0.9
