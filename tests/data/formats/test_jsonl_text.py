"""The writer builds its JSON as text, so it is checked against the standard library's."""

import json
import random

from ncsdp.data import Arc, Graph, Token
from ncsdp.data.formats.jsonl import format_jsonl

WORDS = ["boat", '"', "\\", "{a}", "é", "\n", "\t\x00", "\u2028", "😀", "x" * 100]
PROBABILITIES = [None, 0.0, 1.0, 0.5, 1e-4, 0.99999e-4, 3e-7, 2e-5, 0.9999995, 0.9999996]


def test_lines_are_those_of_the_json_module():
    choose = random.Random(0)
    for _ in range(300):
        size = choose.randrange(5)
        tokens = [
            Token(choose.choice(WORDS), *choose.choices([None, *WORDS], k=3)) for _ in range(size)
        ]
        chances = choose.choices([*PROBABILITIES, choose.random()], k=size)
        arcs = [Arc(0, at, choose.choice(WORDS), chance) for at, chance in enumerate(chances)]
        graph = Graph(tokens, arcs, list(range(size))[::2], id=choose.choice([None, *WORDS]))
        graph.comments = ["# note"] * choose.randrange(2)
        graph = graph.located() if choose.randrange(2) else graph

        def known(**fields):
            return {key: value for key, value in fields.items() if value is not None}

        spans = graph.spans or [(None, None)] * size
        record = known(
            id=graph.id,
            text=graph.text or None,
            tokens=[
                known(**token._asdict(), start=start, end=end)
                for token, (start, end) in zip(tokens, spans, strict=True)
            ],
            tops=[top + 1 for top in graph.tops],
            arcs=[
                known(head=1, dependent=at + 1, label=label, probability=p and round(p, 6))
                for _, at, label, p in arcs
            ],
            comments=graph.comments or None,
        )
        expected = json.dumps(record, ensure_ascii=False).replace("\u2028", "\\u2028")
        assert format_jsonl(graph, 1) == expected + "\n"


def test_numbers_in_place_of_strings_are_written_as_numbers():
    record = json.loads(format_jsonl(Graph([Token(2024), Token("a")], [Arc(0, 1, 3)]), 1))
    assert (record["tokens"][0], record["arcs"][0]["label"]) == ({"form": 2024}, 3)
