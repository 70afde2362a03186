"""Convert a BERT model from its safetensors file to an 8-bit ONNX graph, without PyTorch."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper

from pipeline.core.arrays import Floats
from pipeline.embeddings.graph import RUNTIME_DOMAIN, Graph

# Processors without VNNI add pairs of products in 16 bits, which weights of the full 8 bits would overflow.
_LARGEST_WEIGHT = 63
_LARGEST_EMBEDDING = 127
_ROWS_AT_ONCE = 8192  # the multilingual vocabulary's table is 380 MB as floats
_OPSET, _IR_VERSION = 17, 8
_FLOAT_TYPES = {"F32": "<f4", "F16": "<f2"}


def convert_bert(config_file: Path, weights_file: Path, target: Path) -> None:
    """Write a graph from `input_ids` (texts, tokens), which must hold no padding, to each token's last state.

    The weights go in a file beside `target`, which ONNX Runtime maps: only the words in use then take up memory.
    """
    config = json.loads(config_file.read_text(encoding="utf-8"))
    kind = config.get("model_type"), config.get("hidden_act"), config.get("position_embedding_type", "absolute")
    if kind != ("bert", "gelu", "absolute"):
        raise ValueError("only BERT models can do without an ONNX file")
    bert = _Bert(config, _Safetensors(weights_file))
    states = bert.embeddings("input_ids")
    for layer in range(config["num_hidden_layers"]):
        states = bert.layer(states, f"encoder.layer.{layer}")

    ids = helper.make_tensor_value_info("input_ids", TensorProto.INT64, ["texts", "tokens"])
    output = helper.make_tensor_value_info(states, TensorProto.FLOAT, ["texts", "tokens", config["hidden_size"]])
    model = helper.make_model(
        helper.make_graph(bert.nodes, "bert", [ids], [output]),
        opset_imports=[helper.make_opsetid("", _OPSET), helper.make_opsetid(RUNTIME_DOMAIN, 1)],
        ir_version=_IR_VERSION,
    )
    while bert.constants:  # one at a time, as each is copied
        model.graph.initializer.append(bert.constants.pop())
    onnx.save(model, target, save_as_external_data=True, location=f"{target.name}.data")


class _Safetensors:
    """Reads rows of a tensor. The `safetensors` package maps the file, all of which then counts as memory in use."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            length = min(int.from_bytes(file.read(8), "little"), path.stat().st_size)
            self.header = {name.removeprefix("bert."): entry for name, entry in json.loads(file.read(length)).items()}
            self.path, self.start = path, file.tell()

    def read(self, name: str, first: int = 0, count: int | None = None) -> Floats:
        entry = self.header[name]
        (rows, *shape), dtype = entry["shape"], np.dtype(_FLOAT_TYPES[entry["dtype"]])
        count, width = min(count or rows, rows - first), math.prod(shape)
        offset = self.start + entry["data_offsets"][0] + first * width * dtype.itemsize
        return np.fromfile(self.path, dtype, count * width, offset=offset).reshape(count, *shape).astype(np.float32)


class _Bert(Graph):
    """BERT's parts. They use plain operators, as the fused attention and skip normalization are slower on a CPU."""

    def __init__(self, config: dict[str, Any], weights: _Safetensors) -> None:
        super().__init__()
        self.config, self.read = config, weights.read

    def embeddings(self, ids: str) -> str:
        size = self.config["vocab_size"]
        table, scales = np.empty((size, self.config["hidden_size"]), np.int8), np.empty((size, 1), np.float32)
        for first in range(0, size, _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            block = self.read("embeddings.word_embeddings.weight", first, _ROWS_AT_ONCE)
            table[rows], scales[rows] = _quantize_rows(block, _LARGEST_EMBEDDING)
        words = self.add("Cast", self.add("Gather", table, ids), to=TensorProto.FLOAT)
        words = self.add("Mul", words, self.add("Gather", scales, ids))
        positions = self.read("embeddings.position_embeddings.weight")
        positions += self.read("embeddings.token_type_embeddings.weight")[0]
        used = self.add("Slice", positions, np.array([0], np.int64), self.add("Shape", ids, start=1))
        return self._normalized_sum(words, used, "embeddings")

    def layer(self, states: str, name: str) -> str:
        attended = self._dense(self._attention(states, f"{name}.attention.self"), f"{name}.attention.output.dense")
        states = self._normalized_sum(attended, states, f"{name}.attention.output")
        widened = self.add("Gelu", self._dense(states, f"{name}.intermediate.dense"), domain=RUNTIME_DOMAIN)
        return self._normalized_sum(self._dense(widened, f"{name}.output.dense"), states, f"{name}.output")

    def _attention(self, states: str, name: str) -> str:
        heads = self.config["num_attention_heads"]

        def by_head(part: str, order: list[int]) -> str:
            split = self.add("Reshape", self._dense(states, f"{name}.{part}"), np.array([0, 0, heads, -1], np.int64))
            return self.add("Transpose", split, perm=order)

        scores = self.add("MatMul", by_head("query", [0, 2, 1, 3]), by_head("key", [0, 2, 3, 1]))
        scores = self.add("Div", scores, np.float32(math.sqrt(self.config["hidden_size"] / heads)))
        mixed = self.add("MatMul", self.add("Softmax", scores), by_head("value", [0, 2, 1, 3]))
        return self.add("Reshape", self.add("Transpose", mixed, perm=[0, 2, 1, 3]), np.array([0, 0, -1], np.int64))

    def _dense(self, states: str, name: str) -> str:
        weights, scales = _quantize_rows(self.read(f"{name}.weight"), _LARGEST_WEIGHT)
        return self.add("Add", self.quantized_product(states, weights.T, scales[:, 0]), self.read(f"{name}.bias"))

    def _normalized_sum(self, first: str, second: str, name: str) -> str:
        scale, bias = self.read(f"{name}.LayerNorm.weight"), self.read(f"{name}.LayerNorm.bias")
        epsilon = float(self.config["layer_norm_eps"])
        return self.add("LayerNormalization", self.add("Add", first, second), scale, bias, epsilon=epsilon)


def _quantize_rows(matrix: Floats, largest: int) -> tuple[NDArray[np.int8], Floats]:
    """Return whole numbers up to `largest`, and the scale of each row, shape (rows, 1)."""
    scales = np.abs(matrix).max(axis=1, keepdims=True).clip(1e-9) / largest
    return np.rint(matrix / scales).astype(np.int8), scales
