"""Measure how quickly the web process answers, for one user and for twenty, and how much memory it takes."""

import contextlib
import json
import random
import socket
import sys
import time
import urllib.request
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks.bench import Bench, Figures, Row
from components.view_state import STORES
from server.settings import ROOT

NAME = "served"
USERS, LOAD_SECONDS = 20, 60
READING_SECONDS = (2, 6)  # between one user's actions
REQUESTS, BROWSER_CONNECTIONS = 1000, 6
_PANELS = {"documents.children": "table page", "cloud-words.data": "tag cloud", "filters.children": "filter counts"}
OVERVIEW_PANELS = ("key-figures", "happened", "to-fix", "topic-notes", "waterfall", "heat-map")
_ELSEWHERE = ("findings", "shared-filters", *OVERVIEW_PANELS)  # not on the Explore page

Timings = list[tuple[str, float]]
"""The kind of each request, and its milliseconds."""


@dataclass(frozen=True)
class Site:
    address: str
    process: psutil.Process

    @property
    def megabytes(self) -> int:
        """Return the memory of the process that answers requests."""
        return max(each.memory_info().rss for each in self.process.children()) // 2**20

    def ask(self, path: str, body: object = None) -> bytes:
        content = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.address + path, content, {"Content-Type": "application/json"})
        with urllib.request.urlopen(request, timeout=30) as answer:
            return answer.read()


@contextlib.contextmanager
def served(bench: Bench) -> Iterator[Site]:
    """Run the server as the Procfile does, but on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    command = [sys.executable, "-m", "gunicorn", "app:server", "--threads=8", "--bind", address, "--log-level=error"]
    with psutil.Popen(command, env=bench.environment | {"TEXTONIC_NO_DEMO": "1"}, cwd=ROOT) as process:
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

    def __init__(self, site: Site, bench: Bench) -> None:
        collection = bench.only_collection()
        version = collection.file.path.stem
        self.site, self.api = site, f"/api/c/{NAME}/{version}"
        self.state = {"collection": {"name": NAME, "version": version}, "unfolded": {}}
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
        words = " ".join(chance.choices(self.words, cum_weights=self.uses, k=chance.randint(1, 2)))
        filters = {"q": words, "topic": chance.choice(self.topics).id, "period": chance.choice(self.periods)}
        keys = chance.sample(list(filters), chance.randint(1, 2))
        query = urlencode({key: filters[key] for key in keys} | {"doc": chance.choice(["", "", "", self.document])})
        requests: list[tuple[str, str, object]] = [
            ("search" if "q" in keys else "filter", f"{self.api}/matches?{query}", None),
            *(
                (
                    _PANELS.get(each["output"], "other panels"),
                    "/_dash-update-component",
                    callback_request(each, query, self.state),
                )
                for each in self.callbacks
            ),
        ]
        start = time.perf_counter()
        with ThreadPoolExecutor(connections) as pool:
            timed = list(pool.map(lambda request: self._timed(*request), requests))
        return [*timed, ("whole action", 1000 * (time.perf_counter() - start))]

    def _timed(self, kind: str, path: str, body: object) -> tuple[str, float]:
        start = time.perf_counter()
        if b'"sideUpdate":' in self.site.ask(path, body):  # how a callback reports a failure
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
        analyst, chance, rounds = Analyst(site, bench), random.Random(0), []
        for connections in (1, BROWSER_CONNECTIONS, BROWSER_CONNECTIONS):
            actions = [analyst.act(chance, connections) for _ in range(REQUESTS // (len(analyst.callbacks) + 1))]
            rounds.append({"connections": connections, "p95_ms": _percentiles(actions), "megabytes": site.megabytes})
    return {"rounds": rounds}


def load(bench: Bench, rows: list[Row]) -> Figures:
    """Simulate twenty users for a minute, while the collection is rebuilt over and over. An error ends the run."""
    bench.build(NAME, rows)
    with served(bench) as site, ThreadPoolExecutor(USERS) as pool:
        analyst, end = Analyst(site, bench), time.monotonic() + LOAD_SECONDS

        def work(seed: int) -> list[Timings]:
            chance, actions = random.Random(seed), []
            while time.monotonic() < end:
                time.sleep(chance.uniform(*READING_SECONDS))
                actions.append(analyst.act(chance))
            return actions

        users = pool.map(work, range(USERS))
        while time.monotonic() < end:
            bench.build("another", rows)
        actions = [action for user in users for action in user]
    return {"actions": len(actions), "p95_ms": _percentiles(actions)}


def _percentiles(actions: list[Timings]) -> dict[str, int]:
    by_kind = defaultdict(list)
    for kind, milliseconds in chain(*actions):
        by_kind[kind].append(milliseconds)
    return {kind: round(np.percentile(by_kind[kind], 95)) for kind in sorted(by_kind)}
