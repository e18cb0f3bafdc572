"""Where parsing spends its time, on one thread: parsing.py [MODEL [FILE]].

Without a file, it reads 2,000 sentences of text that are made from the sample corpus.
"""

import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from unittest.mock import patch

import texts

import ncsdp
from ncsdp.documents import GraphReader
from ncsdp.parser.feature_numbers import FeatureEncoder
from ncsdp.parser.inference import assembly, int8_engine, pipeline
from ncsdp.scripts.main import main

STAGES = {
    "reading": (GraphReader, "__next__"),
    "features": (FeatureEncoder, "batch"),
    "network": (int8_engine.Int8Engine, "score"),
    "decoder": (pipeline, "decode_sparse"),
    "tags": (assembly.Assembler, "tag"),
    "labels and graphs": (assembly.Assembler, "__call__"),
}
seconds = Counter[str]()


def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    def wrapper(*arguments: Any, **options: Any) -> Any:
        started = time.perf_counter()
        try:
            return function(*arguments, **options)
        finally:
            seconds[name] += time.perf_counter() - started

    return wrapper


if __name__ == "__main__":
    model, folder = sys.argv[1] if sys.argv[1:] else "english", tempfile.TemporaryDirectory()
    file = Path(sys.argv[2]) if sys.argv[2:] else Path(folder.name, "in.txt")
    if not sys.argv[2:]:
        file.write_text("\n".join(texts.sentences(None, 2000)))
    main(["count", "1"])  # for the command's process-wide settings
    parser = ncsdp.load(model, precision="int8", threads=1)
    with ExitStack() as stack:
        for name, (owner, attribute) in STAGES.items():
            stack.enter_context(
                patch.object(owner, attribute, timed(name, getattr(owner, attribute)))
            )
        graphs = timed("all", parser.parse)(ncsdp.read_graphs(file))
    with folder:
        timed("writing", ncsdp.write_graphs)(graphs, Path(folder.name, "out.sdp"))
    total = seconds.pop("all") + seconds["writing"]
    seconds["other"] = total - seconds.total()
    print(f"{len(graphs) / total:,.0f} sentences a second")
    timed("events would add", lambda: [len(graph.events()) for graph in graphs])()
    for name, taken in seconds.items():
        print(f"{name}: {taken / total:.1%}")
