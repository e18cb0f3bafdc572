"""Scores duties on a model-labelled sample: python benchmarks/duties.py LEGAL OTHER…

The sample is 100 sentences with a modal from the first text, and 50 from the others. The project
holds none of them: `duty_labels.json` has the hash of each, with the verbs that have a duty. With
--show, the sentences are printed and not scored, and --seed prints others to develop on.
"""

import argparse
import hashlib
import json
from collections import Counter
from pathlib import Path

from scorers.tally import Tally

import ncsdp

LABELS = Path(__file__).with_name("duty_labels.json")
MODALS = {"shall", "must", "may", "will", "should", "can"}
MAX_TOKENS = 60


def key(graph, seed=""):
    return hashlib.sha256(f"{seed}{graph.text}".encode()).hexdigest()[:12]


def sample(paths, count, seed, labelled=None):
    graphs = (graph for path in paths for graph in ncsdp.read_graphs(path))
    fitting = (g for g in graphs if len(g.tokens) <= MAX_TOKENS and MODALS.intersection(g.words))
    drawn = sorted({key(graph, seed): graph for graph in fitting}.items())
    return [pair for pair in drawn if labelled is None or pair[0] in labelled][:count]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("legal")
    options.add_argument("others", nargs="+")
    options.add_argument("--model")
    options.add_argument("--seed", default="")
    options.add_argument("--show", action="store_true")
    given = options.parse_args()
    labels = None if given.seed else json.loads(LABELS.read_text())
    parts = {
        "legal": sample([given.legal], 100, given.seed, labels),
        "other": sample(given.others, 50, given.seed, labels),
    }
    if given.show or given.seed:
        for name, graph in parts["legal"] + parts["other"]:
            print(name, " ".join(graph.text.split()))
        return
    parser, whole = ncsdp.load(given.model), Tally()
    for title, part in [*parts.items(), ("all", [])]:
        tally = Tally() if part else whole
        graphs = parser.parse([graph for _, graph in part], crossing=True, one_per_role=True)
        for (name, _), graph in zip(part, graphs, strict=True):
            found = Counter(f"{e.predicate.text} {e.duty}" for e in graph.events() if e.duty)
            # A word may stand twice in a sentence.
            ours, gold = (
                {(item, number) for item, count in items.items() for number in range(count)}
                for items in (found, Counter(labels[name]))
            )
            tally.add(ours, gold)
            whole.add(ours, gold)
        figures = tally.figures()
        print(title, *(f"{name} {figures[name]:.1f}" for name in "PRF"), f"of {figures['gold']}")


if __name__ == "__main__":
    main()
