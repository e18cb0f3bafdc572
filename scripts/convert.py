"""Convert files to another format, or join them."""

import re
from argparse import ArgumentParser, Namespace
from itertools import chain

from ncsdp.data import InputError, write_graphs
from ncsdp.data.files import check_output
from ncsdp.data.formats import output_format
from ncsdp.scripts import common


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="files, or - for standard input")
    parser.add_argument("output", metavar="OUTPUT", help="a file, or - for standard output")
    parser.add_argument("--skip-ids", metavar="REGEX", help="leave out sentences with such an id")
    common.add_input_options(parser)
    common.add_output_format(parser)


def run(options: Namespace) -> None:
    common.check_one_stdin(*options.inputs)
    check_output(options.output, *options.inputs)
    try:
        unwanted = re.compile(options.skip_ids or "(?!)")
    except re.error as error:
        raise InputError(f"--skip-ids is no regular expression: {error}") from None
    readers = (common.read(path, options) for path in options.inputs)
    first = next(readers)
    format_name = options.to or output_format(options.output, first.format)
    everything = common.with_progress(chain(first, chain.from_iterable(readers)))
    graphs = (graph for graph in everything if not unwanted.fullmatch(graph.id or ""))
    common.report_losses(write_graphs(graphs, options.output, format=format_name), format_name)
