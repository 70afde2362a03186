"""Simulated collections with known effects. They hold the tables that the drivers read, and no text."""

from types import SimpleNamespace

import numpy as np

from pipeline.core.options import MapOptions
from pipeline.core.periods import make_timeline
from pipeline.core.statements import Statements
from pipeline.read.categories import FEW_NUMBERS
from pipeline.read.numbers import as_numbers
from pipeline.store.contents import Dots, Method
from pipeline.topics.topic import Topic, Topics
from tests.planted import as_categories

NAMES = ("delivery", "box", "price", "staff", "rare", "General complaints")
DELIVERY, BOX, PRICE, STAFF, RARE, GENERAL = range(len(NAMES))
EFFECTS = np.array([[-2, 0, 0.3], [0, 0, 0], [-0.6, 0, 0.2], [-0.3, 0, 0.8], [-1, 0, 0], [0, 0, 0]])
"""What a complaint, a neutral mention and praise of each topic do to the score."""
SILENT = -1


def mentions(count, random, late=0.2):
    """Each document's tone (0, 1, 2 or SILENT) for each topic. The box mostly comes up when a delivery is `late`."""
    tones = random.integers(0, 3, (count, len(NAMES)))
    tones[random.random(tones.shape) > [0.3, 0.05, 0.4, 0.4, 0.02, 0]] = SILENT
    tones[tones[:, DELIVERY] == 0, DELIVERY] = SILENT
    is_late = random.random(count) < late
    tones[is_late, DELIVERY] = 0
    tones[is_late & (random.random(count) < 0.7), BOX] = 0
    return tones


def true_effects(tones):
    return np.where(tones == SILENT, 0, EFFECTS[np.arange(len(NAMES)), tones])


def scores(tones, random):
    """The noise is skewed, and three times as large after a late delivery."""
    noise = (1 - random.gamma(4, 0.25, len(tones))) * np.where(tones[:, DELIVERY] == 0, 2.4, 0.8)
    return 4 + true_effects(tones).sum(axis=1) + noise


class Simulated:
    def __init__(self, tones, score=None, has_sentiment=True, hidden=(), dates=None, **columns):
        said = np.column_stack([tones, np.where((tones == SILENT).all(axis=1), 1, SILENT)])  # else a scrap with no dot
        document, topic = np.nonzero(said != SILENT)
        self.count, self.mapped = len(tones), topic < len(NAMES)
        zeros = np.zeros(len(document), int)
        self.statements = Statements(document, zeros, zeros, zeros)
        self.dots = Dots(zeros, zeros, zeros, 0.8 * (said[document, topic] - 1) if has_sentiment else None)
        by_id = {at + 1: Topic(at + 1, 0, 0, name, [], "", at == GENERAL) for at, name in enumerate(NAMES)}
        paths = np.where(self.mapped, topic + 1, 0)[:, None]
        self.topics = Topics(by_id, paths, zeros, 0, len(NAMES), hidden=frozenset(at + 1 for at in hidden))
        self.timeline = make_timeline(np.full(len(tones), "NaT", "M8[s]") if dates is None else dates)
        self.method = Method(MapOptions(), ("en",), score=None if score is None else "score")
        self.fields = {name: _field(name, list(map(str, cells))) for name, cells in columns.items()}
        if score is not None:
            self.fields["score"] = SimpleNamespace(name="score", is_number=True, numbers=score, values=0)

    def __len__(self):
        return self.count

    def statements_of(self, documents):
        return documents[self.statements.document]


def _field(name, cells):
    numbers, categories = as_numbers(cells), as_categories(cells)
    values = len(categories.values) if numbers is None or len(categories.values) <= FEW_NUMBERS else 0
    return SimpleNamespace(
        name=name, is_number=numbers is not None, numbers=numbers, categories=categories, values=values
    )
