"""Routes beside Dash's own. Those under /api are private to Textonic's pages, and may change."""

from server.routes import arrays, downloads, selecting, site
from server.routes.blueprint import open_version, routes

__all__ = ["arrays", "downloads", "open_version", "routes", "selecting", "site"]
