"""Read a list of topics, and documents that a team has coded, from spreadsheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pipeline.coding.changes import replacing
from pipeline.coding.places import document_place
from pipeline.coding.topic_list import OTHER, Answer, ListedTopic, TopicList
from pipeline.core.errors import UserError
from pipeline.read.corpus import Corpus
from pipeline.read.inputs import read_table
from pipeline.read.options import ReadOptions

NAME_COLUMNS = ("theme", "topic", "name")
_FORMULA_SIGNS = ("=", "+", "-", "@")


def read_topics(path: Path) -> list[ListedTopic]:
    """Read a table with `theme` (or `topic`, or `name`), and any of the other columns that `textonic topics` writes."""
    rows = _rows(path, NAME_COLUMNS)
    column = next(name for name in NAME_COLUMNS if name in rows[0])
    if nameless := next((number for number, row in enumerate(rows, 2) if not row[column] and any(row.values())), 0):
        raise UserError(f"Row {nameless} of {path.name} has no {column}.")
    topics = [
        ListedTopic(
            row[column],
            row.get("description", ""),
            row.get("parent", ""),
            examples=_parts(row.get("examples", "")),
            always=_parts(row.get("always", "")),
            never=_parts(row.get("never", "")),
            search=row.get("search", ""),
        )
        for row in rows
        if row[column].casefold() not in ("", OTHER.casefold())
    ]
    if not topics:
        raise UserError(f"{path.name} names no topics.")
    try:
        replacing(TopicList(), topics)
    except UserError as error:
        raise UserError(f"{path.name}: {error}") from None
    return topics


def read_coded(path: Path) -> dict[str, tuple[str, ...]]:
    """Read a table with `id` and `topics`, and return each document's names. A document may have several rows."""
    coded: dict[str, tuple[str, ...]] = {}
    for row in _rows(path, ("id",), ("topics",)):
        names = tuple(name for name in _parts(row["topics"]) if name.casefold() != OTHER.casefold())
        if row["id"]:
            coded[row["id"]] = coded.get(row["id"], ()) + names
    return coded


def with_coded(topic_list: TopicList, coded: Mapping[str, Sequence[str]], corpus: Corpus) -> TopicList:
    """Add the coding of those documents that are in `corpus`. It takes the place of any that they had."""
    ids = {topic.name.casefold(): topic.id for topic in topic_list.topics}
    if unknown := sorted({name for names in coded.values() for name in names if _key(name) not in ids}):
        raise UserError(f"The coded documents have topics that are not on the list: {some_of(unknown)}.")
    answers = [
        Answer(
            document_place(key, title, text),
            tuple(dict.fromkeys(ids[_key(name)] for name in coded[key])),
            topic_list.ids,
        )
        for key, title, text in zip(corpus.ids, corpus.titles, corpus.texts, strict=True)
        if key in coded
    ]
    if not answers:
        raise UserError(f"No coded id is a document's. The documents have ids such as {some_of(corpus.ids[:3])}.")
    return replace(
        topic_list, coded=(*(each for each in topic_list.coded if each.place.document not in coded), *answers)
    )


def some_of(names: Sequence[str], most: int = 5) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(f"“{name}”" for name in names[:most]) + rest


def _rows(path: Path, *needed: Sequence[str]) -> list[dict[str, str]]:
    """Read a table that has one column of each of the `needed` sets of names."""
    cells = {name.strip().casefold(): own for name, own in read_table([path], ReadOptions()).cells.items()}
    for names in needed:
        if cells.keys().isdisjoint(names):
            wanted = " or ".join(f"“{name}”" for name in names)
            raise UserError(f"{path.name} needs a column called {wanted}. It has {some_of(list(cells))}.")
    rows = [dict(zip(cells, map(_unguarded, row), strict=True)) for row in zip(*cells.values(), strict=True)]
    if not rows:
        raise UserError(f"{path.name} has no rows.")
    return rows


def _unguarded(cell: str) -> str:
    """Take off the apostrophe that an export puts before what a spreadsheet would run as a formula."""
    return (cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_SIGNS) else cell).strip()


def _parts(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split(";"))))


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()
