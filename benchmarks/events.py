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


def report(title: str, score: Callable[..., Figures], seen: list[bool], *data: list[Any]) -> None:
    """`score` takes the lists in `data`, each of which has an entry for each sentence."""
    columns = [
        score(*([x for x, half in zip(part, seen, strict=True) if half in halves] for part in data))
        for halves in ((True, False), (True,), (False,))
    ]
    print(f"\n{title:<36}    all   seen unseen")
    for name in columns[0]:
        print(f"  {name:<34}", *(f"{column[name]:6.1f}" for column in columns))


def report_quarters(
    title: str, found: Sequence[Sequence[Any]], precision: Callable[[list[list[Any]]], float]
) -> None:
    """The precision of each quarter of the events or triples, from the most confident down."""
    ranked = sorted((item for some in found for item in some), key=lambda item: -item.confidence)
    print(f"\n{title}")
    for quarter in range(4):
        part = ranked[quarter * len(ranked) // 4 : (quarter + 1) * len(ranked) // 4]
        if not part:
            continue
        chosen = set(map(id, part))
        figure = precision([[item for item in some if id(item) in chosen] for some in found])
        print(f"  {part[0].confidence:.3f} to {part[-1].confidence:.3f}  {figure:5.1f}")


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
        report_quarters(
            "Precision of roles, by the events' confidence",
            found["PropBank"],
            lambda part: roles.score(roles.gold, part)["roles, P"],
        )
    if tuples := sets.get("CaRB"):
        report_quarters(
            "Precision on CaRB, by the triples' confidence",
            found["CaRB"],
            lambda part: tuples.score(tuples.gold, part)["P"],
        )
        report_cost(parser, tuples, crossing)


if __name__ == "__main__":
    main()
