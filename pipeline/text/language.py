"""Detect a collection's languages, and give the stop words and stems that follow from them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import Stemmer
import stopwordsiso

from pipeline.core.spelling import IDEOGRAPH, SEARCH_UNIT, fold, segmenter
from pipeline.text.sampling import sample_texts
from pipeline.text.word_lists import ENGLISH_STOP_WORDS, FILLER

NAMES = {
    "ar": "Arabic", "bg": "Bulgarian", "ca": "Catalan", "cs": "Czech", "da": "Danish", "de": "German",
    "el": "Greek", "en": "English", "es": "Spanish", "et": "Estonian", "fa": "Persian", "fi": "Finnish",
    "fr": "French", "he": "Hebrew", "hi": "Hindi", "hr": "Croatian", "hu": "Hungarian", "id": "Indonesian",
    "it": "Italian", "ja": "Japanese", "ko": "Korean", "lt": "Lithuanian", "nl": "Dutch", "no": "Norwegian",
    "pl": "Polish", "pt": "Portuguese", "ro": "Romanian", "ru": "Russian", "sk": "Slovak", "sl": "Slovene",
    "sv": "Swedish", "tr": "Turkish", "uk": "Ukrainian", "vi": "Vietnamese", "zh": "Chinese",
}  # fmt: skip
CODES = list(NAMES)
WRITTEN_IN = "Written in"  # begins the name of a topic whose texts have only a language in common
STEMMED = {code: name.lower() for code, name in NAMES.items() if name.lower() in Stemmer.algorithms()}

SAMPLE_TEXTS, SAMPLE_CHARACTERS = 400, 600
# A language with a smaller share is more likely a misreading of short texts than really there.
MINORITY_SHARE = 0.1
# Common in English, and not words in the languages nearest to it.
_PLAINLY_ENGLISH = frozenset("the and with that this you your have not from are it".split())


@dataclass(frozen=True)
class Language:
    """These are a collection's languages. The first is the main one, and decides the stems."""

    codes: tuple[str, ...] = ("en",)

    @cached_property
    def stop_words(self) -> frozenset[str]:
        """These are folded. English ones always count, because English turns up in every kind of export."""
        listed = stopwordsiso.stopwords([code for code in self.codes if code != "en"])
        return frozenset(map(fold, listed)) | ENGLISH_STOP_WORDS

    @cached_property
    def filler(self) -> frozenset[str]:
        """These are the stems that are too vague to name a topic."""
        return frozenset(self.stems(fold(" ".join(FILLER.get(code, "") for code in ("en", *self.codes))).split()))

    def stems(self, folded: list[str]) -> list[str]:
        if self.codes[0] not in STEMMED:
            return folded
        # A stemmer is cheap to make, and not safe to share between threads.
        return list(Stemmer.Stemmer(STEMMED[self.codes[0]], 0).stemWords(folded))

    def segment(self, ideographs: str) -> list[str]:
        japanese = next((code == "ja" for code in self.codes if code in ("ja", "zh")), False)
        return segmenter(japanese)(ideographs)

    def search_keys(self, text: str) -> list[str]:
        """Return a text's words as the search index spells them."""
        return self.stems([fold(unit) for unit in SEARCH_UNIT.findall(text)])


def detect_language(texts: Sequence[str]) -> Language:
    """Detect the languages that make up a real share of a sample of the texts."""
    sample = sample_texts(texts, SAMPLE_TEXTS, SAMPLE_CHARACTERS)
    doubtful = [text for text in sample if not _is_plainly_english(text)]
    letters = Counter({"en": sum(map(len, sample)) - sum(map(len, doubtful))})
    total = sum(map(len, sample))
    # The model takes a second and 100 MB to load, so it is asked only when it could matter.
    if letters["en"] < (1 - MINORITY_SHARE) * total:
        letters.update(_classify(doubtful))
    return Language(tuple(c for c, count in letters.most_common() if count >= MINORITY_SHARE * total) or ("en",))


def _is_plainly_english(text: str) -> bool:
    words = text.lower().split()
    common = sum(word in ENGLISH_STOP_WORDS for word in words)
    if IDEOGRAPH.search(text) or not _PLAINLY_ENGLISH.intersection(words):
        return text.isascii() and common >= 0.35 * len(words)
    return common >= 0.12 * len(words)


def _classify(texts: list[str]) -> Counter[str]:
    """Count the characters in each language. A text that the model is unsure of goes with the whole sample."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    model = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    model.set_languages(CODES)
    overall = model.classify(" ".join(texts))[0]
    letters: Counter[str] = Counter()
    for text in texts:
        code, confidence = model.classify(text)
        letters[code if confidence > 0.8 else overall] += len(text)
    return letters
