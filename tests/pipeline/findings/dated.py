"""Simulated collections with a known history. They hold the tables that the search reads, and next to no text."""

import datetime
from types import SimpleNamespace

import numpy as np

from pipeline.core.options import MapOptions
from pipeline.core.periods import make_timeline
from pipeline.core.statements import Statements
from pipeline.findings.find import find_findings
from pipeline.store.contents import Dots, Method
from pipeline.topics.topic import Topic, Topics
from tests.planted import as_categories

FIRST_DAY = np.datetime64("2023-01-02")  # a Monday
SUBJECTS = 20
USUAL = np.array([0.03] * 4 + [0.055] * (SUBJECTS - 4))
"""The share of each subject. They are named "s0" to "s19"."""


def day(offset):
    return datetime.date(2023, 1, 2) + datetime.timedelta(offset)


def between(days, first, end):
    return (days >= first) & (days < end)


class Dated:
    """Each document has one subject. A test changes `odds` or the columns, and then calls `found`."""

    def __init__(self, length=364, weekly=500, seed=0, volume=None):
        self.random = np.random.default_rng(seed)
        daily = np.full(length, weekly / 7) * (1 if volume is None else volume(np.arange(length)))
        self.days = np.repeat(np.arange(length), self.random.poisson(daily))
        self.dates = (FIRST_DAY + self.days).astype("M8[s]")
        self.odds = np.tile(USUAL, (len(self), 1))
        self.stars, self.sentiment, self.columns = None, None, {}
        self.titles, self.texts = np.full(len(self), "", object), np.full(len(self), "", object)

    def __len__(self):
        return len(self.days)

    def rate(self, unhappy):
        """Give each document stars and a sentiment. `unhappy` is its chance of being a complaint."""
        is_unhappy = self.random.random(len(self)) < unhappy
        self.stars, self.sentiment = np.where(is_unhappy, 1.0, 5.0), np.where(is_unhappy, -0.8, 0.8)

    def found(self, among=None):
        cumulative, zeros = self.odds.cumsum(axis=1), np.zeros(len(self), int)
        subject = (cumulative < self.random.random((len(self), 1)) * cumulative[:, -1:]).sum(axis=1)
        by_id = {at + 1: Topic(at + 1, 0, 0, f"s{at}", [], "") for at in range(SUBJECTS)}
        self.topics = Topics(by_id, subject[:, None] + 1, zeros, 0, SUBJECTS)
        self.statements, self.timeline = Statements.whole(len(self)), make_timeline(self.dates)
        self.dots, self.mapped = Dots(zeros, zeros, zeros, self.sentiment), zeros == 0
        self.method = Method(MapOptions(), ("en",), score=None if self.stars is None else "rating")
        self.fields = {name: _category(name, cells) for name, cells in self.columns.items()}
        if self.stars is not None:
            self.fields["rating"] = SimpleNamespace(name="rating", is_number=True, numbers=self.stars, values=0)
        self.documents = SimpleNamespace(texts=lambda: zip(range(len(self)), self.titles, self.texts, strict=True))
        return find_findings(self, self.mapped if among is None else among)


def _category(name, cells):
    categories = as_categories(list(cells))
    counted = min(len(categories.values), 2)  # a stored count of many values is not kept up as documents are added
    return SimpleNamespace(name=name, is_number=False, categories=categories, values=counted)
