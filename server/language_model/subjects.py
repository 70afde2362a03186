"""Define what can be summarised: a topic or a finding, under a view's filters."""

import hashlib
import json
from collections.abc import Container
from dataclasses import dataclass, replace

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.findings.evidence import evidence_statements
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic
from server.links.filters.table import MARKING, SELECTING, TIME_KEYS
from server.links.view import View
from server.queries.findings import ViewFinding, findings_of


class NotOnScreen(UserError):
    def __init__(self) -> None:
        super().__init__("That is no longer on the screen. Choose it again.")


@dataclass(frozen=True)
class Subject:
    kind: str
    """It is "topic" or "finding"."""
    name: str
    key: str
    """Its summary is stored under this. Other filters give another key."""
    collection: Collection
    statements: Mask


def topic_subject(view: View, topic: Topic) -> Subject:
    """Return what the view's other filters leave of a topic. It is the same however the topic was chosen."""
    choosing = [(key, str(topic.id)) for key in ("peak", "in", "topic")]
    others = [pair for pair in _filters(view, MARKING) if pair not in choosing]
    key = _key("topic", topic.id, others, view.settings.get("match"))
    return Subject("topic", topic.name, key, view.collection, view.chosen())


def finding_subject(finding: ViewFinding) -> Subject:
    view = finding.view
    key = _key("finding", finding.key, _filters(view, [*SELECTING, *MARKING]))
    statements = evidence_statements(view.collection, view.shown(), finding)
    return Subject("finding", finding.headline, key, view.collection, statements)


def subject_in(view: View, kind: str) -> Subject:
    """Return the view's one topic, or its open finding."""
    if kind == "topic" and (topic := view.only_topic):
        return topic_subject(view, topic)
    if kind == "finding":
        all_time = replace(view, filters=tuple(item for item in view.filters if item.key not in TIME_KEYS))
        for finding in findings_of(all_time):
            if finding.is_open_in(view):
                return finding_subject(finding)
    raise NotOnScreen


def _filters(view: View, without: Container[str]) -> list[tuple[str, str]]:
    return sorted((item.key, item.value) for item in view.filters if item.key not in without)


def _key(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]
