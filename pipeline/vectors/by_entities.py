"""Lay documents out, and name their topics, by the entities that they share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Ints
from pipeline.core.errors import UserError
from pipeline.entities.entity import Entities, name_of
from pipeline.text.terms import Terms, unit_rows
from pipeline.vectors.vectors import Vectors, word_vectors

TIE_BREAK = 0.05  # the share of the SVD in the similarity


def by_entities(entities: Entities, types: Sequence[str], documents: Ints, terms: Terms) -> tuple[Vectors, Terms]:
    """Return vectors of shared entities, and the terms with the entities added as their only label candidates.

    `documents` has the document of each row of `terms`. One that shares no entity goes by its words.
    """
    is_used = entities.are_of(types)[entities.codes]
    entries = (np.ones(is_used.sum(), np.float32), (entities.rows[is_used], entities.codes[is_used]))
    held = sparse.csr_array(entries, (max(documents.max(), entities.rows.max(initial=0)) + 1, len(entities.keys)))[
        documents
    ]
    is_shared = held.sum(axis=0) > 1
    shares_none = held @ is_shared == 0
    if shares_none.all():
        raise UserError(f"No two documents share an entity of these types: {', '.join(types)}.")
    own, others = (sparse.diags_array(which.astype(np.float32)) for which in (~shares_none, shares_none))
    joined = sparse.csr_array(sparse.hstack([others @ terms.tfidf(), own @ held], format="csr"))
    joined.eliminate_zeros()
    vectors = replace(
        word_vectors(unit_rows(joined)), dense_share=TIE_BREAK, sizes=np.where(shares_none, 1, held.sum(axis=1))
    )
    names = list(map(name_of, entities.keys))
    counts = sparse.hstack([terms.counts, held], format="csr")
    is_candidate = np.append(np.zeros(len(terms.keys), bool), is_shared)
    return vectors, Terms(
        counts,
        terms.keys + [name.lower() for name in names],
        terms.shown + names,
        is_candidate,
        np.zeros(len(is_candidate)),
    )
