"""Hold users' changes to topics. They go by id and lie over the stored topics, so they outlast additions."""

from dataclasses import dataclass, field, replace
from typing import Any

from pipeline.core.errors import UserError
from pipeline.topics.topic import Topics

LONGEST_NAME = 80


def tidy_name(name: str) -> str:
    """Return a name that a user typed, on one line."""
    name = " ".join("".join(letter if letter.isprintable() else " " for letter in name).split())
    if len(name) > LONGEST_NAME:
        raise UserError(f"A topic's name can have up to {LONGEST_NAME} characters.")
    return name


@dataclass(frozen=True)
class TopicEdits:
    names: dict[int, str] = field(default_factory=dict)
    merged: dict[int, int] = field(default_factory=dict)
    """From a topic to the one that took it in."""
    hidden: frozenset[int] = frozenset()

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "TopicEdits":
        names, merged, hidden = (stored.get(part, []) for part in ("names", "merged", "hidden"))
        return cls(dict(names), dict(merged), frozenset(hidden))

    def to_json(self) -> dict[str, Any]:
        return {"names": [*self.names.items()], "merged": [*self.merged.items()], "hidden": sorted(self.hidden)}

    def renaming(self, topic: int, name: str) -> "TopicEdits":
        """Return the edits with a topic renamed. An empty name brings the automatic one back."""
        return replace(self, names={key: text for key, text in (self.names | {topic: tidy_name(name)}).items() if text})

    def merging(self, topic: int, into: int) -> "TopicEdits":
        into = self.merged.get(into, into)
        if into == topic:
            raise UserError("A topic cannot be merged into itself.")
        earlier = {source: into if target == topic else target for source, target in self.merged.items()}
        return replace(self, merged=earlier | {topic: into}, hidden=self.hidden - {topic})

    def hiding(self, topic: int) -> "TopicEdits":
        return replace(self, hidden=self.hidden | {topic})

    def restoring(self, topic: int) -> "TopicEdits":
        """Return the edits with a topic neither hidden nor merged."""
        merged = {source: target for source, target in self.merged.items() if source != topic}
        return replace(self, merged=merged, hidden=self.hidden - {topic})

    def applying_to(self, topics: Topics) -> set[int]:
        """Return the ids of the topics among `topics` that the edits change."""
        merged = (source for source, target in self.merged.items() if target in topics.by_id)
        return {*self.names, *self.hidden, *merged} & topics.by_id.keys()

    def applied_to(self, topics: Topics) -> Topics:
        """Apply the edits, passing over those of topics that a rebuild has done away with."""
        by_id = {key: replace(topic, name=self.names.get(key, topic.name)) for key, topic in topics.by_id.items()}
        merged = {source: target for source, target in self.merged.items() if {source, target} <= by_id.keys()}
        paths, regions = topics.paths.copy(), topics.regions.copy()
        for source in sorted(merged, key=lambda key: -by_id[key].level):
            level, lineage = by_id[source].level, topics.lineage(merged[source])
            paths[paths[:, level] == source, : level + 1] = lineage
            regions.T[regions[level] == source, : level + 1] = lineage
        by_id = {key: replace(topic, parent=merged.get(topic.parent, topic.parent)) for key, topic in by_id.items()}
        return replace(
            topics, by_id=by_id, paths=paths, regions=regions, merged=merged, hidden=self.hidden.intersection(by_id)
        )
