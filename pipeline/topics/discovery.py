"""Find the topics of feedback from its statements' vectors, and give each statement its role and its topic."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.norms import unit_length
from pipeline.naming.draft import draft_names
from pipeline.sentiment import NEUTRAL
from pipeline.text.language import Language
from pipeline.topics.clustering import (
    MEMBER,
    Centroids,
    are_accidents,
    find_clusters,
    join_fragments,
    nearest_paths,
    nest_clusters,
)
from pipeline.topics.rare import find_rare_clusters
from pipeline.topics.regions import opening_count
from pipeline.topics.review import DROPPED, review_clusters
from pipeline.topics.subjects import Role
from pipeline.topics.synonyms import find_synonyms
from pipeline.vectors.means import group_means

MOST_SUBJECTS = 38  # with the two general topics, the map opens on at most 40 topics, rare ones aside
STATEMENTS_A_TOPIC = 12  # a small collection gets fewer topics, so that each has about this many
FEWEST_SUBJECTS = 5  # statements; a map with fewer has nothing for general remarks to stand beside


@dataclass(frozen=True)
class Assignment:
    """One row a statement."""

    roles: Ints
    """Each one's `Role`. A scrap gets no dot, and no document has only scraps."""
    paths: Ints
    """The nearest coarse, opening and fine topic, each counted from 0."""
    is_unmatched: Mask
    """Whether it has a subject that no topic is about. Many such statements that are alike are a new topic."""


def fit_subjects(
    vectors: Floats,
    embeddings: Floats,
    roles: Ints,
    texts: Sequence[str],
    language: Language,
    words: sparse.csr_array,
    stop_words: Collection[str] = (),
    with_rare: bool = False,
) -> Centroids:
    """Cluster the statements that have a subject, or all of them if none has.

    `words` says which of the lexicon's words each statement has, shape (statements, words).
    `with_rare` adds topics for a few subjects that are too small for the clustering, as befits a large collection.
    """
    rows = np.flatnonzero(roles == Role.SUBJECT) if (roles == Role.SUBJECT).any() else np.arange(len(roles))
    # Statements are clearer than whole documents, so they bear the topics of a collection eight times the size.
    most = min(MOST_SUBJECTS, opening_count(8 * len(rows)), len(rows) // STATEMENTS_A_TOPIC)
    core, labels = find_clusters(vectors[rows], max(2, most))
    labels = join_fragments(embeddings[rows[core]], labels)
    if with_rare:
        centres, own = unit_length(group_means(vectors[rows[core]], labels)), [texts[row] for row in rows.tolist()]
        for members in find_rare_clusters(vectors[rows], embeddings[rows], own, centres):
            core, labels = np.append(core, members), np.append(labels, np.full(len(members), labels.max() + 1))
    rows = rows[core]
    drafts = draft_names([texts[row] for row in rows.tolist()], labels, language, stop_words)
    shares, is_accident = np.bincount(labels) / len(rows), are_accidents(embeddings[rows], labels)
    topics, groups = review_clusters(drafts, shares, is_accident, find_synonyms(words[rows], labels))
    is_kept = topics[labels] != DROPPED
    return nest_clusters(vectors[rows[is_kept]], labels[is_kept], topics[labels[is_kept]], groups)


def assign(centroids: Centroids, vectors: Floats, roles: Ints, documents: Ints, sentiment: Floats | None) -> Assignment:
    """Put each subject in its nearest topic, or make it a scrap if none is near, and leave each document a dot.

    Only a statement that leans one way is praise or blame. With no `sentiment`, none is.
    """
    paths, typicality = nearest_paths(centroids, vectors)
    is_near = typicality >= MEMBER
    is_unmatched = (roles == Role.SUBJECT) & ~is_near
    leans = np.zeros(len(roles), bool) if sentiment is None else abs(sentiment) >= NEUTRAL
    settled = np.where(is_unmatched | ((roles == Role.GENERAL) & ~leans), Role.SCRAP, roles).astype(np.int8)

    bare = np.flatnonzero(~np.isin(documents, documents[settled != Role.SCRAP]))
    bare = bare[np.lexsort((-typicality[bare], ~is_unmatched[bare]))]
    best = bare[np.unique(documents[bare], return_index=True)[1]]
    # Where verdicts are common, a whole document that is near no topic ("meh", a row of emoji) is one more. Where
    # they are rare, as among questions to a help desk, it has a subject of its own, and joins the nearest.
    is_stray = ~(is_near | (is_unmatched & ~leans))[best]
    are_verdicts = (settled == Role.GENERAL).sum() >= is_stray.sum()
    settled[best] = np.where(is_stray & are_verdicts, Role.GENERAL, Role.SUBJECT)
    if sentiment is None or (settled == Role.SUBJECT).sum() < FEWEST_SUBJECTS:
        settled[settled == Role.GENERAL] = Role.SUBJECT
    return Assignment(settled, paths, is_unmatched)
