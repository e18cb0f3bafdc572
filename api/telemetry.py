"""Imports the libraries that report home unless told not to. A user's own setting stands."""

import os
import sys
from typing import Any


def import_runtime() -> Any:
    """ONNX Runtime reads its setting when it is imported. After that, only its API can help."""
    is_ours = "ORT_DISABLE_TELEMETRY" not in os.environ
    was_imported = "onnxruntime" in sys.modules
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime

    if was_imported and is_ours:
        onnxruntime.disable_telemetry_events()
    return onnxruntime


def silence_hub() -> None:
    """Call this before any use of the hub's client, which also reads its setting at import."""
    if "HF_HUB_DISABLE_TELEMETRY" in os.environ:
        return
    os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
    if constants := sys.modules.get("huggingface_hub.constants"):
        constants.HF_HUB_DISABLE_TELEMETRY = True  # type: ignore[attr-defined]
