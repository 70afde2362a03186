"""Measure how quickly the web process answers, for one user and for twenty, and how much memory it takes.

`python -m benchmarks.serving NAME` measures a collection that is already built, of any size, and prints one JSON line.
"""

import argparse
import contextlib
import gzip
import json
import os
import random
import socket
import sys
import time
import urllib.request
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks.bench import TEXTONIC, Bench, Figures, Row
from components.view_state import STORES
from pipeline.query.sampling import is_sampled
from pipeline.query.sentiment import SENTIMENTS
from pipeline.store.collection import Collection
from server.collections import library
from server.collections.entry import Entry
from server.settings import ROOT
from server.tuning import JOB_NICENESS

NAME = "served"
USERS, LOAD_SECONDS = 20, 60
READING_SECONDS = (2, 6)  # between one user's actions
REQUESTS, BROWSER_CONNECTIONS = 1000, 6
ACTIONS, WARM_UP = 40, 5  # of each kind
_PANELS = {"documents.children": "table page", "cloud-words.data": "tag cloud", "filters.children": "filter counts"}
OVERVIEW_PANELS = ("key-figures", "happened", "to-fix", "topic-notes", "waterfall", "heat-map")
_ELSEWHERE = ("findings", "shared-filters", *OVERVIEW_PANELS)  # not on the Explore page

Timings = list[tuple[str, float]]
"""The kind of each request, and its milliseconds."""
Request = tuple[str, str, object]
"""Its kind, its path and its body."""


@dataclass(frozen=True)
class Site:
    address: str
    process: psutil.Process

    @property
    def megabytes(self) -> int:
        """Return the memory of the process that answers requests."""
        return max(each.memory_info().rss for each in self.process.children()) // 2**20

    @property
    def cpu_seconds(self) -> float:
        return sum(sum(each.cpu_times()[:2]) for each in self.process.children())

    def ask(self, path: str, body: object = None) -> bytes:
        sent = self.download(path, body)
        return gzip.decompress(sent) if sent.startswith(b"\x1f\x8b\x08") else sent

    def download(self, path: str, body: object = None) -> bytes:
        """Return an answer as it travels to a browser, which is compressed if it is text."""
        content = None if body is None else json.dumps(body).encode()
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        with urllib.request.urlopen(urllib.request.Request(self.address + path, content, headers), timeout=120) as sent:
            return sent.read()


