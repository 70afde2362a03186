"""Tell each document's language, and which sentence model suits a collection."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.embeddings.model import distinct_texts
from pipeline.embeddings.model_files import ENGLISH_MODEL, MULTILINGUAL_MODEL
from pipeline.text.language import NAMES
from pipeline.text.language_classifier import LanguageClassifier

UNDETERMINED = "und"  # ISO 639's code, here for a text with no letters
# The classifier also knows dialects and small languages, which mostly catch misspellings of their neighbours.
LANGUAGE_NAMES = NAMES | {
    "af": "Afrikaans", "am": "Amharic", "az": "Azerbaijani", "bn": "Bengali", "cy": "Welsh", "eu": "Basque",
    "gu": "Gujarati", "hy": "Armenian", "is": "Icelandic", "ka": "Georgian", "kk": "Kazakh", "km": "Khmer",
    "kn": "Kannada", "lo": "Lao", "lv": "Latvian", "mk": "Macedonian", "ml": "Malayalam", "mn": "Mongolian",
    "mr": "Marathi", "ms": "Malay", "my": "Burmese", "ne": "Nepali", "pa": "Punjabi", "si": "Sinhala",
    "sq": "Albanian", "sr": "Serbian", "sw": "Swahili", "ta": "Tamil", "te": "Telugu", "th": "Thai",
    "tl": "Tagalog", "ur": "Urdu", "uz": "Uzbek", UNDETERMINED: "Undetermined",
}  # fmt: skip
_CODES = [code for code in LANGUAGE_NAMES if code != UNDETERMINED]

OPENING_CHARACTERS = 200  # enough to be sure of a language
# A language is present if a few texts are likely to be in it, or if one is certain.
LIKELY, CERTAIN = 0.9, 0.99
LEAST_TEXTS, LEAST_SHARE = 3, 0.001
# The multilingual model is half as fast and somewhat worse at English, so a few strays do not call for it.
MULTILINGUAL_SHARE = 0.05
# Texts that are more likely than not in one language teach the collection's words to those that are unclear.
CLEAR = 0.5
PRIOR_WEIGHT = 0.01  # of a language's share of the collection, against the evidence of one known word
_POOLED_TEXTS = 200
_JUDGED_TOGETHER = 100_000  # texts; a larger collection is dealt into parts, each a fair sample of it
_WORD = re.compile(r"[^\W\d_]{2,}")


def document_languages(texts: Sequence[str]) -> list[str]:
    """Return each text's language, a key of `LANGUAGE_NAMES`.

    A short text could be in many languages, so it is given one that longer texts show to be present: the one in
    which they use its words, or else the most common. The order of the texts makes no difference.
    """
    openings, rows = distinct_texts([text.strip()[:OPENING_CHARACTERS].lower() for text in texts])
    has_letters = np.array([any(map(str.isalpha, opening)) for opening in openings], bool)
    codes = np.full(len(openings), UNDETERMINED, object)
    if worded := [opening for opening, wanted in zip(openings, has_letters, strict=True) if wanted]:
        model, parts = LanguageClassifier(_CODES), math.ceil(len(worded) / _JUDGED_TOGETHER)
        places = np.flatnonzero(has_letters)
        for part in range(parts):
            codes[places[part::parts]] = np.array(_CODES, object)[_classify(model, worded[part::parts])]
    return codes[rows].tolist()


def needs_multilingual(codes: Sequence[str]) -> bool:
    """Tell whether enough of the documents, whose languages are `codes`, are not in English."""
    known = [code for code in codes if code != UNDETERMINED]
    return sum(code != "en" for code in known) > MULTILINGUAL_SHARE * len(known)


def default_model(codes: Sequence[str]) -> str:
    """Return the sentence model for documents in the languages `codes`: one a document, or one a language."""
    return MULTILINGUAL_MODEL if needs_multilingual(codes) else ENGLISH_MODEL


def _classify(model: LanguageClassifier, texts: Sequence[str]) -> Ints:
    """Return each text's place in `_CODES`."""
    # A collection of nothing but short texts shows its main language only when they are read together.
    pooled = " ".join(texts[:: max(1, len(texts) // _POOLED_TEXTS)])
    probabilities = model.probabilities(texts)
    prior = _prior(probabilities, main=int(model.probabilities([pooled]).argmax()))
    languages = (probabilities * prior).argmax(axis=1)
    is_clear = probabilities[np.arange(len(texts)), languages] > CLEAR

    if np.count_nonzero(prior) == 1:
        return languages

    unclear = np.flatnonzero(~is_clear)
    words_of_unclear = [_WORD.findall(texts[row]) for row in unclear.tolist()]
    columns = {word: column for column, word in enumerate(dict.fromkeys(chain.from_iterable(words_of_unclear)))}
    uses = np.zeros((len(columns), len(_CODES)), np.float32)
    for language in np.unique(languages[is_clear]).tolist():
        clear = np.flatnonzero(is_clear & (languages == language)).tolist()
        chunks = Counter(chain.from_iterable(texts[row].split() for row in clear))
        for chunk, count in chunks.items():
            for word in filter(columns.__contains__, _WORD.findall(chunk)):
                uses[columns[word], language] += count
    shares = uses / uses.sum(axis=1, keepdims=True).clip(1)
    for row, words in zip(unclear.tolist(), words_of_unclear, strict=True):
        votes = PRIOR_WEIGHT * prior + shares[[columns[word] for word in words]].sum(axis=0)
        languages[row] = (probabilities[row] * votes).argmax()
    return languages


def _prior(probabilities: Floats, main: int) -> Floats:
    """Return each language's share of the texts whose language is likely, or 0 if it is not present."""
    likely = (probabilities > LIKELY).sum(axis=0)
    is_present = likely >= max(LEAST_TEXTS, LEAST_SHARE * len(probabilities))
    is_present |= (probabilities > CERTAIN).any(axis=0)
    weights = np.where(is_present, likely, 0).astype(np.float32)
    weights[main] += 1
    return weights / weights.sum()
