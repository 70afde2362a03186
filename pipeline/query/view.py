"""The view: everything that a link says about what is on the screen."""

import re
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

import numpy as np

from pipeline.arrays import Mask
from pipeline.query.filters import REPEATABLE, Filter, Unusable, make_filter
from pipeline.store.collection import Collection

VERSION = "1"
"""Of the link format. A link without `v` is version 1."""

_NUMBER = r"-?\d{1,4}(\.\d+)?"
# What mail and chat programs add to links.
_TRACKING = re.compile(r"utm_.*|fbclid|gclid|mc_[ce]id")


def _matching(pattern: str) -> Callable[[Collection, str], bool]:
    return lambda _, value: re.fullmatch(pattern, value, re.ASCII) is not None


SETTINGS: dict[str, tuple[str, Callable[[Collection, str], bool]]] = {
    "v": ("link version", _matching(VERSION)),
    "view": ("view", _matching("landscape|flat")),
    "cam": ("camera position", _matching(",".join([_NUMBER] * 5))),
    "sort": ("sort order", _matching("-?(title|date|topic)")),
    "page": ("page", _matching(r"[1-9]\d{0,6}")),
    "doc": ("document", lambda collection, document_id: collection.row_of(document_id) is not None),
}
"""The keys that are not filters: what each is called, and which values it takes."""


@dataclass(frozen=True)
class View:
    collection: Collection
    filters: tuple[Filter, ...] = ()
    settings: dict[str, str] = field(default_factory=dict)
    dropped: tuple[str, ...] = ()
    """The parts of the link that could not be used, in plain words."""

    @classmethod
    def parse(cls, collection: Collection, query: str) -> "View":
        return cls.from_pairs(collection, parse_qsl(query))

    @classmethod
    def from_pairs(cls, collection: Collection, pairs: Iterable[tuple[str, str]]) -> "View":
        filters: dict[tuple[str, str], Filter] = {}
        settings, dropped = {}, []
        for key, value in pairs:
            if not value.strip() or _TRACKING.fullmatch(key):
                continue
            if key in SETTINGS:
                name, accepts = SETTINGS[key]
                if accepts(collection, value):
                    settings[key] = value
                else:
                    dropped.append(f"the {name} “{value}”")
                continue
            try:
                slot = value if key.partition(".")[0] in REPEATABLE else ""
                filters[key, slot] = make_filter(collection, key, value)
            except Unusable as problem:
                dropped.append(str(problem))
        return cls(collection, tuple(filters.values()), settings, tuple(dropped))

    def to_query(self, without: Container[str] = ()) -> str:
        pairs = [*((item.key, item.value) for item in self.filters), *self.settings.items()]
        return urlencode([(key, value) for key, value in pairs if key not in without])

    @property
    def is_ranked(self) -> bool:
        return any(item.score for item in self.filters)

    def values(self, key: str) -> list[str]:
        return [item.value for item in self.filters if item.key == key]

    def value(self, key: str) -> str:
        return next(iter(self.values(key)), "")

    def shown(self, ignoring: str = "") -> Mask:
        """The documents that pass the filters, or all but those with one key."""
        shown = np.ones(len(self.collection), bool)
        for key in {item.key for item in self.filters} - {ignoring}:
            shown &= np.logical_or.reduce([item.select() for item in self.filters if item.key == key])
        return shown
