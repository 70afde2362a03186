"""Give each word of the sample a part of speech, as one letter, so that phrases can be found by pattern.

English words are looked up in Brill's lexicon, and corrected by how the collection itself uses them. Other languages
have only the collection's own usage to go by.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, ranges
from pipeline.core.spelling import IDEOGRAPH, fold
from pipeline.naming import word_lists
from pipeline.naming.lexicon import corrections, english_lexicon
from pipeline.naming.sample import Sample
from pipeline.text.boilerplate import find_boilerplate, mark_boilerplate
from pipeline.text.language import Language
from pipeline.text.phrases import LINKING_WORDS
from pipeline.text.tokens import PARTS, is_address, tokenise

# Words with a meaning of their own have capital letters.
NOUN, ADJECTIVE, VERB, GERUND, PARTICIPLE = b"NAVGD"
JOINED = ord("J")  # a word that makes one with the next: "zero-" in "zero-shot", "pick" in "pick up"
DETERMINER, PREPOSITION, TO, IN, PARTICLE, AND, AGAIN = b"tpoircg"
BE, MODAL, AUXILIARY, LIGHT_VERB, BEFORE_A_VERB, OTHER = b"bmavs."
NEGATIONS = [CANNOT, NOT, NO] = b"xkn"  # before a verb, before an adjective or a participle, and before a noun
CONTENT = [NOUN, ADJECTIVE, VERB, GERUND, PARTICIPLE, JOINED]

LONGEST_WORD = 30  # anything longer is a hash or a path
# A word is a noun in this collection if it follows a determiner, and ends the phrase, in this share of its uses.
NOUN_SHARE = 0.15
PARTICLE_SHARE = 0.15  # a word that has "up", "out" or "off" after it this often is a phrasal verb
REPEATED_TITLE = 3  # a title on this many texts comes from a template

_REPLY_MARKS = re.compile(r"\A(?:(?:re|fwd?|aw|wg):\s*)+", re.IGNORECASE)
_VERB_CUES = [BEFORE_A_VERB, MODAL, AUXILIARY, CANNOT, NOT]
_PENN_TAGS = {
    "NN": NOUN, "NNS": NOUN, "NNP": NOUN, "NNPS": NOUN, "JJ": ADJECTIVE, "JJR": ADJECTIVE,
    "JJS": ADJECTIVE, "VB": VERB, "VBP": VERB, "VBZ": VERB, "VBG": GERUND, "VBN": PARTICIPLE, "VBD": PARTICIPLE,
}  # fmt: skip
_ENGLISH_TAGS = {
    **dict.fromkeys(word_lists.BEFORE_A_VERB, BEFORE_A_VERB),
    **{word: NOT if spelled == "not" else CANNOT for word, spelled in word_lists.NEGATIONS.items()},
    **dict.fromkeys(word_lists.AUXILIARIES, AUXILIARY),
    **dict.fromkeys(word_lists.LIGHT_VERBS, LIGHT_VERB),
    **dict.fromkeys(word_lists.FORMS_OF_BE, BE),
    **dict.fromkeys(word_lists.MODALS, MODAL),
    **dict.fromkeys(word_lists.PARTICLES, PARTICLE),
    **dict.fromkeys(word_lists.EMPTY_NOUNS, OTHER),
    "to": TO, "in": IN, "no": NO, "again": AGAIN, "back": AGAIN,
}  # fmt: skip


@dataclass(frozen=True)
class TaggedText:
    """The texts of the sample end to end. Every array has one item a token."""

    words: list[str]
    """Each distinct word as it was written. `folded` and `stems` follow its order."""
    folded: list[str]
    stems: list[str]
    stream: Ints
    """Indices into `words`."""
    tags: Ints
    text_of: Ints
    """Which text the token is in."""
    in_title: Mask

    def tokens_of(self, is_member: Mask) -> Ints:
        """Return the places of the tokens of some texts."""
        texts = np.flatnonzero(is_member)
        starts = np.searchsorted(self.text_of, texts)
        return ranges(starts, np.searchsorted(self.text_of, texts, "right") - starts)


def tag_texts(sample: Sample, language: Language, stop_words: Iterable[str]) -> TaggedText:
    """Split the texts into words and tag them. A text's first line is its title, if it has more than one."""
    tokens = tokenise(*_titles_and_bodies(sample.texts), language)
    stream = tokens.stream
    if language.codes[0] == "en":
        stream = np.array(corrections(tokens.words, np.bincount(stream, minlength=len(tokens.words))))[stream]
    folded = [fold(word) for word in tokens.words]
    unwanted = {key for word in stop_words for key in language.search_keys(word)}
    usual = [
        OTHER if stem in unwanted else _usual_tag(word, spelled, language)
        for word, spelled, stem in zip(tokens.words, folded, tokens.stems, strict=True)
    ]
    tags: Ints = np.array(usual, np.uint8)[stream]
    text_of, part = np.divmod(np.repeat(np.arange(len(tokens.bounds) - 1), np.diff(tokens.bounds)), PARTS)
    tags[part == PARTS - 1] = OTHER
    if sample.is_long:  # what short texts have in common is their subject
        corrected = replace(tokens, stream=stream)
        tags[mark_boilerplate(corrected, find_boilerplate(corrected))] = OTHER

    is_intensifier = np.array([word.lower() in word_lists.INTENSIFIERS for word in tokens.words])
    kept = ~is_intensifier[stream]
    stream, tags = stream[kept], tags[kept]
    spellings = np.unique(folded, return_inverse=True)[1][stream]
    if language.codes[0] == "en":
        takes_in = np.array([word in word_lists.VERBS_WITH_IN for word in folded])[stream]
        tags = _join_particles(_in_english_context(tags, spellings), spellings, takes_in)
    else:
        is_capital = np.array([word[:1].isupper() for word in tokens.words])[stream]
        tags = _by_usage(tags, spellings, is_capital, language.codes[0])
    return TaggedText(tokens.words, folded, tokens.stems, stream, tags, text_of[kept], part[kept] == 0)


