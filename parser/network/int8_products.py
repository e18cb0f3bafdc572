"""Multiplies by weights that never change in int8, which is about twice as fast as in floats.

Each token has its own scale, in the forward pass and for its gradient, and each output of the
weights has too. The rounding is far below the noise of a batch.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
import torch
from torch import Tensor

_LARGEST_VALUE, _ZERO = 127, 128  # values are stored without a sign, around this zero
# Without VNNI, a processor sums pairs of products in 16 bits, which weights of 8 would overflow.
_LARGEST_WEIGHT = 63
_MAGNITUDE = 0x7FFF_FFFF  # the bits of a float32 but for its sign
_ROW_MULTIPLE = 8  # torch compiles a kernel for each new shape


def has_int8_products(device: torch.device) -> bool:
    is_x86 = torch.backends.cpu.get_cpu_capability() in ("AVX2", "AVX512")
    return device.type == "cpu" and is_x86 and hasattr(torch.ops.onednn, "qlinear_prepack")


def _kernel(function: Callable[..., None]) -> Callable[..., None]:
    """One pass over memory, where torch would make four."""
    return numba.njit(nogil=True, error_model="numpy")(function)


@_kernel
def _round_rows(values: Any, rounded: Any, scales: Any) -> None:
    bits, largest = values.view(np.int32), np.zeros(1, np.int32)
    for row in range(values.shape[0]):
        # Magnitudes are ordered like their bits, and a maximum of integers is vectorised.
        peak = np.int32(1 << 23)
        for column in range(values.shape[1]):
            peak = max(peak, np.int32(bits[row, column] & _MAGNITUDE))
        largest[0] = peak
        scales[row] = largest.view(np.float32)[0] / _LARGEST_VALUE
        factor = np.float32(1 / max(scales[row], 1e-30))
        for column in range(values.shape[1]):
            rounded[row, column] = np.int32(values[row, column] * factor + np.float32(_ZERO + 0.5))


@_kernel
def _rescale(sums: Any, rows: Any, zeros: Any, columns: Any, bias: Any) -> None:
    for row in range(len(rows)):
        scale = rows[row]
        for column in range(sums.shape[1]):
            product = (sums[row, column] - zeros[column]) * scale * columns[column]
            sums[row, column] = product + bias[column]


class Int8Matrix:
    def __init__(self, weights: Tensor, bias: Tensor | None = None) -> None:
        """`weights` is (outputs, inputs)."""
        weights, outputs = weights.detach().float(), len(weights)
        scales = weights.abs().amax(1).clamp(min=1e-30) / _LARGEST_WEIGHT
        rounded = (weights / scales[:, None]).round().contiguous()
        packed = torch.ops.onednn.qlinear_prepack(rounded.to(torch.int8), None)
        self._weights = packed, torch.ones(outputs), torch.zeros(outputs, dtype=torch.long)
        bias = torch.zeros(outputs) if bias is None else bias.detach()
        self._columns = (_ZERO * rounded.sum(1)).numpy(), scales.numpy(), bias.numpy()

    def __deepcopy__(self, memo: object) -> "Int8Matrix":
        """It never changes, and torch cannot copy packed weights."""
        return self

    def __call__(self, values: Tensor) -> Tensor:
        """float32 (rows, inputs) to (rows, outputs)."""
        rows, inputs = values.shape
        rounded = torch.empty(rows + -rows % _ROW_MULTIPLE, inputs, dtype=torch.uint8)
        scales = np.empty(rows, np.float32)
        _round_rows(values.detach().contiguous().numpy(), rounded.numpy(), scales)
        # The op is asked for plain sums: no scales, no bias and no function applied after it.
        sums: Tensor = torch.ops.onednn.qlinear_pointwise(
            rounded, 1.0, 0, *self._weights, None, 1.0, 0, torch.float32, "none", [], ""
        )
        _rescale(sums.numpy(), scales, *self._columns)
        return sums[:rows]


class AdaptedProduct(torch.autograd.Function):
    """values @ (weights + up @ down).T + bias, where only `down` and `up` are learnt."""

    @staticmethod
    def forward(
        context: Any, values: Tensor, down: Tensor, up: Tensor, weights: tuple[Int8Matrix, ...]
    ) -> Tensor:
        """`weights` holds the matrix with its bias, and its transpose."""
        narrow = values @ down.t()
        context.save_for_backward(values, narrow, down, up)
        context.transpose = weights[1]
        return weights[0](values).addmm_(narrow, up.t())

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor | None, Tensor, Tensor, None]:
        values, narrow, down, up = context.saved_tensors
        to_narrow, to_values = gradient @ up, None
        if context.needs_input_grad[0]:
            to_values = context.transpose(gradient).addmm_(to_narrow, down)
        return to_values, to_narrow.t() @ values, gradient.t() @ narrow, None
