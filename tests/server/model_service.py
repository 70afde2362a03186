"""An OpenAI-compatible service on loopback, which answers as the test says."""

import contextlib
import json
import threading
from dataclasses import dataclass, field

import flask
from werkzeug.serving import make_server

KEY = "sk-not-a-real-key-0123"
POINT = "Writers describe how it went."


def faithful(excerpts, form):
    """Name a topic, or summarise it with true quotes of its first two excerpts."""
    if "name" in form:
        return {"name": "A fitting name", "description": "What belongs here."}
    quotes = [
        {"excerpt": number, "quote": text[:100].rpartition(" ")[0]} for number, text in enumerate(excerpts[:2], 1)
    ]
    return {"points": [{"text": POINT, "quotes": quotes}]}


@dataclass
class ModelService:
    answer: object = faithful
    """It is given the excerpts and the instructions' last line, and returns JSON, a text or a whole response."""
    requests: list = field(default_factory=list)
    host: str = ""

    @property
    def settings(self):
        return {"TEXTONIC_LLM_URL": f"http://{self.host}/v1/", "TEXTONIC_LLM_MODEL": "mock", "TEXTONIC_LLM_KEY": KEY}

    @property
    def last_excerpts(self):
        return [each["text"] for each in json.loads(self.requests[-1]["messages"][1]["content"])]


@contextlib.contextmanager
def model_service():
    site, service = flask.Flask("model"), ModelService()

    @site.post("/v1/chat/completions")
    def complete():
        if flask.request.headers.get("Authorization") != f"Bearer {KEY}":
            return {"error": f"Wrong key: {flask.request.headers.get('Authorization')}"}, 401
        service.requests.append(flask.request.json)
        said = service.answer(service.last_excerpts, flask.request.json["messages"][0]["content"].splitlines()[-1])
        if isinstance(said, flask.Response):
            return said
        return {"choices": [{"message": {"content": said if isinstance(said, str) else json.dumps(said)}}]}

    server = make_server("127.0.0.1", 0, site, threaded=True)
    service.host = f"127.0.0.1:{server.port}"
    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    try:
        yield service
    finally:
        server.shutdown()
        server.server_close()
