"""Add the int8 engine to a model that lacks it."""

import logging
from argparse import ArgumentParser, Namespace

logger = logging.getLogger(__name__)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="a folder that train wrote, or english-large"
    )


def run(options: Namespace) -> None:
    from ncsdp.parser import export

    export(options.model)
    logger.info("%s now parses in int8, without torch.", options.model)
