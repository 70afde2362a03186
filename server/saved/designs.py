"""Validate and store a user's own landscape design: colours or textures, each at its height."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError

from pipeline.core.errors import UserError
from server.saved import link_state

MOST_BANDS = 8  # the twin of MOST_BANDS in assets/js/designs/designs.js
Colour = Annotated[str, Field(pattern=r"^#[0-9a-f]{6}$")]


class Band(BaseModel):
    model_config = ConfigDict(extra="forbid")
    height: float = Field(ge=0, le=1)
    colour: Colour
    # The browser has made it small. It is never an address, so that a shared design fetches nothing.
    texture: str = Field("", max_length=200_000, pattern=r"^(data:image/jpeg;base64,[A-Za-z0-9+/=]+)?$")


class Design(BaseModel):
    model_config = ConfigDict(extra="forbid")
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=60)]
    sea: Colour
    bands: list[Band] = Field(min_length=1, max_length=MOST_BANDS)


def save(collection: str, described: bytes) -> str:
    """Validate and store a design's JSON, and return its key."""
    try:
        design = Design.model_validate_json(described)
    except ValidationError as error:
        problem = error.errors()[0]
        part = " ".join(map(str, problem["loc"]))
        raise UserError(f"The design could not be saved. Its {part or 'form'}: {problem['msg']}.") from None
    return link_state.put(collection, "design", design.model_dump(), design.name)
