from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from pipeline.build import placing
from pipeline.build.revision import revise
from pipeline.core.errors import UserError
from pipeline.query.fields import category_counts
from pipeline.read.passages import split_corpus
from pipeline.store import fields
from server.links.view import View
from tests.planted import SUBJECTS, agreement, built, built_in_batches, corpus_of, planted_rows, revised, stored_bytes

LATER = planted_rows({2022: {"gardens": 10}, 2023: {"batteries": 15, "astronomy": 40}}, prefix="n", seed=1)


def found(collection, query):
    shown = np.flatnonzero(View.parse(collection, query).shown()).tolist()
    return [document.id for document in collection.documents.read(shown)]


@pytest.fixture(scope="module")
def grown(collection):
    return revised(collection, LATER)


def test_old_places_topics_names_and_links_hold(collection, grown):
    old = slice(len(collection))
    assert np.array_equal(grown.positions[old], collection.positions)
    assert np.array_equal(grown.topics.paths[old], collection.topics.paths)
    for period in range(3):
        assert np.array_equal(grown.frame_positions(period)[old], collection.frame_positions(period))
    for topic in collection.topics.by_id.values():
        assert replace(grown.topics.by_id[topic.id], keywords=topic.keywords) == topic
    link = "period=2021&q=tulip&topic=1&topic=2&topic=3&topic=4&doc=d7"
    assert found(grown, link) == found(collection, link) != []


def test_newcomers_join_their_subjects(collection, grown, rows):
    subjects = np.array([row["subject"] for row in rows + LATER])
    assert agreement(grown.positions, subjects) > 0.97
    for subject in ("gardens", "batteries"):
        topics = grown.topics.of_statement[subjects == subject]
        assert set(topics) == set(collection.topics.of_statement[subjects[: len(rows)] == subject])


def test_a_new_subject_raises_its_own_hill_and_becomes_a_topic(collection, grown):
    stars = grown.positions[-40:]
    assert np.linalg.norm(stars[:, None] - collection.positions, axis=2).min() > 0.08
    assert 0.01 < stars.std(axis=0).mean() < 0.15
    [topic_id] = set(grown.topics.of_statement[-40:].tolist())
    assert topic_id > collection.topics.last_id
    assert grown.topics.by_id[topic_id].keywords[0] in SUBJECTS["astronomy"].split()
    assert found(grown, "q=telescope") == [row["id"] for row in LATER if "telescope" in row["text"].lower()]
    assert grown.timeline.periods[-1] == "2023"


def test_more_of_a_new_subject_joins_its_topic(grown):
    again = revised(grown, planted_rows({2023: {"astronomy": 10}}, prefix="m", seed=2))
    assert len(set(again.topics.of_statement[-50:])) == 1
    assert np.array_equal(again.positions[: len(grown)], grown.positions)


def test_two_new_subjects_become_two_topics(tmp_path, rows):
    known = [row for row in rows if row["subject"] != "sailing"]
    both = revised(built(tmp_path, known), rows[:40] + LATER[-40:]).topics.of_statement[len(known) :]
    assert len(set(both[:40])) == len(set(both[40:])) == 1
    assert both[0] != both[-1]


def test_a_subject_that_trickles_in_becomes_a_topic_too(collection):
    latest = collection
    for start in range(-20, -4, 4):
        before, latest = latest, revised(latest, LATER[start : start + 4])
        assert np.array_equal(latest.positions[:-4], before.positions)
    assert latest.topics.of_statement[len(collection) :].min() > collection.topics.last_id


def test_an_addition_after_a_recent_one_searches_for_neighbours_once(grown):
    with mock.patch.object(placing, "find_neighbours", wraps=placing.find_neighbours) as search:
        revised(grown, planted_rows({2023: {"gardens": 4}}, prefix="m"))
    [searched] = [call.args[1] for call in search.call_args_list]
    assert len(searched) > 4


def test_a_word_is_learned_across_additions(collection):
    once = revised(collection, [{"id": "z1", "text": "A zeppelin."}])
    assert not once.mapped[-1]
    assert revised(once, [{"id": "z2", "text": "Zeppelins!"}]).mapped[-2:].all()


def test_the_same_documents_again_change_nothing(grown, rows):
    assert revise(grown, corpus_of(LATER + rows[:5])).is_empty


def test_a_known_id_replaces_its_document(collection, rows):
    changes = [rows[0] | {"text": rows[-1]["text"]}, rows[1] | {"stars": "9"}]
    revision = revise(collection, corpus_of(changes))
    assert (revision.added, revision.replaced, revision.removed) == (0, 2, 0)
    changed = revised(collection, changes)
    assert changed.topics.of_statement[0] == collection.topics.of_statement[-1]
    assert np.array_equal(changed.positions[1:], collection.positions[1:])
    assert found(changed, "is.stars=9") == ["d1"]
    assert "d0" in set(found(collection, "q=sailing OR harbour")) - set(found(changed, "q=sailing OR harbour"))


