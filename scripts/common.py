"""Options and steps that several subcommands share."""

import logging
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from tqdm import tqdm

from ncsdp.data import Graph, InputError, read_graphs
from ncsdp.data.formats import INPUT_FORMATS, OUTPUT_FORMATS, GraphReader
from ncsdp.data.words import display_width, printable
from ncsdp.scripts.process import prepare_torch

if TYPE_CHECKING:
    from ncsdp.parser import Parser

logger = logging.getLogger(__name__)
# Parsing takes one batch shape after another, so older kernels would only fill the memory.
_KERNELS_FOR_PARSING = 128


def add_input_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--from",
        dest="input_format",
        choices=INPUT_FORMATS,
        metavar="FORMAT",
        help=f"{', '.join(INPUT_FORMATS)} (default: recognised by content)",
    )
    parser.add_argument("--encoding", help="for input that is neither UTF-8 nor UTF-16")


def add_output_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        choices=OUTPUT_FORMATS,
        metavar="FORMAT",
        help=f"{', '.join(OUTPUT_FORMATS)} (default: by the file's ending, else as the input)",
    )


def add_hardware_options(parser: ArgumentParser) -> None:
    parser.add_argument("--device", default="cpu", help="cpu (default), cuda, cuda:N, mps or auto")
    parser.add_argument("--threads", type=int, metavar="N", help="CPU threads (default: all cores)")


def add_parsing_options(parser: ArgumentParser) -> None:
    parser.add_argument("--model", metavar="DIR", help="default: the bundled English model")
    parser.add_argument(
        "--family",
        choices=("acyclic", "connected", "digraph"),
        default="acyclic",
        help="the noncrossing graphs to choose from (default: acyclic)",
    )
    parser.add_argument(
        "--crossing", action="store_true", help="add likely crossing arcs afterwards (not exact)"
    )
    parser.add_argument(
        "--precision",
        choices=("auto", "bfloat16", "float32"),
        default="auto",
        help="of the network (default: bfloat16 where the hardware has it)",
    )
    add_hardware_options(parser)


def read(path: str, options: Namespace) -> GraphReader:
    return read_graphs(path, format=options.input_format, encoding=options.encoding)


def check_one_stdin(*paths: str | None) -> None:
    if paths.count("-") > 1:
        raise InputError("only one input can be -, standard input; give the other as a file")


def load_parser(options: Namespace) -> "Parser":
    prepare_torch(options.threads)
    from ncsdp.parser import Parser
    from ncsdp.parser.network.hardware import keep_kernels

    keep_kernels(_KERNELS_FOR_PARSING)
    return Parser.load(options.model, device=options.device, precision=options.precision)


def with_progress(graphs: Iterable[Graph]) -> Iterable[Graph]:
    return tqdm(graphs, unit=" sentences", disable=None, delay=2, leave=False)


def report_losses(lost: Counter[str], format_name: str) -> None:
    if lost:
        what = ", ".join(f"{name} ({count:,})" for name, count in lost.items())
        logger.warning("Lost, since %s cannot hold them (sentences): %s.", format_name, what)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The first column is aligned left, the others right."""
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [
            " " * (width - display_width(cell)) for cell, width in zip(row, widths, strict=True)
        ]
        cells = [gap + cell for gap, cell in zip(gaps[1:], row[1:], strict=True)]
        print("  ".join([row[0] + gaps[0], *cells]).rstrip())
