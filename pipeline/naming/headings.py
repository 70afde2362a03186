"""Name a topic with a heading that covers many wordings: "Speed" is true of both "fast" and "slow"."""

import functools
import math
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.naming import word_lists
from pipeline.naming.candidates import Candidate, CandidateFinder
from pipeline.naming.lexicon import singular
from pipeline.naming.phrases import count_mentions
from pipeline.naming.tagging import TaggedText

LEAST_COVERAGE, GROUP_COVERAGE = 0.3, 0.5  # a heading that fewer of a topic's texts speak of is not tried
HEADING_BONUS = 0.2  # a heading reads better than the bare word that is its commonest cue
ONE_NOUN_SHARE, ONE_NOUN_PENALTY = 0.85, 0.4  # but texts that all say "iPhone" are not about "Phones and devices"
OWNER_BONUS = 0.25  # "Room size" says more than "Size"
OWNER_POWER = 0.6  # a text that says only "tiny" may well mean the room
OWNERS = 2  # of the topic's best nouns are tried before a quality
LEAST_OWNED = 0.15  # of a topic's texts must have both the noun and the quality

Cue: TypeAlias = tuple[str, ...]
"""The words of a phrase that speaks of a heading."""


@dataclass(frozen=True)
class Heading:
    text: str
    cues: tuple[Cue, ...]
    is_quality: bool = False
    is_group: bool = False
    """Whether it covers several others, and so names only a parent."""


@functools.cache
def english_headings() -> list[Heading]:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    headings = []
    for group, members in listed["groups"].items():
        own = [
            Heading(text, tuple(tuple(cue.split()) for cue in cues.split(",")), text in listed["qualities"])
            for text, cues in members.items()
        ]
        headings += [*own, Heading(group, tuple(cue for heading in own for cue in heading.cues), is_group=True)]
    return headings


class HeadingFinder:
    def __init__(self, finder: CandidateFinder) -> None:
        self.finder, self.headings = finder, english_headings()
        tagged = finder.phrases.tagged
        found = _WordIndex(tagged).find_all({cue for heading in self.headings for cue in heading.cues})
        places = [np.concatenate([found[cue] for cue in heading.cues]) for heading in self.headings]
        self.stems = [frozenset(finder.phrases.stem_of[some].tolist()) - {-1} for some in places]
        columns = np.repeat(np.arange(len(places)), [len(some) for some in places])
        self.mentions = count_mentions(tagged, np.concatenate(places), columns, (len(finder.weights), len(places)))
        self.shares = finder.weights @ self.mentions

    def candidates(self, is_member: Mask, shortlist: list[Candidate], is_parent: bool) -> Iterator[Candidate]:
        """Yield the headings of the texts that `is_member` marks, and qualities after `shortlist`'s best nouns."""
        members = np.flatnonzero(is_member)
        weights = self.finder.weights[members] / self.finder.weights[members].sum()
        usage = self.finder.usage(self.mentions[members], self.shares, members)
        for number in np.flatnonzero(usage.coverage >= LEAST_COVERAGE).tolist():
            heading, coverage = self.headings[number], usage.coverage[number]
            if heading.is_group and (not is_parent or coverage < GROUP_COVERAGE):
                continue
            nouns = [one for one in shortlist if one.is_subject and one.words == 1]
            cues = [one for one in nouns if one.stems <= self.stems[number] and singular(one.text) not in heading.text]
            score = math.log(coverage * usage.distinctiveness[number])
            if any(weights @ cue.mentions > ONE_NOUN_SHARE * coverage for cue in cues):
                score -= ONE_NOUN_PENALTY
            elif not heading.is_quality:
                score += HEADING_BONUS
            is_subject = {"and", "or", "not"}.isdisjoint(heading.text.split())
            alone = Candidate(heading.text, self.stems[number], usage.mentions[:, number], score, is_subject)
            alone = replace(alone, is_heading=True, is_group=heading.is_group)
            yield alone
            if heading.is_quality:
                yield from _owned(alone, [one for one in nouns if not one.stems & alone.stems][:OWNERS], weights)


def _owned(quality: Candidate, nouns: list[Candidate], weights: Floats) -> Iterator[Candidate]:
    for noun in nouns:
        both = np.minimum(quality.mentions, noun.mentions)
        if (share := float(weights @ both)) >= LEAST_OWNED:
            score = quality.score + OWNER_BONUS + OWNER_POWER * math.log(share / (weights @ quality.mentions))
            yield Candidate(f"{singular(noun.text)} {quality.text}", quality.stems | noun.stems, both, score)


class _WordIndex:
    """Finds where a phrase is used. It does not go by stems, which would take "friend" for "friendly"."""

    def __init__(self, tagged: TaggedText) -> None:
        words = ["not" if word in word_lists.NEGATIONS else word.rstrip("-") for word in tagged.folded]
        self.numbers = {word: number for number, word in enumerate(dict.fromkeys(words))}
        self.stream = np.array([self.numbers[word] for word in words], np.intp)[tagged.stream]
        order = np.argsort(self.stream, kind="stable")
        self.places = np.split(order, np.bincount(self.stream, minlength=len(self.numbers)).cumsum())

    def find_all(self, phrases: set[Cue]) -> dict[Cue, Ints]:
        """Return where each phrase starts. A word does not count alone where it is in one, as in "user friendly"."""
        found, is_alone = {phrase: self._find(phrase) for phrase in phrases}, np.ones(len(self.stream), bool)
        for phrase, places in found.items():
            if len(phrase) > 1:
                is_alone[places[:, None] + np.arange(len(phrase))] = False
        return {phrase: places if len(phrase) > 1 else places[is_alone[places]] for phrase, places in found.items()}

    def _find(self, phrase: Cue) -> Ints:
        first, *others = ([self.numbers[form] for form in _forms(word) & self.numbers.keys()] for word in phrase)
        places = np.concatenate([self.stream[:0], *(self.places[number] for number in first)])
        for offset, numbers in enumerate(others, 1):
            places = places[places + offset < len(self.stream)]
            places = places[np.isin(self.stream[places + offset], numbers)]
        return places


def _forms(word: str) -> set[str]:
    """Return a word with every regular ending that it might take. Most of these are no words, and match nothing."""
    roots = (word, word.removesuffix("e"), word + word[-1], re.sub("y$", "i", word))
    return {word, f"{word}s", *(root + ending for root in roots for ending in ("es", "ed", "ing"))}
