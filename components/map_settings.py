"""Show the build options that the Import page and the Rebuild dialog share."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import State, dcc, html

from components.controls import labelled, select_options
from pipeline.core.entity_types import NAME_TYPES, TYPES
from pipeline.core.options import MapOptions
from pipeline.core.periods import UNITS
from pipeline.entities.given import parse_names
from pipeline.text.language import NAMES
from server.links.settings import COLUMN

WINDOWS = (1, 2, 3, 4, 6, 12)
_NAMES = (
    "unit",
    "score",
    "period",
    "window",
    "language",
    "stop_words",
    "layout",
    "similarity",
    "entity_types",
    "names",
)
MAP_SETTINGS = {name: State(f"map-{name}", "value") for name in _NAMES}
_GUESS, _NO_SCORE = "auto", "none"
_UNITS = {_GUESS: "Choose for me", "statement": "One statement", "document": "A whole document"}
_SIMILARITIES = {
    _GUESS: "Choose for me",
    "words": "Their words",
    "meaning": "Words and meaning (slower)",
    "entities": "The entities that they share",
}
_LAYOUTS = {"neighbours": "Natural, in fine detail", "clusters": "30 to 40 even hills"}


def map_settings(options: MapOptions, numbers: Iterable[str] = ()) -> html.Div:
    """Make the controls. `numbers` names the columns that could be the score."""

    def choice(label: str, name: str, labels: dict[str, str], value: object) -> html.Label:
        return labelled(label, dbc.Select(select_options(labels), str(value or _GUESS), id=f"map-{name}"))

    periods = {_GUESS: "Choose for me"} | {str(unit): unit.capitalize() for unit in UNITS}
    counts = sorted({*WINDOWS, 1 if options.window == "all" else options.window})
    windows = {str(count): "One period" if count == 1 else f"The last {count} periods" for count in counts}
    languages = {_GUESS: "Detect"} | dict(sorted(NAMES.items(), key=lambda pair: pair[1]))
    ignored = dbc.Input(
        id="map-stop_words", value=", ".join(options.stop_words), placeholder="Such as your company’s name"
    )
    score = _NO_SCORE if options.score == "" else options.score and COLUMN + options.score
    return html.Div(
        [
            choice("Each dot is", "unit", _UNITS, options.unit),
            choice("Score, such as stars", "score", score_choices(numbers), score),
            choice("Step through time by", "period", periods, options.period),
            choice("Each step shows", "window", windows | {"all": "Everything so far"}, options.window),
            choice("Language", "language", languages, options.language),
            labelled("Words to ignore", ignored),
            choice("Documents are alike by", "similarity", _SIMILARITIES, options.similarity),
            labelled("Entities that count for that", entity_types("map-entity_types", options.entity_types)),
            labelled(
                "Your own names",
                dbc.Textarea(
                    id="map-names", value="\n".join(options.names), rows=2, placeholder="person: Ada Lovelace"
                ),
            ),
            choice("Shape of the land", "layout", _LAYOUTS, options.layout),
        ],
        className="fields",
    )


def score_choices(numbers: Iterable[str]) -> dict[str, str]:
    return {_GUESS: "Choose for me", _NO_SCORE: "None"} | {COLUMN + name: name for name in numbers}


def chosen_score(value: str) -> str | None:
    """Return `MapOptions.score` for a value of `score_choices`."""
    return value.removeprefix(COLUMN) if value.startswith(COLUMN) else "" if value == _NO_SCORE else None


def entity_types(identity: str, chosen: tuple[str, ...]) -> dcc.Dropdown:
    return dcc.Dropdown(TYPES, list(chosen), id=identity, multi=True, clearable=False, searchable=False)


def chosen_options(values: dict[str, Any], earlier: MapOptions) -> MapOptions:
    """Apply the values of MAP_SETTINGS to `earlier`. An option that has no control here stays as it was."""
    return replace(
        earlier,
        unit=values["unit"] if values["unit"] in _UNITS else "auto",
        score=chosen_score(values["score"]),
        period=values["period"] if values["period"] in UNITS else None,
        window="all" if values["window"] == "all" else max(1, int(values["window"])),
        language=values["language"] if values["language"] in NAMES else None,
        layout="clusters" if values["layout"] == "clusters" else "neighbours",
        similarity=values["similarity"] if values["similarity"] in _SIMILARITIES else "auto",
        entity_types=tuple(values["entity_types"] or NAME_TYPES),
        names=parse_names(values["names"] or ""),
        stop_words=tuple(re.findall(r"[^\s,;，、]+", values["stop_words"] or "")),
    )
