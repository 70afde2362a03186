"""Look up English words, and correct a collection's common misspellings of them."""

import functools
import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from importlib.metadata import distribution
from pathlib import Path

from pipeline.core.arrays import Ints

LEAST_LIKENESS = 0.76  # between a misspelling and its word, as difflib measures it
LOWER_CASE_SHARE = 0.6  # an unknown word that has capitals more often than this allows is a name
LONG_WORD = 10  # the lexicon has misspellings too, but no two words this long differ only in a doubled letter
_DOUBLES = re.compile(r"(.)(?=\1)")
_VOWELS_AND_DOUBLES = re.compile(r"(?<=.)[aeiou]|(.)(?=\1)")


@functools.cache
def english_lexicon() -> dict[str, str]:
    """Return the usual Penn Treebank tag of each word in Brill's lexicon, which TextBlob ships."""
    return {entry[0]: entry[1] for entry in _textblob_entries("en-lexicon.txt") if len(entry) > 1 and entry[1] != "FW"}


@functools.cache
def _printed_words() -> frozenset[str]:
    """Return the words of TextBlob's spelling list, which is from books, and so has fewer mistakes than the lexicon."""
    return frozenset(entry[0] for entry in _textblob_entries("en-spelling.txt") if entry)


def _textblob_entries(name: str) -> Iterator[list[str]]:
    """Read one of TextBlob's lists directly, because importing TextBlob loads all of NLTK."""
    lines = Path(str(distribution("textblob").locate_file(f"textblob/en/{name}"))).read_text("utf-8")
    return (line.split() for line in lines.splitlines() if not line.startswith(";"))


def is_english(folded: str) -> bool:
    """Return whether a word in lower case is an ordinary English word, or the plural of one."""
    return folded in english_lexicon() or folded.removesuffix("s") in english_lexicon()


def singular(noun: str) -> str:
    """Return the singular of a regular plural, and any other word as it is."""
    stripped = re.sub("ies$", "y", noun) if noun.endswith("ies") else noun.removesuffix("s")
    return stripped if english_lexicon().get(noun) == "NNS" and stripped in english_lexicon() else noun


def corrections(words: list[str], uses: Ints) -> list[int]:
    """Return for each of `words` the index of its right spelling among them, which is usually its own.

    A misspelling is not in the lexicon, and differs only in vowels or doubled letters from a commoner word that is.
    Of two long words that differ only in a doubled letter, the one that books use is right, even if it is the rarer.
    """
    counts = dict(zip(words, uses.tolist(), strict=True))
    in_any_case: Counter[str] = Counter()
    by_consonants: dict[str, list[int]] = {}
    for index, word in enumerate(words):
        in_any_case[word.lower()] += counts[word]
        if word.islower() and is_english(word):
            by_consonants.setdefault(_VOWELS_AND_DOUBLES.sub("", word), []).append(index)

    def corrected(index: int, lower: str) -> int:
        is_name = counts.get(lower, 0) < LOWER_CASE_SHARE * in_any_case[lower]
        if is_name or (is_english(lower) and len(lower) < LONG_WORD):
            return index
        others = by_consonants.get(_VOWELS_AND_DOUBLES.sub("", lower), [])
        twins = [other for other in others if _DOUBLES.sub("", lower) == _DOUBLES.sub("", words[other])]
        printed = [other for other in twins if len(lower) >= LONG_WORD and words[other] in _printed_words()]
        alike = printed or [
            other
            for other in (twins if is_english(lower) else others)
            if counts[words[other]] >= counts[lower]
            and SequenceMatcher(None, lower, words[other]).ratio() >= LEAST_LIKENESS
        ]
        return max(alike, key=lambda other: counts[words[other]], default=index)

    # A word used once is in no name, however it is spelled.
    return [corrected(index, word.lower()) if counts[word] > 1 else index for index, word in enumerate(words)]
