import numpy as np
import pytest

from tests.pipeline.findings.dated import SUBJECTS, USUAL, Dated, between, day


def names(finding):
    return {topic.name for topic in finding.topics}


def test_when_nothing_happens_nearly_every_run_reports_nothing():
    def reports(seed):
        history = Dated(182, 200, seed, volume=lambda days: (1 + days / 60) * (1 + 6 * between(days, 90, 95)))
        history.rate(0.2)
        return bool(history.found())

    assert sum(map(reports, range(40))) <= 2


def test_a_small_topic_that_triples_for_two_weeks_is_found_and_dated():
    def is_dated(seed):
        history, start = Dated(84, seed=seed), 25 + seed
        history.odds[between(history.days, start, start + 14), 0] *= 3.2  # from 3% to 9% of the larger total
        return any(names(each) == {"s0"} and abs((each.start - day(start)).days) <= 3 for each in history.found())

    assert sum(map(is_dated, range(30))) >= 27


def test_topics_and_a_score_that_move_together_are_one_story():
    history = Dated(volume=lambda days: 1 + 3 * between(days, 200, 221))
    during = between(history.days, 200, 221)
    history.odds[during, :2] *= 20
    history.rate(np.where(during, 0.85, 0.1))
    [event] = history.found()
    assert (event.kind, event.start, event.end, names(event)) == ("event", day(200), day(220), {"s0", "s1"})
    assert (event.share.before, event.share.after) == pytest.approx((0.06, 0.56), abs=0.02)
    assert event.sentence.startswith("From 21 July to 10 August 2023, the share of documents about “s")
    assert "the average rating fell from 4.6 to 1.6." in event.sentence
    assert event.surge.usual == pytest.approx(500 / 7, rel=0.05)


def test_a_worse_mood_that_no_subject_leads_names_the_complaints_that_grew():
    dated = Dated()
    subjects = dated.random.choice(SUBJECTS, len(dated), p=USUAL / USUAL.sum())
    dated.odds = np.eye(SUBJECTS)[subjects]
    dated.rate(np.where(between(dated.days, 200, 364) & np.isin(subjects, [7, 8]), 0.95, 0.1))
    [found] = dated.found()
    assert (found.topics, {topic.name for topic in found.complaints}) == ([], {"s7", "s8"})
    assert found.headline.endswith(f"as complaints about “{found.complaints[0].name}” grew")


def test_the_larger_event_comes_first_though_the_smaller_is_as_sure():
    history = Dated(weekly=1500)
    history.odds[between(history.days, 60, 90), 0] *= 5
    history.rate(np.where(between(history.days, 250, 280), 0.6, 0.1))
    assert [(each.start, names(each)) for each in history.found()] == [(day(250), set()), (day(60), {"s0"})]


def test_a_rise_comes_before_a_somewhat_larger_fall():
    history = Dated(weekly=1500)
    history.odds[:, 0] *= np.where(history.days < 150, 4, 0.5)
    history.odds[:, 1] *= np.where(history.days < 220, 0.5, 3.2)
    assert [names(each) for each in history.found()][:2] == [{"s1"}, {"s0"}]


def test_a_long_swell_that_is_not_told_hides_no_trend_beside_it(monkeypatch):
    monkeypatch.setattr("pipeline.findings.events._story", lambda *_: [])
    history = Dated(weekly=3000)
    history.odds[:, 0] *= 1 + 1.5 * history.days / 364
    history.odds[between(history.days, 100, 345), 0] *= 1.3
    history.odds[between(history.days, 100, 345), 5] *= 2
    assert ("trend", {"s0"}) in [(each.kind, names(each)) for each in history.found()]


def test_bursts_of_other_topics_at_one_end_hide_no_trend():
    history = Dated(weekly=3000)
    history.odds[:, 0] *= 1 + 1.5 * history.days / 364
    history.odds[between(history.days, 35, 63), 5] *= 4
    found = [(each.kind, names(each)) for each in history.found()]
    assert sorted(found) == [("event", {"s5"}), ("trend", {"s0"})]


def test_a_burst_at_one_end_is_never_given_as_the_level_of_a_trend():
    history = Dated(weekly=3000)
    history.odds[:, 0] *= 1 + 1.5 * history.days / 364
    history.odds[between(history.days, 320, 334), 0] *= 5
    assert [(each.kind, names(each)) for each in history.found()] == [("event", {"s0"})]


def test_a_topic_that_comes_and_goes_leaves_room_for_another():
    history = Dated(weekly=1500)
    for start in (60, 150, 240):
        history.odds[between(history.days, start, start + 14), 0] *= 6
    history.odds[between(history.days, 320, 334), 1] *= 4
    assert [names(each) for each in history.found()] == [{"s0"}, {"s1"}, {"s0"}, {"s0"}]


@pytest.mark.parametrize(("kind", "before", "after"), [("new", 0, 4), ("gone", 4, 0), ("event", 1, 5), ("event", 5, 1)])
def test_lasting_steps(kind, before, after):
    history = Dated()
    history.odds[:, 0] *= np.where(history.days < 150, before, after)
    [step] = history.found()
    assert (step.kind, step.shape, names(step), step.end) == (kind, "step", {"s0"}, day(363))
    assert abs((step.start - day(150)).days) <= 2