@contextlib.contextmanager
def served(bench: Bench) -> Iterator[Site]:
    """Run the server as the Procfile does, but on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    command = [sys.executable, "-m", "gunicorn", "app:server", "--threads=8", "--bind", address, "--log-level=error"]
    environment = bench.environment | {"TEXTONIC_NO_DEMO": "1"}
    with psutil.Popen(command, env=environment, cwd=ROOT, stdout=sys.stderr) as process:
        try:
            site = Site(f"http://{address}", process)
            while process.poll() is None:
                with contextlib.suppress(OSError):
                    site.ask("/healthz")
                    break
                time.sleep(0.2)
            yield site
        finally:
            process.terminate()


class Analyst:
    """Makes the requests that the Explore page makes for a new filter or search."""

    def __init__(self, site: Site, collection: Collection, name: str = NAME) -> None:
        version = collection.file.path.stem
        self.site, self.api, self.is_sampled = site, f"/api/c/{name}/{version}", is_sampled(collection)
        self.state = {"collection": {"name": name, "version": version}, "unfolded": {}}
        self.document = collection.documents[0].id
        self.periods, self.topics = collection.timeline.periods, collection.topics.opening
        # Words are drawn as often as documents use them, so the common and slow ones come up most.
        self.words, self.uses = collection.terms.shown, collection.terms.frequency.cumsum().tolist()
        self.callbacks = [
            callback
            for callback in json.loads(site.ask("/_dash-dependencies"))
            if callback["inputs"][0]["id"] in STORES and not any(name in callback["output"] for name in _ELSEWHERE)
        ]

    def act(self, chance: random.Random, connections: int = BROWSER_CONNECTIONS) -> Timings:
        """Make every request of one user action. Some actions open a document."""
        filters = {
            "q": self.search(chance),
            "topic": chance.choice(self.topics).id,
            "period": chance.choice(self.periods),
        }
        keys = chance.sample(list(filters), chance.randint(1, 2))
        query = urlencode({key: filters[key] for key in keys} | {"doc": chance.choice(["", "", "", self.document])})
        return self.send(self.requests(query, "search" if "q" in keys else "filter"), connections)

    def search(self, chance: random.Random) -> str:
        return " ".join(chance.choices(self.words, cum_weights=self.uses, k=chance.randint(1, 2)))

    def requests(self, query: str, kind: str = "map") -> list[Request]:
        """Return what the map and every panel ask for to show a view."""
        routes = ["matches", "terrain", "volumes"] if self.is_sampled else ["matches"]
        panels = [
            (
                _PANELS.get(each["output"], "other panels"),
                "/_dash-update-component",
                callback_request(each, query, self.state),
            )
            for each in self.callbacks
        ]
        return [*((kind, f"{self.api}/{route}?{query}", None) for route in routes), *panels]

    def dot_requests(self, sample: str = "") -> list[Request]:
        """Return the requests for the dots of the first view or, with `sample`, for those that fill it in."""
        routes = ("map", "statements", "division", "matches")
        return [("dots", f"{self.api}/{route}?{urlencode({'sample': sample})}", None) for route in routes]

    def send(self, requests: list[Request], connections: int = BROWSER_CONNECTIONS) -> Timings:
        start = time.perf_counter()
        with ThreadPoolExecutor(connections) as pool:
            timed = list(pool.map(lambda request: self._timed(*request), requests))
        return [*timed, ("whole action", 1000 * (time.perf_counter() - start))]

    def _timed(self, kind: str, path: str, body: object) -> tuple[str, float]:
        start = time.perf_counter()
        if b'"failure":{' in self.site.ask(path, body):  # how a callback reports a failure
            raise OSError(f"This failed: {body}")
        return kind, 1000 * (time.perf_counter() - start)


def callback_request(callback: dict[str, Any], query: str, state: dict[str, Any]) -> dict[str, Any]:
    """Make the body that Dash posts for a callback. A store that is not in `state` holds the query."""
    outputs = [
        dict(zip(("id", "property"), each.split("."), strict=True))
        for each in callback["output"].strip(".").split("...")
    ]
    given = {
        part: [each | {"value": state.get(each["id"], query)} for each in callback[part]]
        for part in ("inputs", "state")
    }
    return {"output": callback["output"], "outputs": outputs if outputs[1:] else outputs[0], **given}


def latency(bench: Bench, rows: list[Row]) -> Figures:
    """Send 1,000 requests one at a time, then twice 1,000 as a browser would, and note the memory after each."""
    bench.build(NAME, rows)
    with served(bench) as site:
        analyst, chance, rounds = Analyst(site, bench.only_collection()), random.Random(0), []
        for connections in (1, BROWSER_CONNECTIONS, BROWSER_CONNECTIONS):
            actions = [analyst.act(chance, connections) for _ in range(REQUESTS // (len(analyst.callbacks) + 1))]
            rounds.append({"connections": connections, "p95_ms": _percentiles(actions), "megabytes": site.megabytes})
    return {"rounds": rounds}


def load(bench: Bench, rows: list[Row]) -> Figures:
    """Simulate twenty users for a minute, while the collection is rebuilt over and over. An error ends the run."""
    bench.build(NAME, rows)
    with served(bench) as site, ThreadPoolExecutor(USERS) as pool:
        analyst, end = Analyst(site, bench.only_collection()), time.monotonic() + LOAD_SECONDS

        def work(seed: int) -> list[Timings]:
            chance, actions = random.Random(seed), []
            while time.monotonic() < end:
                time.sleep(chance.uniform(*READING_SECONDS))
                actions.append(analyst.act(chance))
            return actions

        users = pool.map(work, range(USERS))
        while time.monotonic() < end:
            bench.build("another", rows, command=["nice", f"-{JOB_NICENESS}", TEXTONIC])  # as a job is run
        actions = [action for user in users for action in user]
    return {"actions": len(actions), "p95_ms": _percentiles(actions)}


def explore(site: Site, collection: Collection, name: str) -> Figures:
    """Time the first view, and then filters, searches, periods and zooms. None comes twice, so no cache holds it."""
    analyst, chance = Analyst(site, collection, name), random.Random(0)

    def cost(requests: list[Request]) -> tuple[float, float]:
        used = site.cpu_seconds
        return analyst.send(requests)[-1][1], 1000 * (site.cpu_seconds - used)

    def summary(actions: list[list[Request]]) -> dict[str, object]:
        """Give the median and the 95th percentile, by the clock and in the server's processor time."""
        costs = np.array([cost(requests) for requests in actions])[WARM_UP:]
        (median, cpu_median), (p95, cpu_p95) = np.percentile(costs, [50, 95], axis=0).round().tolist()
        return {"actions": len(costs), "ms": [median, p95], "cpu_ms": [cpu_median, cpu_p95]}

    def some(queries: list[str]) -> list[str]:
        distinct = list(dict.fromkeys(queries))
        return chance.sample(distinct, min(len(distinct), ACTIONS + WARM_UP))

    first = [*analyst.dot_requests(), *analyst.requests("")]
    seconds, cpu_seconds = (round(each / 1000, 1) for each in cost(first))
    figures: Figures = {"first_view_seconds": seconds, "first_view_cpu_seconds": cpu_seconds}
    figures["first_view_megabytes"] = round(sum(len(site.download(*each[1:])) for each in first) / 1e6, 2)
    queries = {
        "filter": _filters(collection),
        "search": [urlencode({"q": analyst.search(chance)}) for _ in range(2 * ACTIONS)],
        "period": [urlencode({"period": period}) for period in analyst.periods],
    }
    figures |= {
        kind: summary(list(map(analyst.requests, some(each)))) for kind, each in queries.items() if each[WARM_UP:]
    }
    if analyst.is_sampled:
        corners = [(chance.uniform(-0.7, 0.3), chance.uniform(-0.7, 0.3)) for _ in range(ACTIONS + WARM_UP)]
        figures["zoom"] = summary([analyst.dot_requests(f"box={x},{y},{x + 0.4},{y + 0.4}") for x, y in corners])
    return figures | {"megabytes": site.megabytes}


