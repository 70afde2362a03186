"""Tell statements that have a subject from general praise or blame, and from scraps of narrative.

The words of a statement give a first answer. A classifier of embeddings is trained on the clear cases, and carries
that answer over to misspellings, emoji and words too rare to be known.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy import sparse, special

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.vectors import seeds
from pipeline.vectors.lexicon import Embed, Lexicon
from pipeline.vectors.sampling import sample_rows

TRAINING_SAMPLE = 8000
CONFIDENCE = 5  # inverse regularisation of the classifier
DOUBTFUL = (0.4, 0.8)  # a statement whose best subject word scores between these is not trained on
SUBJECT_VOTE = 0.5  # the mean of the words' and the classifier's probabilities that makes a subject
SURE_SUBJECT = 0.8  # the classifier's probability that makes one alone
LIKE_VERDICT = 0.35  # a cosine to the nearest of `seeds.VERDICTS`
PARAPHRASE = 0.68  # this close to a seed, a statement has its role whatever its words, as "we will return" has


class Role(IntEnum):
    SUBJECT = 0
    GENERAL = 1
    SCRAP = 2


@dataclass(frozen=True)
class RoleModel:
    weights: Floats
    """Of a multinomial logistic regression, shape (roles, dimensions)."""
    intercepts: Floats
    verdicts: Floats
    """The embeddings of `seeds.VERDICTS`."""
    narration: Floats
    """The embeddings of `seeds.NARRATION`."""
    plain_remarks: Floats
    """The embeddings of `seeds.PLAIN_REMARKS`."""


def fit_roles(lexicon: Lexicon, presence: sparse.csr_array, embeddings: Floats, embed: Embed) -> RoleModel:
    """`presence` is from `Lexicon.presence`. It and `embeddings` have a row for each statement."""
    from sklearn.linear_model import LogisticRegression

    verdicts, narration, subjects = embed(seeds.VERDICTS), embed(seeds.NARRATION), embed(seeds.SUBJECT_WORDS)
    subject = _strongest(presence, lexicon.subject)
    roles = np.where(_has_opinion(lexicon, presence, embeddings, verdicts, narration), Role.GENERAL, Role.SCRAP)
    roles[subject > DOUBTFUL[1]] = Role.SUBJECT
    clear = np.flatnonzero((subject < DOUBTFUL[0]) | (subject > DOUBTFUL[1]))
    rows = clear[sample_rows(embeddings[clear], TRAINING_SAMPLE)]
    # The seeds are examples too, so that a small collection has some of each role.
    examples = np.vstack([embeddings[rows], subjects, verdicts, narration])
    answers = np.append(roles[rows], np.repeat(list(Role), [len(subjects), len(verdicts), len(narration)]))
    model = LogisticRegression(C=CONFIDENCE, max_iter=300).fit(examples, answers)
    weights, intercepts = model.coef_.astype(np.float32), model.intercept_.astype(np.float32)
    return RoleModel(weights, intercepts, verdicts, narration, embed(seeds.PLAIN_REMARKS))


def apply_roles(model: RoleModel, lexicon: Lexicon, presence: sparse.csr_array, embeddings: Floats) -> Ints:
    """Return each statement's `Role`."""
    subject, general, scrap = special.softmax(embeddings @ model.weights.T + model.intercepts, axis=1).T
    has_opinion = _has_opinion(lexicon, presence, embeddings, model.verdicts, model.narration)
    roles = np.where(general + 0.5 * has_opinion > scrap, Role.GENERAL, Role.SCRAP).astype(np.int8)
    vote = (subject + _strongest(presence, lexicon.subject)) / 2
    roles[(vote > SUBJECT_VOTE) | (subject > SURE_SUBJECT)] = Role.SUBJECT
    like_verdict, like_remark = ((embeddings @ seed.T).max(axis=1) for seed in (model.verdicts, model.plain_remarks))
    roles[like_verdict > PARAPHRASE] = Role.GENERAL
    roles[like_remark > like_verdict.clip(PARAPHRASE)] = Role.SUBJECT
    return roles


def _has_opinion(
    lexicon: Lexicon, presence: sparse.csr_array, embeddings: Floats, verdicts: Floats, narration: Floats
) -> Mask:
    like_verdict, like_narration = ((embeddings @ examples.T).max(axis=1) for examples in (verdicts, narration))
    return (_strongest(presence, lexicon.opinion) > 0.5) | (like_verdict > like_narration.clip(LIKE_VERDICT))


def _strongest(presence: sparse.csr_array, of_word: Floats) -> Floats:
    """Return, for each statement, the highest value among its words, or 0 if it has none."""
    strongest = np.zeros(presence.shape[0], np.float32)
    rows = np.repeat(np.arange(presence.shape[0]), np.diff(presence.indptr))
    np.maximum.at(strongest, rows, of_word[presence.indices])
    return strongest
