"""A model's LF under each way of choosing arcs: accuracy.py MODEL GOLD."""

import argparse
from unittest.mock import patch

import numpy as np

from ncsdp import decoding
from ncsdp.data import Graph, evaluate, read_graphs
from ncsdp.data.structure import is_cyclic
from ncsdp.parser import Parser


def thresholded(scores: np.ndarray, **options: object) -> np.ndarray:
    return (scores > 0) & ~np.eye(scores.shape[-1], dtype=bool)


def report(name: str, gold: list[Graph], graphs: list[Graph]) -> None:
    figures = evaluate(gold, graphs)["with_tops"]
    shown = ", ".join(f"{key} {100 * figures[key]:.2f}" for key in ("LF", "LM"))
    print(f"{name}: {shown}, {sum(map(is_cyclic, graphs))} cyclic graphs", flush=True)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("model")
    arguments.add_argument("gold")
    options = arguments.parse_args()
    gold, parser = list(read_graphs(options.gold)), Parser.load(options.model)
    words = [graph.words for graph in gold]
    graphs = parser.parse(words)
    report("chart", gold, graphs)
    report("chart, then crossing arcs", gold, parser.parse(words, crossing=True))
    with patch.object(decoding, "decode", thresholded):
        report("threshold at 0", gold, parser.parse(words))
    tokens = [
        pair
        for a, b in zip(gold, graphs, strict=True)
        for pair in zip(a.tokens, b.tokens, strict=True)
    ]
    print(f"POS accuracy {np.mean([a.pos == b.pos for a, b in tokens]):.2%}")
