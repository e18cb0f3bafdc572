"""Scores events, statuses and triples: python benchmarks/events.py SHARED [--model M] [--spacy]

SHARED holds the scorers `propbank.py`, `factuality.py`, `veridicality.py` and `carb.py`, and their
corpora. The rules were written with half of each in view, so each figure is given for both halves
too. Every run parses afresh.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from event_sets import Figures, dev_sets, role_figures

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
        chosen = set(map(id, part))
        figure = precision([[item for item in some if id(item) in chosen] for some in found])
        print(f"  {part[0].confidence:.3f} to {part[-1].confidence:.3f}  {figure:5.1f}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("shared", type=Path)
    options.add_argument("--model", help="a bundled model's name, or a folder")
    options.add_argument("--threads", type=int, default=1)
    options.add_argument("--noncrossing", action="store_true", help="add no crossing arcs")
    options.add_argument("--spacy", action="store_true", help="score spaCy with rules too")
    given = options.parse_args()
    parser, crossing = ncsdp.load(given.model, threads=given.threads), not given.noncrossing
    sets = dev_sets(given.shared, parser, crossing=crossing)
    found = {name: one.found() for name, one in sets.items()}
    for name, one in sets.items():
        report(name, one.score, one.seen, one.gold, found[name])
    roles, tuples = sets["PropBank"], sets["CaRB"]
    if given.spacy:
        rival = import_module("spacy_events").spacy_records([gold[0] for gold in roles.gold])
        report("PropBank, spaCy with rules", role_figures, roles.seen, roles.gold, rival)
    report_quarters(
        "Precision of roles, by the events' confidence",
        found["PropBank"],
        lambda part: roles.score(roles.gold, part)["roles, P"],
    )
    report_quarters(
        "Precision on CaRB, by the triples' confidence",
        found["CaRB"],
        lambda part: tuples.score(tuples.gold, part)["P"],
    )

    started = time.process_time()
    graphs = parser.parse([sentence.split() for sentence, _ in tuples.gold], crossing=crossing)
    parsed = time.process_time()
    count = sum(len(graph.events()) for graph in graphs)
    share = (time.process_time() - parsed) / (parsed - started)
    print(f"\nCaRB's {count:,} events took {share:.0%} of the CPU time of parsing.")


if __name__ == "__main__":
    main()
