"""What commands show besides their results: progress, losses and tables."""

import logging
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

from ncsdp.data import Graph
from ncsdp.data.formats.capacity import GUARDED_IDS
from ncsdp.data.time_types import report_doubts
from ncsdp.data.words import display_width, printable

if TYPE_CHECKING:
    from tqdm import tqdm

logger = logging.getLogger(__name__)
_BAR_DELAY = 2  # seconds


def _bar(graphs: Iterable[Graph]) -> "tqdm[Graph]":
    from tqdm import tqdm  # which takes a tenth of the time to parse one sentence

    return tqdm(graphs, unit=" sentences", delay=_BAR_DELAY, leave=False)


def with_progress(graphs: Iterable[Graph]) -> Iterable[Graph]:
    return _bar(graphs) if sys.stderr.isatty() else graphs


@contextmanager
def progress_bar() -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each number of sentences done."""
    if sys.stderr.isatty():
        with _bar(iter(())) as bar:
            yield bar.update
    else:
        yield lambda count: None


@contextmanager
def progress_of_files(
    files: int, done: int
) -> Iterator[tuple[Callable[[int], object], Callable[[int], object]]]:
    """Gives functions to call with each number of sentences done, and with the files so far."""
    if files < 2 or not sys.stderr.isatty():
        with progress_bar() as advance:
            yield advance, lambda number: None
        return
    from tqdm import tqdm

    layout = "{percentage:3.0f}%|{bar}| {n:,}/{total:,} files, {desc} sentences, {remaining} left"
    sentences = 0
    # Files differ in size, so the time left goes by the mean rate, and not by the latest.
    with tqdm(
        total=files,
        initial=done,
        bar_format=layout,
        delay=_BAR_DELAY,
        leave=False,
        smoothing=0,
        miniters=0,
    ) as bar:

        def count(more: int) -> None:
            nonlocal sentences
            sentences += more
            bar.set_description_str(f"{sentences:,}", refresh=False)

        yield count, lambda number: bar.update(number - bar.n)


def clear_of_progress() -> AbstractContextManager[object]:
    """For writing to a terminal, which may show a bar."""
    bars = sys.modules.get("tqdm")
    return bars.tqdm.external_write_mode() if bars else nullcontext()


def report_guarded_ids() -> None:
    logger.warning(
        "Ids that start with =, +, - or @ got an apostrophe before them, so that a spreadsheet "
        "does not run them; --no-csv-guard keeps them as they are."
    )


def report_losses(lost: Counter[str], format_name: str) -> None:
    lost = lost.copy()
    report_doubts(lost)
    if lost.pop(GUARDED_IDS, 0):
        report_guarded_ids()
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
