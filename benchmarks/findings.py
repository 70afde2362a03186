"""Measure how often findings are false, and how often a planted burst is found. Only a collection's dates change."""

import copy
import time

import numpy as np

from benchmarks.bench import Bench, Figures, Row
from pipeline.core.arrays import Dates
from pipeline.findings.find import find_findings
from pipeline.findings.finding import Finding
from pipeline.query.counts import topic_sizes
from pipeline.store.collection import Collection

RUNS = 100
WEEKLY_DOCUMENTS, USUAL_SHARE = 500, 0.03
BURST_DAYS, BURST_RATIO = 14, 3
TOLERANCE_DAYS = 3
FIRST_DAY = np.datetime64("2024-01-01")


def findings(bench: Bench, rows: list[Row]) -> Figures:
    """Build a dated corpus once, and search it with shuffled dates and with a planted burst."""
    bench.build("all", rows)
    collection = bench.only_collection()
    found = _search(collection)
    start = time.process_time()
    _search(collection)
    return {
        "seconds": time.process_time() - start,
        "first": found[0].sentence if found else None,
        "false_alarms": false_alarms(collection, RUNS),
        "bursts_dated": bursts_dated(collection, RUNS),
    }


def false_alarms(collection: Collection, runs: int) -> float:
    """Return the share of runs that report anything when the documents swap dates at random."""
    dated, alarms = ~np.isnat(collection.dates), 0
    for seed in range(runs):
        dates = collection.dates.copy()
        dates[dated] = np.random.default_rng(seed).permutation(dates[dated])
        alarms += bool(_search(redated(collection, dates)))
    return alarms / runs


def bursts_dated(collection: Collection, runs: int) -> float:
    """Return the share of runs in which a 3% topic that triples for two weeks is found, and its start dated."""
    days, topics = round(7 * len(collection) / WEEKLY_DOCUMENTS), collection.topics
    wanted = USUAL_SHARE * len(collection) * (1 + (BURST_RATIO - 1) * BURST_DAYS / days)
    sizes = topic_sizes(collection, collection.mapped)
    topic = min((each for each in topics.opening if not each.general), key=lambda each: abs(sizes[each.id] - wanted))
    members, hits = collection.statements.documents_with(topics.members(topic)), 0
    for seed in range(runs):
        chance = np.random.default_rng(seed)
        start = chance.integers(BURST_DAYS, days - BURST_DAYS, endpoint=True)
        odds = np.ones(days)
        odds[start : start + BURST_DAYS] = BURST_RATIO
        offsets = chance.integers(days, size=len(collection))
        offsets[members] = chance.choice(days, members.sum(), p=odds / odds.sum())
        hits += any(
            topic in finding.topics
            and abs(np.datetime64(finding.start) - FIRST_DAY - start).astype(int) <= TOLERANCE_DAYS
            for finding in _search(redated(collection, FIRST_DAY + offsets))
        )
    return hits / runs


def redated(collection: Collection, dates: Dates) -> Collection:
    twin = copy.copy(collection)
    twin.dates = dates.astype("M8[s]")
    return twin


def _search(collection: Collection) -> list[Finding]:
    return find_findings(collection, np.ones(len(collection.statements), bool))
