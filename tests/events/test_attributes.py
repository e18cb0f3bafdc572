"""What an event has beside its fields: confidence, pronoun marks and its record."""

import csv
import io
import json
import pickle

import pytest

from ncsdp import Arc, Graph, Token, link

pytestmark = pytest.mark.usefixtures("stored_graphs")


def sale(*probabilities, buyer="Ida/NNP"):
    """The buyer bought hens in Oslo."""
    words = f"{buyer} bought/VBD hens/NNS in/IN Oslo/NNP".split()
    tokens = [Token(form, None, tag) for form, tag in (word.split("/") for word in words)]
    verb = len(tokens) - 4
    ends = [(verb, 0, "ARG1"), (verb, verb + 1, "ARG2"), (verb + 2, verb, "ARG1")]
    ends += [(verb + 2, verb + 3, "ARG2"), *[(0, verb - 1, "part")] * (verb > 1)]
    given = [*probabilities, *[None] * 5]
    return Graph(tokens, [Arc(*arc, p) for arc, p in zip(ends, given, strict=False)], [verb])


def test_confidence_is_the_product_of_the_arcs():
    (event,) = sale(0.9, 0.8, 0.5, 0.7).events()
    assert event.confidence == pytest.approx(0.9 * 0.8 * 0.5 * 0.7)
    assert [triple.confidence for triple in sale(0.9, 0.8, 0.5, 0.7).triples()] == [
        event.confidence
    ]


def test_without_probabilities_there_is_no_confidence():
    assert [event.to_dict()["confidence"] for event in sale().events()] == [None]
    alone = Graph([Token("Go", "go", "VB", "v")], [], [0])
    assert [event.confidence for event in alone.events()] == [None]
    assert [event.confidence for event in alone.located().events()] == [0.5]


@pytest.mark.parametrize(
    ("buyer", "is_pronoun"),
    [
        ("She/PRP", True),
        ("Those/DT", True),
        ("Someone/NN", True),
        ("Some/DT of/IN them/PRP", True),
        ("Some/DT of/IN Oslo/NNP", False),
        ("US/NNP", False),
        ("Ida/NNP", False),
    ],
)
def test_pronouns_are_marked(buyer, is_pronoun):
    (event,) = sale(buyer=buyer).events()
    assert [argument.is_pronoun for argument in event.arguments] == [is_pronoun, False, False]


def test_attributes_survive_pickling():
    (event,) = pickle.loads(pickle.dumps(sale(1, 1, 1, 0.5, buyer="We/PRP").events()))
    assert (event.confidence, event.arguments[0].is_pronoun) == (0.5, True)


def test_python_json_and_csv_agree(cli, english):
    text = "Did she sell the boat?"
    ((event,),) = (graph.events() for graph in link(english.parse_text(text)))
    record = json.loads(cli("parse", "--to", "events", stdin=text.encode()).out)
    assert record == event.to_dict() | {"sentence": "1", "source": "standard input"}
    assert (record["status"], record["sentence_text"]) == ("question", text)
    rows = list(csv.DictReader(io.StringIO(cli("parse", "--to", "csv", stdin=text.encode()).out)))
    assert [(r["status"], float(r["confidence"]), r["is_pronoun"]) for r in rows] == [
        ("question", record["confidence"], "true"),
        ("question", record["confidence"], "false"),
    ]
