from collections import Counter

import numpy as np

from tests.planted import SUBJECTS, agreement, built, subject_of


def test_neighbours_on_the_map_share_a_subject(collection, rows):
    assert agreement(collection.positions, [row["subject"] for row in rows]) > 0.97


def test_every_topic_is_about_one_subject_and_named_for_it(collection, rows):
    for topic in collection.topics.opening:
        subjects = Counter(rows[row]["subject"] for row in np.flatnonzero(collection.topics.of_statement == topic.id))
        subject, count = subjects.most_common(1)[0]
        assert count >= 0.9 * subjects.total()
        assert topic.keywords[0].lower().replace(" ", "_") in SUBJECTS[subject].split()


def test_the_same_input_gives_the_same_map(collection, rows, tmp_path):
    again = built(tmp_path, rows, period="year")
    assert np.array_equal(again.positions, collection.positions)
    assert np.array_equal(again.frame_positions(1), collection.frame_positions(1))
    assert again.topics.by_id == collection.topics.by_id


def test_a_frame_drifts_but_keeps_the_geography(collection):
    members = collection.timeline.frame(1)
    moves = np.linalg.norm(collection.frame_positions(1) - collection.positions, axis=1)
    assert 0.001 < moves[members].mean() < 0.08
    assert not moves[~members].any()


def test_a_rebuild_keeps_the_ids_of_topics_that_stay_and_never_reuses_one(collection, rows, tmp_path):
    assert built(tmp_path, rows, collection, period="month").topics.by_id == collection.topics.by_id
    strangers = [row | {"id": f"other-{row['id']}"} for row in rows]
    assert min(built(tmp_path, strangers, collection).topics.by_id) > collection.topics.last_id


def test_a_few_clear_subjects_are_one_topic_each(collection):
    subjects = sorted(subject_of(collection, topic) for topic in collection.topics.opening)
    assert subjects == ["baggage", "batteries", "gardens", "pensions", "sailing"]
