"""Train, parse and evaluate on the small sample corpus, showing each command."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from types import ModuleType

from ncsdp.data import SAMPLE_FOLDER
from ncsdp.scripts import evaluate, parse, train


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--output", default="demo", metavar="DIR", help="default: demo")
    parser.add_argument("--resume", action="store_true", help="go on with a run in --output")
    parser.add_argument("--overwrite", action="store_true", help="replace a model in --output")


def _show_and_run(command: ModuleType, *arguments: str) -> None:
    print("$ ncsdp", command.__name__.rpartition(".")[2], shlex.join(arguments), file=sys.stderr)
    parser = ArgumentParser()
    command.add_arguments(parser)
    command.run(parser.parse_args(arguments))


def run(options: Namespace) -> None:
    corpus, dev = (str(SAMPLE_FOLDER / name) for name in ("train.sdp", "dev.sdp"))
    model, parsed = options.output, Path(options.output) / "demo-parsed.sdp"
    # Only the demo's own earlier output is replaced unasked.
    overwrites = options.overwrite or (parsed.exists() and not options.resume)
    settings = ["--config", "tiny"] + ["--overwrite"] * overwrites + ["--resume"] * options.resume
    _show_and_run(train, "--train", corpus, "--dev", dev, "--output", model, *settings)
    _show_and_run(parse, dev, "--model", model, "--output", str(parsed))
    _show_and_run(evaluate, dev, str(parsed))
