"""The choices about a map that the Import page and the Rebuild dialog share."""

from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import State, html

from components.controls import labelled
from pipeline.options import MapOptions
from pipeline.periods import UNITS

WINDOWS = (1, 2, 3, 4, 6, 12)
MAP_SETTINGS = {name: State(f"map-{name}", "value") for name in ("period", "window", "stop_words")}


def map_settings(options: MapOptions) -> html.Div:
    periods = [("auto", "Choose for me"), *((unit, unit.capitalize()) for unit in UNITS)]
    counts = sorted({*WINDOWS, 1 if options.window == "all" else options.window})
    windows = [(str(count), "One period" if count == 1 else f"The last {count} periods") for count in counts]
    return html.Div(
        [
            labelled("Step through time by", _select("period", periods, options.period or "auto")),
            labelled(
                "Each step shows", _select("window", [*windows, ("all", "Everything so far")], str(options.window))
            ),
            labelled(
                "Words to ignore",
                dbc.Input(
                    id="map-stop_words", value=", ".join(options.stop_words), placeholder="Such as your company’s name"
                ),
            ),
        ],
        className="fields",
    )


def chosen_options(values: dict[str, Any], earlier: MapOptions) -> MapOptions:
    """`values` are those of MAP_SETTINGS. What has no control here stays as it was."""
    return replace(
        earlier,
        period=None if values["period"] == "auto" else values["period"],
        window="all" if values["window"] == "all" else max(1, int(values["window"])),
        stop_words=tuple((values["stop_words"] or "").replace(",", " ").split()),
    )


def _select(name: str, choices: list[tuple[str, str]], value: str) -> dbc.Select:
    return dbc.Select([{"value": value, "label": label} for value, label in choices], value, id=f"map-{name}")
