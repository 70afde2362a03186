import pytest

from pipeline.sentiment.lexicon import Lexicon
from pipeline.text.language import CODES


@pytest.mark.parametrize(
    ("code", "pleased", "displeased"),
    [
        ("en", "Never had any real problems", "The van was not so clean"),
        ("en", "It could not be better", "It could be better"),
        ("en", "Can’t wait to come again", "cant sign in"),
        ("en", "No queue, lovely people", "Not helpful and rude"),
        ("en", "👍🏽", "😡"),
        ("en", "came today :)", "came today :("),
        ("de", "Keine Probleme mit dem Bad", "Das Auto war nicht sauber"),
        ("es", "Sin problemas", "No me gusta nada"),
        ("pt", "No geral ótimo", "Não recomendo"),
        ("id", "Tidak mengecewakan", "Kurang bagus"),
        ("zh", "这家店不错", "房间不干净"),
        ("ja", "とても良かったです", "あまり良くない"),
    ],
)
def test_negation_idioms_and_emoji_are_read(code, pleased, displeased):
    lexicon = Lexicon((code,))
    assert lexicon.read(pleased).valence > 0 > lexicon.read(displeased).valence


def test_not_having_tried_something_is_no_complaint():
    lexicon = Lexicon(("en",))
    assert lexicon.read("We did not use the gym, and I didn't try the sauna").valence == 0
    assert lexicon.read("They did not try to explain").valence < 0


def test_english_small_words_mean_nothing_in_another_language():
    assert Lexicon(("it",)).read("i treni e i tram").kinds == []


def test_every_language_has_words_of_its_own():
    unlisted = Lexicon(("xx",))._kinds
    assert [code for code in CODES if Lexicon((code,))._kinds == unlisted] == []
