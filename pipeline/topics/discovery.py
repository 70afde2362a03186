"""Find the topics of feedback from its statements' embeddings: fit on a sample, then apply to any statements."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.text.terms import Terms
from pipeline.topics.clustering import MEMBER, Centroids, fit_centroids, nearest_paths
from pipeline.topics.regions import opening_count
from pipeline.topics.subjects import Role, RoleModel, apply_roles, fit_roles
from pipeline.vectors.blend import Blend, apply_blend, fit_blend
from pipeline.vectors.lexicon import Embed, Lexicon, fit_lexicon

MOST_SUBJECTS = 38  # with general praise and general complaints, the map opens on at most 40 topics
STATEMENTS_A_TOPIC = 12  # a small collection gets fewer topics, so that each has about this many
NO_PATH = -1


@dataclass(frozen=True)
class TopicModel:
    lexicon: Lexicon
    blend: Blend
    roles: RoleModel
    centroids: Centroids


@dataclass(frozen=True)
class Assignment:
    """One row a statement."""

    vectors: Floats
    """What each is about, as unit vectors."""
    roles: Ints
    """Each one's `Role`. A scrap gets no dot, and no document has only scraps."""
    paths: Ints
    """The coarse, opening and fine topic, each counted from 0; `NO_PATH` unless the role is `SUBJECT`."""
    typicality: Floats
    """The cosine to the nearest opening topic. Below `MEMBER`, no topic is about this statement."""
    is_unmatched: Mask
    """Whether it has a subject that no topic is about. Many such statements that are alike are a new topic."""


def fit_topic_model(
    texts: Sequence[str], terms: Terms, embeddings: Floats, documents: Ints, embed: Embed
) -> TopicModel:
    """Learn topics from one or more statements. All but `embed` have a row for each; see `apply_blend` for order."""
    lexicon = fit_lexicon(texts, terms, embeddings, embed)
    presence = lexicon.presence(terms)
    blend = fit_blend(lexicon, presence, embeddings, embed)
    roles = fit_roles(lexicon, presence, embeddings, embed)
    vectors = apply_blend(blend, lexicon, presence, embeddings, documents)
    has_subject = apply_roles(roles, lexicon, presence, embeddings) == Role.SUBJECT
    return TopicModel(lexicon, blend, roles, fit_subjects(vectors, has_subject))


def assign_topics(model: TopicModel, terms: Terms, embeddings: Floats, documents: Ints) -> Assignment:
    """Give each statement its role and topics. A document's statements must come in one batch."""
    presence = model.lexicon.presence(terms)
    vectors = apply_blend(model.blend, model.lexicon, presence, embeddings, documents)
    return assign(model.centroids, vectors, apply_roles(model.roles, model.lexicon, presence, embeddings), documents)


def fit_subjects(vectors: Floats, has_subject: Mask) -> Centroids:
    """Cluster the statements that have a subject, or all of them if none has."""
    vectors = vectors[has_subject] if has_subject.any() else vectors
    # Statements are clearer than whole documents, so they bear the topics of a collection eight times the size.
    most = min(MOST_SUBJECTS, opening_count(8 * len(vectors)), len(vectors) // STATEMENTS_A_TOPIC)
    return fit_centroids(vectors, max(2, most))


def assign(centroids: Centroids, vectors: Floats, roles: Ints, documents: Ints) -> Assignment:
    """Put each subject in its nearest topic, or make it a scrap if none is near, and leave each document a dot."""
    paths, typicality = nearest_paths(centroids, vectors)
    is_unmatched = (roles == Role.SUBJECT) & (typicality < MEMBER)
    settled = np.where(is_unmatched, Role.SCRAP, roles).astype(np.int8)
    bare = np.flatnonzero(~np.isin(documents, documents[settled != Role.SCRAP]))
    bare = bare[np.lexsort((-typicality[bare], ~is_unmatched[bare]))]
    best = bare[np.unique(documents[bare], return_index=True)[1]]
    # A whole document that names no subject ("meh", a row of emoji) is there to give a verdict.
    settled[best] = np.where(is_unmatched[best] | (typicality[best] >= MEMBER), Role.SUBJECT, Role.GENERAL)
    paths[settled != Role.SUBJECT] = NO_PATH
    return Assignment(vectors, settled, paths, typicality, is_unmatched)
