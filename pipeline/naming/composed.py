"""Add the English names that are not phrases of the texts: "Hotel in general", "Miscellaneous"."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pipeline.core.spelling import SEARCH_UNIT, fold
from pipeline.naming.candidates import Candidate
from pipeline.naming.lexicon import is_english

UBIQUITOUS_PENALTY = 0.4  # the collection's own noun is a name only when nothing narrower comes close
TAKEN_PENALTY = 1.0  # and likewise "Breakfast in general", when another topic is "Breakfast"
MISCELLANEOUS_SCORE = -4.3  # a topic whose best name scores less has no subject
HOPELESS_SCORE = -5.5  # such a name is worse than "Miscellaneous 2"
LANGUAGE_SCORE = -2.3  # a topic in another language is named for that, unless its English texts have a clear subject


def with_general_names(ranked: list[Candidate], is_taken: Callable[[str], bool], is_parent: bool) -> list[Candidate]:
    """Return `ranked` with a general form of each subject that cannot stand alone, and "Miscellaneous"."""
    candidates = [_composed("Miscellaneous", MISCELLANEOUS_SCORE)] if ranked else []
    for candidate in ranked:
        if candidate.is_subject and (candidate.is_ubiquitous or is_taken(candidate.text)):
            is_awkward = candidate.text.endswith((" in", "-in")) or is_taken(f"{candidate.text} in general")
            ending = "overall" if is_parent or is_awkward else "in general"
            penalty = TAKEN_PENALTY if is_taken(candidate.text) else UBIQUITOUS_PENALTY
            candidate = replace(candidate, text=f"{candidate.text} {ending}", score=candidate.score - penalty)
        if candidate.score > HOPELESS_SCORE:
            candidates.append(candidate)
    return candidates


def with_language_name(candidates: list[Candidate], name: str) -> list[Candidate]:
    """Return the English ones among the `candidates` of a topic that is mostly in another language, and `name`."""
    english = [one for one in candidates if all(is_english(fold(word)) for word in SEARCH_UNIT.findall(one.text))]
    return [*(one for one in english if one.score > LANGUAGE_SCORE), _composed(name, LANGUAGE_SCORE)]


def _composed(text: str, score: float) -> Candidate:
    return Candidate(text, frozenset(), np.zeros(0), score)
