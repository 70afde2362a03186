"""Place an addition's documents, and make topics of the subjects that they bring."""

from dataclasses import replace

import numpy as np

from pipeline.build.anchors import Anchors
from pipeline.build.features import embedder
from pipeline.build.later_documents import read_later
from pipeline.build.namer import make_namer
from pipeline.build.placing import Compared, Placed, compare, neighbours_in_topics, neighbours_of, place, with_places
from pipeline.build.readings import Readings
from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.core.progress import Progress, Stage
from pipeline.layout.base_map import BaseMap
from pipeline.layout.incremental import NO_SUBJECT, find_subjects, raise_hills
from pipeline.layout.tsne import compute_affinities
from pipeline.read.corpus import Corpus
from pipeline.store.contents import Contents
from pipeline.topics.describe import describe_topics
from pipeline.topics.general import NOT_GENERAL
from pipeline.topics.incremental import with_general_topics, with_new_subjects
from pipeline.topics.keyword_ranker import KeywordRanker, focus_of
from pipeline.topics.topic import Topics
from pipeline.vectors.lexicon import extend_lexicon

# A subject may arrive a few documents at a time, so the latest earlier additions can still join its topic.
RECENT_SHARE = 0.03
NAMING_BACKGROUND = 1500  # other statements, which a new topic's name must set it apart from


def place_and_discover(anchors: Anchors, recent: Contents, corpus: Corpus, dots: int, progress: Progress) -> Contents:
    """Return the `recent` documents followed by `corpus`, all placed. `dots` is how many the collection had."""
    later = _numbered(read_later(anchors, corpus, progress, recent)[0])
    progress(Stage.NEIGHBOURS, 0)
    if lexicon := anchors.fitted.lexicon:
        lexicon = extend_lexicon(lexicon, anchors.contents.terms.concat(later.terms), embedder(later.method))
        later = replace(later, fitted=replace(anchors.fitted, lexicon=lexicon))
        anchors = replace(anchors, contents=replace(anchors.contents, fitted=later.fitted))
    compared = _in_single_precision(compare(anchors, later, may_add_topics=True))
    is_recent = _recent(compared, len(anchors.contents.statements), int(RECENT_SHARE * dots))
    neighbours = neighbours_of(compared.features.vectors, is_recent)
    placed = place(compared, neighbours if later.method.topics_from == "hills" else neighbours_in_topics(compared))

    progress(Stage.TOPICS, 0)
    topics = with_general_topics(placed.topics, placed.positions, placed.features.general)
    placed = replace(placed, neighbours=neighbours, topics=topics)
    placed = _with_new_topics(placed, is_recent & (placed.features.general == NOT_GENERAL), dots + placed.is_new.sum())

    new_terms = np.arange(len(anchors.contents.terms.keys), len(later.terms.keys))
    focus = focus_of(placed.features.label_terms.take_terms(new_terms), placed.topics.of_statement)
    terms = replace(later.terms, focus=np.append(anchors.contents.terms.focus, focus))
    return with_places(replace(later, terms=terms), placed)


def _numbered(contents: Contents) -> Contents:
    """Give each statement a serial number, so that it can be another's neighbour."""
    lacks = contents.serials == NO_ROW
    serials = np.where(lacks, contents.next_serial + lacks.cumsum() - 1, contents.serials).astype(np.int32)
    next_serial = contents.next_serial + int(lacks.sum())
    return replace(contents, links=replace(contents.links, serials=serials), next_serial=next_serial)


def _in_single_precision(compared: Compared) -> Compared:
    vectors = compared.features.vectors
    vectors = replace(vectors, dense=vectors.dense.astype(np.float32, copy=False))
    return replace(compared, features=replace(compared.features, vectors=vectors))


def _recent(compared: Compared, first_later: int, count: int) -> Mask:
    """Mark the new dots, and the latest `count` of those that were added before."""
    recent = compared.is_new.copy()
    recent[np.flatnonzero((compared.rows >= first_later) & ~compared.is_new)[::-1][:count]] = True
    return recent


def _with_new_topics(placed: Placed, is_recent: Mask, dots: int) -> Placed:
    """Raise a hill for each new subject. A member that had a dot already joins its topic, but does not move."""
    affinities, method = compute_affinities(placed.neighbours), placed.both.method
    subjects = _unclaimed(find_subjects(affinities, is_recent), placed.is_new, placed.topics.of_statement)
    if (subjects == NO_SUBJECT).all():
        return placed
    base = BaseMap(placed.positions, method.map_scale)
    positions = raise_hills(base, affinities, np.where(placed.is_new, subjects, NO_SUBJECT), dots)
    topics = with_new_subjects(placed.topics, positions, placed.features.vectors.dense, subjects, dots)
    topics = _described(topics, placed, subjects != NO_SUBJECT)
    return replace(placed, positions=positions, topics=topics, is_stray=placed.is_stray & (subjects == NO_SUBJECT))


def _unclaimed(subjects: Ints, is_new: Mask, topic_of: Ints) -> Ints:
    """Drop the subjects that have no newcomer, and those that already are a topic."""
    kept, sizes = np.full(len(subjects), NO_SUBJECT), np.bincount(topic_of[~is_new], minlength=topic_of.max() + 1)
    for subject in range(subjects.max() + 1):
        members = subjects == subject
        theirs = np.bincount(topic_of[members & ~is_new], minlength=len(sizes))
        if (members & is_new).any() and not (theirs > sizes / 2).any():
            kept[members] = kept.max() + 1
    return kept


def _described(topics: Topics, placed: Placed, is_member: Mask) -> Topics:
    others = np.random.default_rng(0).permutation(np.flatnonzero(~is_member))[:NAMING_BACKGROUND]
    read = np.union1d(np.flatnonzero(is_member), others)
    namer = make_namer(placed.both.method, Readings.of(placed.both, placed.rows[read]))
    ranker = KeywordRanker(placed.features.label_terms.take(read))
    return replace(topics, by_id=describe_topics(topics.take(read), ranker, namer, keep_keywords=True).by_id)
