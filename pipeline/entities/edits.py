"""Hold users' corrections to entities. They go by name and lie over the stored ones, so they outlast additions."""

from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class EntityEdits:
    renamed: dict[str, str] = field(default_factory=dict)
    """From a key to another, which retypes or merges it; or to nothing, which removes it."""
    marked: tuple[str, ...] = ()
    """Keys of those that were missed. They are looked for by their names."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "EntityEdits":
        return cls(stored.get("renamed", {}), tuple(stored.get("marked", ())))

    def to_json(self) -> dict[str, Any]:
        return {"renamed": self.renamed, "marked": self.marked}

    def renaming(self, key: str, new_key: str) -> "EntityEdits":
        earlier = {source: new_key if target == key else target for source, target in self.renamed.items()}
        renamed = earlier | {key: new_key}
        return replace(self, renamed={source: target for source, target in renamed.items() if source != new_key})

    def marking(self, key: str) -> "EntityEdits":
        return EntityEdits(self.undoing(key).renamed, tuple(dict.fromkeys([*self.marked, key])))

    def undoing(self, key: str) -> "EntityEdits":
        renamed = {source: target for source, target in self.renamed.items() if source != key}
        return EntityEdits(renamed, tuple(each for each in self.marked if each != key or key in self.renamed))
