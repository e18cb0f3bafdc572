"""Training with a batch per core, and with both cores on each batch: side_by_side.py TRAIN_FILE."""

import sys
from unittest.mock import patch

from stepping import new_stepper, run_steps
from timing import best_seconds

from ncsdp.parser.hardware import keep_kernels
from ncsdp.scripts.process import prepare_torch

if __name__ == "__main__":
    prepare_torch(threads=2)
    keep_kernels(8192)
    stepper = new_stepper(sys.argv[1], 8000)

    def side_by_side() -> int:
        return run_steps(stepper, range(6))

    in_turn = patch("ncsdp.parser.workers._MAX_WORKERS", 1)(side_by_side)
    seconds = best_seconds({"side by side": side_by_side, "in turn": in_turn}, rounds=5)
    tokens = side_by_side()
    for name, taken in seconds.items():
        print(f"{name}: {tokens / taken:,.0f} tokens a second, {seconds['in turn'] / taken:.2f}×")