def _filters(collection: Collection) -> list[str]:
    """Return what the filter rail offers first: the topics, the sentiments, and each column's commonest values."""
    pairs = [("topic", str(topic.id)) for topic in collection.topics.opening]
    if collection.dots.sentiment is not None:
        pairs += [("sentiment", name) for name in SENTIMENTS]
    for name, field in collection.fields.items():
        if field.values:
            pairs += [(f"is.{name}", value) for value in field.categories.values[:5]]
    return [urlencode([pair]) for pair in pairs]


def _percentiles(actions: list[Timings]) -> dict[str, int]:
    by_kind = defaultdict(list)
    for kind, milliseconds in chain(*actions):
        by_kind[kind].append(milliseconds)
    return {kind: round(np.percentile(by_kind[kind], 95)) for kind in sorted(by_kind)}


def measure_built(module: str, description: str | None, measure: Callable[[Site, Entry], Figures]) -> None:
    """Serve the collection that the command line names, and print what `measure` finds as one JSON line."""
    parser = argparse.ArgumentParser(f"python -m benchmarks.{module}", description=description)
    parser.add_argument("name", metavar="NAME")
    entry, bench = library.get(parser.parse_args().name), Bench(Path(), [], sys.executable)
    bench.environment = dict(os.environ)
    with served(bench) as site:
        print(json.dumps({"documents": entry.documents} | measure(site, entry)))


if __name__ == "__main__":
    measure_built("serving", __doc__, lambda site, entry: explore(site, entry.open(), entry.name))
