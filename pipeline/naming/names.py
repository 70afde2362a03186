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
from pipeline.naming.sample import draw_sample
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
    tagged = tag_texts(sample, language, stop_words)
    in_english = english_texts(tagged)
    if "en" in language.codes[1:] and sample.weights @ in_english > ENGLISH_SHARE:
        language = Language(("en", *(code for code in language.codes if code != "en")))
        tagged = tag_texts(sample, language, stop_words)
    code = language.codes[0]
    finder = CandidateFinder(sample, find_phrases(tagged, code, len(sample.texts)), language)

    def sources(topic: int) -> Mask:
        """Return the texts that the topic is named from: those in the language of the names, if it has enough."""
        is_member = sample.members(topic)
        is_native = is_member & (in_english == (code == "en"))
        return is_native if is_native.sum() >= NATIVE_SHARE * is_member.sum() else is_member

    # In long texts an adjective is seldom the point: "large language models" is not about size.
    qualities = QualityFinder(finder) if code == "en" and not sample.is_long else None
    shortlists = {}
    for level in levels:
        for topic in unnamed[level]:
            shortlist = finder.shortlist(sources(topic), FINE_SHORTLIST if level > opening else SHORTLIST)
            shortlists[topic] = [*shortlist, *(qualities.candidates(sources(topic), shortlist) if qualities else ())]
    phrases = [candidate.text for shortlist in shortlists.values() for candidate in shortlist]
    closeness = Closeness(sample, phrases, embeddings, embed) if embed and phrases else None

    def ranked(topic: int, level: int) -> list[Candidate]:
        is_member, shortlist, is_parent = sources(topic), shortlists[topic], level < opening
        weights = finder.weights[is_member] / finder.weights[is_member].sum()
        children = np.unique(sample.paths[is_member, min(level + 1, paths.shape[1] - 1)], return_inverse=True)[1]
        cosines = closeness.measure(topic, [one.text for one in shortlist]) if closeness and shortlist else None
        candidates = rank_candidates(shortlist, weights, children, cosines, code, is_parent)
        if code != "en":
            return candidates
        candidates = with_general_names(candidates, register.is_taken, is_parent)
        if name := foreign_name(tagged, sample.members(topic), language):
            return with_language_name(candidates if in_english[is_member].all() else [], name)
        return candidates

    register = Register(language, closeness.phrase_vectors if closeness else {})
    for topic, name in known.items():
        register.add(topic, name)
    for level in levels:
        register.name_level({topic: ranked(topic, level) for topic in unnamed[level]})
    return register.names