@pytest.mark.parametrize(
    ("surge_ends", "outcome"),
    [
        (364, "It had not gone back by December 2023."),
        (270, "By December 2023, the topic’s share had gone back to 2.6%, but the average rating had not gone back."),
    ],
)
def test_a_step_is_said_to_last_only_in_the_figures_that_do(surge_ends, outcome):
    history = Dated(weekly=1500)
    history.odds[between(history.days, 150, surge_ends), 0] *= 3
    history.rate(np.where(history.days < 150, 0.1, 0.5))
    step = history.found()[0]
    assert (step.start, names(step)) == (day(150), {"s0"})
    assert step.sentence.endswith(outcome)


def test_a_new_topic_leads_its_story_though_an_old_one_grew_with_it():
    history = Dated()
    history.odds[:, :2] *= np.where(history.days[:, None] < 150, [0, 1], [2, 6])
    [step] = history.found()
    assert (step.headline, names(step)) in [(lead, {"s0", "s1"}) for lead in ("“s0” appeared", "“s1” jumped")]


def test_odd_first_days_are_no_level_to_fall_from():
    history = Dated(90, volume=lambda days: 1 + 5 * (days < 2))
    history.odds[history.days < 2, 0] *= 30
    assert history.found() == []


def test_a_steady_rise_is_a_trend_and_no_event():
    history = Dated()
    history.odds[:, 0] *= 1 + history.days / 120
    assert [(each.kind, names(each), each.share.is_rising) for each in history.found()] == [("trend", {"s0"}, True)]


def test_a_weekly_rhythm_is_no_event():
    history = Dated(120, 2000)
    history.odds[history.days % 7 >= 5, 0] *= 6
    assert history.found() == []


def test_a_season_is_no_event_but_an_unusual_one_is():
    def found(last_december):
        history = Dated(3 * 365 + 60, 200)
        for year, ratio in enumerate([4, 4, last_december]):
            history.odds[between(history.days, 365 * year + 335, 365 * year + 360), 0] *= ratio
        return [each.start.year for each in history.found()]

    assert (found(4), found(25)) == ([], [2025])


def test_a_burst_that_is_still_going_on_is_not_said_to_be_over():
    history = Dated(200)
    history.odds[history.days >= 195, 0] *= 10
    [event] = history.found()
    assert event.start == day(195)
    assert "not gone back" in event.sentence


@pytest.mark.parametrize("column", ["texts", "titles"])
def test_copies_and_passages_are_one_piece_of_evidence(column):
    def found(text):
        history = Dated(182)
        flood = history.days == 100
        history.odds[flood, 0] = 1e6
        getattr(history, column)[flood] = text
        return history.found()

    assert [each.start for each in found("")] == [day(100)]
    assert found("Win a free holiday by answering this one easy question today") == []


def test_a_speech_given_twice_is_two_sources_and_a_survey_wave_is_many():
    history = Dated(182)
    twice = np.isin(history.days, [100, 101])
    history.odds[twice, 0], history.titles[twice] = 1e6, "The budget speech"
    assert history.found() == []
    waves = Dated(6, 5000)
    waves.titles[:] = [f"Wave {number}" for number in waves.days]
    waves.odds[waves.days == 4, 0] *= 10
    assert [each.start for each in waves.found()] == [day(4)]


def test_a_rush_dates_an_event_and_not_the_trickle_before_it():
    history = Dated(730, 20, volume=lambda days: 1 + 40 * between(days, 400, 410))
    history.rate(np.where(between(history.days, 385, 410), 0.9, 0.1))
    assert [each.start for each in history.found()] == [day(400)]


def test_a_burst_that_dies_down_is_told_at_its_height():
    history = Dated()
    history.rate(np.select([between(history.days, 100, 120), between(history.days, 120, 160)], [0.9, 0.5], 0.1))
    [event] = history.found()
    assert (event.after.last, event.end, round(event.score.after, 1)) == (day(119), day(159), 1.4)
    assert "It had recovered by 10 June 2023." in event.sentence


def test_the_value_that_explains_a_change_is_named():
    history = Dated()
    history.columns = {name: history.random.choice(["a", "b", "c", "d"], len(history)) for name in ("shop", "phone")}
    history.odds[between(history.days, 100, 130) & (history.columns["phone"] == "c"), 0] *= 40
    [event] = history.found()
    assert (event.concentration.column, event.concentration.value) == ("phone", "c")
    assert history.found(among=history.columns["phone"] != "c") == []


def test_a_value_that_most_documents_have_is_not_named():
    history = Dated(weekly=1500)
    history.columns["language"] = np.where(history.random.random(len(history)) < 0.8, "English", "Spanish")
    history.odds[between(history.days, 100, 130) & (history.columns["language"] == "English"), 0] *= 8
    assert [each.concentration for each in history.found()] == [None]


def test_a_change_among_everyone_names_no_value():
    history = Dated()
    history.columns = {"phone": history.random.choice(["a", "b"], len(history), p=[0.9, 0.1])}
    history.odds[between(history.days, 100, 130), 0] *= 8
    assert [each.concentration for each in history.found()] == [None]


def test_dates_that_name_only_a_month_give_a_finding_no_day():
    history = Dated(730, 100)
    history.dates = history.dates.astype("M8[M]").astype("M8[s]")
    history.odds[history.dates == np.datetime64("2024-03-01"), 0] *= 10
    assert [each.sentence[:15] for each in history.found()] == ["In March 2024, "]


@pytest.mark.parametrize("length", [0, 1, 2])
def test_no_timeline_to_speak_of(length):
    history = Dated(length or 1)
    if not length:
        history.dates[:] = "NaT"
    assert history.found() == []
    assert history.found(among=np.zeros(len(history), bool)) == []
