"""Writes a trained student in the form that `entities/network.py` runs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import safetensors.numpy
import torch
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from ncsdp.data.outputs import atomic_bytes
from ncsdp.entities.model_file import FORMAT_VERSION
from ncsdp.entities.training.network import Clipped
from ncsdp.entities.training.student import Student

# With seven bits, sums of two products cannot overflow on a CPU without VNNI. Vectors need no
# more than six, and so take less room in a wheel.
_MAX_WEIGHT, _MAX_COMPONENT = 63, 31
_RUNTIME = "com.microsoft"


def _rounded(rows: torch.Tensor, largest: int) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """int8 rows, and a scale for each."""
    scales = rows.abs().amax(1).clamp(min=1e-12) / largest
    return (rows / scales[:, None]).round().to(torch.int8).numpy(), scales.numpy()


def _linear_graph() -> bytes:
    """One graph serves all layers, and takes their weights as inputs."""
    product = ["rounded", "weights", "step", "scales", "zero", "", "bias"]
    nodes = [
        helper.make_node("QuantizeLinear", ["values", "step", "zero"], ["rounded"]),
        helper.make_node("MatMulIntegerToFloat", product, ["result"], domain=_RUNTIME),
    ]
    kinds = dict.fromkeys(("values", "step", "scales", "bias"), TensorProto.FLOAT)
    inputs = (kinds | {"weights": TensorProto.INT8}).items()
    graph = helper.make_graph(
        nodes,
        "linear",
        [helper.make_tensor_value_info(name, kind, None) for name, kind in inputs],
        [helper.make_empty_tensor_value_info("result")],
        [numpy_helper.from_array(np.array(128, np.uint8), "zero")],
    )
    opsets = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
    return bytes(helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString())


@torch.no_grad()
def export(student: Student, spellings: Sequence[str], path: Path) -> None:
    vectors, scales = _rounded(student.eval().vectors(torch.arange(len(spellings))), _MAX_COMPONENT)
    arrays: dict[str, NDArray[Any]] = {
        "vectors": vectors,
        "vector_scales": scales,
        "subwords": np.frombuffer("\n".join(spellings).encode(), np.uint8),
        "linear": np.frombuffer(_linear_graph(), np.uint8),
    }
    for name, layer in student.network.named_modules():
        if isinstance(layer, Clipped):
            weights, arrays[f"{name}.scales"] = _rounded(layer.weight, _MAX_WEIGHT)
            arrays[f"{name}.weights"] = np.ascontiguousarray(weights.T)
            arrays[f"{name}.bias"] = layer.bias.detach().numpy()
            arrays[f"{name}.step"] = np.array([layer.limit / 127], np.float32)
    with atomic_bytes(path) as file:
        file.write(safetensors.numpy.save(arrays, {"names_format_version": str(FORMAT_VERSION)}))
