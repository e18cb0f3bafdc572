"""What an argument keeps and what it leaves out, on the bundled model's graphs."""

import csv
import io

import pytest

import ncsdp
from ncsdp.output.events import CSV_HEADER, format_csv

pytestmark = pytest.mark.usefixtures("stored_graphs")


@pytest.fixture(scope="module")
def parse():
    parser = ncsdp.load()
    return lambda text: ncsdp.read(text, model=parser).graphs[0]


@pytest.mark.parametrize(
    ("text", "lemma", "role", "phrase"),
    [
        (
            "The city sold the land for up to 3 million pounds.",
            "sell",
            "for",
            "up to 3 million pounds",
        ),
        ("The repair took nearly six hours.", "take", "ARG2", "nearly six hours"),
        ("The club paid over $5 million.", "pay", "ARG2", "over $5 million"),
        ("At least five men left.", "leave", "ARG1", "At least five men"),
        ("We met after about an hour.", "meet", "after", "about an hour"),
        ("The wall is about three metres high.", "high", "measure", "about three metres"),
        ("We sold the house in which Ida lives.", "sell", "ARG2", "the house in which Ida lives"),
        ("The firm that we rely on has closed.", "close", "ARG1", "The firm that we rely on"),
        (
            "The pump could not start, resulting in a flood.",
            "result",
            "ARG1",
            "The pump could not start",
        ),
        ("The storm caused the match to be cancelled.", "cause", "ARG3", "to be cancelled"),
        ("The lake is up to 40 feet deep.", "deep", "measure", "up to 40 feet"),
        ("They lost between 200 and 300 men.", "lose", "ARG2", "between 200 and 300 men"),
        ("They did not hire Tor but Ida.", "hire", "ARG2", "Tor"),
    ],
)
def test_an_argument_is_whole(parse, text, lemma, role, phrase):
    (event,) = (event for event in parse(text).events() if event.predicate.lemma == lemma)
    assert [argument.text for argument in event.arguments if argument.role == role] == [phrase]
    assert event.status != "possible"


def test_the_name_of_an_amount_keeps_its_bound(parse):
    (event,) = parse("The strike lasted for almost two weeks.").events()
    assert event.arguments[1].name == "almost two weeks"


@pytest.mark.parametrize(
    ("text", "alternatives"),
    [
        ("Ida or Tor sold apples and pears.", ["Ida", "Tor"]),
        ("Ida sells apples, pears or plums.", ["apples", "pears", "plums"]),
        ("Ida works in Oslo or in Bergen.", ["Oslo", "Bergen"]),
        ("Ida took either the bus or the train.", ["the bus", "the train"]),
        ("Ida sells bread and/or wine.", ["bread", "wine"]),
        ("Ida sells apples, pears and plums.", []),
    ],
)
def test_conjuncts_of_or_are_alternatives(parse, text, alternatives):
    graph = parse(text)
    (event,) = graph.events()
    assert [a.text for a in event.arguments if a.is_alternative] == alternatives
    rows = csv.DictReader(io.StringIO(CSV_HEADER + format_csv(graph, 1)))
    assert [row["text"] for row in rows if row["is_alternative"] == "true"] == alternatives
    assert {triple.status for triple in graph.triples()} == {
        "possible" if alternatives else "asserted"
    }


def test_a_measure_stands_once_in_a_triple(parse):
    assert list(map(str, parse("The boy was nine years old.").triples())) == [
        "The boy / was / nine years old"
    ]
