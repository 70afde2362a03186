import numpy as np

from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.tokens import tokenise
from pipeline.vectors.lexicon import fit_lexicon
from pipeline.vectors.word_hashing import embed_by_words

THINGS = "ferry cabin deck anchor lifeboat gangway buffet porthole".split()


def subject_scores(texts, embeddings):
    terms = count_terms(tokenise([""] * len(texts), texts, Language()), Language())
    lexicon = fit_lexicon(texts, terms, embeddings, embed_by_words)
    shown = dict(zip(terms.keys, terms.shown, strict=True))
    return {shown[key]: score for key, score in zip(lexicon.keys, lexicon.subject, strict=True)}


def test_names_opinions_and_the_thanked_brand_are_not_subjects():
    texts = [f"The {thing} near Quillby was superb" for thing in THINGS] * 3 + ["Thank you seaspan"] * 6
    scores = subject_scores(texts, embed_by_words(texts))
    assert {word for word, score in scores.items() if score > 0.5} == set(THINGS)


def test_a_word_that_is_misread_alone_is_known_by_the_statements_that_have_it():
    texts = [f"{word} {thing}" for thing in THINGS for word in ("", "", "prima")] * 5
    as_understood = embed_by_words([text.replace("prima", "superb lovely") for text in texts])
    scores = [subject_scores(texts, embeddings)["prima"] for embeddings in (embed_by_words(texts), as_understood)]
    assert np.greater(scores, 0.5).tolist() == [True, False]


def test_the_code_of_a_place_is_no_subject_but_an_abbreviation_is():
    texts = [f"The {thing} from QLB had no GPS" for thing in THINGS] * 3
    scores = subject_scores(texts, embed_by_words(texts))
    assert scores["QLB"] < 0.5 < scores["GPS"]


def test_a_doubtful_noun_is_a_subject_if_it_often_stands_alone(monkeypatch):
    monkeypatch.setattr("pipeline.vectors.lexicon._classify", lambda _, vectors, alone: doubts(alone))

    def doubts(alone):
        is_doubted = (alone @ embed_by_words(["swap", "return"]).T).max(axis=1) > 0.99
        return np.where(is_doubted, 0.4, 0.9), np.zeros(len(alone))

    texts = ["It was the swap", *(f"The return had a {thing}" for thing in THINGS)] * 10
    scores = subject_scores(texts, embed_by_words(texts))
    assert (scores["swap"], scores["return"]) == (1, 0.4)
