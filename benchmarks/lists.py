"""Measure how well, and how fast, a list of topics codes feedback. Give the list with `--topics FILE`."""

import csv
import json
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.bench import Bench, Figures, Row
from benchmarks.feedback import matthews
from pipeline.coding import changes
from pipeline.coding.applying import apply_list
from pipeline.coding.coding import code
from pipeline.coding.places import places_of
from pipeline.coding.starting import from_found
from pipeline.coding.tables import read_topics, with_coded
from pipeline.coding.teaching import check_sample, correcting, review_queue
from pipeline.coding.topic_list import Answer, ListedTopic, TopicList
from pipeline.core.arrays import Mask
from pipeline.store.collection import Collection
from pipeline.topics.edits import TopicEdits

ANSWERS, BATCH, RANDOM_RUNS = 200, 20, 5


def listed(bench: Bench, rows: list[Row]) -> Figures:
    """Compare the topics of the list, given by name and description alone, with the themes that people coded."""
    return _built_and_scored(bench, rows, np.ones(len(rows), bool))


def taught(bench: Bench, rows: list[Row]) -> Figures:
    """Do the same with 200 coded documents, and score the others."""
    coded, path = np.random.default_rng(0).permutation(len(rows))[:ANSWERS], bench.folder / "coded.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        table = ([rows[row]["id"], "; ".join(json.loads(rows[row]["themes"]))] for row in coded)
        csv.writer(file).writerows([["id", "topics"], *table])
    return _built_and_scored(bench, rows, ~np.isin(np.arange(len(rows)), coded), "--coded", str(path))


def review(bench: Bench, rows: list[Row]) -> Figures:
    """Answer 200 statements that the review chooses, 20 at a time, and then 200 random ones."""
    bench.build("all", rows)
    return compare_reviews(bench.only_collection(), _list(bench), rows)


def compare_reviews(collection: Collection, topic_list: TopicList, rows: list[Row]) -> Figures:
    """People coded whole documents, so each theme is placed on its statements by a coding that knows them all.

    Every run is scored on the same documents: those that no run was told anything about.
    """
    known = with_coded(topic_list, {row["id"]: list(json.loads(row["themes"])) for row in rows}, collection.corpus())
    truth, ids = code(collection, known), np.array(topic_list.ids)

    def answered(own: TopicList, statements: list[int]) -> TopicList:
        given = (tuple(ids[has].tolist()) for has in truth.scores[truth.space.places[statements]] > 0)
        answers = (Answer(*each, own.ids) for each in zip(places_of(collection, statements), given, strict=True))
        return replace(own, corrections=(*own.corrections, *answers))

    reviewed = topic_list
    for _ in range(ANSWERS // BATCH):
        reviewed = answered(reviewed, review_queue(collection, reviewed, BATCH))
    drawn = check_sample(collection, topic_list, ANSWERS * RANDOM_RUNS)
    matches = []
    for run in range(RANDOM_RUNS):
        lists = (topic_list, answered(topic_list, drawn[run::RANDOM_RUNS]), reviewed)
        told = collection.documents.with_ids([each.place.document for own in lists for each in own.corrections])
        matches.append([_scores(rows, _members(collection, own), ~told)["match"] for own in lists])
    return dict(zip(("no_answers", "random", "review"), np.mean(matches, axis=0), strict=True))


def list_speed(bench: Bench, rows: list[Row]) -> Figures:
    """Time the changes that an editor makes, one after another, from the found topics."""
    bench.build("all", rows)
    return time_changes(bench.only_collection())


def time_changes(collection: Collection) -> Figures:
    added, row = ListedTopic("Waiting", "long waits, delays and queues"), int(collection.mapped.argmax())
    steps: dict[str, Callable[[TopicList], TopicList]] = {
        "start": lambda own: from_found(collection, own, TopicEdits()),
        "add": lambda own: changes.adding(own, added),
        "describe": lambda own: changes.editing(own, own.ids[-1], description="waiting a long time"),
        "rename": lambda own: changes.editing(own, own.ids[0], name="Renamed"),
        "correct": lambda own: correcting(collection, own, row, [own.ids[-1]]),
    }
    topic_list, seconds = TopicList(last_id=collection.topics.last_id), {}
    for name, step in steps.items():
        start = time.process_time()
        apply_list(collection, topic_list := step(topic_list))
        seconds[name] = time.process_time() - start
    return {"documents": len(collection), "statements": len(collection.statements), "processor_seconds": seconds}


def _list(bench: Bench) -> TopicList:
    return changes.replacing(TopicList(), read_topics(Path(bench.build_flags[bench.build_flags.index("--topics") + 1])))


def _built_and_scored(bench: Bench, rows: list[Row], scored: Mask, *flags: str) -> Figures:
    members = {topic.name: np.zeros(len(rows), bool) for topic in _list(bench).topics}
    cost, place = bench.build("all", rows, *flags), {row["id"]: number for number, row in enumerate(rows)}
    for each in bench.rows("all", "--mentions"):
        if each["topic_label"] in members:
            members[each["topic_label"]][place[each["id"]]] = True
    return {"documents": len(rows), **cost, **_scores(rows, members, scored)}


def _members(collection: Collection, topic_list: TopicList) -> dict[str, Mask]:
    coding = code(collection, topic_list)
    documents = collection.statements.document[coding.space.rows]
    return {
        topic.name: np.bincount(documents[has], minlength=len(collection)) > 0
        for topic, has in zip(topic_list.topics, coding.scores.T > 0, strict=True)
    }


def _scores(rows: list[Row], members: dict[str, Mask], scored: Mask) -> dict[str, float]:
    themes = [json.loads(row["themes"]) for row in rows]
    pairs = [(np.array([name in own for own in themes])[scored], found[scored]) for name, found in members.items()]
    f1 = [2 * (truth & found).sum() / max(1, truth.sum() + found.sum()) for truth, found in pairs]
    return {"match": float(np.mean([matthews(*pair) for pair in pairs])), "f1": float(np.mean(f1))}
