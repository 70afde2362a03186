"""Serve the health check, short links and uploads."""

import mimetypes
from urllib.parse import parse_qsl, quote, urlencode

from flask import Response, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from server.access import visible_collections
from server.access.roles import Role, requires
from server.collections import library
from server.jobs import uploads
from server.routes.blueprint import routes
from server.saved import saved_views

_MISSING = "/404?missing=view"

# Python asks the Windows registry, where other programs often leave text/plain. Browsers then refuse these files.
for _suffix, _type in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
    mimetypes.add_type(_type, _suffix)


@routes.get("/healthz")
@requires(Role.ANONYMOUS)
def health() -> Response:
    library.entries()
    return Response("ok", mimetype="text/plain")


@routes.get("/v/<slug>")
@requires(Role.ANONYMOUS)
def short_link(slug: str) -> AnyResponse:
    saved = saved_views.find(slug) if slug.isprintable() else None
    entry = saved and visible_collections.find(saved.collection)
    return _opened(saved.collection, saved) if saved and entry and not entry.subset else redirect(_MISSING)


@routes.get("/p/<token>")
@requires(Role.ANONYMOUS)
def public_link(token: str) -> AnyResponse:
    saved = saved_views.with_token(token)
    if not saved:
        return redirect(f"/c/{visible_collections.PUBLIC}revoked")
    return _opened(visible_collections.PUBLIC + token, saved)


def _opened(name: str, saved: saved_views.SavedView) -> AnyResponse:
    added = [("saved", saved.slug)]
    if request.args.get("embed") == "1":
        added.append(("embed", "1"))
    return redirect(f"/c/{quote(name)}?{urlencode(parse_qsl(saved.query) + added)}")


@routes.put("/api/uploads/<upload>")
@requires(Role.EDITOR)
def receive(upload: str) -> Response:
    uploads.save(upload, request.args.get("name", ""), request.stream)
    return Response(status=204)
