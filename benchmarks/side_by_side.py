"""Training with a batch per core, and with both cores on each batch: side_by_side.py TRAIN_FILE."""

import subprocess
import sys
from unittest.mock import patch

from stepping import new_stepper, run_steps
from timing import best_seconds

from ncsdp.parser.network.hardware import keep_kernels
from ncsdp.parser.training.run import _KERNELS_FOR_TRAINING
from ncsdp.parser.training.stepper import Stepper
from ncsdp.scripts.process import prepare_torch


def compare(setting: str, stepper: Stepper) -> None:
    def side_by_side() -> int:
        return run_steps(stepper, range(6))

    in_turn = patch("ncsdp.parser.network.workers._MAX_WORKERS", 1)(side_by_side)
    seconds = best_seconds({"side by side": side_by_side, "in turn": in_turn}, rounds=3)
    tokens = side_by_side()
    for name, taken in seconds.items():
        lead = seconds["in turn"] / taken
        print(f"{setting}, {name}: {tokens / taken:,.0f} tokens a second, {lead:.2f}×", flush=True)


if __name__ == "__main__":
    prepare_torch(threads=2)
    keep_kernels(_KERNELS_FOR_TRAINING)
    stepper = new_stepper(sys.argv[1], 8000)
    compare("idle machine", stepper)
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as neighbour:
        try:
            compare("beside a busy process", stepper)
        finally:
            neighbour.kill()
