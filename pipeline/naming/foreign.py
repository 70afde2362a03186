"""Tell which texts are in the language of the names, and recognise a topic that is all in another."""

import functools

import numpy as np
import stopwordsiso

from pipeline.core.arrays import Mask
from pipeline.core.spelling import fold
from pipeline.naming.lexicon import is_english
from pipeline.naming.tagging import TaggedText
from pipeline.text.language import NAMES, WRITTEN_IN, Language

ENGLISH_WORD_SHARE = 0.45  # of the words of three letters or more; other languages have some by chance
FEWEST_WORDS, MOST_WORDS = 40, 1000  # the share of stop words among fewer says little
STOP_WORD_SHARE = 0.15  # running text in any language has more than this
SECOND_LANGUAGE_SHARE = 0.045
ENGLISH_TOPIC_SHARE = 0.55  # of all the words; even a topic full of jargon has more English ones


def english_texts(tagged: TaggedText) -> Mask:
    """Return which texts are in English: those that are mostly ordinary English words."""
    is_counted = np.array([len(word) > 2 and word.isalpha() for word in tagged.folded])[tagged.stream]
    is_known = np.array([is_english(word) for word in tagged.folded])[tagged.stream]
    return np.bincount(tagged.text_of, is_counted * (is_known - ENGLISH_WORD_SHARE)) > 0


def foreign_name(tagged: TaggedText, is_member: Mask, language: Language) -> str | None:
    """Return a name such as "Written in Spanish" if the texts that `is_member` marks are in none of `language`."""
    stream = tagged.stream[tagged.tokens_of(is_member)]
    words = [tagged.folded[word] for word in stream[:: len(stream) // MOST_WORDS + 1].tolist()]
    words = [word for word in words if len(word) > 1 and word.isalpha()]

    def share(vocabulary: frozenset[str]) -> float:
        return sum(word in vocabulary for word in words) / len(words)

    if len(words) < FEWEST_WORDS or sum(map(is_english, words)) > ENGLISH_TOPIC_SHARE * len(words):
        return None
    best, code = max((share(_stop_words(code)), code) for code in NAMES if code != "en")
    if best > STOP_WORD_SHARE:
        # A second language shows in the stop words that the first does not have.
        others = max(share(_stop_words(other) - _stop_words(code) - language.stop_words) for other in NAMES)
        name = "other languages" if others > SECOND_LANGUAGE_SHARE else NAMES[code]
        return None if code in language.codes else f"{WRITTEN_IN} {name}"
    is_unknown = len(language.codes) == 1 and share(language.stop_words) < STOP_WORD_SHARE
    return f"{WRITTEN_IN} other languages" if is_unknown else None


@functools.cache
def _stop_words(code: str) -> frozenset[str]:
    return frozenset(map(fold, stopwordsiso.stopwords(code)))
