"""Learn which of a collection's terms name a subject ("parking", "slow") and which only praise or blame ("superb")."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import linalg, sparse, special

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.norms import unit_length
from pipeline.text.terms import Terms
from pipeline.vectors import seeds, usage

Embed: TypeAlias = Callable[[Sequence[str]], Floats]

MOST_WORDS = 5000  # rarer ones are left to the statement's own embedding
MOST_LATER_WORDS = 500  # in one addition
CORRECTED_WORDS = 1500  # the commonest; the others are in too few statements to learn from
PRIOR_USES = 3  # a word's own embedding counts for as much as this many uses of it
WORD_SCALE = 0.7  # about how much of its own embedding a word adds to a statement's
CONFIDENCE = 20  # inverse regularisation of the classifier of words
SUBJECT, OPINION, EMPTY, NAME = range(4)
_SEEDS = (seeds.SUBJECT_WORDS, seeds.OPINION_WORDS, seeds.EMPTY_WORDS, seeds.NAME_WORDS)
# A common noun that often stands alone gets the benefit of the doubt, or a whole topic would be taken for narrative.
LEAST_DOUBTED, SURE = 0.3, 0.8  # probabilities of being a subject
ALONE_SHARE = 0.5  # of its statements have no sure subject
NAME_WEIGHT = 0.3  # not 0, because a rival or a feature that many people name is a subject


@dataclass(frozen=True)
class Lexicon:
    """One row for each known word."""

    keys: list[str]
    """As in `Terms.keys`."""
    vectors: Floats
    """Shape (words, dimensions)."""
    subject: Floats
    """The probability that a word names a subject. It is 0 for the product that the whole collection is about."""
    opinion: Floats
    product: Ints
    """The rows of the words for that product."""
    classifier: Floats | None = None
    """Weights and then intercepts, shape (dimensions + 1, kinds of word). Format 2 did not store it."""

    def presence(self, terms: Terms) -> sparse.csr_array:
        """Return which of these words each statement has, shape (statements, words). `terms` may be a later count."""
        return _presence(terms, self.keys)


def fit_lexicon(texts: Sequence[str], terms: Terms, embeddings: Floats, embed: Embed) -> Lexicon:
    """Classify the words of some statements. `texts`, `terms.counts` and `embeddings` have a row for each."""
    columns, uses = _commonest_words(terms, frozenset())
    keys, words = [terms.keys[column] for column in columns], [terms.shown[column] for column in columns]
    if not keys:
        return Lexicon([], embeddings[:0], np.zeros(0, np.float32), np.zeros(0, np.float32), columns)
    alone = embed(words)
    presence = _presence(terms, keys)
    vectors = _in_context(alone, presence, embeddings, embed(seeds.EMPTY_WORDS).mean(axis=0))
    classifier = _fit_classifier(embed)
    subject, opinion = _classify(classifier, vectors, alone)
    are_names = usage.are_names(texts, words)
    product = usage.product_words(texts, words, uses, vectors, subject, are_names)
    subject[usage.are_common_nouns(texts, words, uses) & _stand_alone(presence, subject)] = 1
    subject[np.isin(words, seeds.OPINION_WORDS)] = 0  # "poor" takes on "service" or "food" from its contexts
    subject[product] = opinion[product] = 0
    subject[are_names | usage.are_place_codes(texts, words)] *= NAME_WEIGHT
    return Lexicon(keys, vectors, subject, opinion, product, classifier)


def extend_lexicon(lexicon: Lexicon, terms: Terms, embed: Embed) -> Lexicon:
    """Add the words that later statements bring, so that a new subject is seen as one. Known words do not change."""
    columns = _commonest_words(terms, frozenset(lexicon.keys))[0][:MOST_LATER_WORDS]
    if not len(columns):
        return lexicon
    vectors = embed([terms.shown[column] for column in columns])
    classifier = _fit_classifier(embed) if lexicon.classifier is None else lexicon.classifier
    subject, opinion = _classify(classifier, vectors, vectors)
    return Lexicon(
        lexicon.keys + [terms.keys[column] for column in columns],
        np.vstack([lexicon.vectors, vectors]),
        np.append(lexicon.subject, subject),
        np.append(lexicon.opinion, opinion),
        lexicon.product,
        classifier,
    )


def _commonest_words(terms: Terms, known: frozenset[str]) -> tuple[Ints, Ints]:
    """Return the columns of the commonest single words that are not `known`, and how many statements have each."""
    uses = terms.frequency
    words = [column for column, key in enumerate(terms.keys) if " " not in key and key not in known and uses[column]]
    columns = np.array(sorted(words, key=lambda column: (-uses[column], terms.keys[column]))[:MOST_WORDS], np.intp)
    return columns, uses[columns]


def _presence(terms: Terms, keys: list[str]) -> sparse.csr_array:
    row_of_key = {key: row for row, key in enumerate(keys)}
    pairs = [(column, row_of_key[key]) for column, key in enumerate(terms.keys) if key in row_of_key]
    columns, rows = np.array(pairs, np.int32).reshape(-1, 2).T
    renumber = sparse.csr_array((np.ones(len(pairs), np.float32), (columns, rows)), (len(terms.keys), len(keys)))
    return sparse.csr_array(terms.counts @ renumber > 0, dtype=np.float32)


def _in_context(alone: Floats, presence: sparse.csr_array, embeddings: Floats, blank: Floats) -> Floats:
    """Correct each word's embedding by what the word adds to the embeddings of the statements that have it.

    A model misreads many words that stand alone: it takes German "Personal" for English. This is a ridge regression
    of statements on their words, shrunk towards the words' own embeddings. `blank` is that of a word with no meaning.
    """
    design = sparse.csr_array(sparse.diags_array(presence.sum(axis=1).clip(1) ** -0.5) @ presence)
    residuals = embeddings - design @ (WORD_SCALE * (alone - blank))
    residuals -= residuals.mean(axis=0)
    common = design[:, :CORRECTED_WORDS]
    gram = (common.T @ common).toarray() + PRIOR_USES * np.eye(common.shape[1], dtype=np.float32)
    corrections = linalg.cho_solve(linalg.cho_factor(gram), common.T @ residuals) / WORD_SCALE
    corrected = alone.copy()
    # What all words add alike is the collection's trade, and would make every one of them look like a subject.
    corrected[:CORRECTED_WORDS] += corrections - np.average(corrections, axis=0, weights=common.sum(axis=0))
    return unit_length(corrected)


def _fit_classifier(embed: Embed) -> Floats:
    """Fit a multinomial logistic regression to the seed words, and return it as `Lexicon.classifier`."""
    from sklearn.linear_model import LogisticRegression

    kinds = np.repeat(np.arange(len(_SEEDS)), [len(words) for words in _SEEDS])
    model = LogisticRegression(C=CONFIDENCE, max_iter=300).fit(embed([word for kind in _SEEDS for word in kind]), kinds)
    return np.vstack([model.coef_.T, model.intercept_]).astype(np.float32)


def _classify(classifier: Floats, vectors: Floats, alone: Floats) -> tuple[Floats, Floats]:
    """Return the probability that each word names a subject, and that it gives an opinion.

    A name is known by its embedding `alone`, because in context it takes on the subjects that it is used with.
    """
    in_use, by_itself = (special.softmax(rows @ classifier[:-1] + classifier[-1], axis=1) for rows in (vectors, alone))
    return in_use[:, SUBJECT] * (1 - by_itself[:, NAME]), in_use[:, OPINION].copy()


def _stand_alone(presence: sparse.csr_array, subject: Floats) -> Mask:
    """Mark the doubtful words whose statements often have no sure subject."""
    is_sure = subject > SURE
    has_no_other = presence @ is_sure.astype(np.float32) == 0
    return (subject > LEAST_DOUBTED) & (has_no_other @ presence > ALONE_SHARE * presence.sum(axis=0))
