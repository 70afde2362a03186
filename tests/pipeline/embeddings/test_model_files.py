"""Models come from a folder or a hub. The hubs here are servers on this machine, with a tiny invented model."""

import hashlib
import json
import math
import shutil
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from huggingface_hub import constants
from scipy.special import erf, softmax
from tokenizers import Tokenizer, models, pre_tokenizers

from pipeline.core.errors import UserError
from pipeline.embeddings import hub
from pipeline.embeddings.model import SentenceModel
from pipeline.embeddings.model_files import ENGLISH_MODEL, ModelUnavailable, model_files

WORDS = ["?", "late", "bus", "cold", "soup"]
WIDTH, HEADS = 16, 2
CONFIG = {
    "model_type": "bert", "hidden_act": "gelu", "hidden_size": WIDTH, "num_attention_heads": HEADS,
    "num_hidden_layers": 1, "vocab_size": len(WORDS), "layer_norm_eps": 1e-12,
}  # fmt: skip
LAYER = "encoder.layer.0."


def invent_weights():
    shapes = {
        f"embeddings.{kind}_embeddings.weight": (len(WORDS), WIDTH) for kind in ("word", "position", "token_type")
    }
    for name in ("embeddings", LAYER + "attention.output", LAYER + "output"):
        shapes |= {f"{name}.LayerNorm.weight": (WIDTH,), f"{name}.LayerNorm.bias": (WIDTH,)}
    attention = [f"attention.{part}" for part in ("self.query", "self.key", "self.value", "output.dense")]
    for name in (*attention, "intermediate.dense", "output.dense"):
        shapes |= {f"{LAYER}{name}.weight": (WIDTH, WIDTH), f"{LAYER}{name}.bias": (WIDTH,)}
    random = np.random.default_rng(0)
    return {name: random.normal(0, 0.5, shape).astype("<f4") for name, shape in shapes.items()}


WEIGHTS = invent_weights()


