"""What commands show besides their results: progress, losses and tables."""

import logging
import sys
from collections import Counter
from collections.abc import Iterable, Sequence

from ncsdp.data import Graph
from ncsdp.data.words import display_width, printable

logger = logging.getLogger(__name__)


def with_progress(graphs: Iterable[Graph]) -> Iterable[Graph]:
    if not sys.stderr.isatty():
        return graphs
    from tqdm import tqdm  # which takes a tenth of the time to parse one sentence

    return tqdm(graphs, unit=" sentences", delay=2, leave=False)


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
