"""Read where each document is filed, from a path column or from several columns of one level each."""

import re
from collections.abc import Sequence

from pipeline.read.corpus import Corpus

DEEPEST = 20
_STEP = re.compile(r"\s*(?:[/\\>›»]|::)\s*")
_SEVERAL = re.compile(r"\s*[;|]\s*")


def paths_of(corpus: Corpus) -> list[list[tuple[str, ...]]] | None:
    """Return each document's paths, or None if there is no hierarchy."""
    columns = [corpus.fields[name] for name in corpus.read_with.columns.hierarchy if name in corpus.fields]
    if not any(map(any, columns)):
        return None
    if len(columns) == 1 and _lists_levels(set(columns[0])):
        return [[tuple(filter(None, _SEVERAL.split(cell)))[:DEEPEST]] for cell in columns[0]]
    known: dict[Sequence[str], list[tuple[str, ...]]] = {}
    return [known.get(cells) or known.setdefault(cells, _paths(cells)) for cells in zip(*columns, strict=True)]


def steps(path: str) -> tuple[str, ...]:
    """Split a path into its folders."""
    return tuple(filter(None, _STEP.split(path.strip())))[:DEEPEST]


def _lists_levels(cells: set[str]) -> bool:
    """Tell whether "a; b" means b within a, rather than two places. If it does, b hardly ever comes first."""
    lists = [_SEVERAL.split(cell) for cell in cells]
    first, later = {items[0] for items in lists}, {item for items in lists for item in items[1:]}
    return bool(later) and not any(map(_STEP.search, cells)) and len(first & later) <= 0.1 * min(len(first), len(later))


def _paths(cells: Sequence[str]) -> list[tuple[str, ...]]:
    """Return a document's paths. With several columns, each is one level, and "R&D/IT" is a single name."""
    if len(cells) == 1:
        return list(dict.fromkeys(map(steps, filter(None, _SEVERAL.split(cells[0]))))) or [()]
    paths: list[tuple[str, ...]] = [()]
    for cell in filter(None, cells):
        paths = [(*path, name) for path in paths for name in dict.fromkeys(_SEVERAL.split(cell)) if name][:DEEPEST]
    return paths or [()]
