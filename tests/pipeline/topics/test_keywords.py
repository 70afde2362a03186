import numpy as np
import pytest
from scipy.stats import chi2_contingency

from pipeline.topics.keywords import chi_square, keywords, naming_scores


def test_chi_square_has_yates_correction():
    [score] = chi_square(np.array([30]), np.array([50]), 100, 1000)
    assert score == pytest.approx(chi2_contingency([[30, 70], [20, 880]], correction=True).statistic)


def test_a_term_that_is_rarer_inside_scores_nothing():
    assert chi_square(np.array([1]), np.array([500]), 100, 1000).tolist() == [0]


def test_a_corner_of_a_topic_names_it_only_if_no_term_is_broad():
    corner, wider, broad = (70, 70), (110, 200), (400, 1200)  # documents inside, and overall
    without, beside = (
        naming_scores(*np.array(terms).T, 1000, 20_000) for terms in ([corner, wider], [corner, wider, broad])
    )
    assert without[0] > without[1]
    assert beside[0] < beside[1]


def chosen(*terms):
    """Each term is its key and its documents, best score first."""
    keys, inside = zip(*terms, strict=True)
    return [keys[term] for term in keywords(np.arange(len(keys), 0, -1.0), np.array(inside), keys)]


def test_a_phrase_stays_whole():
    assert chosen(("social", 50), ("secur", 60), ("social secur", 45), ("pension", 9)) == ["social secur", "pension"]


def test_a_rare_phrase_does_not_displace_its_word():
    assert chosen(("tax", 100), ("tax cut", 10)) == ["tax"]


def test_twins_are_said_once():
    terms = [(key, 9) for key in ["mexico", "mexican", "child", "children", "woman", "women", "car", "card"]]
    assert chosen(*terms) == ["mexico", "child", "woman", "car", "card"]


def test_an_abbreviation_gives_way_to_its_phrase_and_is_not_said_beside_it():
    assert chosen(("kd", 30), ("knowledg distil", 60), ("teacher", 80)) == ["knowledg distil", "teacher"]
    assert chosen(("sae", 50), ("spars autoencod", 50), ("llms", 9), ("llm", 9)) == ["sae", "llms"]
    assert chosen(("tax", 50), ("trade agreement", 50)) == ["tax", "trade agreement"]
