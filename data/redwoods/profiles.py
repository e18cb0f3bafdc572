"""Reads [incr tsdb()] profiles, and converts their items on all cores."""

import logging
import multiprocessing
import signal
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from delphin import eds, tsdb
from delphin.codecs import simplemrs
from delphin.exceptions import PyDelphinException

from ncsdp.cores import available_cores, within_wait_limit
from ncsdp.data.errors import InputError
from ncsdp.data.files import read_lines
from ncsdp.data.graph import Graph
from ncsdp.data.redwoods.dependencies import Reduction
from ncsdp.data.redwoods.lexicon import make_token
from ncsdp.data.redwoods.tags import retagged
from ncsdp.data.redwoods.tokens import read_words
from ncsdp.data.structure import is_cyclic

logger = logging.getLogger(__name__)
# Starting processes costs more than converting fewer items than this.
MIN_PARALLEL_ITEMS = 200


class _Item(NamedTuple):
    id: str
    lattice: str
    mrs: str | None


def select(folder: Path, table: str, *columns: str) -> Iterator[list[str]]:
    """PyDelphin's own reader would keep a byte-order mark or a carriage return in an id."""
    places = tsdb.make_field_index(tsdb.read_schema(folder)[table])
    path = tsdb.get_path(folder, table)
    for number, line in read_lines(path):
        if not line:
            continue
        cells = tsdb.split(line)
        if len(cells) != len(places):
            problem = f"{len(cells)} fields, but relations lists {len(places)}; copy it again"
            raise InputError(problem, path, number)
        yield [str(cells[places[column]] or "") for column in columns]


def _read_items(folder: Path) -> list[_Item]:
    """Each item with the analysis that the treebankers preferred, else its first."""
    try:
        preferred = {}
        if any(folder.glob("preference*")):
            rows = select(folder, "preference", "t-version", "parse-id", "result-id")
            preferred = {
                parse: result for _, parse, result in sorted(rows, key=lambda r: int(r[0]))
            }
        analyses: dict[str, str] = {}
        for parse, result, mrs in select(folder, "result", "parse-id", "result-id", "mrs"):
            if parse not in analyses or preferred.get(parse) == result:
                analyses[parse] = mrs
        parses = select(folder, "parse", "parse-id", "i-id", "p-input")
        return [_Item(item, lattice, analyses.get(parse)) for parse, item, lattice in parses]
    except InputError:
        raise
    except (PyDelphinException, OSError, LookupError, ValueError) as error:
        problem = f"no readable profile ({error}); give a folder with relations, parse and result"
        raise InputError(problem, folder) from None


def _convert(item: _Item) -> Graph | str:
    """The item's graph, or the reason why it has none."""
    if not item.mrs:
        return "without an analysis"
    try:
        words = read_words(item.lattice)
        with warnings.catch_warnings(action="ignore"):
            semantics = eds.from_mrs(simplemrs.decode(item.mrs))
    except (PyDelphinException, StopIteration, LookupError, ValueError, TypeError):
        return "unreadable"
    if not words:
        return "without tokens"
    reduction = Reduction(semantics, words)
    nodes = [reduction.nodes_at(at) for at in range(len(words))]
    tokens = list(map(make_token, retagged(words, nodes, semantics.nodes), nodes))
    graph = Graph(tokens, reduction.arcs(), reduction.tops(), item.id)
    return "cyclic" if is_cyclic(graph) else graph


def _can_start_workers() -> bool:
    """Unless they are forked, workers run the main script again. Only ours is known to be safe."""
    if multiprocessing.current_process().daemon:
        return False
    chosen = multiprocessing.get_start_method(allow_none=True)
    if (chosen or multiprocessing.get_all_start_methods()[0]) == "fork":
        return True
    main = sys.modules["__main__"]
    return getattr(getattr(main, "main", None), "__module__", None) == "ncsdp.scripts.main"


def read_profile(folder: Path) -> Iterator[Graph]:
    items, skipped = _read_items(folder), Counter[str]()
    with ExitStack() as stack:
        results: Iterator[Graph | str] = map(_convert, items)
        cores = within_wait_limit(available_cores())
        if len(items) >= MIN_PARALLEL_ITEMS and cores != 1 and _can_start_workers():
            pool = multiprocessing.Pool(cores, _leave_signals_to_parent)
            results = stack.enter_context(pool).imap(_convert, items, chunksize=20)
        for result in results:
            if isinstance(result, str):
                skipped[result] += 1
            else:
                result.source = str(folder)
                yield result
    reasons = ", ".join(f"{count} {reason}" for reason, count in skipped.most_common())
    reasons = f" ({reasons})" if reasons else ""
    kept = len(items) - skipped.total()
    logger.info("%s: %d graphs; items skipped: %d%s.", folder, kept, skipped.total(), reasons)


def _leave_signals_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
