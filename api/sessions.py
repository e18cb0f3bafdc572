"""Opens ONNX graphs so that their results are the same on any number of threads."""

from typing import Any

from ncsdp.forking import unforked
from ncsdp.telemetry import import_runtime


class _Session:
    def __init__(self, session: Any) -> None:
        self.get_inputs, self.get_outputs = session.get_inputs, session.get_outputs
        self.run = unforked()(session.run)


def open_session(graph: bytes) -> Any:
    onnxruntime = import_runtime()
    options = onnxruntime.SessionOptions()
    # A batch runs on one thread, and so adds up its numbers in one order.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # The graphs are written as they should run, and each batch has another shape.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.enable_mem_pattern = False
    options.log_severity_level = 3
    with unforked():
        return _Session(onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"]))
