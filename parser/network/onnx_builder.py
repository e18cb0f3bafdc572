"""Writes ONNX graphs, with int8 products whose result for a row depends on that row alone.

ONNX Runtime's usual int8 takes its range from the whole batch. Here every range is fixed.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from torch import Tensor, nn

Array = NDArray[Any]
_OPSET, _IR_VERSION, RUNTIME = 17, 8, "com.microsoft"
# With seven bits, sums of two products cannot overflow on a CPU without VNNI.
_MAX_WEIGHT = 63
_SATURATED = 30.0  # the sigmoid and tanh of this are exactly 1


def array(tensor: Tensor) -> Array:
    return tensor.detach().float().cpu().numpy()


def _quantized(weights: Array) -> tuple[Array, Array]:
    """(..., inputs, outputs) to int8 of that shape, and a scale for each output."""
    scales = np.maximum(np.abs(weights).max(-2), 1e-12) / _MAX_WEIGHT
    return np.round(weights / scales[..., None, :]).astype(np.int8), scales.astype(np.float32)


class Builder:
    """Each method adds nodes, and returns the name of their result."""

    def __init__(self) -> None:
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def _name(self, value: str | float | Sequence[int] | Array) -> str:
        if isinstance(value, str):
            return value
        kind: Any = np.float32 if isinstance(value, float) else None
        kind = np.int64 if isinstance(value, int | list) else kind
        name = f"constant{len(self._constants)}"
        self._constants.append(numpy_helper.from_array(np.asarray(value, kind), name))
        return name

    def op(self, kind: str, *inputs: Any, **attributes: Any) -> str:
        """Inputs are names of results, or constants."""
        name = f"{kind}{len(self._nodes)}"
        self._nodes.append(
            helper.make_node(kind, list(map(self._name, inputs)), [name], **attributes)
        )
        return name

    def part(self, value: str, start: int, end: int, axis: int = -1) -> str:
        return self.op("Slice", value, [start], [end], [axis])

    def norm(self, value: str, layer: nn.LayerNorm) -> str:
        weights = array(layer.weight), array(layer.bias)
        return self.op("LayerNormalization", value, *weights, epsilon=layer.eps)

    def quantize(self, value: str, limit: float) -> tuple[str, float]:
        """`value` clipped to ±`limit` as uint8, and the size of a step."""
        step = limit / 127
        return self.op("QuantizeLinear", value, step, np.array(128, np.uint8)), step

    def linear(
        self, quantized: tuple[str, float], weights: Array, bias: Array | None, zero: int = 128
    ) -> str:
        """`weights` is (outputs, inputs), as in torch."""
        (value, step), (matrix, scales) = quantized, _quantized(weights.T)
        zeros = np.array(zero, np.uint8), np.array(0, np.int8)
        inputs = (
            value,
            matrix,
            step,
            scales,
            *zeros,
            "" if bias is None else bias.astype(np.float32),
        )
        return self.op("MatMulIntegerToFloat", *inputs, domain=RUNTIME)

    def _spread(self, constant: Array, shape: str) -> str:
        return self.op("Expand", constant.astype(np.float32), shape)

    def bilstm(self, value: str, layer: nn.LSTM, limit: float) -> str:
        """(n, batch, inputs) to (n, batch, 2 * hidden size).

        The runtime measures the range of the input, and of the hidden state at every step. Two
        more columns at ±`limit` pin the first, and two more units held at ±1 pin the second.
        """
        size, width = layer.hidden_size, layer.input_size
        # By direction, input, gate and unit. ONNX orders the gates input, output, forget, cell.
        from_input = np.zeros((2, width + 2, 4, size + 2), np.float32)
        from_hidden = np.zeros((2, size + 2, 4, size + 2), np.float32)
        biases = np.zeros((2, 2, 4, size + 2), np.float32)
        for direction, suffix in enumerate(("l0", "l0_reverse")):
            ih, hh, bias_ih, bias_hh = (
                array(getattr(layer, f"{name}_{suffix}")).reshape(4, size, -1)[[0, 3, 1, 2]]
                for name in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            )
            from_input[direction, :width, :, :size] = ih.transpose(2, 0, 1)
            from_hidden[direction, :size, :, :size] = hh.transpose(2, 0, 1)
            biases[direction, 0, :, :size] = (bias_ih + bias_hh)[..., 0]
        biases[:, 0, :, size:] = _SATURATED * np.array([[-1], [1], [1], [0]])
        held = np.zeros((2, 1, size + 2))
        held[..., size:] = 1, -1

        rows = self.op("Concat", self.op("Shape", value, end=2), [1], axis=0)
        clipped = self.op("Clip", value, -limit, limit)
        pinned = self.op("Concat", clipped, self._spread(np.array([limit, -limit]), rows), axis=-1)
        batch = self.part(rows, 1, 3, axis=0)
        starts = self._spread(held, batch), self._spread(_SATURATED * held, batch)
        (inputs, input_scales), (hidden, hidden_scales) = (
            _quantized(weights.reshape(*weights.shape[:2], -1))
            for weights in (from_input, from_hidden)
        )
        zeros = np.zeros(input_scales.shape, np.int8)
        output = self.op(
            "DynamicQuantizeLSTM",
            *(pinned, inputs, hidden, biases.reshape(2, -1), "", *starts, ""),
            *(input_scales, zeros, hidden_scales, zeros),
            domain=RUNTIME,
            direction="bidirectional",
            hidden_size=size + 2,
        )
        by_token = self.op("Transpose", self.part(output, 0, size), perm=[0, 2, 1, 3])
        return self.op("Reshape", by_token, [0, 0, -1])

    def finish(self, inputs: Mapping[str, int], outputs: Mapping[str, str]) -> bytes:
        """`inputs` gives each input's ONNX type, and `outputs` the result for each name."""
        for name, result in outputs.items():
            self._nodes.append(helper.make_node("Identity", [result], [name]))
        graph = helper.make_graph(
            self._nodes,
            "ncsdp",
            [helper.make_tensor_value_info(name, kind, None) for name, kind in inputs.items()],
            [helper.make_empty_tensor_value_info(name) for name in outputs],
            self._constants,
        )
        opsets = [helper.make_opsetid("", _OPSET), helper.make_opsetid(RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION)
        return bytes(model.SerializeToString())
