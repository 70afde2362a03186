import pytest

from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.tokens import tokenise


def terms_of(*texts, stop_words=()):
    """Each term as it is shown → whether it may be in a label."""
    terms = count_terms(tokenise([""] * len(texts), texts, Language()), Language(), stop_words)
    return dict(zip(terms.shown, terms.is_label_candidate, strict=True))


def test_a_stem_is_shown_as_its_commonest_word():
    assert list(terms_of("The batteries, and the batteries.", "A battery.")) == ["batteries"]


def test_names_keep_their_capitals_and_lose_their_possessives():
    assert set(terms_of("Rivers of Mexico's, or NASA.", "The rivers, Mexico's.")) == {"rivers", "Mexico", "NASA"}


def test_numbers_stop_words_and_addresses_are_no_terms():
    assert list(terms_of("The 1990s: 45 of 3rd, on 5G. See https://example.com/a?b, @sam, me@example.org")) == ["5G"]


def test_filler_cannot_be_a_label_alone():
    assert terms_of("New, good. Tariffs.") == {"New": False, "good": False, "Tariffs": True}


@pytest.mark.parametrize(
    "phrase", ["social security", "Secretary of State", "New York", "zero-shot", "large language models"]
)
def test_phrases(phrase):
    others = ["apples and pears", "rivers or lakes", "copper with tin", "violins for cellos"]
    assert terms_of(*(f"{other}, then the {phrase}" for other in others))[phrase]


def test_no_phrase_spans_punctuation_or_documents():
    assert set(terms_of(*["social. security", "apples"] * 3)) == {"social", "security", "apples"}


def test_the_users_stop_words_go_in_all_their_forms():
    assert list(terms_of("Acme's flights, a flight, the crew", stop_words=["ACME", "flight"])) == ["crew"]
