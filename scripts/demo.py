"""Train, parse and evaluate on the small sample corpus, showing each command."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ncsdp.data import SAMPLE_FOLDER


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--output", default="demo", metavar="DIR", help="default: demo")


def run(options: Namespace) -> None:
    from ncsdp.scripts.main import run_command

    train, dev = (str(SAMPLE_FOLDER / name) for name in ("train.sdp", "dev.sdp"))
    # Only the demo's own earlier output is replaced.
    again = ["--overwrite"] * (Path(options.output) / "demo-parsed.sdp").exists()
    parsed = str(Path(options.output) / "demo-parsed.sdp")
    for command in (
        [
            "train",
            "--train",
            train,
            "--dev",
            dev,
            "--output",
            options.output,
            "--config",
            "tiny",
            *again,
        ],
        ["parse", dev, "--model", options.output, "--output", parsed],
        ["evaluate", dev, parsed],
    ):
        print("$ ncsdp", shlex.join(command), file=sys.stderr)
        run_command(command)
