"""Parse sentences to graphs."""

from argparse import ArgumentParser, Namespace
from itertools import chain, islice

from ncsdp.data import write_graphs
from ncsdp.data.files import check_output
from ncsdp.data.formats import FORMATS_WITHOUT_ARCS, output_format
from ncsdp.data.formats.capacity import PROBABILITIES
from ncsdp.scripts import common

_CHECKED_FIRST = 1000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", default="-", help="default: standard input")
    parser.add_argument("--output", metavar="FILE", help="default: standard output")
    common.add_input_options(parser)
    common.add_output_format(parser)
    common.add_parsing_options(parser)


def run(options: Namespace) -> None:
    check_output(options.output, options.file)
    sentences = common.read(options.file, options)
    format_name = output_format(options.output, sentences.format)
    # A format without arcs would throw the result away, so only --to can ask for one.
    format_name = options.to or ("sdp2015" if format_name in FORMATS_WITHOUT_ARCS else format_name)
    # Loading torch takes seconds, so a fault near the file's start is reported first.
    first = list(islice(sentences, _CHECKED_FIRST))
    for sentence in first:
        sentence.check_length()
    graphs = common.load_parser(options).stream(
        chain(first, sentences), family=options.family, crossing=options.crossing
    )
    lost = write_graphs(common.with_progress(graphs), options.output, format=format_name)
    del lost[PROBABILITIES]  # the input had none to lose
    common.report_losses(lost, format_name)
