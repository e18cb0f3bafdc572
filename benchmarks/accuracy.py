"""A model's LF with tops, and its tags, from word forms alone: accuracy.py MODEL GOLD…"""

import argparse

import ncsdp
from ncsdp import Graph


def agreement(gold: list[Graph], found: list[Graph], field: str, tags: str = "") -> float:
    """Over the tokens whose gold POS tag starts with one of `tags`, or over all."""
    pairs = [
        getattr(expected, field) == getattr(token, field)
        for one, other in zip(gold, found, strict=True)
        for expected, token in zip(one.tokens, other.tokens, strict=True)
        if not tags or (expected.pos or " ")[0] in tags
    ]
    return sum(pairs) / max(len(pairs), 1)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("model")
    arguments.add_argument("gold", nargs="+")
    arguments.add_argument("--precision", default="auto")
    options = arguments.parse_args()
    parser = ncsdp.load(options.model, precision=options.precision)
    print("file | sentences | LF | with --crossing | POS | lemmas of nouns and verbs | senses")
    for path in options.gold:
        gold = list(ncsdp.read_graphs(path))
        both = [parser.parse([graph.words for graph in gold], crossing=c) for c in (False, True)]
        figures = [ncsdp.evaluate(gold, found)["with_tops"]["LF"] for found in both]
        figures += [
            agreement(gold, both[0], *what) for what in (["pos"], ["lemma", "NV"], ["sense"])
        ]
        print(
            path, len(gold), *(f"{100 * figure:.2f}" for figure in figures), sep=" | ", flush=True
        )
