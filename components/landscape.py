"""Set up the map's dash-vtk layers, with our own shaders. assets/js/landscape/ fills and animates them."""

from typing import Any

import dash_vtk
from dash import ClientsideFunction, Input, Output, clientside_callback, dcc, html

from components.controls import aria, data, does, icon_button, opens, sets, toggles
from server.links.view import View
from server.settings import ROOT

HELP = (
    "Topic landscape. Drag or use the arrow keys to pan. Scroll, pinch or press plus and minus to zoom. "
    "Right-drag, or hold Shift with the arrow keys, to tilt and rotate. Home resets. Enter selects at the centre."
)


def landscape(view: View, note: Any) -> html.Div:
    layers = [
        _layer("terrain", _mapper("terrain", "terrain"), opacity=1),
        _layer("draft", _mapper("terrain", "terrain"), opacity=1),
        _layer("fills", _mapper("fills", "fills", colour="vec4"), opacity=0.99),
        _layer("borders", _mapper("borders", "borders", across="vec2", stroke="vec4"), opacity=0.99),
        _layer("wire", _mapper("wire", "line"), opacity=0.99),
        _layer("trails", _mapper("trails", "line", target="vec2", head="float"), opacity=0.99),
        _layer("dots", _mapper("dots", "dots", target="vec2", presence="vec2", row="float"), opacity=0.99),
    ]
    return html.Div(
        [
            html.Div(id="canvas", className="canvas"),
            dcc.Store(id="layers", data=dash_vtk.View(layers, id="vtk", interactorSettings=[]).to_plotly_json()),
            # React leaves this element alone, so that scripts can own its events and children.
            html.Div(id="surface", tabIndex=0, role="application", disable_n_clicks=True, **aria(label=HELP)),
            html.Div(id="caption", className="caption over-map"),
            html.Div(id="stage-message", className="stage-message", role="status"),
            note,
            html.P("The map is flat because this browser has no WebGL.", className="flat-note over-map"),
            html.Div(id="card-bar", className="card-bar over-map", disable_n_clicks=True),
            _camera_tools(),
            _selection_tools(),
            _view_switch(view),
            html.Div(id="legend", className="legend over-map", disable_n_clicks=True),
        ],
        id="landscape",
        disable_n_clicks=True,
        **data(unit=view.collection.method.unit),
        **aria(busy=True),
    )


def _camera_tools() -> html.Div:
    tools = [
        ("plus", "Zoom in", "zoom-in"),
        ("minus", "Zoom out", "zoom-out"),
        ("turn", "Rotate", "rotate"),
        ("home", "Reset view", "reset"),
    ]
    return html.Div(
        [icon_button(name, label, **does(action)) for name, label, action in tools], className="tools over-map"
    )


def _selection_tools() -> html.Div:
    tools = {
        "move": "Move and click",
        "rectangle": "Select with a rectangle",
        "lasso": "Select with a lasso",
        "brush": "Select with the brush",
    }
    ways = {"replace": "New", "add": "Add", "subtract": "Subtract"}
    buttons = [
        icon_button(tool, label, **data(tool=tool), **aria(pressed=tool == "move")) for tool, label in tools.items()
    ]
    hows = [html.Button(label, **data(how=how), **aria(pressed=how == "replace")) for how, label in ways.items()]
    switch = html.Div(
        hows, className="switch hows over-map", role="group", title="Or hold Shift to add, and Alt to subtract"
    )
    return html.Div(
        [*buttons, icon_button("highlight", "Highlights", **opens("marker")), switch],
        className="tools selecting over-map",
        role="group",
        **aria(label="Selection tools"),
    )


def _view_switch(view: View) -> html.Div:
    views = [
        html.Button(label, className="shows-view", **sets(view=key))
        for key, label in {"": "Landscape", "flat": "Flat", "galaxy": "Galaxy", "cards": "Cards"}.items()
    ]
    tints = []
    if len(view.collection.timeline.periods) > 1:
        tints.append(("change", "Tint rising and sinking land"))
    if view.collection.dots.sentiment is not None:
        tints.append(("sentiment", "Tint happy and unhappy land"))
    buttons = [
        html.Button(tint.capitalize(), className="shows-view", title=title, **toggles("land", tint))
        for tint, title in tints
    ]
    switches = [html.Div(views, className="switch", role="group", **aria(label="View"))]
    if buttons:
        switches.append(html.Div(buttons, className="switch", role="group", **aria(label="Tint")))
    return html.Div(switches, className="switches over-map")


def _layer(name: str, mapper: dict[str, Any], opacity: float) -> dash_vtk.GeometryRepresentation:
    """Make a layer. An opacity under 1 only moves it to vtk.js's translucent pass; the shader sets the real one."""
    return dash_vtk.GeometryRepresentation(
        dash_vtk.PolyData(id=f"{name}-data"),
        id=name,
        mapper=mapper,
        property={"lighting": False, "opacity": opacity},
    )


def _mapper(vertex: str, fragment: str, **attributes: str) -> dict[str, Any]:
    """Describe a layer's shaders to vtk.js. The vertex shader defines `place()`, and the fragment shader `paint()`."""
    declared = "".join(f"attribute {kind} {attribute}MC;\n" for attribute, kind in attributes.items())
    replacements = [
        ("Vertex", "//VTK::PositionVC::Dec", _glsl("common") + declared + _glsl(f"{vertex}.vert")),
        ("Vertex", "//VTK::PositionVC::Impl", "gl_Position = MCPCMatrix * vec4(place(), 1.0);"),
        ("Fragment", "//VTK::PositionVC::Dec", _glsl("common") + _glsl(f"{fragment}.frag")),
        ("Fragment", "//VTK::Light::Impl", "gl_FragData[0] = paint();"),
    ]
    shaders = [
        {"shaderType": stage, "originalValue": tag, "replacementValue": code, "replaceFirst": True, "replaceAll": False}
        for stage, tag, code in replacements
    ]
    return {
        "scalarVisibility": False,
        "customShaderAttributes": list(attributes),
        "viewSpecificProperties": {"OpenGL": {"ShaderReplacements": shaders}},
    }


def _glsl(name: str) -> str:
    return (ROOT / "assets" / "glsl" / f"{name}.glsl").read_text(encoding="utf-8")


clientside_callback(ClientsideFunction("textonic", "canvas"), Output("canvas", "children"), Input("layers", "data"))
