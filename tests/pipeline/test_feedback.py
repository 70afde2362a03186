"""Whole builds of invented reviews. They download the sentence models on their first run."""

import random
from collections import Counter

import numpy as np
import pytest

from pipeline.build import method
from pipeline.core.errors import UserError
from pipeline.core.statements import Part
from pipeline.embeddings.model_files import MULTILINGUAL_MODEL, ModelUnavailable
from pipeline.statements.cut import cut_statements
from tests.feedback import reviews, truth_of_statements
from tests.planted import agreement, built, corpus_of, revised

ROWS = reviews()
SUBJECTS, SIGNS = map(np.array, truth_of_statements(ROWS))


@pytest.fixture(scope="module")
def feedback(tmp_path_factory):
    return built(tmp_path_factory.mktemp("feedback"), ROWS)


def test_reviews_are_cut_into_statements_and_read_for_meaning_with_no_option_set(feedback, collection):
    assert (feedback.method.unit, feedback.method.score) == ("statement", "stars")
    assert feedback.method.sentence_model
    assert len(feedback.statements) == len(SUBJECTS)
    assert (collection.method.unit, collection.method.sentence_model) == ("document", None)


def test_each_topic_is_one_subject_on_one_part_of_the_map(feedback):
    for topic in feedback.topics.opening:
        counts = Counter(SUBJECTS[feedback.topics.members(topic)])
        assert max(counts.values()) >= 0.9 * counts.total(), topic.name
    assert agreement(feedback.positions[feedback.mapped], SUBJECTS[feedback.mapped]) > 0.95


def test_praise_and_blame_with_no_subject_have_a_topic_each(feedback):
    general = {topic.name: feedback.topics.members(topic) for topic in feedback.topics.opening if topic.general}
    assert (general["General praise"] == ((SUBJECTS == "general") & (SIGNS > 0))).all()
    assert (general["General complaints"] == ((SUBJECTS == "general") & (SIGNS < 0))).all()


def test_each_statement_has_its_own_sentiment(feedback):
    assert (np.sign(feedback.dots.sentiment) == SIGNS).mean() > 0.93


def test_the_order_of_the_rows_does_not_change_the_map(feedback, tmp_path):
    order = random.Random(1).sample(range(len(ROWS)), len(ROWS))
    shuffled, rows = built(tmp_path, [ROWS[row] for row in order]), feedback.statements.rows_of_all(np.array(order))
    assert shuffled.topics.by_id == feedback.topics.by_id
    assert np.array_equal(shuffled.positions, feedback.positions[rows], equal_nan=True)
    assert np.array_equal(shuffled.frame_positions(1), feedback.frame_positions(1)[rows], equal_nan=True)


def test_nor_does_it_change_a_map_of_whole_documents(collection, rows, tmp_path):
    assert np.array_equal(built(tmp_path, rows[::-1], period="year").positions[::-1], collection.positions)


def test_an_addition_moves_nothing_and_raises_a_hill_for_a_new_subject(feedback):
    later = reviews(48, ("parking", "staff"), years=(2025,), prefix="n", seed=1)
    grown, known = revised(feedback, later, remove=["r0"]), feedback.statements.bounds[1]
    old, (subjects, signs) = slice(len(SUBJECTS) - known), map(np.array, truth_of_statements(later))
    assert np.array_equal(grown.positions[old], feedback.positions[known:], equal_nan=True)
    assert np.array_equal(grown.topics.paths[old], feedback.topics.paths[known:])
    assert np.array_equal(grown.dots.sentiment[old], feedback.dots.sentiment[known:])

    topics = grown.topics.of_statement[old.stop :]
    assert (topics[subjects == "parking"] > feedback.topics.last_id).mean() > 0.9
    for subject in ("staff", "general"):
        assert set(topics[subjects == subject]) <= set(feedback.topics.of_statement[subject == SUBJECTS])
    assert (np.sign(grown.dots.sentiment[old.stop :]) == signs).mean() > 0.8


def test_a_rebuild_keeps_the_ids_of_its_topics(feedback, tmp_path):
    assert built(tmp_path, ROWS, feedback).topics.by_id == feedback.topics.by_id


def test_without_the_model_the_build_goes_on_by_words_and_says_so(tmp_path, monkeypatch):
    def refuse(*_):
        raise ModelUnavailable("Copy the model's folder.")

    monkeypatch.setattr(method, "model_files", refuse)
    by_words = built(tmp_path, ROWS)
    [note] = by_words.method.notes
    assert "from words alone" in note
    assert "Copy the model's folder." in note
    assert by_words.statements.documents_with(by_words.mapped).mean() > 0.95
    with pytest.raises(ModelUnavailable):
        built(tmp_path, ROWS, similarity="meaning")


def test_a_subject_is_one_topic_whatever_the_language(tmp_path):
    remarks = {
        "parcel": [
            "The parcel arrived three days late",
            "Das Paket kam drei Tage zu spät",
            "El paquete llegó muy tarde",
        ],
        "coffee": ["The coffee was cold and bitter", "Der Kaffee war kalt und bitter", "El café estaba frío y amargo"],
        "price": ["The prices are much too high", "Die Preise sind viel zu hoch", "Los precios son demasiado altos"],
    }
    endings = [
        (" again", " this week", " today"),
        (" leider", " diese Woche", " heute"),
        (" otra vez", " ayer", " hoy"),
    ]
    rows = [
        {"text": f"{texts[language]}{ending}{mark}", "subject": subject}
        for subject, texts in remarks.items()
        for language in range(3)
        for ending in endings[language]
        for mark in ("", ".", "!")
    ]
    mixed = built(tmp_path, rows)
    assert mixed.method.sentence_model == MULTILINGUAL_MODEL
    assert len(set(zip(mixed.topics.of_statement, (row["subject"] for row in rows), strict=True))) == len(remarks)
    assert len(mixed.topics.opening) == len(remarks)
    assert sorted(mixed.fields["language"].categories.values) == ["English", "German", "Spanish"]
    assert "language" not in mixed.corpus().fields

    # A column of the source's own takes the derived one's place, as it would in a rebuild.
    grown = revised(mixed, [rows[0] | {"id": "later", "language": "en"}])
    assert grown.fields["language"].categories.values == ["en"]
    assert grown.fields["language"].column().in_full() == grown.corpus().fields["language"]


@pytest.mark.parametrize(
    "texts", [["Great"], ["👍", "!!", "Great"], ["Cold showers"] * 40, ["Great", "Awful", "Lovely"] * 15]
)
def test_collections_with_little_to_go_on_get_dots_and_can_grow(tmp_path, texts):
    small = built(tmp_path, texts, unit="statement")
    assert np.isfinite(small.positions).all()
    grown = revised(small, reviews(30))
    assert grown.statements.documents_with(grown.mapped).all()


def test_a_title_is_a_statement_unless_the_site_wrote_it_or_the_text_repeats_it():
    titles = ["Lost luggage", "The seat was hard", *(f"Customer review {number}" for number in range(12))]
    cut = cut_statements(corpus_of([{"title": title, "text": "The seat was hard."} for title in titles]), "statement")
    assert cut.document[cut.part == Part.TITLE].tolist() == [0]


def test_a_score_column_must_hold_numbers(tmp_path):
    with pytest.raises(UserError, match=r"no column “shop” that holds numbers.*These do: stars"):
        built(tmp_path, ROWS, score="shop")
