"""Tell from how the texts use a word whether it is a name, a common noun, or the product that they are all about."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.vectors import seeds

# People point at the thing that they review ("this hotel"), and thank or recommend it by name.
_POINTED_AT = re.compile(
    r"\b(?:this|diese[smnr]?|cette|cet|ce|est[ae]|ess[ae]|quest[oa]|deze|dit|bu|этот|эта|هذا) (\w+)|\b(\w+) ini\b"
)
_THANKED = re.compile(r"\b(?:thanks|thank you|recommend|danke|merci|gracias|obrigad[oa]|grazie|kasih|спасибо),? (\w+)")
LEAST_PRODUCT = 0.25  # a product's noun often reads as half a subject and half a word for "this place"
FEWEST_CUES = 5
LEADING_SHARE = 0.15  # of all that is pointed at or thanked
POINTED_RATE = 0.06  # of a word's uses; parts of the product, such as "staff" or "room", stay under 0.03
RELATED, SYNONYM = 0.6, 0.8  # cosines of two words

_AFTER_DETERMINER = re.compile(r"\b(?:the|their|your|my|our|an?) (\w+)")
_WORD = re.compile(r"\w+")
COMMON_SHARE = 0.02  # of the statements
NOUN_RATE = 0.2  # of a noun's uses follow a determiner

_MID_SENTENCE_WORD = re.compile(r"(?<=[^\W\d_] )[^\W\d_]+")
CAPITALISED_SHARE = 0.75  # of a name's uses in mid-sentence
CAPITALISED_NOUNS = 0.3  # if this share of the commonest words look like names, the language capitalises all nouns
COMMONEST_WORDS = 100
_CODE = re.compile(r"(\b(?:from|to|at|in|via) )?\b([A-Z]{2,4})\b")
PLACED_SHARE = 0.35  # of the uses of a place's code follow a word such as "from", and hardly any of "GPS" or "TV"


def are_common_nouns(texts: Sequence[str], words: list[str], uses: Ints) -> Mask:
    """Return which words are English nouns that many statements have. `uses` counts those."""
    prose = "\n".join(texts).lower()
    determined, written = Counter(_AFTER_DETERMINER.findall(prose)), Counter(_WORD.findall(prose))
    is_noun = np.array([determined[word] > NOUN_RATE * written[word] for word in map(str.lower, words)])
    return is_noun & (uses > max(FEWEST_CUES, COMMON_SHARE * len(texts))) & ~np.isin(words, seeds.EMPTY_WORDS)


def are_names(texts: Sequence[str], words: list[str]) -> Mask:
    """Return which words are nearly always capitalised in mid-sentence. `words` has the commonest first."""
    uses = Counter(_MID_SENTENCE_WORD.findall("\n".join(texts)))
    capitalised, lower = np.array([(uses[word.capitalize()], uses[word.lower()]) for word in words]).T
    are_names = capitalised > CAPITALISED_SHARE * (capitalised + lower)
    return are_names if are_names[:COMMONEST_WORDS].mean() < CAPITALISED_NOUNS else np.zeros(len(words), bool)


def are_place_codes(texts: Sequence[str], words: list[str]) -> Mask:
    """Return which words are written in capitals and used as places are, as in "from JFK" or "in NYC"."""
    found = _CODE.findall("\n".join(texts))
    uses, placed = Counter(code for _, code in found), Counter(code for cue, code in found if cue)
    return np.array([placed[word] > max(FEWEST_CUES, PLACED_SHARE * uses[word]) for word in words])


def product_words(
    texts: Sequence[str], words: list[str], uses: Ints, vectors: Floats, subject: Floats, is_name: Mask
) -> Ints:
    """Return the rows of the noun for what is reviewed, and then of its synonyms and its brand."""
    row_of_word = {word.lower(): row for row, word in enumerate(words)}
    prose = "\n".join(texts).lower()

    def count(cue: re.Pattern[str]) -> Ints:
        found = Counter(match[match.lastindex or 0] for match in cue.finditer(prose))
        counts = np.zeros(len(words), np.int64)
        for word in found.keys() & row_of_word.keys():
            counts[row_of_word[word]] = found[word]
        return counts

    def leads(counts: Ints) -> bool:
        return bool(counts.max() >= max(FEWEST_CUES, LEADING_SHARE * counts.sum()))

    is_product = np.zeros(len(words), bool)
    pointed, thanked = np.where(subject > LEAST_PRODUCT, count(_POINTED_AT), 0), count(_THANKED)
    if leads(pointed):
        similarity = vectors @ vectors[pointed.argmax()]
        is_pointed_at = pointed >= np.maximum(FEWEST_CUES, POINTED_RATE * uses)
        # German "Hotelzimmer" is close to "Hotel", but is a part of it.
        noun = words[pointed.argmax()].lower()
        is_compound = np.array([word.lower().startswith(noun) and len(word) > len(noun) + 2 for word in words])
        is_product = np.where(is_pointed_at | is_name, similarity > RELATED, (similarity > SYNONYM) & ~is_compound)
    if leads(thanked):
        is_product[thanked.argmax()] = True
    rows = np.flatnonzero(is_product)
    return rows[np.argsort(-pointed[rows], kind="stable")]
