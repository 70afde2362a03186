"""Measure how quickly the Overview answers for the collection NAME, which is already built. Prints one JSON line."""

import json
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import numpy as np

from benchmarks.bench import Figures
from benchmarks.serving import BROWSER_CONNECTIONS, OVERVIEW_PANELS, Site, callback_request, measure_built
from components.overview.panel import FAILED
from pipeline.drivers.score import score_of
from pipeline.store.collection import Collection
from server.collections.entry import Entry
from server.links.settings import columns_to_cross

VIEWS = 20


def queries(entry: Entry) -> list[str]:
    """Return different views, so that none is answered from a cache. Most keep nearly every document, as is slowest."""
    collection, chance = entry.open(), random.Random(0)
    words = chance.sample(collection.terms.shown, VIEWS)
    topics = chance.sample(collection.topics.opening, 3)
    return [urlencode({"with": f"NOT {word}"}) for word in words[3:]] + [f"topic={topic.id}" for topic in topics]


def panels_of(collection: Collection) -> list[str]:
    """Return the panels that the page has for this collection."""
    is_there = {"heat-map": columns_to_cross(collection), "waterfall": score_of(collection)}
    return [panel for panel in OVERVIEW_PANELS if is_there.get(panel, True)]


def measure(site: Site, entry: Entry) -> Figures:
    """Ask for every panel at once, as a browser does, and note when the last has answered."""
    callbacks = json.loads(site.ask("/_dash-dependencies"))
    shown = panels_of(entry.open())
    panels = [each for each in callbacks if each["output"].strip(".").partition(".")[0] in shown]
    state = {"collection": {"name": entry.name, "version": entry.rows_version}}
    [worker] = site.process.children()

    def ask(query: str) -> tuple[float, float]:
        start, used = time.perf_counter(), sum(worker.cpu_times()[:2])
        requests = [callback_request(panel, query, state) for panel in panels]
        with ThreadPoolExecutor(BROWSER_CONNECTIONS) as pool:
            answers = list(pool.map(lambda request: site.ask("/_dash-update-component", request), requests))
        if any(FAILED.encode() in answer for answer in answers):
            sys.exit(f"A panel failed for: {query}")
        return time.perf_counter() - start, sum(worker.cpu_times()[:2]) - used

    first, rest = ask(""), np.array([ask(query) for query in queries(entry)])
    figures = {"first": first, "median": np.median(rest, axis=0), "slowest": rest.max(axis=0)}
    return {name: {"seconds": round(wall, 2), "cpu_seconds": round(cpu, 2)} for name, (wall, cpu) in figures.items()}


if __name__ == "__main__":
    measure_built("overview", __doc__, measure)
