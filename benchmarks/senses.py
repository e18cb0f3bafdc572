"""Time and memory with few senses and with PSD's 5,000: python benchmarks/senses.py

Both generated corpora have the same words and arcs. In the large one each verb has two senses of
its own; in the small one all verbs share fifty. Each trains the `psd` preset, and is parsed.
"""

import random
import tempfile
from itertools import product
from pathlib import Path
from string import ascii_lowercase

from processes import NCSDP, fastest

from ncsdp import Arc, Graph, Token, read_graphs, write_graphs

VERBS = ["".join(letters) for letters in product(ascii_lowercase, repeat=3)][:2500]
SENTENCES, CLAUSES, STEPS = 3000, 5, 100


def corpus(senses: int) -> list[Graph]:
    choose, graphs = random.Random(0), []
    for number in range(SENTENCES):
        graph = Graph([], tops=[1])
        for clause in range(CLAUSES):
            turn, verb = divmod(number * CLAUSES + clause, len(VERBS))
            at, noun = len(graph.tokens), choose.choice(VERBS) + "s"
            cue, sense = ("it", "them")[turn % 2], f"f{(2 * verb + turn % 2) % senses}"
            graph.tokens += [Token(noun, noun, "NNS"), Token(VERBS[verb], VERBS[verb], "VB", sense)]
            graph.tokens += [Token(cue, cue, "PRP"), Token(",", ",", ",")]
            graph.arcs += [Arc(at + 1, at, "ACT-arg"), Arc(at + 1, at + 2, "PAT-arg")]
        graphs.append(graph)
    return graphs


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        training, parsing, dev = {}, {}, Path(scratch, "dev.sdp")
        write_graphs(corpus(50)[:50], dev)
        for senses in ("50", "5000"):
            gold, model = Path(scratch, f"{senses}.sdp"), Path(scratch, senses)
            write_graphs(corpus(int(senses)), gold)
            files = ["--train", gold, "--dev", dev, "--output", model, "--overwrite"]
            training[senses] = (
                [*NCSDP, "train", *files, "--config", "psd", "--set", f"max_steps={STEPS}"],
                {},
            )
            parsing[senses] = (
                [*NCSDP, "parse", gold, "--model", model, "--output", model / "out.sdp"],
                {},
            )
        for title, runs in ("training", fastest(training, 1)), ("parsing", fastest(parsing, 3)):
            few, many = runs.values()
            time, memory = many.seconds / few.seconds, many.megabytes / few.megabytes
            print(f"{title}: {time:.2f}× the time, {memory:.2f}× the memory")
        parsed = read_graphs(Path(scratch, "5000", "out.sdp"))
        right = [
            a == b
            for g, p in zip(corpus(5000), parsed, strict=True)
            for a, b in zip(g.tokens, p.tokens, strict=True)
            if a.sense
        ]
        print(f"of 5,000 senses, {sum(right) / len(right):.1%} are right on the training sentences")
