"""Keep the grid's script, which is over a megabyte, off the pages that have no grid."""

import re
from typing import Any

import dash
from flask import request

_GRID_SCRIPT = re.compile(r'<script src="[^"]*/dash_ag_grid/[^"]*"></script>')


class DashWithLazyGrid(dash.Dash):
    """Dash loads every component library on every page. Links here load a whole page, so each can have its own."""

    def interpolate_index(self, *_: Any, **parts: Any) -> str:
        if not request.path.rstrip("/").endswith("/overview"):
            parts["scripts"] = _GRID_SCRIPT.sub("", parts["scripts"])
        return super().interpolate_index(**parts)  # type: ignore[no-untyped-call]
