"""Recognise a topic whose texts have nothing in common but a language that the collection is not in."""

import functools

import numpy as np
import stopwordsiso

from pipeline.core.arrays import Mask
from pipeline.core.spelling import fold
from pipeline.naming.tagging import TaggedText
from pipeline.text.language import NAMES, Language
from pipeline.text.tokens import BREAK

FEWEST_WORDS, MOST_WORDS = 40, 1000  # the share of stop words among fewer says little
STOP_WORD_SHARE = 0.15  # running text in any language has more than this
MARGIN = 2  # the language must have this many times the stop words of the collection's own


def foreign_language(tagged: TaggedText, is_member: Mask, language: Language) -> str | None:
    """Return the English name of the language of the texts that `is_member` marks, if it is none of `language`."""
    stream = tagged.stream[is_member[tagged.text_of]]
    words, uses = np.unique(stream[stream != BREAK][:: len(stream) // MOST_WORDS + 1], return_counts=True)
    counted = [(tagged.folded[word], count) for word, count in zip(words.tolist(), uses.tolist(), strict=True)]

    def share(stop_words: frozenset[str]) -> float:
        return sum(count for word, count in counted if word in stop_words and len(word) > 1) / uses.sum()

    if uses.sum() < FEWEST_WORDS or (own := share(language.stop_words)) > STOP_WORD_SHARE:
        return None
    best, code = max((share(_stop_words(code)), code) for code in NAMES if code != "en")
    return NAMES[code] if best > max(STOP_WORD_SHARE, MARGIN * own) else None


@functools.cache
def _stop_words(code: str) -> frozenset[str]:
    return frozenset(map(fold, stopwordsiso.stopwords(code)))
