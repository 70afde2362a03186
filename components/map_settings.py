"""The choices about a map that the Import page and the Rebuild dialog share."""

import re
from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import State, html

from components.controls import labelled, select_options
from pipeline.options import MapOptions
from pipeline.periods import UNITS
from pipeline.text.language import NAMES

WINDOWS = (1, 2, 3, 4, 6, 12)
MAP_SETTINGS = {
    name: State(f"map-{name}", "value")
    for name in ("period", "window", "language", "stop_words", "layout", "similarity")
}
_GUESS = "auto"
_SIMILARITIES = {"words": "Their words", "meaning": "Words and meaning (slower)"}
_LAYOUTS = {"neighbours": "Natural, in fine detail", "clusters": "30 to 40 even hills"}


def map_settings(options: MapOptions) -> html.Div:
    def choice(label: str, name: str, labels: dict[str, str], value: object) -> html.Label:
        return labelled(label, dbc.Select(select_options(labels), str(value or _GUESS), id=f"map-{name}"))

    periods = {_GUESS: "Choose for me"} | {str(unit): unit.capitalize() for unit in UNITS}
    counts = sorted({*WINDOWS, 1 if options.window == "all" else options.window})
    windows = {str(count): "One period" if count == 1 else f"The last {count} periods" for count in counts}
    languages = {_GUESS: "Detect"} | dict(sorted(NAMES.items(), key=lambda pair: pair[1]))
    ignored = dbc.Input(
        id="map-stop_words", value=", ".join(options.stop_words), placeholder="Such as your company’s name"
    )
    return html.Div(
        [
            choice("Step through time by", "period", periods, options.period),
            choice("Each step shows", "window", windows | {"all": "Everything so far"}, options.window),
            choice("Language", "language", languages, options.language),
            labelled("Words to ignore", ignored),
            choice("Documents are alike by", "similarity", _SIMILARITIES, options.similarity),
            choice("Shape of the land", "layout", _LAYOUTS, options.layout),
        ],
        className="fields",
    )


def chosen_options(values: dict[str, Any], earlier: MapOptions) -> MapOptions:
    """`values` are those of MAP_SETTINGS. What has no control here stays as it was."""
    return replace(
        earlier,
        period=values["period"] if values["period"] in UNITS else None,
        window="all" if values["window"] == "all" else max(1, int(values["window"])),
        language=values["language"] if values["language"] in NAMES else None,
        layout="clusters" if values["layout"] == "clusters" else "neighbours",
        similarity="meaning" if values["similarity"] == "meaning" else "words",
        stop_words=tuple(re.findall(r"[^\s,;，、]+", values["stop_words"] or "")),
    )
