"""The stored graphs of the rules' examples: python tests/events/rule_graphs.py

They are model-labelled, and stored so that the rules' tests outlast a model. Running this parses
the examples that have no graph yet, and drops the graphs that no example needs.
"""

from pathlib import Path

import ncsdp
from ncsdp.events import RULES

PATH = Path(__file__).with_name("rule_graphs.jsonl")

if __name__ == "__main__":
    sentences = {example.sentence for rule in RULES.values() for example in rule.examples}
    stored = {graph.text: graph for graph in ncsdp.read_graphs(PATH)} if PATH.exists() else {}
    new = sorted(sentences - set(stored))
    stored.update(zip(new, ncsdp.load().parse(new, crossing=True), strict=True))
    for graph in stored.values():
        graph.source = graph.line = None  # reading notes this checkout's path
    ncsdp.write_graphs([stored[sentence] for sentence in sorted(sentences)], PATH)
