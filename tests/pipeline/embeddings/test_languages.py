from pipeline.embeddings.languages import default_model, document_languages
from pipeline.embeddings.model_files import ENGLISH_MODEL, MULTILINGUAL_MODEL

ENGLISH = [
    f"The parcel with my {thing} arrived three days late, although the driver was good and very friendly."
    for thing in ("shoes", "books", "kettle", "blanket", "lamp", "printer", "jacket", "chair")
]
INDONESIAN = [
    f"Pengiriman {thing} saya sangat cepat dan kurirnya ramah sekali, mantap, saya bisa pesan lagi karena kualitasnya."
    for thing in ("sepatu", "buku", "selimut", "lampu")
]
RUSSIAN = "Посылка пришла на три дня позже, и коробка была сильно повреждена, поэтому я хочу вернуть деньги."


def test_short_texts_take_a_language_that_longer_ones_show():
    short = {"good": "en", "Mantap!": "id", "gud": "en", "okk": "en", "👍": "und", "": "und", "10/10": "und"}
    texts = [*ENGLISH, *INDONESIAN, RUSSIAN, *short]
    wanted = ["en"] * len(ENGLISH) + ["id"] * len(INDONESIAN) + ["ru", *short.values()]
    assert document_languages(texts) == wanted
    assert document_languages(texts[::-1]) == wanted[::-1]


def test_a_collection_of_nothing_but_short_texts():
    texts = ["sehr gut", "zu teuer", "super", "nicht sauber", "Zimmer klein", "top", "schönes Hotel"]
    assert set(document_languages(texts)) == {"de"}


def test_texts_with_no_words():
    assert document_languages([]) == []
    assert document_languages(["123", "🙂"]) == ["und", "und"]


def test_a_few_strays_do_not_call_for_the_multilingual_model():
    assert default_model(["en"] * 98 + ["es"] * 2 + ["und"] * 30) == ENGLISH_MODEL
    assert default_model(["en"] * 90 + ["es"] * 10) == MULTILINGUAL_MODEL
    assert default_model(["de"]) == MULTILINGUAL_MODEL
    assert default_model([]) == ENGLISH_MODEL
