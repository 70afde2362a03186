import subprocess
import sys

import flask
import numpy as np
import pytest

from server.collections import deleting, library
from server.collections.publishing import publishing
from server.jobs import uploads
from server.routes import routes
from server.saved import link_state, saved_views
from server.settings import ROOT
from tests.feedback import reviews
from tests.planted import built

UPLOAD = "b" * 32


@pytest.fixture
def client():
    application = flask.Flask(__name__)
    application.register_blueprint(routes)
    return application.test_client()


@pytest.fixture
def api(collection):
    with publishing("notes") as path:
        path.write_bytes(collection.file.path.read_bytes())
    return f"/api/c/notes/{library.get('notes').version}"


def test_arrays(client, api, collection, rows):
    numbers = np.frombuffer(client.get(f"{api}/map").data, "<i2")
    assert np.allclose(numbers[: 2 * len(rows)] / 32767, collection.positions.ravel(), atol=1e-4)
    assert len(client.get(f"{api}/frames/1").data) == 4 * collection.timeline.frame(1).sum()
    bits = np.unpackbits(np.frombuffer(client.get(f"{api}/matches?is.stars=5").data, np.uint8), bitorder="little")
    assert bits[: len(rows)].tolist() == [row["stars"] == "5" for row in rows]
    assert client.get(f"{api}/rows/3").json["title"] == "Note 3"
    assert client.get(f"{api}/thumbnail.png").data.startswith(b"\x89PNG")


def test_a_row_is_a_statement(client, tmp_path):
    written = reviews(80)
    collection = built(tmp_path, written, unit="statement", similarity="words")
    with publishing("reviews") as path:
        path.write_bytes(collection.file.path.read_bytes())
    api = f"/api/c/reviews/{library.get('reviews').version}"
    owners = [number for number, review in enumerate(written) for _ in review["truth"].split("; ")]
    sent, second = client.get(f"{api}/statements").data, owners.index(2) + 1
    assert len(client.get(f"{api}/map").data) == 6 * len(owners)
    assert np.frombuffer(sent, "<u4", len(owners)).tolist() == owners
    assert sum(sent[8 * len(owners) :]) == len(written)

    remark = written[2]["text"].split(".")[1].strip()
    assert client.get(f"{api}/rows/{second}").json["quote"].rstrip(".") == remark
    [(_, document_id, _, label)] = client.get(f"{api}/headings?row={second}").json
    assert (document_id, label.rstrip(".")) == ("r2", remark)
    assert owners[client.get(f"{api}/row?id=r2").json] == 2

    bits = np.packbits(np.arange(len(owners)) == second, bitorder="little").tobytes()
    assert client.get(f"{api}/selected?sel={client.post(f'{api}/selections', data=bits).json}").data == bits
    key = client.post(f"{api}/boards", json={"places": [[second, 0.5, 0.5]], "groups": []}).json
    assert library.get("reviews").open().annotations.link_state("board", key)["places"] == [["r2", 0.5, 0.5]]
    assert client.get(f"{api}/boards/{key}").json["places"] == [[second - 1, 0.5, 0.5]]


def test_what_is_not_there(client, api):
    addresses = [f"{api}/frames/9", f"{api}/rows/99999", "/api/c/other/1/map", "/api/c/notes/older/map", "/healthz"]
    assert [client.get(address).status_code for address in addresses] == [404, 404, 404, 409, 200]


@pytest.mark.parametrize("name", ["../../escape.csv", "/escape.csv", "..\\..\\escape.csv"])
def test_an_upload_stays_in_its_folder(client, data_folder, name):
    assert client.put(f"/api/uploads/{UPLOAD}", query_string={"name": name}, data=b"x").status_code == 204
    assert list(data_folder.parent.rglob("escape.csv")) == [data_folder / "uploads" / UPLOAD / "escape.csv"]


def test_an_upload_past_the_limit_is_refused_and_removed(client, data_folder, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_FILE_BYTES", 2**20)
    response = client.put(f"/api/uploads/{UPLOAD}?name=big.csv", data=bytes(2**20 + 1))
    assert (response.status_code, response.text) == (400, "big.csv is larger than 1 MB, which is the limit.")
    assert list((data_folder / "uploads").iterdir()) == []


def test_the_web_process_starts_and_lists_collections_without_the_libraries_that_build(api):
    probe = """
import sys, app
from pages import collections
with app.server.test_request_context():
    assert "/c/notes" in str(collections.layout())
print(sorted({"scipy", "sklearn", "vtk", "pandas"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", probe], cwd=ROOT, text=True) == "[]\n"


def test_a_selection_is_stored_once_and_by_id(client, api, collection):
    bits = np.packbits(np.isin(np.arange(len(collection)), [3, 9]), bitorder="little").tobytes()
    key = client.post(f"{api}/selections", data=bits).json
    assert client.post(f"{api}/selections", data=bits).json == key
    assert link_state.get("notes", "selection", key) == ["d3", "d9"]
    assert client.get(f"{api}/selected?sel={key}").data == bits
    lines = client.get(f"{api}/documents.csv?sel={key}&sort=title").data.decode("utf-8-sig").splitlines()
    assert [line.split(",")[0] for line in lines] == ["id", "d3", "d9"]
    deleting.delete("notes")
    assert link_state.get("notes", "selection", key) is None


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ({"name": " "}, "name"),
        ({"bands": []}, "bands"),
        ({"bands": [{"height": 0, "colour": "#000000", "texture": "https://example.org/a.jpg"}]}, "texture"),
    ],
)
def test_a_faulty_design_is_refused(client, api, fault, said):
    design = {"name": "Mine", "sea": "#000000", "bands": [{"height": 0, "colour": "#ffffff"}]}
    assert client.post(f"{api}/designs", json=design).status_code == 200
    refusal = client.post(f"{api}/designs", json=design | fault)
    assert (refusal.status_code, said in refusal.text) == (400, True)


def test_a_briefing_needs_a_picture(client, api):
    assert "picture" in client.post(f"{api}/briefing.pptx", data=b"no").text


def test_a_short_link(client, api):
    saved = saved_views.save("notes", "Mine", "", "q=a%26b&period=2020")
    assert client.get(f"{saved.link}?embed=1").location == f"/c/notes?q=a%26b&period=2020&saved={saved.slug}&embed=1"
    assert client.get("/v/unknown").location == "/404?missing=view"
