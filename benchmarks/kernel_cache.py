"""Training speed with torch's usual cache of kernels, and with ours: kernel_cache.py TRAIN_FILE."""

import multiprocessing
import resource
import sys
import time

from stepping import new_stepper, run_steps

from ncsdp.parser.network.hardware import keep_kernels
from ncsdp.scripts.process import prepare_torch


def second_epoch(kernels: int) -> str:
    prepare_torch(threads=1)
    keep_kernels(kernels)
    stepper = new_stepper(sys.argv[1], 2000)
    steps = stepper.steps_per_epoch
    for epoch in range(2):
        started = time.process_time()
        tokens = run_steps(stepper, range(epoch * steps, (epoch + 1) * steps))
    speed = tokens / (time.process_time() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts kilobytes
    return f"{kernels:,} kernels: {speed:,.0f} tokens a CPU second, peak {peak:,.0f} MB"


if __name__ == "__main__":
    # A process reads the setting only once. Side by side, both meet the same load.
    with multiprocessing.get_context("spawn").Pool(2, maxtasksperchild=1) as pool:
        print(*pool.map(second_epoch, (1024, 8192), chunksize=1), sep="\n")
