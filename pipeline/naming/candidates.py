"""List the phrases that could name a topic, and score them by the words of its texts.

Scores are logarithms of the share of the topic that a phrase is true of, marked down for being just as true of other
topics and for reading badly. So a difference of 0.7 is worth as much as being true of twice as many texts.
"""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.spelling import fold
from pipeline.naming import word_lists
from pipeline.naming.lexicon import english_lexicon, is_english
from pipeline.naming.phrases import LONGEST_PHRASE, Phrases
from pipeline.naming.sample import Sample
from pipeline.naming.spelling import Speller, Wording, join_words
from pipeline.text.language import Language

CONSIDERED = 150  # phrases of each topic that are scored
LARGE_SAMPLE = 60  # in a topic with this many texts a phrase needs three users, and otherwise two
PRECISION_WEIGHT = 0.45  # being true of the topic matters about twice as much as being true of nothing else
UNSEEN_USES = 2  # are assumed in other topics, so that a rare phrase does not seem unique to this one
UBIQUITOUS_SHARE = 0.07  # a word in this many of the other topics' texts is what the whole collection is about

# Two words say more than one, though fewer texts use both. An adjective or a negation is less often true of the rest.
COMPOUND_BONUS, QUALIFIED_BONUS = 0.75, 0.5
FRAGMENT_PENALTY = 1.5
VERDICT_PENALTY = 1.0
VAGUE_PENALTY = 0.9
PROPER_NAME_PENALTY = 0.45  # a person or a place is more often an example than the subject
PLURAL_MODIFIER_PENALTY = 0.6  # "drivers call" is more likely a clause than a kind of call
UBIQUITOUS_PHRASE_PENALTY = 0.7  # "large language models" says little of one topic among papers that all use them
UNKNOWN_WORD_PENALTY = 0.3  # jargon survives this, and a misspelling loses to the right spelling

_NOUN_PHRASE = re.compile(r"[JNAGD]*[NG]")


class _Credit(NamedTuple):
    """What a phrase gets from texts that use the phrase itself, all of its words apart, or only its key word."""

    powers: tuple[float, float, float]
    """Of the three shares of texts, in its score."""
    weights: tuple[float, float, float]
    """Of the three, in how far one text says it."""
    bonus: float
    """It makes up for stricter powers, so that phrases keep their standing beside single words."""


_ONE_WORD_POWERS = (0.2, 0.4, 0.4)
_IN_STATEMENTS = _Credit((0.35, 0.3, 0.35), (0, 0.75, 0.25), 0)
# A long text has "natural", "language" and "inference" by chance, so there the phrase itself counts for more.
_IN_DOCUMENTS = _Credit((0.7, 0.15, 0.15), (0.5, 0.35, 0.15), 0.3)


@dataclass(frozen=True)
class Candidate:
    text: str
    stems: frozenset[int]
    mentions: Floats
    """How far each of the topic's sampled texts says it, from 0 to 1."""
    score: float
    is_subject: bool = False
    """Whether it is a plain noun phrase, which can be joined to another by "and"."""
    is_ubiquitous: bool = False
    is_joined: bool = False
    is_heading: bool = False
    """Whether it is from the list of headings, and not a phrase of the texts."""
    is_group: bool = False
    """Whether it is a heading over several others."""

    @property
    def words(self) -> int:
        return len(self.text.split())


@dataclass(frozen=True)
class Usage:
    """How one topic uses some phrases or stems."""

    mentions: Floats
    """Shape (the topic's texts, phrases or stems)."""
    coverage: Floats
    distinctiveness: Floats


