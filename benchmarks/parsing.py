"""Where parsing spends its time, and whether its memory is flat: parsing.py MODEL FILE."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from itertools import cycle, islice
from pathlib import Path
from typing import Any
from unittest.mock import patch

from ncsdp import decoding
from ncsdp.data import formats, read_graphs, write_graphs
from ncsdp.parser import Parser, batching, network, parsing
from ncsdp.scripts.main import main

STAGES = {
    "reading": (formats.GraphReader, "__next__"),
    "features": (batching.FeatureEncoder, "__call__"),
    "network": (network.Network, "forward"),
    "decoder": (decoding, "decode"),
    "labels, tags and graphs": (parsing, "assemble"),
}


def profile(model: str, file: str, folder: Path) -> None:
    seconds = Counter[str]()

    def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*arguments: Any, **options: Any) -> Any:
            started = time.perf_counter()
            try:
                return function(*arguments, **options)
            finally:
                seconds[name] += time.perf_counter() - started

        return wrapper

    # The command loads the decoder, and makes its process-wide settings. With more threads than
    # one, the stages would overlap.
    main(["parse", file, "--model", model, "--threads", "1", "--output", str(folder / "out.sdp")])
    parser = Parser.load(model)
    with ExitStack() as stack:
        for name, (owner, attribute) in STAGES.items():
            stack.enter_context(
                patch.object(owner, attribute, timed(name, getattr(owner, attribute)))
            )
        graphs = timed("all", lambda: parser.parse(read_graphs(file)))()
    timed("writing", write_graphs)(graphs, folder / "out.sdp")
    total = seconds.pop("all") + seconds["writing"]
    seconds["other"] = total - seconds.total()
    print(f"{len(graphs) / total:,.0f} sentences a second")
    for name, taken in seconds.items():
        print(f"{name}: {taken / total:.1%}")


def memory(model: str, file: str, folder: Path) -> None:
    graphs = list(read_graphs(file))
    for size in (20_000, 200_000):
        write_graphs(islice(cycle(graphs), size), folder / "in.tok")
        command = ["parse", folder / "in.tok", "--model", model, "--output", folder / "out.sdp"]
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "ncsdp.scripts", *command])
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        rate = size / (time.perf_counter() - started)
        print(f"{size:,} sentences: peak {usage.ru_maxrss / 1024:,.0f} MB, {rate:,.0f} a second")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("model")
    arguments.add_argument("file")
    arguments.add_argument("--memory", action="store_true", help="measure memory (Linux) instead")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (memory if options.memory else profile)(options.model, options.file, Path(scratch))