def _titles_and_bodies(texts: list[str]) -> tuple[list[str], list[str]]:
    """A title that several texts have, as the posts of a thread do, is read once. One from a template is not read."""
    parts = [text.split("\n", 1) if "\n" in text else ["", text] for text in texts]
    titles = [_REPLY_MARKS.sub("", title) for title, _ in parts]
    uses, first = Counter(titles), {title: row for row, title in reversed(list(enumerate(titles)))}
    most = max(REPEATED_TITLE, len(texts) // 100)
    read = [title if uses[title] < most and first[title] == row else "" for row, title in enumerate(titles)]
    return read, [body for _, body in parts]


def _usual_tag(word: str, folded: str, language: Language) -> int:
    code = language.codes[0]
    if not folded or len(folded) > LONGEST_WORD or is_address(folded) or (code == "en" and _is_garbled(word)):
        return OTHER
    if word.endswith("-"):
        return JOINED if folded.isalpha() else OTHER
    if folded in word_lists.PREPOSITIONS.get(code, ()):
        return PREPOSITION
    if folded in word_lists.DETERMINERS.get(code, ()):
        return DETERMINER
    if folded == word_lists.AND.get(code):
        return AND
    if code == "en" and folded in _ENGLISH_TAGS:
        return _ENGLISH_TAGS[folded]
    if folded in language.stop_words or folded in LINKING_WORDS or not _is_word(folded):
        return OTHER
    return _english_tag(folded) if code == "en" else NOUN


def _english_tag(folded: str) -> int:
    if penn := english_lexicon().get(folded):
        return _PENN_TAGS.get(penn, OTHER)
    if folded.capitalize() in english_lexicon():
        return _PENN_TAGS.get(english_lexicon()[folded.capitalize()], NOUN)
    if folded.endswith("ly"):
        return OTHER
    if folded.endswith(("al", "ive", "ous", "able", "ic")):
        return ADJECTIVE
    return PARTICIPLE if folded.endswith("ed") else NOUN


def _is_garbled(word: str) -> bool:
    """Return whether `word` is crowded with accented letters, as text is that was read in the wrong encoding."""
    return not word.isascii() and sum("\x80" <= letter <= "\u02ff" for letter in word) > len(word) / 4


def _is_word(folded: str) -> bool:
    """Return False for a single letter, a number, a code, or a Japanese ending. "3D" and "S3" are words."""
    is_number = folded[0].isnumeric() and not IDEOGRAPH.match(folded) and folded[1:] not in ("d", "g")
    is_ending = all("ぁ" <= letter <= "ゟ" for letter in folded[-2:])
    return len(folded) > 1 and not is_number and not is_ending and sum(map(str.isdigit, folded)) <= 2


def _in_english_context(tags: Ints, spellings: Ints) -> Ints:
    """Settle the words that may be a noun or a verb ("ride", "charge", "booking") by their neighbours."""
    before, after = np.roll(tags, 1), np.roll(tags, -1)
    ends_phrase = ~np.isin(after, CONTENT)
    as_noun = np.isin(before, [DETERMINER, NO]) | ((before == ADJECTIVE) & (after != DETERMINER))
    as_verb = np.isin(before, _VERB_CUES) | ((before == TO) & (after == DETERMINER))
    is_noun = _share(as_noun & ends_phrase, spellings) > np.maximum(NOUN_SHARE / 2, _share(as_verb, spellings) / 2)
    is_verb = _share(as_verb, spellings) > NOUN_SHARE / 3

    tags = tags.copy()
    tags[np.isin(tags, [VERB, GERUND]) & (is_noun | (as_noun & ends_phrase)) & ~as_verb] = NOUN
    tags[(tags == NOUN) & is_verb & (as_verb | (before == TO))] = VERB
    tags[(tags == NOUN) & (_share(as_verb, spellings) > 2 * _share(as_noun, spellings) + NOUN_SHARE) & ~as_noun] = VERB
    # What follows a hyphen is part of its word: "check-in", "state-of-the-art".
    tags[(before == JOINED) & np.isin(tags, [IN, PARTICLE, PREPOSITION, VERB, LIGHT_VERB, AGAIN])] = NOUN
    return tags


def _join_particles(tags: Ints, spellings: Ints, takes_in: Mask) -> Ints:
    """Make one word of "check in" or "pick up", which is a verb after "to" or a subject, and otherwise a noun."""
    before, after = np.roll(tags, 1), np.roll(tags, -1)
    is_phrasal = (after == PARTICLE) & ((tags == VERB) | (_share(after == PARTICLE, spellings) > PARTICLE_SHARE))
    first = np.flatnonzero((is_phrasal | (takes_in & (after == IN))) & np.isin(tags, CONTENT))
    is_verb = np.isin(before, [TO, *_VERB_CUES]) | (tags == PARTICIPLE)
    tags = tags.copy()
    tags[first], tags[first + 1] = JOINED, np.where(is_verb[first], VERB, NOUN)
    return tags


def _by_usage(tags: Ints, spellings: Ints, is_capital: Mask, code: str) -> Ints:
    """Tell nouns from other words by their capitals in German, and elsewhere by the determiners before them."""
    if code == "de":
        is_noun = _share(is_capital, spellings) > 1 / 2
    elif code in word_lists.DETERMINERS:
        is_noun = _share(np.isin(np.roll(tags, 1), [DETERMINER, PREPOSITION]), spellings) > NOUN_SHARE
    else:
        return tags
    return np.where((tags == NOUN) & ~is_noun, ADJECTIVE, tags).astype(np.uint8)


def _share(holds: Mask, spellings: Ints) -> Floats:
    """Return, for each token, the share of its word's uses in which `holds` is true."""
    return (np.bincount(spellings, holds) / np.bincount(spellings).clip(1))[spellings]
