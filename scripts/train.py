"""Train a model."""

from argparse import ArgumentParser, Namespace

from ncsdp.configs import PRESETS
from ncsdp.scripts import common
from ncsdp.scripts.process import prepare_torch


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--train", required=True, metavar="FILE", help="gold graphs to learn from")
    add("--dev", metavar="FILE", help="gold graphs to choose by (default: section 20 of --train)")
    add("--output", required=True, metavar="DIR", help="the folder for the model")
    add("--config", metavar="NAME|FILE", help=f"a TOML file, or one of {', '.join(PRESETS)}")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="change one setting")
    add("--max-minutes", type=float, metavar="M", help="fit the whole run into this time")
    add("--resume", action="store_true", help="go on from the checkpoint in --output")
    add("--overwrite", action="store_true", help="replace the model in --output")
    add("--init", metavar="DIR", help="start from this model; new words and labels are added")
    common.add_input_options(parser)
    common.add_hardware_options(parser)


def run(options: Namespace) -> None:
    common.check_one_stdin(options.train, options.dev)
    prepare_torch(options.threads)
    from ncsdp.parser import train

    train(
        options.train,
        options.dev,
        options.output,
        config=options.config,
        overrides=options.set,
        max_minutes=options.max_minutes,
        resume=options.resume,
        overwrite=options.overwrite,
        init=options.init,
        device=options.device,
        format=options.input_format,
        encoding=options.encoding,
    )
