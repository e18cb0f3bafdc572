"""Opens ONNX graphs so that their results are the same on any number of threads."""

from typing import Any

from ncsdp.forking import unforked
from ncsdp.telemetry import import_runtime


class _Session:
    """An `InferenceSession` whose runs a fork waits for."""

    def __init__(self, session: Any) -> None:
        self.run, self.__wrapped__ = unforked()(session.run), session

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self).get("__wrapped__"), name)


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
