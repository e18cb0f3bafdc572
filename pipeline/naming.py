"""Links the mentions of parsed or stored graphs, with the same result in any number of workers."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from ncsdp.data import Graph
from ncsdp.data.boundaries import document_key, opens_document
from ncsdp.data.grouping import drained
from ncsdp.entities.linking import Indexed, Linker, Linking, batches, read_batch
from ncsdp.events.syntax.labels import is_dm
from ncsdp.moved import old_keywords
from ncsdp.pipeline.relay import Relay


def _first_opening(graphs: list[Graph]) -> int:
    """Where the first document starts that needs nothing of the job before."""
    pairs = enumerate(pairwise(graphs), 1)
    found = (at for at, (one, other) in pairs if opens_document(other, document_key(one)))
    return next(found, len(graphs))


def _link_job(graphs: list[Graph], linking: Linking, relay: Relay) -> Iterator[Indexed]:
    """Most of the work is done before the wait for the job before, and the next is told early."""
    cut, rest = _first_opening(graphs), []
    if cut < len(graphs):
        later = Linker(linking)
        rest = list(later.indexed(graphs[cut:]))
        relay.give(later)
    waiting = [read_batch(batch, linking.model) for batch in batches(graphs[:cut])]
    linker = relay.take() or Linker(linking)
    for batch in waiting:
        linker.link(batch)
    if cut == len(graphs):
        relay.give(linker)
    return drained([pair for batch in waiting for pair in batch.indexed()] + rest)


def with_indexes(
    graphs: Iterable[Graph], linking: Linking, relay: Relay | None = None
) -> Iterable[Indexed]:
    """Linked graphs, each with the index that linking built."""
    return _link_job(list(graphs), linking, relay) if relay else Linker(linking).indexed(graphs)


@old_keywords(lends=None)
def linked(
    graphs: Iterable[Graph], linking: Linking, relay: Relay | None = None
) -> Iterable[Graph]:
    return (graph for graph, _ in with_indexes(graphs, linking, relay))


def with_mentions(graphs: Iterable[Graph], linking: Linking) -> Iterator[Graph]:
    """Graphs that were stored with mentions keep those."""
    for is_linked, run in groupby(graphs, lambda graph: graph.mentions is not None):
        yield from run if is_linked else linked(run, linking)  # noqa: B031


def linked_if_dm(graphs: Iterable[Graph], linking: Linking) -> Iterator[Graph]:
    """For a caller whose model may follow another scheme, and who then wants only its arcs."""
    for fits, run in groupby(graphs, is_dm):
        yield from linked(run, linking) if fits else run  # noqa: B031
