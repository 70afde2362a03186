"""Check clusters against the names that they would get. Two with one name are one topic, and one with none is none."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.naming.draft import Draft

DROPPED = -1
LEAST_COVERAGE = 0.25  # of a minor cluster's texts must share some name
MINOR_SHARE = 0.04  # a cluster with more of the texts stays even so, as its members would spoil other topics
SHARED_COVERAGE = 0.6  # of a cluster's texts speak of another's heading, if the two are one topic


def review_clusters(
    drafts: Sequence[Draft], shares: Floats, is_accident: Mask, are_synonyms: Mask
) -> tuple[Ints, Ints]:
    """Return each cluster's topic, or `DROPPED`, and each topic's group of headings, or -1. Both count from 0.

    `shares` has the size of each cluster. One that looks like an accident stays only if a heading names it.
    `are_synonyms` marks the pairs that are twins whatever their names.
    """
    is_vague = np.array([draft.coverage < LEAST_COVERAGE for draft in drafts]) & (shares < MINOR_SHARE)
    # If most clusters have no name, the fault lies with the naming, as it may in a language that is written unspaced.
    is_vague &= is_vague.mean() < 1 / 2
    kept = np.flatnonzero(~is_vague & (~is_accident | [draft.name in draft.headings for draft in drafts]))

    leaders = np.arange(len(drafts))
    for one, other in combinations(kept[np.argsort(-shares[kept], kind="stable")].tolist(), 2):
        # A cluster joins a larger one that has joined none, so that no chain of likenesses links unlike subjects.
        are_free = leaders[one] == one and leaders[other] == other
        if are_free and (are_synonyms[one, other] or _are_twins(drafts[one], drafts[other])):
            leaders[other] = one
    topics = np.full(len(drafts), DROPPED)
    leading, topics[kept] = np.unique(leaders[kept], return_inverse=True)

    groups = [drafts[leader].group for leader in leading.tolist()]
    names = sorted({group for group in groups if group})
    return topics, np.array([names.index(group) if group else -1 for group in groups])


def _are_twins(one: Draft, other: Draft) -> bool:
    is_one_name = one.name.replace(" ", "") == other.name.replace(" ", "")  # a hashtag runs its words together
    if (one.name and is_one_name) or (one.stems and one.stems == other.stems):
        return True
    # Two that have a heading each stay apart under a third: calls and e-mails are not only "Contacting support".
    if None not in (own := {_own_heading(one), _own_heading(other)}):
        return len(own) == 1
    return any(
        second.headings.get(heading, 0) >= SHARED_COVERAGE
        for first, second in ((one, other), (other, one))
        for heading in first.fitting_headings
    )


def _own_heading(draft: Draft) -> str | None:
    return next((heading for heading, share in draft.headings.items() if share >= SHARED_COVERAGE), None)
