"""`decode` and `marginals` on dense random scores, beside a plain loop and torch-struct.

torch-struct, if it is installed, finds projective trees: another family of graphs.
"""

import warnings
from importlib.util import find_spec

import numpy as np
from plain_decoder import plain_decode
from timing import median_seconds

from ncsdp.decoding import decode, marginals

BATCHES = {25: 256, 50: 256, 100: 64, 400: 4}


def measure(n: int, batch: int) -> str:
    scores = np.random.default_rng(0).normal(size=(batch, n, n)).astype(np.float32)
    assert (decode(scores) == plain_decode(scores)).all()
    seconds = median_seconds(
        {
            "ours": lambda: decode(scores, threads=1),
            "plain": lambda: plain_decode(scores),
            "two threads": lambda: decode(scores, threads=2),
        }
    )
    cells = [n, batch, f"{seconds['ours'] / batch * 1e6:,.1f}"]
    cells += [f"{seconds['plain'] / seconds[name]:.1f}×" for name in ("ours", "two threads")]
    # torch-struct needs minutes and gigabytes for long sentences.
    if n > 100 or not find_spec("torch_struct"):
        return " | ".join(map(str, [*cells, "not run", "not run"]))
    import torch
    from torch_struct import DependencyCRF

    torch.set_num_threads(1)
    # It writes into its input, which therefore must be no leaf: hence "* 1" below.
    tensor = torch.tensor(scores, requires_grad=True)
    seconds |= median_seconds(
        {
            "marginals": lambda: marginals(scores, threads=1),
            "their best": lambda: DependencyCRF(tensor * 1).argmax,
            "their marginals": lambda: DependencyCRF(tensor * 1).marginals,
        },
        rounds=3,
    )
    cells.append(f"{seconds['their best'] / seconds['ours']:.0f}×")
    cells.append(f"{seconds['their marginals'] / seconds['marginals']:.0f}×")
    return " | ".join(map(str, cells))


if __name__ == "__main__":
    warnings.filterwarnings("ignore", message=".*arg_constraints")
    print("n | batch | µs a sentence | plain loop | same, 2 threads | torch-struct | its marginals")
    for n, batch in BATCHES.items():
        print(measure(n, batch), flush=True)
