"""Turn statements' embeddings into vectors of what they are about.

A sentence model also encodes tone, names and the product that every statement mentions. Left in, these make hills of
synonyms for "good", or of cities. So the tone and the product are projected out, and the subject words are added in.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.core.norms import lengths_of, unit_length
from pipeline.core.parallel import in_blocks
from pipeline.vectors import seeds
from pipeline.vectors.lexicon import Embed, Lexicon
from pipeline.vectors.means import group_means

WORD_SHARE = 0.45  # the subject words' part in a vector; the rest is the statement's embedding
FULL_WEIGHT = 0.7  # words that weigh less than this together are doubtful, and get less than that part
TYPICAL_IDF = 5  # that of a word in one statement of 150
PRODUCT_WORDS = 4  # the commonest: its noun and its brand, in a language or two
FEWEST_IN_A_LANGUAGE, LANGUAGE_SHARE = 20, 0.02  # with fewer statements, a mean shows subjects and not the language
CONTEXT = 0.12  # the weight of the statement before and of the one after
_STATEMENTS_AT_ONCE = 512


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
    of_words = directions(lexicon.vectors - blend.word_centre) * (lexicon.subject * idf)[:, None]
    blended = np.empty(embeddings.shape, np.float32)

    def fill(block: slice) -> None:
        wider = slice(max(0, block.start - 1), block.stop + 1)  # the statements on either side give context
        own = presence[wider] @ of_words
        own *= WORD_SHARE / lengths_of(own).clip(FULL_WEIGHT)
        own += (1 - WORD_SHARE) * directions(embeddings[wider] - blend.centre)
        in_context = _in_context(unit_length(own), documents[wider])
        blended[block] = unit_length(in_context[block.start - wider.start : block.stop - wider.start])

    in_blocks(fill, len(blended), _STATEMENTS_AT_ONCE)
    return blended


def add_what_is_said(blend: Blend, embeddings: Floats, subjects: Floats) -> Floats:
    """Return unit vectors halfway between what each statement is about, and all that it says."""
    mixed = np.empty_like(subjects)

    def fill(block: slice) -> None:
        mixed[block] = unit_length(unit_length(embeddings[block] - blend.centre) + subjects[block])

    in_blocks(fill, len(mixed), _STATEMENTS_AT_ONCE)
    return mixed


def _language_offsets(vectors: Floats, languages: Ints) -> Floats:
    """Return how the mean vector of each sizeable language differs from that of the commonest."""
    sizes = np.bincount(languages)
    is_sizeable = sizes >= max(FEWEST_IN_A_LANGUAGE, LANGUAGE_SHARE * len(vectors))
    common = np.argsort(-sizes, kind="stable")[: is_sizeable.sum()]
    means = group_means(vectors, languages)
    return means[common[1:]] - means[common[:1]]


def _in_context(vectors: Floats, documents: Ints) -> Floats:
    """Add to each statement's vector a little of those beside it in its document."""
    shares = np.float32(CONTEXT) * (documents[1:] == documents[:-1])[:, None]
    mixed = vectors.copy()
    mixed[1:] += shares * vectors[:-1]
    mixed[:-1] += shares * vectors[1:]
    return mixed
