"""Save and load the Cards view's boards. The browser names a document by any of its statements' rows; we store ids."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from pipeline.core.errors import UserError
from pipeline.query.groups import Group as StoredGroup
from pipeline.store.collection import Collection
from server.saved import link_state

MOST_GROUPS, MOST_PLACES = 200, 50_000
Coordinate = Annotated[float, Field(ge=-100, le=100)]


class Group(BaseModel):
    model_config = ConfigDict(extra="forbid")
    id: int = Field(ge=1)
    parent: int = Field(ge=0)
    name: str = Field(min_length=1, max_length=80)
    note: str = Field(max_length=5000)
    box: tuple[Coordinate, Coordinate, Coordinate, Coordinate]
    """Left, bottom, right and top, on the map."""
    closed: bool
    tab: Literal["documents", "entities", "text", "note"]
    rows: list[int] = Field(max_length=MOST_PLACES)


class Board(BaseModel):
    model_config = ConfigDict(extra="forbid")
    places: list[tuple[int, Coordinate, Coordinate]] = Field(max_length=MOST_PLACES)
    groups: list[Group] = Field(max_length=MOST_GROUPS)


def save(name: str, collection: Collection, described: bytes) -> str:
    """Validate and store a board's JSON, and return its key. Earlier boards stay, so that their links still work."""
    try:
        board = Board.model_validate_json(described)
    except ValidationError as error:
        raise UserError(f"The groups could not be saved: {error.errors()[0]['msg']}.") from None
    ids = {row: document_id for document_id, row in collection.documents.rows_by_id().items()}
    id_of = {row: ids[document] for row, document in enumerate(collection.statements.document.tolist())}
    stored = {
        "places": [[id_of[row], x, y] for row, x, y in board.places if row in id_of],
        "groups": [
            group.model_dump(exclude={"rows"}) | {"ids": [id_of[row] for row in group.rows if row in id_of]}
            for group in board.groups
        ],
    }
    return link_state.put(name, "board", stored)


def load(collection: Collection, key: str) -> dict[str, Any] | None:
    """Return a stored board with each document's first statement row in this version, or None."""
    stored = collection.annotations.link_state("board", key)
    if stored is None:
        return None
    first_rows = collection.statements.bounds.tolist()
    row_of = {document_id: first_rows[row] for document_id, row in collection.documents.rows_by_id().items()}
    for group in stored["groups"]:
        group["rows"] = [row_of[each] for each in group.pop("ids") if each in row_of]
    return stored | {"places": [[row_of[each], x, y] for each, x, y in stored["places"] if each in row_of]}


def groups_on(collection: Collection, board: str) -> list[StoredGroup]:
    """Return a stored board's groups, each after its parent."""
    return (collection.annotations.link_state("board", board) or {"groups": []})["groups"] if board else []
