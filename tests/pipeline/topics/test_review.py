import numpy as np

from pipeline.naming.draft import draft_names
from pipeline.text.language import Language
from pipeline.topics.review import DROPPED, review_clusters

FRAMES = ["The {} was a surprise", "We asked about the {}", "What happened to the {}?", "I wrote about the {}"]
ODDMENTS = "anchor basket candle drawer feather goblet hammer island jacket kettle ladder magnet".split()


def review(*clusters, accidents=(), synonyms=()):
    """Each cluster is a list of subjects. They are given as minor ones, the first the largest."""
    texts = [(frame.format(subject), n) for n, some in enumerate(clusters) for subject in some for frame in FRAMES]
    drafts = draft_names([text for text, _ in texts], np.array([number for _, number in texts]), Language())
    shares = np.linspace(0.03, 0.01, len(clusters))
    is_accident, is_synonym = (np.isin(np.arange(len(clusters)), some) for some in (accidents, synonyms))
    topics, groups = review_clusters(drafts, shares, is_accident, np.outer(is_synonym, is_synonym))
    return topics.tolist(), groups.tolist()


def test_clusters_that_would_get_one_name_are_one_topic():
    assert review(["warranty"], ["soup"], ["warrenty"])[0] == [0, 1, 0]
    assert review(["kettles"], ["soup"], ["kettle"])[0] == [0, 1, 0]
    assert review(["garden hose"], ["soup"], ["gardenhose"])[0] == [0, 1, 0]
    assert review(["layout", "font"], ["soup"], ["interface"])[0] == [0, 1, 0]


def test_clusters_under_one_heading_and_synonyms_are_one_topic():
    assert review(["kitchen crew"], ["soup"], ["museum attendant"])[0] == [0, 1, 0]
    assert review(["soup"], ["invoice"], ["potage"], synonyms=[0, 2])[0] == [0, 1, 0]


def test_a_draft_name_has_none_of_the_stop_words():
    texts = [frame.format("acme kettle") for frame in FRAMES] + [frame.format("soup") for frame in FRAMES]
    names = [draft_names(texts, np.repeat([0, 1], 4), Language(), words)[0].name for words in ([], ["acme"])]
    assert names == ["acme kettle", "kettle"]


def test_clusters_with_a_heading_each_stay_apart_in_one_group():
    topics, groups = review(["call", "telephone"], ["email", "inbox"], ["soup"])
    assert topics == [0, 1, 2]
    assert groups[0] == groups[1] != groups[2]


def test_a_cluster_that_no_name_is_true_of_is_no_topic():
    assert review(["soup"], ODDMENTS, ["invoice"])[0] == [0, DROPPED, 1]


def test_an_accident_of_one_word_stays_only_under_a_heading():
    assert review(["soup"], ["run"], ["advert", "ads"], accidents=[1, 2])[0] == [0, DROPPED, 1]
