"""The health check, short links and uploads."""

from urllib.parse import parse_qsl, quote, urlencode

from flask import Response, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from server import library, saved_views, uploads
from server.routes.blueprint import routes


@routes.get("/healthz")
def health() -> Response:
    library.entries()
    return Response("ok", mimetype="text/plain")


@routes.get("/v/<slug>")
def short_link(slug: str) -> AnyResponse:
    saved = saved_views.find(slug)
    if not saved:
        return redirect("/404?missing=view")
    added = [("saved", slug), *[("embed", "1")] * (request.args.get("embed") == "1")]
    return redirect(f"/c/{quote(saved.collection)}?{urlencode(parse_qsl(saved.query) + added)}")


@routes.put("/api/uploads/<upload>")
def receive(upload: str) -> Response:
    uploads.save(upload, request.args.get("name", ""), request.stream)
    return Response(status=204)
