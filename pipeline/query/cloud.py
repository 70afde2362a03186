"""The words for the tag cloud: those that set the shown documents apart."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from pipeline.arrays import Ints, Mask
from pipeline.query.view import View
from pipeline.store.collection import Collection
from pipeline.topics.keywords import chi_square, keywords

WORDS = 45
# With more of the collection than this on show, there is too little left to compare with.
NEARLY_ALL = 0.8


@dataclass(frozen=True)
class Word:
    text: str
    documents: int
    weight: float
    """From 0 to 1."""


def cloud_words(view: View) -> list[Word]:
    collection = view.collection
    shown = view.shown() & collection.mapped
    if not shown.any():
        return []
    overall, focus = collection.array("terms/holders"), collection.array("terms/focus")
    count, total = int(shown.sum()), int(collection.mapped.sum())
    inside = overall if count == total else _holders(collection, shown)
    scores = np.sqrt(inside) * (focus + 1e-3) ** 2
    if count < NEARLY_ALL * total:
        distinct = chi_square(inside, overall, count, total) * np.sqrt(inside) * (focus + 0.05)
        scores = distinct + 1e-3 * scores
    scores = scores * collection.array("terms/telling")
    terms = collection.fact("terms")
    chosen = list(islice(keywords(scores, inside, terms["keys"], share_words=True), WORDS))
    # Size follows rank, not score: scores fall so steeply that one word would fill the cloud.
    return [
        Word(terms["shown"][term], int(inside[term]), round((1 - rank / WORDS) ** 3, 3))
        for rank, term in enumerate(chosen)
    ]


def _holders(collection: Collection, shown: Mask) -> Ints:
    indices = collection.array("terms/indices")[np.repeat(shown, np.diff(collection.array("terms/starts")))]
    return np.bincount(indices, minlength=len(collection.array("terms/focus")))
