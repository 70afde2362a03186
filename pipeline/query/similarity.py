"""Find the statements that are similar to a document's, or to a question by their embeddings."""

import functools
import time

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.errors import UserError
from pipeline.embeddings.model import sentence_model
from pipeline.store.collection import Collection

# Every statement is somewhat like any question. These are the ones that count as answers.
LEAST_COSINE, LEAST_SHARE_OF_BEST = 0.25, 0.65
_ROWS_AT_ONCE = 8192
_RETRY_SECONDS = 60  # every panel asks, and must not wait again for a download that has just failed


def neighbour_scores(collection: Collection, document_row: int) -> Floats:
    """Return each statement's similarity to the nearest of a document's, or 0 if it is not among their neighbours.

    The document's general praise or blame is passed over if it also names a subject.
    """
    own, neighbours = collection.statements.rows_of(document_row), collection.neighbours
    subjects = own[collection.mapped[own] & ~collection.topics.is_general[own]]
    rows = subjects if len(subjects) else own
    scores = np.zeros(len(collection.statements), np.float32)
    np.maximum.at(scores, neighbours.rows[rows], neighbours.similarity[rows])
    scores[own] = 2  # the document itself leads the list
    return scores


def nearest(collection: Collection, row: int, count: int) -> list[int]:
    """Return the rows of a statement's nearest neighbours, nearest first."""
    is_real = collection.neighbours.similarity[row] > 0
    return collection.neighbours.rows[row][is_real][:count].tolist()


def model_problem(name: str) -> str:
    """Load a sentence model, fetching it if need be. Return what went wrong, or an empty string."""
    return _model_problem(name, int(time.monotonic() / _RETRY_SECONDS))


@functools.lru_cache(maxsize=4)
def _model_problem(name: str, _attempt: int) -> str:
    try:
        sentence_model(name)
    except UserError as error:
        return str(error)
    return ""


@functools.lru_cache(maxsize=16)  # every panel asks the same question
def embedding_scores(collection: Collection, question: str) -> Floats:
    """Return each statement's cosine similarity to the question, or 0 if it is too low to count as an answer."""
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
