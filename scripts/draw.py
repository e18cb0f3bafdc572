"""Draw graphs or their events, or their errors if gold ones are given."""

import logging
from argparse import ArgumentParser, Namespace
from itertools import islice
from pathlib import Path

from ncsdp.data import InputError
from ncsdp.data.evaluation.metrics import align
from ncsdp.data.files import source_name
from ncsdp.data.outputs import check_output, write_text
from ncsdp.output.drawing import PICTURE_FORMATS, check_events_fit, draw
from ncsdp.scripts.inputs import check_one_stdin, read
from ncsdp.scripts.names import add_name_options, stored_names
from ncsdp.scripts.options import add_input_options, add_table_options

logger = logging.getLogger(__name__)
_ENDINGS = {name: name for name in PICTURE_FORMATS} | {
    "htm": "html",
    "gv": "dot",
    "tex": "tikz",
    "txt": "text",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a file, or - for standard input")
    add("--gold", metavar="FILE", help="mark missing, extra and mislabelled arcs")
    add("--events", action="store_true", help="show events under the words, in place of arcs")
    add("--output", metavar="FILE", help=".svg, .html, .dot or .tex (default: text on the screen)")
    add("--to", choices=PICTURE_FORMATS, help="default: by the file's ending")
    add("--sentence", action="append", metavar="ID", help="only this id or running number")
    add("--limit", type=int, default=500, metavar="N", help="at most N sentences (default: 500)")
    add_input_options(parser)
    add_table_options(parser)
    add_name_options(parser)


def _picture_format(output: str | None) -> str:
    ending = "txt" if output in (None, "-") else Path(output or "").suffix.lower().removeprefix(".")
    if ending not in _ENDINGS:
        raise InputError("unknown ending; use .svg, .html, .dot or .tex, or give --to", output)
    return _ENDINGS[ending]


def run(options: Namespace) -> None:
    if options.limit < 1:
        raise InputError(f"--limit must be at least 1, not {options.limit}")
    check_one_stdin(options.file, options.gold)
    check_output(options.output, options.file, options.gold)
    format_name = options.to or _picture_format(options.output)
    if options.events:
        check_events_fit(format_name, bool(options.gold))
    graphs = stored_names(read(options.file, options), options, by_default=options.events)
    pairs = align(read(options.gold, options), graphs) if options.gold else ((g, g) for g in graphs)
    wanted = (
        pair
        for number, pair in enumerate(pairs, 1)
        if not options.sentence or {str(number), pair[0].id, pair[1].id} & set(options.sentence)
    )
    chosen = list(islice(wanted, options.limit))
    if options.sentence and not chosen:
        problem = (
            f"there is no sentence {', '.join(options.sentence)}; give an id or a number from 1"
        )
        raise InputError(problem, source_name(options.file))
    if next(wanted, None):
        logger.warning("Only the first %d sentences are drawn; see --limit.", options.limit)
    gold = [expected for expected, _ in chosen] if options.gold else None
    drawn = [graph for _, graph in chosen]
    if drawn and not any(graph.arcs or graph.tops for graph in drawn):
        hint = "%s has no arcs to draw; parse it first: ncsdp parse FILE | ncsdp draw -"
        logger.warning(hint, source_name(options.file))
    write_text(options.output, draw(drawn, format_name, gold=gold, events=options.events))
