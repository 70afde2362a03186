"""Write a phrase as it should stand in a name."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.spelling import IDEOGRAPH, fold, without_clitics
from pipeline.naming import tagging, word_lists
from pipeline.naming.lexicon import english_lexicon, is_english
from pipeline.naming.phrases import Phrases

CAPITALISED_SHARE = 0.75  # a word keeps its capitals if it nearly always has them, as names and acronyms do
UNKNOWN_CAPITALISED_SHARE = 0.4  # or often, if it is no ordinary word
LONGEST_ACRONYM = 4  # a longer English word in capitals is only shouted
ACRONYM_SHARE = 0.35  # many write "pin" for "PIN"
# A noun can be counted if its plural is this common beside the singular, or if it follows "a" this often.
PLURAL_SHARE, ARTICLE_SHARE = 0.3, 0.12
FRAGMENT_SHARE = 0.6  # a phrase that has the same word beside it this often is part of a longer one
MOST_USES = 100  # enough to find the commonest wording


class Wording(NamedTuple):
    words: list[str]
    tags: str
    form: float
    """How well it reads as a name, from 0 to 1."""
    is_fragment: bool


class Speller:
    """Chooses each phrase's commonest wording, and the case that its words have in the middle of a sentence."""

    def __init__(self, phrases: Phrases, code: str) -> None:
        self.phrases, self.is_english = phrases, code == "en"
        tagged = phrases.tagged
        lower_case = [word.lower() for word in tagged.words]
        self.in_lower_case: list[str] = np.array(lower_case, object)[tagged.stream].tolist()
        is_verdict = np.array([word in word_lists.VERDICTS for word in tagged.folded])[tagged.stream]
        # The stem of each token that would make a fuller name of a phrase beside it, and -1 for the others.
        self.extending = np.where(is_verdict | (tagged.tags == tagging.LIGHT_VERB), -1, phrases.stem_of)
        self.is_degree = np.array([_is_degree(word) for word in tagged.folded])[tagged.stream]
        self.is_article = np.array([word in ("a", "an") for word in tagged.folded])[tagged.stream]
        # Titles, the starts of sentences and runs of shouted words have capitals whatever the word.
        in_capitals = np.array([len(word) > 1 and word.isupper() for word in tagged.words])
        in_capitals[in_capitals] = [is_english(tagged.folded[word]) for word in np.flatnonzero(in_capitals)]
        shouted = in_capitals[tagged.stream]
        is_in_run = shouted & (np.roll(shouted, 1) | np.roll(shouted, -1))
        self.shows_case = ~tagged.in_title & (np.roll(tagged.stream, 1) != 0) & ~is_in_run
        uses = np.bincount(tagged.stream, np.where(self.shows_case, 1, 0.01), len(tagged.words))
        self.cases: dict[str, dict[str, float]] = {}
        for word, lower, count in zip(tagged.words, lower_case, uses.tolist(), strict=True):
            self.cases.setdefault(lower, {})[word] = count

    def spell(self, phrase: int, is_member: Mask) -> Wording:
        """Return `phrase` as the texts that `is_member` marks write it."""
        phrases, tagged = self.phrases, self.phrases.tagged
        uses = phrases.uses(phrase, is_member)
        uses = uses[:: len(uses) // MOST_USES + 1]
        wordings: dict[tuple[str, ...], list[int]] = {}
        votes: dict[tuple[str, ...], float] = {}
        spans = (column[uses].tolist() for column in (phrases.starts, phrases.lengths, phrases.forms))
        for use, start, length, form in zip(uses.tolist(), *spans, strict=True):
            words = tuple(self.in_lower_case[start : start + length])
            wordings.setdefault(words, []).append(use)
            votes[words] = votes.get(words, 0) + form**2
        best = max(votes, key=votes.__getitem__)
        plural = (*best[:-1], re.sub("(?<![aeiou])y$", "ie", best[-1]) + "s")
        if self.is_english and self._prefers_plural(wordings[best], wordings.get(plural, [])):
            best = plural

        starts, forms = phrases.starts[wordings[best]], phrases.forms[wordings[best]]
        # One "fixing bugs" does not make a noun phrase of twenty "fix this bug", nor "a fix" a noun of "please fix".
        form = float((forms**2).sum() / forms.sum())
        usual_form = float((phrases.forms[uses] if len(best) > 1 else forms).mean())
        clearest = starts[forms.argmax()]
        tags = tagged.tags[clearest : clearest + len(best)].tolist()
        cased = [self._cased(word, tags[offset], starts + offset) for offset, word in enumerate(best)]
        return Wording(
            cased if not cased[0].islower() else list(map(self._without_stray_capital, cased)),
            bytes(tags).decode(),
            form=min(form, math.sqrt(form * usual_form)),
            is_fragment=self._is_fragment(uses),
        )

    def _without_stray_capital(self, word: str) -> str:
        """Lower a word that is mostly written in lower case. A phrase that starts in lower case is no proper name."""
        uses = self.cases.get(word.lower(), {})
        return word.lower() if word.istitle() and uses.get(word.lower(), 0) > uses.get(word, 0) else word

    def _prefers_plural(self, singular: list[int], plural: list[int]) -> bool:
        """A subject that can be counted is named in the plural: "Delays", but "Food". Both lists are of uses."""
        forms = self.phrases.forms[singular]
        as_heads = self.phrases.starts[singular][forms == forms.max()]  # "a food app" counts apps
        is_countable = self.is_article[as_heads - 1].mean() > ARTICLE_SHARE
        return len(plural) > 1 and (is_countable or len(plural) > PLURAL_SHARE * len(singular))

    def _is_fragment(self, uses: Ints) -> bool:
        starts = self.phrases.starts[uses]
        neighbours = self.extending[starts - 1], self.extending[starts + self.phrases.lengths[uses]]
        before, after = (sorted(Counter(stems[stems >= 0].tolist()).values(), reverse=True) for stems in neighbours)
        most = max([0, *before[:1], *after[:1]])
        if self.phrases.lengths[uses].min() > 1:
            # "Star hotel" has lost its number, "located hotel" its adverb, and "haul flights" its "short" or "long".
            most = max(most, self.is_degree[starts - 1].sum(), sum(before[:2]))
        return most > max(1, FRAGMENT_SHARE * len(uses))

    def _cased(self, lower: str, tag: int, places: Ints) -> str:
        tagged = self.phrases.tagged
        if tag in tagging.NEGATIONS:
            return word_lists.NEGATIONS[fold(lower)]
        if tag not in tagging.CONTENT:
            return lower
        # The word's case elsewhere counts as two more uses, which settles a phrase that only opens sentences.
        overall = sum(self.cases[lower].values())
        votes = {word: 2 * count / overall for word, count in self.cases[lower].items()}
        for word in tagged.stream[places[self.shows_case[places]]].tolist():
            votes[tagged.words[word]] += 1
        if votes.get(lower.upper(), 0) > ACRONYM_SHARE * sum(votes.values()) and overall >= 1:
            is_shouted = len(lower) > LONGEST_ACRONYM and is_english(lower)
            return lower if is_shouted else lower.upper()
        cased = max(votes, key=votes.__getitem__)
        needed = CAPITALISED_SHARE if is_english(fold(lower)) or not self.is_english else UNKNOWN_CAPITALISED_SHARE
        if votes.get(lower, 0) > (1 - needed) * sum(votes.values()):
            return lower
        is_only_opening = overall < 1 and self.is_english and is_english(fold(lower))
        return lower if is_only_opening else cased


def _is_degree(folded: str) -> bool:
    """Return whether a word is a number or an adverb."""
    return folded[:1].isdigit() or folded in word_lists.NUMBERS or english_lexicon().get(folded) == "RB"


def join_words(words: Sequence[str]) -> str:
    """Join words with spaces, except after a hyphen and between ideographs."""
    text = words[0]
    for word in words[1:]:
        is_unspaced = text.endswith("-") or IDEOGRAPH.match(text[-1]) or IDEOGRAPH.match(word)
        text += word if is_unspaced else f" {word}"
    return without_clitics(text).replace("can not ", "cannot ")


def sentence_case(text: str) -> str:
    """Capitalise the first word, unless it has capitals of its own, as "iPhone" has."""
    first = text.split()[0].split("-")[0]
    return text[0].upper() + text[1:] if first.islower() else text
