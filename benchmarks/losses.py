"""The time of a training step under each loss, on the same batches: losses.py TRAIN_FILE."""

import sys
from functools import partial

from stepping import new_stepper, run_steps
from timing import best_seconds

from ncsdp.parser.training.losses import ARC_LOSSES

if __name__ == "__main__":
    steppers = {loss: new_stepper(sys.argv[1], 8000, [f"loss={loss}"]) for loss in ARC_LOSSES}
    calls = {loss: partial(run_steps, stepper, range(10)) for loss, stepper in steppers.items()}
    seconds = best_seconds(calls, rounds=4)
    for loss, taken in seconds.items():
        print(f"{loss}: {taken * 100:.0f} ms a step, {taken / seconds['per-arc']:.2f}× per-arc")
