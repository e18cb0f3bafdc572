"""Parsing speed, file to file with the model loaded, beside SuPar on the same cores.

Times are medians, after a warm-up. SuPar's weights are untrained. That changes none of its
arithmetic, and spares it the writing of arcs. accuracy_beside_supar.py trains it.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import texts

from ncsdp.data import SAMPLE_FOLDER, Graph, Token, read_graphs, tokenize, write_graphs
from ncsdp.parser import Parser
from ncsdp.scripts.main import main

_ROUNDS = 5


def compare(options: argparse.Namespace, folder: Path) -> None:
    train, source, target = (str(folder / f"{name}.conllu") for name in ("train", "in", "out"))
    write_graphs(read_graphs(options.train), train)
    made = (Graph(list(map(Token, tokenize(line)))) for line in texts.sentences(None, 1000))
    write_graphs(read_graphs(options.file) if options.file else made, source)
    gold = list(read_graphs(source))

    def report(name: str, seconds: float, weights: int) -> None:
        speed = f"{len(gold) / seconds:,.1f} sentences a second, {seconds / ours:.1f}× our time"
        print(f"{name}: {weights / 1e6:.1f} M weights, {speed}", flush=True)

    untouched = dict(os.environ)  # our command's settings must not reach SuPar
    # A sentence through the command makes its process-wide settings.
    write_graphs(gold[:1], folder / "one.conllu")
    main(["parse", str(folder / "one.conllu"), "--model", options.model, "--output", target])
    times = []
    for _ in range(_ROUNDS):
        parser, started = Parser.load(options.model), time.perf_counter()
        write_graphs(parser.stream(read_graphs(source)), target)
        times.append(time.perf_counter() - started)
    ours = statistics.median(times)
    print("ncsdp's seconds:", ", ".join(f"{seconds:.2f}" for seconds in times))
    report("ncsdp", ours, sum(tensor.numel() for tensor in parser.network.parameters()))
    for shape in options.shapes:
        worker = Path(__file__).with_name("supar_worker.py")
        command = [options.python, worker, shape, "0", train, train, source, target]
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=untouched).stdout
        figures = json.loads(output.splitlines()[-1])
        report(f"SuPar {shape}", figures["seconds"], figures["weights"])


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("python", help="the interpreter of an environment with supar==1.1.4")
    arguments.add_argument("model", nargs="?", default="english", help="our model")
    arguments.add_argument(
        "train",
        nargs="?",
        default=SAMPLE_FOLDER / "train.sdp",
        help="graphs for SuPar's vocabulary",
    )
    arguments.add_argument(
        "file", nargs="?", help="graphs to parse (default: made from the sample)"
    )
    arguments.add_argument("--shapes", nargs="+", default=["shrunk", "default"])
    with tempfile.TemporaryDirectory() as scratch:
        compare(arguments.parse_args(), Path(scratch))
