"""Find the documents that are similar to another one, or to a question by their embeddings."""

import functools

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.embeddings.model import sentence_model
from pipeline.store.collection import Collection

# Every document is somewhat like any question. These are the ones that count as answers.
LEAST_COSINE, LEAST_SHARE_OF_BEST = 0.25, 0.65
_ROWS_AT_ONCE = 8192


def neighbour_scores(collection: Collection, row: int) -> Floats:
    """Return each document's similarity to the one at `row`, or 0 if it is not among its neighbours."""
    scores = np.zeros(len(collection), np.float32)
    np.maximum.at(scores, collection.neighbours.rows[row], collection.neighbours.similarity[row])
    scores[row] = 2  # the document itself leads the list
    return scores


def nearest(collection: Collection, row: int, count: int) -> list[int]:
    """Return the rows of a document's nearest neighbours, nearest first."""
    is_real = collection.neighbours.similarity[row] > 0
    return collection.neighbours.rows[row][is_real][:count].tolist()


@functools.lru_cache(maxsize=16)  # every panel asks the same question
def embedding_scores(collection: Collection, question: str) -> Floats:
    """Return each document's cosine similarity to the question, or 0 if it is too low to count as an answer."""
    assert collection.method.sentence_model
    assert collection.embeddings
    [wanted], vectors = (
        sentence_model(collection.method.sentence_model).embed([question]),
        collection.embeddings.vectors,
    )
    scores = np.concatenate(
        [vectors[start : start + _ROWS_AT_ONCE] @ wanted for start in range(0, len(vectors), _ROWS_AT_ONCE)]
    )
    return scores * (scores >= max(LEAST_COSINE, LEAST_SHARE_OF_BEST * scores.max()))
