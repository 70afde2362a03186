"""Small, repetitive and half-empty collections build, and every row is accounted for."""

from itertools import pairwise

import numpy as np
import pytest

from pipeline.core.periods import NO_PERIOD
from pipeline.query.cloud import cloud_words
from pipeline.query.colouring import by_category
from pipeline.query.counts import unmapped_counts
from pipeline.query.statements import quotes
from pipeline.query.words import label_candidates
from pipeline.store.contents import Placement
from server.links.view import View
from server.queries.comparison import comparison_of
from tests.feedback import reviews
from tests.planted import agreement, built, revised

DISCLAIMER = "This message is confidential and intended solely for the addressee. Acme Holdings accepts no liability."


def label_words(collection):
    words = [keyword for topic in collection.topics.by_id.values() for keyword in topic.keywords]
    return set(" ".join(words + [word.text for word in cloud_words(collection, collection.mapped)]).lower().split())


@pytest.mark.parametrize("count", [1, 2, 3, 5, 30])
def test_few_documents(tmp_path, rows, count):
    collection = built(tmp_path, rows[:: len(rows) // count][:count])
    assert collection.mapped.sum() == count
    assert (abs(collection.positions) < 1).all()
    assert len(np.unique(collection.positions, axis=0)) == count
    assert 1 <= len(collection.topics.opening) <= min(count, 6)
    assert cloud_words(collection, collection.mapped)


def test_thirty_documents_already_sort_by_subject(tmp_path, rows):
    few = rows[:10] + rows[70:80] + rows[100:110]
    assert agreement(built(tmp_path, few).positions, [row["subject"] for row in few]) > 0.9


@pytest.mark.parametrize("count", [2, 40, 400])
def test_identical_texts_are_one_topic_on_one_hill(tmp_path, count):
    collection = built(tmp_path, ["The parcel arrived late and the box was crushed flat."] * count)
    [topic] = collection.topics.opening
    assert topic.name.lower() in collection.documents[0].text.lower()
    assert collection.mapped.all()
    assert len(set(map(tuple, collection.positions.round(5)))) == count  # each is a dot of its own
    assert (0.02 if count > 2 else 0.005) < collection.positions.std() < 0.15


def test_rows_with_nothing_to_say_are_listed_with_their_reason(tmp_path, rows):
    hollow = ["no comment", "N/A", "None."] * 75 + ["", "", "xylophone", "12345"]
    collection = built(tmp_path, [row["text"] for row in rows] + hollow + ["tulip"])
    assert dict(unmapped_counts(collection, View(collection).shown())) == {
        Placement.EMPTY: 2,
        Placement.NO_ANSWER: 225,
        Placement.NO_SHARED_WORDS: 2,
    }
    assert "comment" not in label_words(collection)
    assert "tulip" in collection.topics.by_id[collection.topics.of_statement[-1]].keywords


@pytest.mark.parametrize(("count", "every"), [(450, 1), (450, 4), (6, 1)])
def test_a_shared_disclaimer_is_no_label(tmp_path, rows, count, every):
    chosen = rows[:: len(rows) // count]
    collection = built(tmp_path, [f"{row['text']}\n{DISCLAIMER * (n % every == 0)}" for n, row in enumerate(chosen)])
    assert not label_words(collection) & {"message", "confidential", "addressee", "acme", "holdings", "liability"}


def test_a_short_signature_is_no_label(tmp_path, rows):
    assert not label_words(built(tmp_path, [f"{row['text']}\nCheers, Acme" for row in rows])) & {"cheers", "acme"}


def test_a_sign_off_is_no_statement_in_a_build_or_an_addition(tmp_path):
    def said(ending):
        rows = [row | {"text": row["text"] + ending} for row in reviews(82)]
        collection = revised(built(tmp_path, rows[:80], unit="statement", similarity="words"), rows[80:])
        return quotes(collection, np.arange(len(collection.statements)))

    assert said(f"\nCheers, Acme\n{DISCLAIMER}") == said("")


def test_a_row_with_only_the_disclaimer_is_listed(tmp_path, rows):
    collection = built(tmp_path, [f"{row['text']} {DISCLAIMER}" for row in rows] + [DISCLAIMER])
    assert collection.mapped.tolist() == [True] * len(rows) + [False]


def test_undated_documents_stay(tmp_path, rows):
    collection = built(tmp_path, [row | {"date": ""} if n % 9 == 0 else row for n, row in enumerate(rows)])
    view = View.parse(collection, "period=none")
    assert (view.filters[0].chip, view.shown().sum()) == ("No date", 50)
    assert collection.mapped[collection.timeline.period_of == NO_PERIOD].all()


def test_stop_words_leave_the_labels_but_can_be_searched(tmp_path, rows, collection):
    rebuilt = built(tmp_path, rows, stop_words=("Tulips",))
    assert "tulip" in label_words(collection) - label_words(rebuilt)
    assert View.parse(rebuilt, "q=tulip").shown().any()


def test_a_minority_language_keeps_its_stop_words_out_of_the_cloud(tmp_path):
    english = [f"The final {thing} was {fault} again" for thing in ("parcel", "bill") for fault in ("late", "wrong")]
    spanish = [f"Pero el {thing} al final estaba muy roto" for thing in ("paquete", "pedido")]
    texts = [f"{text} {number}" for number, text in enumerate(english * 75 + spanish * 8)]
    collection = built(tmp_path, texts, similarity="words", unit="document")
    assert collection.language.codes == ("en",)
    words = cloud_words(collection, View.parse(collection, "is.language=Spanish").chosen())
    ends = {word.text.lower().split()[end] for word in words for end in (0, -1)}
    assert ends & {"paquete", "pedido", "roto"}
    assert not ends & {"pero", "el", "muy", "al", "estaba"}
    assert label_candidates(collection)[collection.terms.shown.index("final")]


def test_a_language_too_rare_for_a_filter_keeps_its_stop_words_out_of_the_cloud(tmp_path, rows):
    things = ("paquete", "pedido", "conductor", "precio", "recibo", "viaje")
    spanish = [f"Pero el {one} de la semana estaba muy roto que el {other}" for one, other in pairwise(things * 2)]
    collection = built(tmp_path, [row["text"] for row in rows] + spanish[:8], similarity="words", unit="document")
    assert collection.languages is None
    words = cloud_words(collection, View.parse(collection, "q=roto").chosen())
    ends = {word.text.lower().split()[end] for word in words for end in (0, -1)}
    assert ends & {"semana", "roto"}
    assert not ends & {"pero", "el", "de", "la", "muy", "que"}


def test_a_whole_rating_is_written_without_a_decimal(tmp_path, rows):
    collection = built(tmp_path, [row | {"stars": f"{row['stars']}.0"} for row in rows[::5] + rows[1::5]])
    assert View.parse(collection, "is.stars=1.0").filters[0].chip == "stars: 1"
    comparison = comparison_of(View.parse(collection, "by=is.stars&before=1.0&after=2.0"))
    assert (comparison.before.name, comparison.after.name) == ("stars 1", "stars 2")
    assert {name for name, _ in by_category(collection, collection.fields["stars"]).classes} == {"1", "2"}
