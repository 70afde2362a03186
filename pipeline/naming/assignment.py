"""Share names out among topics, so that no two are the same and none is a near-synonym of another."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count

from pipeline.core.arrays import Floats
from pipeline.naming.candidates import Candidate
from pipeline.naming.spelling import sentence_case
from pipeline.text.language import Language

UNNAMED = "Other"
# Two names of one level are near-synonyms at this cosine, or if they share this much of their words.
SYNONYM_COSINE, SYNONYM_OVERLAP = 0.82, 2 / 3
SYNONYM_PENALTY = 0.8


@dataclass
class Register:
    """The names that have been given so far."""

    language: Language
    phrase_vectors: Mapping[str, Floats]
    names: dict[int, str] = field(default_factory=dict)
    _taken: set[frozenset[str]] = field(default_factory=set)

    def add(self, topic: int, name: str) -> None:
        self.names[topic] = name
        self._taken.add(self._key(name))

    def is_taken(self, name: str) -> bool:
        return self._key(name) in self._taken

    def name_level(self, ranked: Mapping[int, list[Candidate]]) -> None:
        """Name the topics of one level. A name goes to the topic that it fits best, and the others take their next."""
        queue = [(-one.score, topic, rank) for topic, some in ranked.items() for rank, one in enumerate(some)]
        heapq.heapify(queue)
        given: list[Candidate] = []
        marked_down = set()
        while queue:
            cost, topic, rank = heapq.heappop(queue)
            candidate = ranked[topic][rank]
            if topic in self.names or self.is_taken(candidate.text):
                continue
            if (topic, rank) not in marked_down and any(self._are_synonyms(candidate, other) for other in given):
                marked_down.add((topic, rank))
                heapq.heappush(queue, (cost + SYNONYM_PENALTY, topic, rank))
                continue
            self.add(topic, sentence_case(candidate.text))
            given.append(candidate)
        for topic in sorted(ranked.keys() - self.names.keys()):
            best = max(ranked[topic], key=lambda candidate: candidate.score, default=None)
            self.add(topic, self._numbered(sentence_case(best.text) if best else UNNAMED))

    def _numbered(self, name: str) -> str:
        options = (name if number == 1 else f"{name} {number}" for number in count(1))
        return next(option for option in options if not self.is_taken(option))

    def _key(self, name: str) -> frozenset[str]:
        """Return what two names have in common if they differ only in order, case or endings."""
        return frozenset(self.language.search_keys(name))

    def _are_synonyms(self, one: Candidate, other: Candidate) -> bool:
        if one.stems and len(one.stems & other.stems) >= SYNONYM_OVERLAP * len(one.stems | other.stems):
            return True
        if one.is_joined and other.stems and other.stems < one.stems:
            return True
        if one.text not in self.phrase_vectors or other.text not in self.phrase_vectors:
            return False
        return float(self.phrase_vectors[one.text] @ self.phrase_vectors[other.text]) > SYNONYM_COSINE
