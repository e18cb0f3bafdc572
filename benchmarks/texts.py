"""Sentences to time: from any file that ncsdp reads, or else made from the sample corpus."""

import random
import re
from collections.abc import Iterator
from itertools import cycle, islice

from ncsdp.data import SAMPLE_FOLDER, Graph, read_graphs

HELP = "any file that ncsdp reads (default: the sample corpus, joined to the length of news)"
_JOINS = (", and ", ", but ", " because ", "; ", " although ", " while ")
_NO_SPACE = re.compile(r" (?=[,.;:?!%)”]|['’]\w|n['’]t)|(?<=[($“]) ")


def _written(graph: Graph) -> str:
    return " ".join((graph.text or _NO_SPACE.sub("", " ".join(graph.words))).split())


def _joined() -> Iterator[str]:
    """The sample's sentences are short, and time depends on length. News has about 22 words."""
    choose = random.Random(0)
    clauses = [_written(graph).rstrip(".?!") for graph in read_graphs(SAMPLE_FOLDER / "train.sdp")]
    while True:
        sentence, length = choose.choice(clauses), choose.randint(2, 32)
        while len(sentence.split()) < length:
            sentence += choose.choice(_JOINS) + choose.choice(clauses)
        yield sentence + "."


def sentences(path: str | None, count: int) -> list[str]:
    """A file with too few is repeated."""
    return list(islice(cycle(map(_written, read_graphs(path))) if path else _joined(), count))


def size(lines: list[str]) -> str:
    return f"{len(lines):,} sentences, {sum(len(line.split()) for line in lines):,} words"