class CandidateFinder:
    def __init__(self, sample: Sample, phrases: Phrases, language: Language) -> None:
        self.phrases, self.language = phrases, language
        self.speller = Speller(phrases, language.codes[0])
        self.weights, self.is_long = sample.weights, sample.is_long
        self.credit = _IN_DOCUMENTS if sample.is_long else _IN_STATEMENTS
        self.phrase_shares = self.weights @ phrases.texts_by_phrases
        self.stem_shares = self.weights @ phrases.texts_by_stems

    def shortlist(self, is_member: Mask, count: int) -> list[Candidate]:
        """Return up to `count` names for the sampled texts that `is_member` marks, best first."""
        members = np.flatnonzero(is_member)
        by_phrases = self.phrases.texts_by_phrases[members]
        considered = self._most_used(by_phrases, members)
        if not len(considered):
            return []
        stems = [self.phrases.stems(phrase) for phrase in considered.tolist()]
        scores, mentions = self._score(by_phrases, considered, stems, members)

        # Single words and longer phrases each get half of the places, as meaning may yet favour either.
        ranked, shortlist = np.argsort(-scores, kind="stable").tolist(), []
        for is_single, largest_bonus in [(True, 0), (False, COMPOUND_BONUS)]:
            best: list[Candidate] = []
            for index in [index for index in ranked if (len(stems[index]) == 1) == is_single][:count]:
                if len(best) == count // 2 and (not best or best[-1].score >= scores[index] + largest_bonus):
                    break  # however well the rest read, none can get a place
                best.append(
                    self._candidate(
                        scores.item(index), considered[index], stems[index], mentions[index].copy(), is_member
                    )
                )
                best = sorted(best, key=lambda candidate: -candidate.score)[: count // 2]
            shortlist += best
        return sorted(shortlist, key=lambda candidate: -candidate.score)

    def _score(
        self, by_phrases: sparse.csr_array, phrases: Ints, stems: list[list[int]], members: Ints
    ) -> tuple[Floats, Floats]:
        """Return each phrase's score, and how far each of `members` says it, shape (phrases, members)."""
        # A phrase with fewer stems than the longest repeats its first, which changes no minimum or maximum.
        padded = np.array([some + some[:1] * (LONGEST_PHRASE - len(some)) for some in stems])
        vocabulary = np.unique(padded)
        columns = np.searchsorted(vocabulary, padded)
        of_phrases = self.usage(by_phrases[:, phrases], self.phrase_shares[phrases], members)
        of_stems = self.usage(
            self.phrases.texts_by_stems[members][:, vocabulary], self.stem_shares[vocabulary], members
        )
        salience = of_stems.coverage * of_stems.distinctiveness
        keys = columns[np.arange(len(columns)), salience[columns].argmax(axis=1)]

        # A text may use the phrase itself, or all of its words apart, or only its most telling word.
        exact, by_stem = (np.ascontiguousarray(usage.mentions.T) for usage in (of_phrases, of_stems))
        is_negated = (padded == self.phrases.negation).any(axis=1, keepdims=True)
        together = np.where(is_negated, exact, np.maximum(exact, by_stem[columns].min(axis=1)))
        partly = np.maximum(exact, by_stem[keys])
        weights = self.weights[members] / self.weights[members].sum()
        shares = np.column_stack([uses @ weights for uses in (exact, together, partly)])
        is_phrase = np.array([len(some) > 1 for some in stems])
        powers = np.where(is_phrase[:, None], self.credit.powers, _ONE_WORD_POWERS)
        distinctiveness = np.maximum(of_phrases.distinctiveness, of_stems.distinctiveness[keys])
        scores = (np.log(shares) * powers).sum(axis=1) + np.log(distinctiveness) + self.credit.bonus * is_phrase
        if self.is_long:
            elsewhere = self.phrase_shares[phrases] - exact @ self.weights[members]
            scores -= UBIQUITOUS_PHRASE_PENALTY * (is_phrase & (elsewhere > UBIQUITOUS_SHARE))
        of_exact, of_together, of_partly = self.credit.weights
        return scores, of_exact * exact + of_together * together + of_partly * partly

    def _most_used(self, by_phrases: sparse.csr_array, members: Ints) -> Ints:
        used, users = np.unique(by_phrases.indices, return_counts=True)
        shares = (self.weights[members] @ by_phrases)[used]
        salience = shares * self._distinctiveness(shares, self.phrase_shares[used], members)
        enough = users >= min(users.max(initial=0), 2 if len(members) < LARGE_SAMPLE else 3)
        return used[enough][np.argsort(-salience[enough], kind="stable")[:CONSIDERED]]

    def usage(self, mentions: sparse.csr_array, overall: Floats, members: Ints) -> Usage:
        """`mentions` has a row for each of `members`, and `overall` is each column's share of the collection."""
        shares = self.weights[members] @ mentions
        coverage = shares / self.weights[members].sum()
        return Usage(mentions.toarray(), coverage, self._distinctiveness(shares, overall, members))

    def _distinctiveness(self, shares: Floats, overall: Floats, members: Ints) -> Floats:
        """Return from 0 to 1 how far each term belongs to the topic. Both shares are of the whole collection."""
        size = self.weights[members].sum()
        precision = shares / (overall + UNSEEN_USES * size / len(members))
        elsewhere = (overall - shares) / max(1 - size, 1e-6)
        excess = 1 - elsewhere * size / shares.clip(1e-12)
        return precision.clip(1e-6) ** PRECISION_WEIGHT * excess.clip(0.05, 1)

    def _candidate(self, score: float, phrase: int, stems: list[int], mentions: Floats, is_member: Mask) -> Candidate:
        wording = self.speller.spell(phrase, is_member)
        folded = [fold(word) for word in wording.words]
        has_verdict = not word_lists.VERDICTS.isdisjoint(folded)
        is_vague = self.language.filler.issuperset(self.language.stems(folded))
        score += math.log(wording.form) + self._bonus(wording, stems)
        score -= VERDICT_PENALTY * has_verdict + VAGUE_PENALTY * is_vague
        is_subject = bool(_NOUN_PHRASE.fullmatch(wording.tags)) and not (has_verdict or is_vague or wording.is_fragment)
        elsewhere = self.stem_shares[stems[0]] - self.weights[is_member] @ mentions
        is_ubiquitous = len(stems) == 1 and elsewhere > UBIQUITOUS_SHARE
        return Candidate(join_words(wording.words), frozenset(stems), mentions, score, is_subject, is_ubiquitous)

    def _bonus(self, wording: Wording, stems: list[int]) -> float:
        """Return what the phrase gains or loses by its shape and spelling."""
        bonus = 0.0
        if len(stems) > 1:
            bonus += QUALIFIED_BONUS if re.search(r"A(?!o)|n", wording.tags) else COMPOUND_BONUS
        if wording.is_fragment or len(set(stems)) < len(stems):
            bonus -= FRAGMENT_PENALTY
        if self.language.codes[0] == "en":
            if any(word.istitle() and not is_english(fold(word)) for word in wording.words):
                bonus -= PROPER_NAME_PENALTY
            if wording.tags.startswith("NN") and english_lexicon().get(fold(wording.words[0])) == "NNS":
                bonus -= PLURAL_MODIFIER_PENALTY
            plain = [fold(word) for word in wording.words if word == word.lower()]
            if not all(map(is_english, plain)):
                bonus -= UNKNOWN_WORD_PENALTY
        return bonus
