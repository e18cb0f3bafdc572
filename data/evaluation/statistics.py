"""Figures that describe a corpus, and what the noncrossing restriction costs on it."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from ncsdp.data.graph import Graph
from ncsdp.data.structure import has_crossing_arcs, is_cyclic

# count: (the name of its share, what it is a share of)
SHARES = {
    "reentrant_tokens": ("reentrant_share", "tokens"),
    "cyclic_graphs": ("cyclic_share", "sentences"),
    "crossing_graphs": ("crossing_share", "sentences"),
    "graphs_kept_whole": ("kept_whole_share", "sentences"),
    "arcs_kept": ("recall_ceiling", "arcs"),
    "arcs_kept_with_crossing": ("crossing_ceiling", "arcs"),
}
# Programs may read these from the first release. They add the best noncrossing acyclic subgraph
# of the arcs that the first leaves out.
_RELEASED_SHARES = {"arcs_kept_by_two_passes": ("two_pass_ceiling", "arcs")}


def _arcs_kept(graph: Graph) -> tuple[int, int, int]:
    """By the chart, by the chart with `--crossing`, and by the measure of `_RELEASED_SHARES`."""
    # Loading the compiler takes a second, which a corpus without conflicts need not wait for.
    from ncsdp.decoding import add_crossing_arcs, decode

    graph.check_length()
    arcs = np.zeros((len(graph.tokens),) * 2, np.float32)
    for arc in graph.arcs:
        arcs[arc.head, arc.dependent] = 1
    best = decode(arcs)
    kept, rest = int(best.sum()), int(decode(arcs * ~best).sum())
    return kept, int(add_crossing_arcs(arcs, best).sum()), kept + rest


def corpus_statistics(graphs: Iterable[Graph]) -> dict[str, Any]:
    """Counts, and shares between 0 and 1. Tops are not counted as arcs."""
    counts, labels, tops = Counter[str](), Counter[str](), Counter[int]()
    longest = 0
    for graph in graphs:
        pairs = {arc[:2] for arc in graph.arcs}
        heads = Counter(dependent for _, dependent in pairs)
        cyclic, crossing = is_cyclic(graph), has_crossing_arcs(graph)
        kept, extended, doubled = _arcs_kept(graph) if cyclic or crossing else (len(pairs),) * 3
        counts.update(
            sentences=1,
            tokens=len(graph.tokens),
            arcs=len(graph.arcs),
            reentrant_tokens=sum(number > 1 for number in heads.values()),
            cyclic_graphs=int(cyclic),
            crossing_graphs=int(crossing),
            graphs_kept_whole=int(kept == len(graph.arcs)),
            arcs_kept=kept,
            arcs_kept_with_crossing=extended,
            arcs_kept_by_two_passes=doubled,
        )
        labels.update(arc.label for arc in graph.arcs)
        tops[len(graph.tops)] += 1
        longest = max(longest, len(graph.tokens))

    result: dict[str, Any] = {name: counts[name] for name in ("sentences", "tokens", "arcs")}
    result["longest_sentence"] = longest
    result["tops"] = sum(number * graphs for number, graphs in tops.items())
    result["graphs_by_tops"] = {str(number): tops[number] for number in sorted(tops)}
    for name, (share, whole) in (SHARES | _RELEASED_SHARES).items():
        result[name], result[share] = counts[name], counts[name] / max(counts[whole], 1)
    return result | {"labels": dict(labels.most_common())}
