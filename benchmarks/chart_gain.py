"""What the chart buys over a threshold on the same scores: chart_gain.py MODEL GOLD…"""

import sys
from collections.abc import Iterator

import ncsdp
from ncsdp.data import Graph, Token
from ncsdp.data.structure import is_cyclic
from ncsdp.parser.inference.loading import Hardware, load_engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline
from ncsdp.parser.model_files import find_model

DECODINGS = {
    "every arc of probability 0.5 or more": Decoding(min_probability=0.5),
    "the chart": Decoding(),
    "the chart, with `--crossing`": Decoding(crossing=True),
}


def words_of(graphs: list[Graph]) -> list[Graph]:
    return [Graph(list(map(Token, graph.words))) for graph in graphs]


def table(model: object, gold: list[Graph]) -> Iterator[str]:
    pipeline = Pipeline(load_engine(find_model(model), Hardware("cpu", "auto", None)))
    yield "| arcs chosen by | LF | precision | recall | exact graphs, % | graphs with a cycle |"
    yield "|---|---|---|---|---|---|"
    for name, how in DECODINGS.items():
        graphs = list(pipeline.stream(words_of(gold), how))
        figures, cyclic = ncsdp.evaluate(gold, graphs)["with_tops"], sum(map(is_cyclic, graphs))
        scores = " | ".join(f"{100 * figures[measure]:.2f}" for measure in ("LF", "LP", "LR", "LM"))
        yield f"| {name} | {scores} | {cyclic} of {len(gold):,} ({cyclic / len(gold):.1%}) |"


if __name__ == "__main__":
    for path in sys.argv[2:]:
        print(f"\n{path}", *table(sys.argv[1], list(ncsdp.read_graphs(path))), sep="\n")
