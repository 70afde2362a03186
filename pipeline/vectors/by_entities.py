"""Lay documents out, and name their topics, by the entities that they share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.entities.entity import Entities, name_of
from pipeline.text.terms import Terms
from pipeline.vectors.vectors import Vectors, unit_rows, word_vectors

TIE_BREAK = 0.05  # the share of broad themes in the similarity


def by_entities(
    entities: Entities, types: Sequence[str], mapped: Mask, terms: Terms, words: sparse.csr_array
) -> tuple[Vectors, Terms]:
    """The vectors, and terms in which only entities are telling. A document that shares none goes by its words."""
    is_used = entities.are_of(types)[entities.codes]
    entries = (np.ones(is_used.sum(), np.float32), (entities.rows[is_used], entities.codes[is_used]))
    held = sparse.csr_array(entries, (len(mapped), len(entities.keys)))[mapped]
    is_shared = held.sum(axis=0) > 1
    shares_none = held @ is_shared == 0
    if shares_none.all():
        raise UserError(f"No two documents share an entity of these types: {', '.join(types)}.")
    own, others = (sparse.diags_array(which.astype(np.float32)) for which in (~shares_none, shares_none))
    joined = sparse.csr_array(sparse.hstack([others @ words, own @ held], format="csr"))
    joined.eliminate_zeros()
    vectors = replace(
        word_vectors(unit_rows(joined)), dense_share=TIE_BREAK, sizes=np.where(shares_none, 1, held.sum(axis=1))
    )
    names = list(map(name_of, entities.keys))
    counts = sparse.hstack([terms.counts, held], format="csr")
    telling = np.append(np.zeros(len(terms.keys), bool), is_shared)
    return vectors, Terms(counts, terms.keys + [name.lower() for name in names], terms.shown + names, telling)
