"""Tell each document's language, and which sentence model suits a collection."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.embeddings.model import distinct_texts
from pipeline.embeddings.model_files import ENGLISH_MODEL, MULTILINGUAL_MODEL
from pipeline.text.language import NAMES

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
        codes[has_letters] = np.array(_CODES, object)[_classify(worded)]
    return codes[rows].tolist()


def needs_multilingual(codes: Sequence[str]) -> bool:
    """Tell whether enough of the documents, whose languages are `codes`, are not in English."""
    known = [code for code in codes if code != UNDETERMINED]
    return sum(code != "en" for code in known) > MULTILINGUAL_SHARE * len(known)


def default_model(codes: Sequence[str]) -> str:
    """Return the sentence model for documents in the languages `codes`: one a document, or one a language."""
    return MULTILINGUAL_MODEL if needs_multilingual(codes) else ENGLISH_MODEL


def _classify(texts: Sequence[str]) -> Ints:
    """Return each text's place in `_CODES`."""
    # A collection of nothing but short texts shows its main language only when they are read together.
    pooled = " ".join(texts[:: max(1, len(texts) // _POOLED_TEXTS)])
    with_pooled = _probabilities([*texts, pooled])
    probabilities = with_pooled[:-1]
    prior = _prior(probabilities, main=int(with_pooled[-1].argmax()))
    languages = (probabilities * prior).argmax(axis=1)
    is_clear = probabilities[np.arange(len(texts)), languages] > CLEAR

    uses: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for row in np.flatnonzero(is_clear).tolist():
        for word in _WORD.findall(texts[row]):
            uses[word][int(languages[row])] += 1
    for row in np.flatnonzero(~is_clear).tolist():
        votes = PRIOR_WEIGHT * prior
        for word in _WORD.findall(texts[row]):
            for language, count in uses[word].items():
                votes[language] += count / uses[word].total()
        languages[row] = (probabilities[row] * votes).argmax()
    return languages


def _probabilities(texts: Sequence[str]) -> Floats:
    """Return how likely each text is to be in each language, shape (texts, languages)."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    classifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    classifier.set_languages(_CODES)
    probabilities = np.empty((len(texts), len(_CODES)), np.float32)
    for row, text in enumerate(texts):
        by_code = dict(classifier.rank(text))
        probabilities[row] = [by_code[code] for code in _CODES]
    return probabilities


def _prior(probabilities: Floats, main: int) -> Floats:
    """Return each language's share of the texts whose language is likely, or 0 if it is not present."""
    likely = (probabilities > LIKELY).sum(axis=0)
    is_present = likely >= max(LEAST_TEXTS, LEAST_SHARE * len(probabilities))
    is_present |= (probabilities > CERTAIN).any(axis=0)
    weights = np.where(is_present, likely, 0).astype(np.float32)
    weights[main] += 1
    return weights / weights.sum()
