"""Convert files to another format, or join them."""

from argparse import ArgumentParser, Namespace
from itertools import chain

from ncsdp.data import write_graphs
from ncsdp.data.files import check_output
from ncsdp.data.formats import output_format
from ncsdp.scripts import common


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="files, or - for standard input")
    parser.add_argument("output", metavar="OUTPUT", help="a file, or - for standard output")
    common.add_input_options(parser)
    common.add_output_format(parser)


def run(options: Namespace) -> None:
    common.check_one_stdin(*options.inputs)
    check_output(options.output, *options.inputs)
    readers = (common.read(path, options) for path in options.inputs)
    first = next(readers)
    format_name = options.to or output_format(options.output, first.format)
    graphs = common.with_progress(chain(first, chain.from_iterable(readers)))
    common.report_losses(write_graphs(graphs, options.output, format=format_name), format_name)
