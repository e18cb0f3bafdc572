"""Rebuild the bundled English model from the Redwoods profiles."""

from argparse import ArgumentParser, Namespace

from ncsdp.scripts.process import prepare_torch


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("profiles", metavar="FOLDER", help="tsdb/gold of delph-in/erg")
    parser.add_argument("--output", required=True, metavar="DIR", help="gets corpus, run and model")
    parser.add_argument("--max-minutes", type=float, default=48, metavar="M", help="of training")


def run(options: Namespace) -> None:
    prepare_torch(threads=None)
    from ncsdp.parser.training.recipe import rebuild

    rebuild(options.profiles, options.output, max_minutes=options.max_minutes)
