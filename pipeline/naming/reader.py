"""Read a sample of the texts once, and propose names for any topic in it."""

from collections.abc import Collection

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.naming.assignment import Register
from pipeline.naming.candidates import Candidate, CandidateFinder
from pipeline.naming.closeness import Closeness
from pipeline.naming.composed import with_general_names, with_language_name
from pipeline.naming.foreign import english_texts, foreign_name
from pipeline.naming.headings import HeadingFinder
from pipeline.naming.phrases import find_phrases
from pipeline.naming.ranking import Kind, rank_candidates
from pipeline.naming.sample import Sample
from pipeline.naming.tagging import tag_texts
from pipeline.text.language import Language

ENGLISH_SHARE = 1 / 3  # of the texts make the names English, whatever the main language
NATIVE_SHARE = 0.12  # of a topic's texts are enough to name it in the language of the other names


class TopicReader:
    """It reads in the language that the names will be in."""

    def __init__(self, sample: Sample, language: Language, stop_words: Collection[str]) -> None:
        self.sample, self.tagged = sample, tag_texts(sample, language, stop_words)
        in_english = english_texts(self.tagged)
        if "en" in language.codes[1:] and sample.weights @ in_english > ENGLISH_SHARE:
            language = Language(("en", *(code for code in language.codes if code != "en")))
            self.tagged = tag_texts(sample, language, stop_words)
        self.language, self.code = language, language.codes[0]
        self.is_native = in_english if self.code == "en" else ~in_english
        self.finder = CandidateFinder(sample, find_phrases(self.tagged, self.code, len(sample.texts)), language)
        # In long texts an adjective is seldom the point: "large language models" is not about size.
        self.headings = HeadingFinder(self.finder) if self.code == "en" and not sample.is_long else None

    def shortlist(self, topic: int, count: int, is_parent: bool = False) -> list[Candidate]:
        sources = self._sources(topic)
        shortlist = self.finder.shortlist(sources, count)
        return [*shortlist, *self.headings.candidates(sources, shortlist, is_parent)] if self.headings else shortlist

    def rank(
        self, topic: int, level: int, shortlist: list[Candidate], closeness: Closeness | None, opening: int
    ) -> list[Candidate]:
        if not shortlist:
            return []
        sources = self._sources(topic)
        paths, weights = self.sample.paths[sources], self.finder.weights[sources]
        children = np.unique(paths[:, min(level + 1, paths.shape[1] - 1)], return_inverse=True)[1]
        cosines = closeness.measure(topic, [one.text for one in shortlist]) if closeness else None
        is_hill = level == opening and self.sample.is_long
        kind: Kind = "parent" if level < opening else "hill" if is_hill else "subject"
        return rank_candidates(shortlist, weights / weights.sum(), children, cosines, self.code, kind)

    def with_composed_names(
        self, topic: int, ranked: list[Candidate], register: Register, is_parent: bool
    ) -> list[Candidate]:
        if self.code != "en":
            return ranked
        candidates = with_general_names(ranked, register.is_taken, is_parent)
        if name := self.foreign_name(topic):
            return with_language_name(candidates if self.is_native[self._sources(topic)].all() else [], name)
        return candidates

    def foreign_name(self, topic: int) -> str | None:
        return foreign_name(self.tagged, self.sample.members(topic), self.language) if self.code == "en" else None

    def _sources(self, topic: int) -> Mask:
        """Return the texts that `topic` is named from: those in the language of the names, if it has enough."""
        is_member = self.sample.members(topic)
        is_native = is_member & self.is_native
        return is_native if is_native.sum() >= NATIVE_SHARE * is_member.sum() else is_member
