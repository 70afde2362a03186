"""Build ONNX graphs whose 8-bit arithmetic gives a text the same vector in any batch.

The usual dynamic quantization picks one scale for a whole batch, so a text's vector moves with its companions (to
a cosine of 0.98). Here each token has a scale of its own.
"""

from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import helper, numpy_helper

RUNTIME_DOMAIN = "com.microsoft"  # ONNX Runtime's own operators
_ZERO_POINT, _LARGEST = np.uint8(128), 127
_LEAST_SCALE = np.float32(1e-9)  # a row of zeros must not be divided by zero

Operand: TypeAlias = str | NDArray[Any] | np.generic


class Graph:
    """Collects nodes and constants. An operand is the name of an earlier result, or an array."""

    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self._quantized: dict[str, tuple[str, str]] = {}

    def add(self, operator: str, *operands: Operand, **attributes: Any) -> str:
        """Append a node, and return the name of its result."""
        inputs = [operand if isinstance(operand, str) else self._constant(operand) for operand in operands]
        result = f"result_{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [result], **attributes))
        return result

    def quantized_product(self, states: str, weights: Operand, scales: Operand, zero_points: Operand = "") -> str:
        """Multiply `states` (..., inputs) by 8-bit `weights` (inputs, outputs), whose columns have `scales`."""
        if states not in self._quantized:
            self._quantized[states] = self._quantize_tokens(states)
        tokens, token_scales = self._quantized[states]
        operands = tokens, weights, np.float32(1 / _LARGEST), scales, _ZERO_POINT, zero_points
        return self.add("Mul", self.add("MatMulIntegerToFloat", *operands, domain=RUNTIME_DOMAIN), token_scales)

    def _quantize_tokens(self, states: str) -> tuple[str, str]:
        highest, lowest = (self.add(reduction, states, axes=[-1]) for reduction in ("ReduceMax", "ReduceMin"))
        scales = self.add("Max", highest, self.add("Neg", lowest), _LEAST_SCALE)
        scaled = self.add("Mul", states, self.add("Reciprocal", scales))
        return self.add("QuantizeLinear", scaled, np.float32(1 / _LARGEST), _ZERO_POINT), scales

    def _constant(self, value: NDArray[Any] | np.generic) -> str:
        self.constants.append(numpy_helper.from_array(np.asarray(value), f"constant_{len(self.constants)}"))
        return self.constants[-1].name


def quantize_by_token(source: Path, target: Path) -> None:
    """Copy an ONNX model, giving each token its own scale wherever the model quantizes a whole batch at once."""
    model = onnx.load(source)
    # From version 18 the reductions take their axes in another way.
    if any(not opset.domain and opset.version < 18 for opset in model.opset_import):
        _replace_batch_products(model)
    onnx.save(model, target)


def _replace_batch_products(model: onnx.ModelProto) -> None:
    graph = Graph()
    makers = {result: node for node in model.graph.node for result in node.output}
    for node in model.graph.node:
        if operands := _batch_product(node, makers):
            graph.nodes.append(helper.make_node("Identity", [graph.quantized_product(*operands)], node.output))
        else:
            graph.nodes.append(node)

    needed, kept = {output.name for output in model.graph.output}, []
    for node in reversed(graph.nodes):
        # A node with a subgraph reads results that are not among its inputs.
        if any(attribute.HasField("g") for attribute in node.attribute):
            return
        if needed.intersection(node.output):
            needed.update(node.input)
            kept.append(node)
    del model.graph.node[:]
    model.graph.node.extend(reversed(kept))
    model.graph.initializer.extend(graph.constants)
    if all(opset.domain != RUNTIME_DOMAIN for opset in model.opset_import):
        model.opset_import.append(helper.make_opsetid(RUNTIME_DOMAIN, 1))


def _batch_product(node: onnx.NodeProto, makers: dict[str, onnx.NodeProto]) -> tuple[str, str, str, str] | None:
    """If `node` ends the pattern that ONNX Runtime's quantizer writes, return the operands of that product."""

    def inputs(result: str, operator: str) -> list[str]:
        return list(makers[result].input) if result in makers and makers[result].op_type == operator else []

    if node.op_type != "Mul" or not (cast := inputs(node.input[0], "Cast")):
        return None
    product, scales = inputs(cast[0], "MatMulInteger"), inputs(node.input[1], "Mul")
    if len(product) != 4 or not scales or product[1] in makers:
        return None
    states = inputs(product[0], "DynamicQuantizeLinear")
    return (states[0], product[1], scales[1], product[3]) if states else None
