"""Turn statements' embeddings into vectors of what they are about.

A sentence model also encodes tone, names and the product that every statement mentions. Left in, these make hills of
synonyms for "good", or of cities. So the tone and the product are projected out, and the subject words are added in.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.vectors import seeds
from pipeline.vectors.lexicon import Embed, Lexicon
from pipeline.vectors.means import group_means
from pipeline.vectors.vectors import unit_length

WORD_SHARE = 0.45  # the subject words' part in a vector; the rest is the statement's embedding
FULL_WEIGHT = 0.7  # words that weigh less than this together are doubtful, and get less than that part
TYPICAL_IDF = 5  # that of a word in one statement of 150
PRODUCT_WORDS = 4  # the commonest: its noun and its brand, in a language or two
FEWEST_IN_A_LANGUAGE, LANGUAGE_SHARE = 20, 0.02  # with fewer statements, a mean shows subjects and not the language
CONTEXT = 0.12  # the weight of the statement before and of the one after


@dataclass(frozen=True)
class Blend:
    centre: Floats
    """The mean embedding, shape (dimensions,)."""
    word_centre: Floats
    """The mean vector of the lexicon's words."""
    ignored: Floats
    """Orthonormal directions of the tone, the product and the languages, shape (directions, dimensions)."""
    idf: Floats
    """Of each word that the lexicon had at the fit, as a multiple of the typical one."""


def fit_blend(lexicon: Lexicon, presence: sparse.csr_array, embeddings: Floats, embed: Embed, languages: Ints) -> Blend:
    """`presence` is from `Lexicon.presence`. It, `embeddings` and `languages` have a row for each statement."""
    praise, blame = (embed(side).mean(axis=0) for side in zip(*seeds.OPPOSITES, strict=True))
    words = unit_length(presence @ (lexicon.vectors * lexicon.subject[:, None]))
    accents = [_language_offsets(vectors, languages) for vectors in (embeddings, words)]
    product = lexicon.vectors[lexicon.product[:PRODUCT_WORDS]]
    ignored = linalg.orth(np.vstack([praise - blame, product, *accents]).T).T
    idf = np.log(1 + len(embeddings) / presence.sum(axis=0).clip(1)) / TYPICAL_IDF
    word_centre = lexicon.vectors.sum(axis=0) / max(1, len(lexicon.keys))
    return Blend(embeddings.mean(axis=0), word_centre, ignored.astype(np.float32), idf.astype(np.float32))


def apply_blend(
    blend: Blend, lexicon: Lexicon, presence: sparse.csr_array, embeddings: Floats, documents: Ints
) -> Floats:
    """Return a unit vector for each statement, shape (statements, dimensions).

    `documents` numbers each statement's document. The statements of one must be together, in the order of its text.
    """

    def directions(centred: Floats) -> Floats:
        return unit_length(centred - centred @ blend.ignored.T @ blend.ignored)

    idf = np.pad(blend.idf, (0, len(lexicon.keys) - len(blend.idf)), constant_values=1)
    words = presence @ (directions(lexicon.vectors - blend.word_centre) * (lexicon.subject * idf)[:, None])
    words *= WORD_SHARE / np.linalg.norm(words, axis=1, keepdims=True).clip(FULL_WEIGHT)
    words += (1 - WORD_SHARE) * directions(embeddings - blend.centre)
    return unit_length(_context(documents) @ unit_length(words)).astype(np.float32, copy=False)


def _language_offsets(vectors: Floats, languages: Ints) -> Floats:
    """Return how the mean vector of each sizeable language differs from that of the commonest."""
    sizes = np.bincount(languages)
    common = np.argsort(-sizes, kind="stable")[
        : (sizes >= max(FEWEST_IN_A_LANGUAGE, LANGUAGE_SHARE * len(vectors))).sum()
    ]
    means = group_means(vectors, languages)
    return means[common[1:]] - means[common[:1]]


def _context(documents: Ints) -> sparse.csr_array:
    """Return the matrix that adds to each statement a little of those beside it in its document."""
    first, size = np.flatnonzero(documents[1:] == documents[:-1]), len(documents)
    beside = sparse.csr_array((np.full(len(first), CONTEXT, np.float32), (first, first + 1)), (size, size))
    return sparse.csr_array(sparse.eye_array(size, dtype=np.float32) + beside + beside.T)
