"""Score statements for topics, first from a few sure members and then from what people have answered.

A score is in log odds, shifted so that a statement has a topic if its score is above 0.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, sparse, special

from pipeline.core.arrays import Floats, Ints, Mask

SHRINKAGE = 2  # of the ridge regression, as a multiple of the mean variance of a dimension
MEMBER = 0.4  # a member is predicted at least this share of what the sure members are, on average
RUNNER_UP = 0.6  # and at most this much less than for the statement's best topic
STEEPNESS = 7  # log odds for each such share
# A topic is given from a probability of 27%. That weighs misses and false alarms best for topics in a minority.
THRESHOLD = -1
# How far answers may move the first scores: the prior deviations of a weight, of a topic's slope and of its intercept.
WEIGHT_SPREAD, SLOPE_SPREAD, INTERCEPT_SPREAD = 2.2, 0.3, 0.7
STEPS = 40


@dataclass(frozen=True, eq=False)
class Lessons:
    """A lesson is an answer about a bag of statements: a corrected one alone, or all those of a coded document."""

    rows: Ints
    """The statements of each bag in turn."""
    sizes: Ints
    has: Mask
    """Shape (lessons, topics): whether any statement of the bag has the topic."""
    judged: Mask
    """Shape (lessons, topics): whether the answer says anything about the topic."""


def generalise(vectors: Floats, covariance: Floats, sure: Mask, growth: float) -> Floats:
    """Score every statement by a ridge regression of `sure`, which has shape (statements, topics), on the vectors.

    A topic gets at most `growth` members for each sure one.
    """
    targets = (sure - sure.mean(axis=0, dtype=np.float32)) / np.float32(len(sure))
    ridge = SHRINKAGE / len(covariance) * np.eye(len(covariance), dtype=np.float32)
    predicted = vectors @ np.linalg.solve(covariance + ridge, vectors.T @ targets).astype(np.float32)
    typical = (predicted * sure).sum(axis=0) / sure.sum(axis=0, dtype=np.float32).clip(1)
    predicted /= np.where(typical > 0, typical, np.inf).astype(np.float32)
    # A narrow topic would otherwise spread over its neighbours, as "Parking" would over taxis and trams.
    ranks = (len(sure) - 1 - growth * sure.sum(axis=0)).clip(0).astype(int)
    least = np.array([np.partition(own, rank)[rank] for own, rank in zip(predicted.T, ranks, strict=True)]).clip(MEMBER)
    return STEEPNESS * (predicted - np.maximum(least, predicted.max(axis=1, keepdims=True) - RUNNER_UP))


def learn(scores: Floats, vectors: Floats, words: sparse.csr_array, lessons: Lessons) -> Floats:
    """Correct `scores` by a logistic regression of the lessons, with the scores as its offset.

    The odds of a bag are the sum of its statements' odds, so the regression works out which of them has the topic.
    """
    if not len(lessons.sizes):
        return scores
    words = words[:, np.unique(words[lessons.rows].indices)]
    own_scores, own_vectors, own_words = scores[lessons.rows], vectors[lessons.rows], words[lessons.rows]
    starts, bag = lessons.sizes.cumsum() - lessons.sizes, np.repeat(np.arange(len(lessons.sizes)), lessons.sizes)
    dimensions, topics = vectors.shape[1], scores.shape[1]

    def corrected(flat: Floats, scores: Floats, vectors: Floats, words: sparse.csr_array) -> Floats:
        weights = flat.reshape(-1, topics).astype(np.float32)
        learned = vectors @ weights[:dimensions] + words @ weights[dimensions:-2]
        return scores * (1 + SLOPE_SPREAD * weights[-2]) + INTERCEPT_SPREAD * weights[-1] + WEIGHT_SPREAD * learned

    def loss(flat: Floats) -> tuple[float, Floats]:
        odds = corrected(flat, own_scores, own_vectors, own_words) + THRESHOLD
        best = np.maximum.reduceat(odds, starts)
        shares = np.exp(odds - best[bag])
        totals = np.add.reduceat(shares, starts)
        of_bag = best + np.log(totals)
        errors = (((special.expit(of_bag) - lessons.has) * lessons.judged / totals)[bag] * shares).astype(np.float32)
        gradient = [
            WEIGHT_SPREAD * (own_vectors.T @ errors),
            WEIGHT_SPREAD * (own_words.T @ errors),
            SLOPE_SPREAD * (errors * own_scores).sum(axis=0),
            INTERCEPT_SPREAD * errors.sum(axis=0),
        ]
        misfit = (np.logaddexp(0, of_bag) - lessons.has * of_bag)[lessons.judged].sum(dtype=float)
        return misfit + flat @ flat / 2, np.vstack(gradient).ravel() + flat

    start = np.zeros((dimensions + words.shape[1] + 2) * topics)
    fit = optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": STEPS, "maxcor": 5})
    return corrected(fit.x, scores, vectors, words)
