"""Give every topic a name: a short phrase from its own texts that is true of most of them."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.naming.assignment import Register
from pipeline.naming.candidates import Candidate, CandidateFinder
from pipeline.naming.closeness import Closeness, Embed
from pipeline.naming.composed import with_general_names, with_language_name
from pipeline.naming.foreign import english_texts, foreign_name
from pipeline.naming.phrases import find_phrases
from pipeline.naming.qualities import QualityFinder
from pipeline.naming.ranking import rank_candidates
from pipeline.naming.sample import Sample, draw_sample
from pipeline.naming.tagging import tag_texts
from pipeline.text.language import Language

# Candidates a topic. The model reads each, so the many fine topics get fewer.
SHORTLIST, FINE_SHORTLIST = 32, 14
ENGLISH_SHARE = 1 / 3  # of the texts make the names English, whatever the main language
NATIVE_SHARE = 0.12  # of a topic's texts are enough to name it in the language of the other names


def name_topics(
    texts: Sequence[str],
    paths: Ints,
    opening: int,
    language: Language,
    *,
    embeddings: Floats | None = None,
    embed: Embed | None = None,
    stop_words: Collection[str] = (),
    known: Mapping[int, str] | None = None,
) -> dict[int, str]:
    """Return a different name for each topic in `paths`, and the `known` names unchanged.

    `texts` are statements, or whole documents with the title as their first line. `paths` has each text's topic ids
    from coarse to fine, shape (texts, levels), with 0 for none. The level `opening` has the first choice of names.
    With `embed`, names are also ranked by meaning; `embeddings` are the texts' unit vectors from the same model.
    """
    known = known or {}
    levels = sorted(range(paths.shape[1]), key=lambda level: level != opening)
    unnamed = {level: sorted(set(paths[:, level].tolist()) - {0, *known}) for level in levels}
    if not any(unnamed.values()):
        return dict(known)

    sample = draw_sample(texts, paths)
    reader = _TopicReader(sample, language, stop_words)
    shortlists = {
        topic: reader.shortlist(topic, FINE_SHORTLIST if level > opening else SHORTLIST)
        for level in levels
        for topic in unnamed[level]
    }
    phrases = [candidate.text for shortlist in shortlists.values() for candidate in shortlist]
    closeness = Closeness(sample, phrases, embeddings, embed) if embed and phrases else None

    register = Register(reader.language, closeness.phrase_vectors if closeness else {})
    for topic, name in known.items():
        register.add(topic, name)
    for level in levels:
        ranked = {}
        for topic in unnamed[level]:
            candidates = reader.rank(topic, level, shortlists[topic], closeness, is_parent=level < opening)
            ranked[topic] = reader.with_composed_names(topic, candidates, register, is_parent=level < opening)
        register.name_level(ranked)
    return register.names


class _TopicReader:
    """Reads the sample once, in the language that the names will be in, and proposes names for each topic."""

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
        self.qualities = QualityFinder(self.finder) if self.code == "en" and not sample.is_long else None

    def shortlist(self, topic: int, count: int) -> list[Candidate]:
        sources = self._sources(topic)
        shortlist = self.finder.shortlist(sources, count)
        return [*shortlist, *self.qualities.candidates(sources, shortlist)] if self.qualities else shortlist

    def rank(
        self, topic: int, level: int, shortlist: list[Candidate], closeness: Closeness | None, is_parent: bool
    ) -> list[Candidate]:
        if not shortlist:
            return []
        sources = self._sources(topic)
        paths, weights = self.sample.paths[sources], self.finder.weights[sources]
        children = np.unique(paths[:, min(level + 1, paths.shape[1] - 1)], return_inverse=True)[1]
        cosines = closeness.measure(topic, [one.text for one in shortlist]) if closeness else None
        return rank_candidates(shortlist, weights / weights.sum(), children, cosines, self.code, is_parent)

    def with_composed_names(
        self, topic: int, ranked: list[Candidate], register: Register, is_parent: bool
    ) -> list[Candidate]:
        if self.code != "en":
            return ranked
        candidates = with_general_names(ranked, register.is_taken, is_parent)
        if name := foreign_name(self.tagged, self.sample.members(topic), self.language):
            return with_language_name(candidates if self.is_native[self._sources(topic)].all() else [], name)
        return candidates

    def _sources(self, topic: int) -> Mask:
        """Return the texts that `topic` is named from: those in the language of the names, if it has enough."""
        is_member = self.sample.members(topic)
        is_native = is_member & self.is_native
        return is_native if is_native.sum() >= NATIVE_SHARE * is_member.sum() else is_member
