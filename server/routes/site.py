"""The health check, short links and uploads."""

from urllib.parse import parse_qsl, quote, urlencode

from flask import Response, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from server import library, saved_views, uploads
from server.access import shelf
from server.routes.blueprint import routes

_MISSING = "/404?missing=view"


@routes.get("/healthz")
def health() -> Response:
    library.entries()
    return Response("ok", mimetype="text/plain")


@routes.get("/v/<slug>")
def short_link(slug: str) -> AnyResponse:
    saved = saved_views.find(slug) if slug.isprintable() else None
    entry = saved and shelf.find(saved.collection)
    return _opened(saved.collection, saved) if saved and entry and not entry.excerpt else redirect(_MISSING)


@routes.get("/p/<token>")
def public_link(token: str) -> AnyResponse:
    saved = saved_views.with_token(token)
    return _opened(shelf.PUBLIC + token, saved) if saved else redirect(f"/c/{shelf.PUBLIC}revoked")


def _opened(name: str, saved: saved_views.SavedView) -> AnyResponse:
    added = [("saved", saved.slug), *[("embed", "1")] * (request.args.get("embed") == "1")]
    return redirect(f"/c/{quote(name)}?{urlencode(parse_qsl(saved.query) + added)}")


@routes.put("/api/uploads/<upload>")
def receive(upload: str) -> Response:
    uploads.save(upload, request.args.get("name", ""), request.stream)
    return Response(status=204)
