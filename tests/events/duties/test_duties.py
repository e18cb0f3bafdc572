import csv
import io
import json

import pytest

import ncsdp
from ncsdp.data import Arc, Graph, Token

pytestmark = pytest.mark.usefixtures("stored_graphs")


def events(text, **options):
    return {event.predicate.lemma: event for event in ncsdp.read(text, **options).events}


def duties(text, **options):
    found = events(text, **options).items()
    return {lemma: (one.duty, one.party and one.party.text) for lemma, one in found if one.duty}


@pytest.mark.parametrize(
    ("text", "lemma", "duty", "party"),
    [
        ("The borrower shall insure the boat.", "insure", "obligation", "The borrower"),
        ("The boat shall be insured by the borrower.", "insure", "obligation", "the borrower"),
        ("The boat must be insured.", "insure", "obligation", None),
        ("The notice must state the reason.", "state", "obligation", None),
        ("Buyer and Seller shall split the cost.", "split", "obligation", "Buyer and Seller"),
        ("The Supplier will replace broken parts.", "replace", "obligation", "The Supplier"),
        ("Norvik will repair the Products.", "repair", "obligation", "Norvik"),
        ("The owner is responsible for clearing the path.", "clear", "obligation", "The owner"),
        ("The owner has a duty to warn guests.", "warn", "obligation", "The owner"),
        ("Members may borrow three books.", "borrow", "permission", "Members"),
        ("Norvik may suspend the account.", "suspend", "permission", "Norvik"),
        ("This contract may be renewed by the buyer.", "renew", "permission", "the buyer"),
        ("The lender shall have the right to sell it.", "sell", "permission", "The lender"),
        ("No guest shall light a fire.", "light", "prohibition", "No guest"),
        ("The guest shall not in any way damage it.", "damage", "prohibition", "The guest"),
        ("You agree not to copy the maps.", "copy", "prohibition", "You"),
        ("The guest has no right to sublet it.", "sublet", "prohibition", "The guest"),
        ("Drivers are banned from parking here.", "park", "prohibition", "Drivers"),
        ("The bank is not required to reply.", "reply", "exemption", "The bank"),
        ("The bank shall not be liable for delays.", "liable", "exemption", "The bank"),
        ("4.2 Norvik will paint the hall.", "paint", "obligation", "Norvik"),
        ("We will refund your deposit.", "refund", "obligation", "We"),
        ("We may ask you for a passport.", "ask", "permission", "We"),
        ("Norvik may change the price.", "change", "permission", "Norvik"),
        ("You must be at least 16.", "be", "obligation", "You"),
        ("If the board objects, it shall write to us.", "write", "obligation", "it"),
        ("Norvik warrants that it will obey the law.", "obey", "obligation", "it"),
        ("The maps may not be re-exported.", "re-export", "prohibition", None),
        (
            "The guest shall pay the price that the Seller will set.",
            "pay",
            "obligation",
            "The guest",
        ),
    ],
)
def test_a_duty_and_its_party(text, lemma, duty, party):
    assert duties(text) == {lemma: (duty, party)}


@pytest.mark.parametrize(
    "text",
    [
        "The roof may leak.",
        "You may notice a smell.",
        "Omar may visit us.",
        "Omar must have forgotten it.",
        "You must be tired.",
        "Norvik will open a mine.",
        "We shall win.",
        "The term shall commence on delivery.",
        "This contract shall be governed by Swiss law.",
        "Omar agreed to sell the van.",
        "The owner had to sell the van.",
        "The tool allows you to search.",
        "You may be required to pay.",
        "Must the guest pay?",
        "Guests should bring towels.",
        "I must say that it works.",
        "No delay shall invalidate the sale.",
        "The boat must have been ready or on its way.",
    ],
)
def test_what_is_no_duty(text):
    assert duties(text) == {}