def test_a_removed_document_leaves_no_trace(collection):
    secret = revised(collection, [{"id": "secret", "text": "The tulip password is hunter2swordfish."}])
    cleaned = revised(secret, remove=["secret", "d0"])
    assert b"hunter2swordfish" in stored_bytes(secret)
    assert b"hunter2swordfish" not in stored_bytes(cleaned)
    assert np.array_equal(cleaned.positions, collection.positions[1:])
    assert "d0" not in found(cleaned, "like=d1")


@pytest.mark.parametrize("unit", ["document", "statement"])
def test_a_word_that_the_build_learned_goes_with_the_documents_that_had_it(tmp_path, rows, unit):
    secrets = [{**row, "text": f"I love quuxleberry jam. {row['text']} Awful quuxleberry."} for row in rows[:12]]
    whole = built(tmp_path, secrets + rows[12::4], unit=unit, similarity="words")
    cleaned = revised(whole, remove=[row["id"] for row in secrets])
    assert "quuxleberri" in whole.terms.keys
    assert b"quuxle" not in stored_bytes(cleaned).lower()
    assert revised(cleaned, LATER[:5]).mapped.sum() > cleaned.mapped.sum()


def test_only_the_segments_that_change_are_written_again(tmp_path, rows):
    first = built_in_batches(tmp_path, rows, len(rows))
    grown = revised(first, LATER[:5])
    assert grown.parts.names[:-1] == first.parts.names
    changed = revised(grown, [rows[200] | {"stars": "9"}])
    is_kept = [name in grown.parts.segments for name in changed.parts.segments]
    assert is_kept == [True, False, True, True, True]
    assert found(changed, "is.stars=9") == ["d200"]


def test_many_additions_make_few_segments(grown, monkeypatch):
    monkeypatch.setattr("pipeline.build.add.SMALL_SEGMENT", 1)
    latest = grown
    for day in range(16):
        latest = revised(latest, planted_rows({2023: {"gardens": 1}}, f"day{day}-", seed=day))
    assert len(latest.segments.all) <= len(grown.segments.all) + 3
    assert found(latest, "like=day15-0")[-1] == "day15-0"


def test_an_earlier_document_finds_a_later_one_like_it(collection, rows):
    assert "twin" in found(revised(collection, [rows[0] | {"id": "twin"}]), "like=d0")


def test_keeping_the_last_periods(collection, rows):
    kept = revised(collection, LATER, keep=2)
    assert kept.timeline.periods == ["2022", "2023"]
    assert np.array_equal(kept.positions[:150], collection.positions[300:])
    sailing = int(collection.topics.of_statement[0])
    assert View.parse(kept, f"topic={sailing}").dropped == ()
    assert sailing not in [topic.id for topic in kept.topics.opening]
    assert revise(kept, corpus_of(rows + LATER), keep=2).is_empty


def test_a_wholly_new_set_of_documents(collection):
    assert revised(collection, LATER, keep=1).mapped.sum() == 55


def test_one_document_can_grow_into_many(tmp_path, rows):
    many = revised(built(tmp_path, rows[:1]), rows[1:])
    assert agreement(many.positions, [row["subject"] for row in rows]) > 0.95
    assert len(many.topics.opening) >= 5


def test_a_shorter_version_leaves_no_passages_behind(tmp_path, rows):
    def passages(paragraphs):
        return split_corpus(
            corpus_of([{"id": "book", "text": "\n\n".join(row["text"] for row in rows[:paragraphs])}]), 40
        )

    long = passages(4)
    earlier = built(
        tmp_path,
        [{"id": own, "text": text, "whole document": "book"} for own, text in zip(long.ids, long.texts, strict=True)],
    )
    shorter = revise(earlier, passages(2))
    assert shorter.corpus(np.arange(shorter.documents)).ids == ["book#p1", "book#p2"]
    with pytest.raises(UserError, match="every document"):
        revise(earlier, None, remove=["book"])


def test_stars_with_decimals_join_those_without_and_links_to_either_hold(collection, rows):
    later = [row | {"stars": "1.0"} for row in LATER[:3]]
    grown = revised(collection, later)
    field = grown.fields["stars"]
    assert sorted(field.categories.values) == sorted(collection.fields["stars"].categories.values)
    assert field.values == len(field.categories.values)
    expected = [row["id"] for row in rows if row["stars"] == "1"] + [row["id"] for row in later]
    assert found(grown, "is.stars=1") == found(grown, "is.stars=1.0") == expected
    assert View.parse(grown, "is.stars=1.0").values("is.stars") == ["1"]


def test_a_column_of_many_values_is_counted_rightly_after_it_has_grown(collection, monkeypatch):
    monkeypatch.setattr(fields, "MANY_VALUES", 2)  # so the stored count of its values stays as it was
    later = planted_rows({2023: {"gardens": 140}}, prefix="m")
    grown = revised(collection, [row | {"subject": row["id"]} for row in later])
    is_last = np.arange(len(grown)) == len(grown) - 1
    assert category_counts(grown, grown.fields["subject"], is_last, 5) == [(later[-1]["id"], 1)]
