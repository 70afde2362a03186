"""The stage: dash-vtk layers with our own shaders. assets/js/landscape/ fills and animates them."""

from typing import Any

import dash_vtk
from dash import html

from components.controls import aria, does, icon_button, sets
from pipeline.query.view import View
from server.settings import ROOT

HELP = (
    "Topic landscape. Drag or use the arrow keys to pan. Scroll, pinch or press plus and minus to zoom. "
    "Right-drag, or hold Shift, to tilt and rotate. Home resets."
)


def landscape(view: View) -> html.Div:
    layers = [
        _layer("terrain", _mapper("terrain", {}), opacity=1),
        _layer("draft", _mapper("terrain", {}), opacity=1),
        _layer("dots", _mapper("dots", {"target": "vec2", "presence": "vec2"}), opacity=0.99),
    ]
    return html.Div(
        [
            html.Div(
                dash_vtk.View(layers, id="vtk", interactorSettings=[], background=[0.66, 0.8, 0.86]), className="canvas"
            ),
            # React leaves this element alone, so that scripts can own its events and children.
            html.Div(id="surface", tabIndex=0, role="application", disable_n_clicks=True, **aria(label=HELP)),
            html.Div(id="caption", className="caption over-map"),
            html.Div(id="stage-message", className="stage-message", role="status"),
            _camera_tools(),
            _view_switch(view.settings.get("view", "landscape")),
            html.Div(["Fewer", html.Span(className="ramp"), "More documents"], className="legend over-map"),
        ],
        id="landscape",
        disable_n_clicks=True,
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


def _view_switch(current: str) -> html.Div:
    buttons = [
        html.Button("Landscape", **sets(view=""), **aria(pressed=current == "landscape")),
        html.Button("Flat", **sets(view="flat"), **aria(pressed=current == "flat")),
    ]
    return html.Div(buttons, className="view-switch over-map", role="group", **aria(label="View"))


def _layer(name: str, mapper: dict[str, Any], opacity: float) -> dash_vtk.GeometryRepresentation:
    """An opacity under 1 only moves the layer to vtk.js's translucent pass; the shader sets the real one."""
    return dash_vtk.GeometryRepresentation(
        dash_vtk.PolyData(id=f"{name}-data"),
        id=name,
        mapper=mapper,
        property={"lighting": False, "opacity": opacity},
    )


def _mapper(name: str, attributes: dict[str, str]) -> dict[str, Any]:
    """A layer's vertex shader defines `place()`, and its fragment shader `paint()`."""
    declared = "".join(f"attribute {kind} {attribute}MC;\n" for attribute, kind in attributes.items())
    replacements = [
        ("Vertex", "//VTK::PositionVC::Dec", _glsl("common") + declared + _glsl(f"{name}.vert")),
        ("Vertex", "//VTK::PositionVC::Impl", "gl_Position = MCPCMatrix * vec4(place(), 1.0);"),
        ("Fragment", "//VTK::PositionVC::Dec", _glsl("common") + _glsl(f"{name}.frag")),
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