@pytest.mark.parametrize(
    ("text", "lemmas", "conditions"),
    [
        ("If it rains, we stay and read.", "stay read", ["If it rains"]),
        ("The guest shall pay and leave if the owner asks.", "pay leave", ["if the owner asks"]),
        (
            "The guest may smoke, provided that nobody objects.",
            "smoke",
            ["provided that nobody objects"],
        ),
        ("The guest shall not sublet it without our consent.", "sublet", ["without our consent"]),
        ("The guest must not keep dogs that bark unless we agree.", "keep", ["unless we agree"]),
        ("The guest agrees to pay if the lamp breaks.", "pay", ["if the lamp breaks"]),
        ("The guest must pay when the owner asks.", "pay", ["when the owner asks"]),
        ("Omar paid when the owner asked.", "pay", []),
        ("Omar asked if the lamp worked.", "ask", []),
        ("The guest must pay even if it rains.", "pay", []),
    ],
)
def test_conditions(text, lemmas, conditions):
    for event in map(events(text).get, lemmas.split()):
        assert [condition.text for condition in event.conditions] == conditions
        assert [text[one.start : one.end] for one in event.conditions] == conditions


@pytest.mark.parametrize(
    ("markup", "marks"),
    [
        (None, ["(a)", "(b)"]),
        (None, ["- (a)", "- (b)"]),
        ("markdown", ["* (i)", "* (ii)"]),
        ("markdown", ["-", "-"]),
    ],
)
def test_a_lead_in_reaches_every_item(markup, marks):
    text = "If it snows, the owner must not:\n\n{} open the road;\n{} heat the barn.\n".format(
        *marks
    )
    assert duties(text, format=markup) == dict.fromkeys(
        ["open", "heat"], ("prohibition", "the owner")
    )
    found = events(text, format=markup)
    assert found["open"].conditions == found["heat"].conditions == (("If it snows", 0, 11),)


def test_a_condition_within_an_item_stays_there():
    found = events("The owner must:\n(a) open the road if it snows; and\n(b) heat the barn.")
    assert [len(found[lemma].conditions) for lemma in ("open", "heat")] == [1, 0]


def test_the_outputs_have_them(cli):
    text = b"The guest must pay when the owner asks."
    record = json.loads(cli("parse", "--to", "events", stdin=text).out.splitlines()[0])
    assert (record["duty"], record["party"]) == ("obligation", record["arguments"][0])
    assert record["conditions"] == [{"text": "when the owner asks", "start": 19, "end": 38}]
    row = next(csv.DictReader(io.StringIO(cli("parse", "--to", "csv", stdin=text).out)))
    assert [row[name] for name in ("duty", "party", "conditions")] == [
        *("obligation", "The guest", "when the owner asks")
    ]


def test_a_ban_reaches_every_verb_of_a_list_whose_last_one_the_graph_left_out():
    words = ["Guests", "may", "not", "sell", ",", "lend", ",", "or", "keys"]
    tags = ["NNS", "MD", "RB", "VB", ",", "VB", ",", "CC", "NNS"]
    tokens = [Token(word, word.lower(), tag) for word, tag in zip(words, tags, strict=True)]
    tokens[0] = Token("Guests", "guest", "NNS")
    arcs = [(2, 1, "neg"), (1, 3, "ARG1"), (3, 0, "ARG1"), (5, 0, "ARG1"), (3, 5, "conj")]
    found = Graph(tokens, [Arc(*arc) for arc in arcs], [2]).events()
    assert [event.duty for event in found] == ["prohibition", "prohibition"]


def test_a_must_in_a_list_of_conditions_is_a_duty():
    text = "You may stay, provided that you meet the following conditions:\n\n"
    text += "(a) You must pay the rent; and\n\n(b) You must sweep the yard."
    found = duties(text)
    assert (found["pay"], found["sweep"]) == (("obligation", "You"), ("obligation", "You"))
    assert duties("If you must smoke, open a window.") == {}
