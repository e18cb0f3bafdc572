"""Score graphs against gold ones, as the official SDP toolkit does."""

import json
import logging
from argparse import ArgumentParser, Namespace
from typing import Any

from ncsdp.data import Graph, InputError, breakdown, evaluate, paired_bootstrap
from ncsdp.data.evaluation.metrics import REPRESENTATIONS
from ncsdp.data.files import source_name
from ncsdp.documents.folders import refuse_folder
from ncsdp.scripts.inputs import check_one_stdin, read
from ncsdp.scripts.options import add_input_options, add_parsing_options
from ncsdp.scripts.process import load_parser
from ncsdp.scripts.reports import print_table, with_progress

logger = logging.getLogger(__name__)
_HEADLINE = ("LF", "LP", "LR", "LM", "UF", "UP", "UR", "UM", "PF", "FF")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("gold", metavar="GOLD")
    add("system", nargs="?", metavar="SYSTEM", help="leave out to parse GOLD with --model")
    add("--json", action="store_true", help="print all figures, between 0 and 1")
    add("--representation", choices=REPRESENTATIONS, help="default: recognised by the labels")
    add("--exclude-punctuation", action="store_true", help="drop arcs at punctuation")
    add("--by", action="append", default=[], choices=("label", "length"), help="add a breakdown")
    add("--compare", metavar="FILE", help="a second system, for a paired bootstrap test")
    add("--resamples", type=int, default=10_000, metavar="N", help="of that test (default: 10000)")
    add_input_options(parser)
    add_parsing_options(parser)


def _system(gold: list[Graph], options: Namespace) -> list[Graph]:
    if options.system is not None:
        return list(read(options.system, options))
    for graph in gold:
        graph.check_length("split it, or give a SYSTEM file")
    graphs = load_parser(options).stream(
        gold, family=options.family, crossing=options.crossing, one_per_role=options.one_per_role
    )
    return list(with_progress(graphs))


def _percentages(figures: dict[str, float], names: tuple[str, ...]) -> list[str]:
    return [f"{100 * figures[name]:.2f}" for name in names]


def _print_report(report: dict[str, Any], options: Namespace) -> None:
    rows = [
        [name.replace("_", " "), *_percentages(report[name], _HEADLINE)]
        for name in ("with_tops", "without_tops")
    ]
    print_table([["", *_HEADLINE], *rows])
    for by in options.by:
        rows = [
            [name, *_percentages(row, _HEADLINE[:3]), str(row["gold"]), str(row["system"])]
            for name, row in report[f"by_{by}"].items()
        ]
        print()
        print_table([[by, *_HEADLINE[:3], "gold", "system"], *rows])
    if test := report.get("bootstrap"):
        second, difference, low, high = _percentages(
            test, ("second_LF", "difference", "low", "high")
        )
        print(f"\n{options.compare} has LF {second}. Paired bootstrap of the difference:")
        print(f"{difference} (95% interval {low} to {high}), p = {test['p_value']:.4f}")


def run(options: Namespace) -> None:
    if options.system is not None and options.model is not None:
        raise InputError("give either a SYSTEM file or --model DIR, not both")
    check_one_stdin(options.gold, options.system, options.compare)
    for path in filter(None, (options.gold, options.system, options.compare)):
        refuse_folder(path)
    gold = list(read(options.gold, options))
    if not any(graph.arcs or graph.tops for graph in gold):
        logger.warning(
            "%s has no arcs or tops. CoNLL-U graphs are read from DEPS; --from conll reads HEAD.",
            source_name(options.gold),
        )
    system, exclude = _system(gold, options), options.exclude_punctuation
    report: dict[str, Any] = evaluate(
        gold, system, representation=options.representation, exclude_punctuation=exclude
    )
    for by in options.by:
        report[f"by_{by}"] = breakdown(gold, system, by, exclude_punctuation=exclude)
    if options.compare:
        second = read(options.compare, options)
        report["bootstrap"] = paired_bootstrap(
            gold, system, second, resamples=options.resamples, exclude_punctuation=exclude
        )
    if options.json:
        print(json.dumps(report, indent=2))
    else:
        _print_report(report, options)
