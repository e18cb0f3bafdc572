"""Scores events, statuses and triples: python benchmarks/events.py --propbank FILE --carb FILE

docs/benchmarks.md says where to get the files. The rules were written with half of each in view, so
each figure is given for both halves too. Every run parses afresh.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from event_sets import DevSet, Figures, add_set_options, dev_sets, role_figures, set_paths

import ncsdp


def within(halves: Sequence[bool], entries: Sequence[Any], seen: list[bool]) -> list[Any]:
    """The entries of the sentences that were seen (True), unseen (False) or either."""
    return [entry for entry, half in zip(entries, seen, strict=True) if half in halves]


def report(title: str, score: Callable[..., Figures], seen: list[bool], *data: list[Any]) -> None:
    """`score` takes the lists in `data`, each of which has an entry for each sentence."""
    columns = [
        score(*(within(halves, part, seen) for part in data))
        for halves in ((True, False), (True,), (False,))
    ]
    print(f"\n{title:<36}    all   seen unseen")
    for name in columns[0]:
        print(f"  {name:<34}", *(f"{column[name]:6.1f}" for column in columns))


def report_confidence(
    title: str, dev_set: DevSet, found: Sequence[Sequence[Any]], measures: Sequence[str]
) -> None:
    """The figures on the unseen half, when only the most confident events or triples are kept."""
    gold, unseen = (within([False], part, dev_set.seen) for part in (dev_set.gold, found))
    ranked = sorted((item.confidence for some in unseen for item in some), reverse=True)
    print(f"\n{title}: share kept, least confidence, {'; '.join(measures)}")
    if not ranked:
        return
    for quarters in range(1, 5):
        least = ranked[(quarters * len(ranked) - 1) // 4]
        kept = [[item for item in some if item.confidence >= least] for some in unseen]
        figures = dev_set.score(gold, kept)
        print(f"  {quarters / 4:4.0%}  {least:.3f}", *(f"{figures[m]:5.1f}" for m in measures))


def report_cost(parser: ncsdp.Parser, tuples: DevSet, crossing: bool) -> None:
    started = time.process_time()
    graphs = parser.parse([sentence.text.split() for sentence in tuples.gold], crossing=crossing)
    parsed = time.process_time()
    count = sum(len(graph.events()) for graph in graphs)
    share = (time.process_time() - parsed) / (parsed - started)
    print(f"\nCaRB's {count:,} events took {share:.0%} of the CPU time of parsing.")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    add_set_options(options)
    options.add_argument("--model", help="a bundled model's name, or a folder")
    options.add_argument("--threads", type=int, default=1)
    options.add_argument("--noncrossing", action="store_true", help="add no crossing arcs")
    options.add_argument("--spacy", action="store_true", help="score spaCy with rules too")
    given = options.parse_args()
    parser, crossing = ncsdp.load(given.model, threads=given.threads), not given.noncrossing
    sets = dev_sets(set_paths(options, given), parser, crossing=crossing)
    found = {name: one.found() for name, one in sets.items()}
    for name, one in sets.items():
        report(name, one.score, one.seen, one.gold, found[name])
    if roles := sets.get("PropBank"):
        if given.spacy:
            rival = import_module("spacy_events").spacy_records([gold.text for gold in roles.gold])
            report("PropBank, spaCy with rules", role_figures, roles.seen, roles.gold, rival)
        report_confidence("Roles", roles, found["PropBank"], ["roles, P", "roles, R"])
    if trees := sets.get("GUM"):
        measures = ["whole events, P", "whole events, R"]
        report_confidence("Whole events on GUM", trees, found["GUM"], measures)
    if tuples := sets.get("CaRB"):
        report_confidence("Triples", tuples, found["CaRB"], ["P", "R"])
        report_cost(parser, tuples, crossing)


if __name__ == "__main__":
    main()
