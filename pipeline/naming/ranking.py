"""Rank a topic's candidates by words and meaning together, and join those that each name a part of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal, TypeAlias

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.naming import word_lists
from pipeline.naming.candidates import Candidate
from pipeline.naming.closeness import Cosines

Kind: TypeAlias = Literal["subject", "parent", "hill"]

CLOSENESS_WEIGHT = 5.0  # 0.14 in cosine is worth as much as being true of twice as many texts
USUAL_CLOSENESS = 0.3  # is taken off, so that scores with and without a model can be compared
SPREAD_WEIGHT = 1.0  # holds back a name that is true of only one subtopic: "MRI" for medical imaging
JOINABLE = 6  # of the best subjects are tried with each other
MOST_JOINED_WORDS = 6
# A name of two parts must be true of clearly more texts than either part. A parent is expected to have parts, and so is
# a hill of whole documents, which takes in its smaller neighbours.
JOIN_COSTS: dict[Kind, float] = {"subject": 0.65, "parent": 0.3, "hill": 0.25}
JOIN_COST_WITH_MODEL = 0.3  # more, as the nearer of any two phrases is nearer than either, if only by chance
JOINED_WORD_COST = 0.1  # for each word beyond one a part
# When fewer texts than this mention even the best subject, it would mislead alone, and joining costs up to this less.
FAIR_COVERAGE, SCATTERED_DISCOUNT = 0.22, 0.4
SYNONYM_COSINE = 0.68  # "pictures and photos" says no more than "pictures"
WIDEST_GAP = 1.0  # in score between two parts; a much weaker one is only padding
# A parent is a heading, so "Rooms" suits it better than "Rooms are small" or "Room service".
PARENT_CLAUSE_PENALTY, PARENT_COMPOUND_PENALTY = 0.7, 0.4


def rank_candidates(
    candidates: list[Candidate], weights: Floats, children: Ints, cosines: Cosines | None, code: str, kind: Kind
) -> list[Candidate]:
    """Return the candidates with their final scores, and names such as "Food and drink", best first.

    `weights` has the share of the topic that each text in `Candidate.mentions` stands for, and `children` numbers
    each text's subtopic from 0.
    """

    def score(indices: Sequence[int]) -> float:
        parts = [candidates[index] for index in indices]
        by_words = _score_by_words(parts, weights) + SPREAD_WEIGHT * math.log(
            _spread(_either(parts), weights, children)
        )
        return by_words + _score_by_meaning(cosines, indices) if cosines else by_words

    def can_join(one: int, other: int) -> bool:
        are_synonyms = cosines is not None and cosines.to_phrases[one, other] > SYNONYM_COSINE
        is_lopsided = abs(singles[one].score - singles[other].score) > WIDEST_GAP
        return not are_synonyms and not is_lopsided

    is_parent = kind == "parent"
    if is_parent:
        candidates = [replace(one, score=one.score - _heading_penalty(one)) for one in candidates]
    singles = [replace(one, score=score([index])) for index, one in enumerate(candidates)]
    subjects = _best_subjects(singles)
    groups: list[tuple[int, ...]] = [pair for pair in combinations(subjects, 2) if can_join(*pair)]
    if kind != "subject":
        groups += [three for three in combinations(subjects, 3) if set(combinations(three, 2)).issubset(groups)]
    join_cost = JOIN_COSTS[kind] + (JOIN_COST_WITH_MODEL if cosines else 0)
    if subjects:
        join_cost -= SCATTERED_DISCOUNT * max(0, 1 - float(weights @ singles[subjects[0]].mentions) / FAIR_COVERAGE)
    joined = []
    for group in groups:
        parts = [singles[index] for index in group]
        stems = frozenset(stem for part in parts for stem in part.stems)
        if (words := sum(part.words for part in parts)) <= MOST_JOINED_WORDS:
            cost = (len(group) - 1) * join_cost + (words - len(group)) * JOINED_WORD_COST
            joined.append(Candidate(_join(parts, code), stems, _either(parts), score(group) - cost, is_joined=True))
    return sorted(singles + joined, key=lambda candidate: -candidate.score)


def _best_subjects(candidates: list[Candidate]) -> list[int]:
    """Return the indices of the best noun phrases, without any that repeats a better one."""
    best: list[int] = []
    for index in sorted(range(len(candidates)), key=lambda index: -candidates[index].score):
        if candidates[index].is_subject and not any(_repeats(candidates[index], candidates[other]) for other in best):
            best.append(index)
    return best[:JOINABLE]


def _heading_penalty(candidate: Candidate) -> float:
    if candidate.is_heading:
        return 0
    return PARENT_CLAUSE_PENALTY * (not candidate.is_subject) + PARENT_COMPOUND_PENALTY * (candidate.words > 1)


def _score_by_words(parts: list[Candidate], weights: Floats) -> float:
    """Return the score of `parts` as one name. A text that two of them fit counts once."""
    if len(parts) == 1:
        return parts[0].score
    unshared = weights @ _either(parts) / sum(weights @ part.mentions for part in parts)
    return math.log(unshared * sum(math.exp(part.score) for part in parts))


def _spread(mentions: Floats, weights: Floats, children: Ints) -> float:
    """Return 1 if all subtopics mention a name equally, down to the size of one if only that one does."""
    sizes, mentioned = np.bincount(children, weights), np.bincount(children, weights * mentions)
    return float(np.sqrt(sizes * mentioned).sum() ** 2 / mentioned.sum())


def _score_by_meaning(cosines: Cosines, indices: Sequence[int]) -> float:
    """Each text should be near one of the phrases at `indices`, and none of them far from the topic."""
    near = cosines.to_texts[:, indices]
    closeness = float(cosines.weights @ (near.max(axis=1) + near.mean(axis=1))) / 2
    return CLOSENESS_WEIGHT * (closeness - USUAL_CLOSENESS)


def _repeats(one: Candidate, other: Candidate) -> bool:
    """Return whether the two share a word, or one has the other's initials or its words run together."""

    def shortens(short: str, long: str) -> bool:
        words = long.lower().replace("-", " ").split()
        initials = "".join(word[0] for word in words)
        return not {initials, f"{initials}s", "".join(words)}.isdisjoint(short.lower().split())

    return bool(one.stems & other.stems) or shortens(one.text, other.text) or shortens(other.text, one.text)


def _either(parts: list[Candidate]) -> Floats:
    return np.max([part.mentions for part in parts], axis=0)


def _join(parts: list[Candidate], code: str) -> str:
    *first, last = (part.text for part in parts)
    if code in ("zh", "ja"):
        return "、".join([*first, last])
    return f"{', '.join(first)} {word_lists.AND.get(code, '&')} {last}"
