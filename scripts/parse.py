"""Parse text or sentences to graphs, or to events."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ncsdp.data import Graph, InputError
from ncsdp.data.formats import FORMATS_WITHOUT_ARCS, output_format
from ncsdp.data.formats.capacity import NO_TOKENS, PROBABILITIES, TAGS_OUTSIDE_NODES
from ncsdp.data.formats.reading import read_promptly
from ncsdp.data.formats.writing import GraphWriter
from ncsdp.data.long_sentences import POLICIES, within_limit
from ncsdp.data.outputs import check_output, open_text
from ncsdp.scripts.inputs import check_exist, check_one_stdin, keep_apart, read
from ncsdp.scripts.options import (
    add_input_options,
    add_output_format,
    add_parsing_options,
    add_table_options,
)
from ncsdp.scripts.process import load_parser
from ncsdp.scripts.reports import report_losses, with_progress

_CHECKED_FIRST = 1000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="INPUT", help="files (default: standard input)")
    add("--output", metavar="FILE", help="default: standard output")
    add_input_options(parser)
    add_table_options(parser)
    add_output_format(parser)
    add("--line-buffered", action="store_true", help="answer each line of input at once")
    add(
        "--long-sentences",
        choices=POLICIES,
        default="refuse",
        help="over 2,048 tokens: stop (default), write it without arcs, or parse it in pieces",
    )
    add_parsing_options(parser)


def _format(options: Namespace, input_format: str) -> str:
    name = output_format(options.output, input_format)
    # A format without arcs would throw the result away, so only --to can ask for one.
    return str(options.to or ("sdp2015" if name in FORMATS_WITHOUT_ARCS else name))


def _checked_early(sentences: Iterable[Graph], policy: str) -> Iterator[Graph]:
    """Loading a model can take seconds, so a fault near the input's start is reported first."""
    if policy != "refuse":
        return iter(sentences)
    checked = within_limit(sentences, policy)
    return chain(list(islice(checked, _CHECKED_FIRST)), checked)


def _parse_files(paths: list[str], options: Namespace) -> GraphWriter:
    first = read(paths[0], options)
    sentences: Iterable[Graph] = first
    if len(paths) > 1:
        sentences = keep_apart(paths, chain([first], (read(path, options) for path in paths[1:])))
    sentences = _checked_early(sentences, options.long_sentences)
    graphs = load_parser(options).stream(
        sentences,
        family=options.family,
        crossing=options.crossing,
        long_sentences=options.long_sentences,
    )
    with open_text(options.output) as output:
        writer = GraphWriter(output, _format(options, first.format), with_sources=len(paths) > 1)
        for graph in with_progress(graphs):
            writer.write(graph)
    return writer


def _answer_lines(path: str, options: Namespace) -> GraphWriter:
    parser = load_parser(options)
    input_format, lines = read_promptly(path, options.input_format, options.encoding)
    with open_text(options.output) as output:
        writer = GraphWriter(output, _format(options, input_format))
        for sentences in lines:
            graphs = parser.parse(
                sentences or [[]],
                family=options.family,
                crossing=options.crossing,
                long_sentences=options.long_sentences,
            )
            # The caller waits for an answer, even if there is nothing to say.
            if not sum(map(writer.write, graphs)):
                output.write("\n")
            output.flush()
    return writer


def run(options: Namespace) -> None:
    paths = options.files or ["-"]
    check_one_stdin(*paths)
    check_output(options.output, *paths)
    check_exist(paths)
    if options.line_buffered and len(paths) > 1:
        raise InputError("--line-buffered reads one stream; give one input, or none")
    writer = (
        _answer_lines(paths[0], options) if options.line_buffered else _parse_files(paths, options)
    )
    # The input had none of these to lose.
    for name in (PROBABILITIES, TAGS_OUTSIDE_NODES, NO_TOKENS * options.line_buffered):
        del writer.lost[name]
    report_losses(writer.lost, writer.format)