def bert_in_floats(ids):
    def dense(states, name):
        return states @ WEIGHTS[f"{LAYER}{name}.weight"].T + WEIGHTS[f"{LAYER}{name}.bias"]

    def normalized(states, name):
        standard = (states - states.mean(1, keepdims=True)) / states.std(1, keepdims=True)
        return standard * WEIGHTS[f"{name}.LayerNorm.weight"] + WEIGHTS[f"{name}.LayerNorm.bias"]

    word, place, kind = (WEIGHTS[f"embeddings.{k}_embeddings.weight"] for k in ("word", "position", "token_type"))
    states = normalized(word[ids] + place[: len(ids)] + kind[0], "embeddings")
    parts = [np.hsplit(dense(states, f"attention.self.{part}"), HEADS) for part in ("query", "key", "value")]
    heads = [softmax(q @ k.T / math.sqrt(WIDTH / HEADS), axis=1) @ v for q, k, v in zip(*parts, strict=True)]
    states = normalized(states + dense(np.hstack(heads), "attention.output.dense"), LAYER + "attention.output")
    wide = dense(states, "intermediate.dense")
    total = normalized(states + dense(wide * (1 + erf(wide / 2**0.5)) / 2, "output.dense"), LAYER + "output").sum(0)
    return total / np.linalg.norm(total)


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A model's folder as its publisher would have it, on a machine with no models."""
    monkeypatch.setenv("TEXTONIC_MODELS", str(tmp_path / "models"))
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path / "downloads"))
    folder = tmp_path / "tiny"
    folder.mkdir()
    tokenizer = Tokenizer(models.WordLevel({word: number for number, word in enumerate(WORDS)}, "?"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    tokenizer.save(str(folder / "tokenizer.json"))
    (folder / "config.json").write_text(json.dumps(CONFIG))
    header, data = {}, b""
    for name, array in WEIGHTS.items():
        header[name] = {"dtype": "F32", "shape": array.shape, "data_offsets": [len(data), len(data) + array.nbytes]}
        data += array.tobytes()
    encoded = json.dumps(header).encode()
    (folder / "model.safetensors").write_bytes(len(encoded).to_bytes(8, "little") + encoded + data)
    return folder


@pytest.fixture
def use_hub(monkeypatch):
    def use(port):
        address = f"http://127.0.0.1:{port}"
        monkeypatch.setattr(constants, "ENDPOINT", address)
        monkeypatch.setattr(
            constants, "HUGGINGFACE_CO_URL_TEMPLATE", address + "/{repo_id}/resolve/{revision}/{filename}"
        )

    return use


@pytest.fixture
def mirror(tiny, use_hub):
    """A hub that serves the tiny model under any name, and refuses the files that it lacks."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            file = tiny / self.path.rpartition("/")[2]
            content = file.read_bytes() if file.is_file() else b""
            self.send_response(200 if content else 403)
            self.send_header("X-Repo-Commit", "a" * 40)
            self.send_header("ETag", hashlib.sha256(content).hexdigest())
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            return content

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        use_hub(server.server_port)
        yield server
        server.shutdown()


def test_a_converted_model_computes_what_bert_does(tiny):
    vectors = SentenceModel(str(tiny)).embed(["late bus cold soup", "soup late"])
    assert np.allclose(vectors, [bert_in_floats([1, 2, 3, 4]), bert_in_floats([4, 1])], atol=0.02)


def test_a_model_is_downloaded_with_progress_and_then_needs_no_network(mirror, tmp_path):
    steps = []
    files = model_files("someone/tiny", steps.append)
    assert steps[-1] == 1
    mirror.shutdown()
    mirror.server_close()
    shutil.rmtree(tmp_path / "downloads")
    assert model_files("someone/tiny") == files
    assert SentenceModel("someone/tiny").embed(["bus"])[0] @ bert_in_floats([2]) > 0.99


@pytest.mark.parametrize("is_silent", [False, True], ids=["refused", "silent"])
def test_without_a_network_the_message_says_where_to_put_the_model(tiny, use_hub, monkeypatch, is_silent):
    monkeypatch.setattr(hub, "PATIENCE_SECONDS", 0.2)
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if is_silent:
            server.listen()
        use_hub(server.getsockname()[1])
        with pytest.raises(ModelUnavailable, match=r"cannot be reached.*Xenova--all-MiniLM-L6-v2.*TEXTONIC_MODELS"):
            model_files(ENGLISH_MODEL)
        shutil.copytree(tiny, tiny.parent / "models" / "Xenova--all-MiniLM-L6-v2")
        assert SentenceModel(ENGLISH_MODEL).dimensions == WIDTH


def test_a_hub_that_refuses_the_weights(mirror, tiny):
    (tiny / "model.safetensors").unlink()
    with pytest.raises(ModelUnavailable, match=r"lacks or refuses.*model\.safetensors"):
        model_files("someone/tiny")


def test_a_failed_conversion_leaves_nothing_behind(mirror, tiny, tmp_path):
    weights = tiny / "model.safetensors"
    weights.write_bytes(weights.read_bytes()[:-100])
    with pytest.raises(ModelUnavailable, match="damaged"):
        model_files("someone/tiny")
    assert list((tmp_path / "models").iterdir()) == []


def test_only_bert_is_converted(tiny):
    (tiny / "config.json").write_text(json.dumps(CONFIG | {"model_type": "mpnet"}))
    with pytest.raises(UserError, match="only BERT"):
        model_files(str(tiny))


def test_a_folder_says_which_file_it_lacks(tmp_path):
    files = model_files(ENGLISH_MODEL)
    for file in (files.tokenizer, files.graph):
        with pytest.raises(UserError, match=f"has no {file.name}"):
            SentenceModel(str(tmp_path))
        shutil.copy(file, tmp_path)
    assert np.array_equal(SentenceModel(str(tmp_path)).embed(WORDS), SentenceModel(ENGLISH_MODEL).embed(WORDS))
