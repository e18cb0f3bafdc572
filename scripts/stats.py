"""Describe a corpus, and what the noncrossing restriction costs on it."""

import json
from argparse import ArgumentParser, Namespace

from ncsdp.data import corpus_statistics
from ncsdp.data.evaluation.statistics import SHARES
from ncsdp.scripts.inputs import read
from ncsdp.scripts.options import add_input_options, add_table_options
from ncsdp.scripts.reports import print_table, with_progress

_COMMONEST_LABELS = 15


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file, a folder, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print all figures and all labels")
    add_input_options(parser)
    add_table_options(parser)


def run(options: Namespace) -> None:
    figures = corpus_statistics(with_progress(read(options.file, options)))
    if options.json:
        print(json.dumps(figures, indent=2))
        return

    def row(name: str, count: int, whole: str | None = None) -> list[str]:
        share = f"{count / max(figures[whole], 1):.2%}" if whole else ""
        return [name, f"{count:,}", share]

    sizes = ("sentences", "tokens", "longest_sentence", "arcs", "tops")
    rows = [row(name.replace("_", " "), figures[name]) for name in sizes]
    for tops, count in figures["graphs_by_tops"].items():
        rows.append(row(f"graphs with {tops} top{'s' * (tops != '1')}", count, "sentences"))
    for name, (_, whole) in SHARES.items():
        title = name.replace("_", " ") + " (recall ceiling)" * (name == "arcs_kept")
        rows.append(row(title, figures[name], whole))
    rows.append(row("labels", len(figures["labels"])))
    commonest = list(figures["labels"].items())[:_COMMONEST_LABELS]
    print_table(rows + [row(f"  {label}", count, "arcs") for label, count in commonest])
