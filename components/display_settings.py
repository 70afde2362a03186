"""Show the settings panel. server/links/settings.py declares the settings, and the browser alone applies them."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from components.controls import does, icon_button, opens, popup, select_options, sets
from server.links.settings import DESIGNS, DISPLAY, Choice, Slider
from server.links.view import View
from server.saved import link_state

GROUPS = {
    "Colour": ("dots", "land", "design", "brightness", "opacity"),
    "Shape": ("terrain", "height", "scale", "smoothing", "morph"),
    "Regions": ("regions", "gap", "borders", "texture"),
    "Selecting": ("brush", "torch", "labels", "spider"),
}


def settings_panel(name: str, view: View) -> html.Div:
    designs = DESIGNS | link_state.names(name, "design")
    groups = [
        html.Fieldset([html.Legend(heading), *(_setting(view, key, designs) for key in keys)])
        for heading, keys in GROUPS.items()
    ]
    buttons = [
        html.Button("Make your own design", className="quiet-button for-editors", **does("design")),
        html.Button("Reset all", className="quiet-button", **sets(**dict.fromkeys([*DISPLAY, "seed"], ""))),
    ]
    content = [html.Div(id="design-editor", disable_n_clicks=True), *groups, html.Footer(buttons)]
    button = icon_button("settings", "Settings", **opens("settings"))
    return html.Div([button, popup("settings", "Settings", content)], className="opener")


def _setting(view: View, key: str, designs: dict[str, str]) -> html.Label:
    setting = DISPLAY[key]
    shared: dict[str, Any] = {"id": f"look-{key}", "name": key, "className": "follows-view"}
    shared["value"] = view.settings.get(key, str(setting.default))
    if isinstance(setting, Slider):
        control = dbc.Input(type="range", min=setting.low, max=setting.high, step=0.01, **shared)
    elif isinstance(setting, Choice) or key == "design":
        options = setting.options(view.collection) if isinstance(setting, Choice) else designs
        control = dbc.Select(select_options(options), size="sm", **shared)
    else:
        control = dbc.Input(type="color", **shared)
    return html.Label([html.Span(setting.name.capitalize()), control], className="setting")
