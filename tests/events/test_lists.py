"""Lists that continue their lead-in, from raw text to events."""

import json
import random

import pytest

import ncsdp
from ncsdp.data.structure import has_crossing_arcs, is_cyclic
from ncsdp.data.text import text_graphs

pytestmark = pytest.mark.usefixtures("stored_graphs")
LEAD, ITEMS = "The guest must not", ["light fires", "feed the goats", "move the beds"]
BANNED = [
    "possible must not light (ARG1: The guest; ARG2: fires)",
    "possible must not feed (ARG1: The guest; ARG2: the goats)",
    "possible must not move (ARG1: The guest; ARG2: the beds)",
]
LAYOUTS = [
    (None, "{}: (a) {}; (b) {}; or (c) {}."),
    (None, "{} (i) {}, (ii) {}, or (iii) {}."),
    (None, "{}: 1. {}; 2. {}; and 3. {}."),
    (None, "{}:\n(a) {};\n(b) {}; and\n(c) {}."),
    (None, "{}:\r\n\r\n1) {}.\r\n\r\n2) {}.\r\n\r\n3) {}.\r\n"),
    (None, "{}: (a) {};\n(b) {};\nor\n(c) {}."),
    (None, "4.2 {}\n  4.2.1 {};\n  4.2.2 {};\n  4.2.3 {}."),
    (None, "{} do any of the following:\n• {}\n• {}\n• {}\n"),
    (None, "{} do any of the following.\n[a] {}\n[b] {}\n[d] {}\n"),
    (None, "{}:\n(a){};\n(b) [Reserved];\n(c){};\n(d){}."),
    (None, "{}:\no {}\no {}\no {}"),
    (None, "{}: {}; {}; or {}."),
    ("markdown", "# Rules\n\n**{}:**\n\n- {}\n- *{}*\n- {}\n"),
    ("markdown", "1. {}:\n   1. {}\n   1. {}\n   1. {}\n"),
    ("html", "<p>{}:</p>\n<ul>\n <li>{}</li>\n <li><p>{}</p></li>\n <li><b>{}</b>\n</ul>"),
    ("html", "<ol><li>{}<ol><li>{}<li>{}<li>{}</ol></ol>"),
]


@pytest.fixture(scope="module")
def parser():
    return ncsdp.load()


def told(graphs):
    events = (event for graph in graphs for event in graph.events())
    return [f"{event.status} {event}" for event in events if event.status != "modifier"]


@pytest.mark.parametrize("crossing", [True, False])
@pytest.mark.parametrize(("markup", "layout"), LAYOUTS)
def test_items_continue_the_lead_in_with_the_offsets_of_the_source(
    parser, markup, layout, crossing
):
    text = layout.format(LEAD, *ITEMS)
    graphs = parser.parse_text(text, markup=markup, crossing=crossing)
    assert told(graphs) == BANNED
    for graph in graphs:
        assert [text[start:end] for start, end in graph.spans] == graph.words
        assert not is_cyclic(graph)
        assert crossing or not has_crossing_arcs(graph)
        assert all(text[a.start : a.end] == a.text for e in graph.events() for a in e.arguments)


@pytest.mark.parametrize("ending", ["jsonl", "conllu"])
@pytest.mark.parametrize(("markup", "layout"), [LAYOUTS[3], LAYOUTS[12]])
def test_stored_graphs_give_the_same_events(parser, tmp_path, markup, layout, ending):
    graphs = parser.parse_text(layout.format(LEAD, *ITEMS), markup=markup, crossing=True)
    ncsdp.write_graphs(graphs, path := tmp_path / f"rules.{ending}")
    assert told(ncsdp.read_graphs(path)) == BANNED


@pytest.mark.parametrize(
    ("text", "events"),
    [
        (
            "To install it:\n1. Open the box.\n2. Clean the lamp.",
            "possible install, command open, command clean",
        ),
        (
            "Take these steps: (a) open the box; (b) remove the foam.",
            "command take, command open, command remove",
        ),
        (
            "You must hurry.\n- Open the box.\n- Remove the foam.",
            "possible must hurry, command open, command remove",
        ),
        ("Do not:\n* shake the box\n* open the lid", "command not shake, command not open"),
        (
            "The firm shall: (a) not raise the rent; (b) heat the flat.",
            "possible shall not raise, possible shall heat",
        ),
        (
            "The seller:\n(a) may keep the van;\n(b) owns the shop.",
            "possible may keep, asserted own",
        ),
        (
            "We may sue if:\n- you copy the book\n- you sell the film",
            "possible may sue, condition copy, condition sell",
        ),
        (
            "How to apply:\n1. Open the app.\n2. Call us.",
            "intended apply, command open, command call",
        ),
        ("If not:\n1. Open the app.\n2. Call us.", "command open, command call"),
        ("Tasks for May:\n- Hire a cook\n- Paint the hall", "command hire, command paint"),
        (
            "It should ring, but it did not:\n- The bell broke.",
            "possible should ring, asserted break",
        ),
        ("No clerk has:\n- accepted gifts\n- hired relatives", "denied accept, denied hire"),
        ("Prohibited uses:\n- Send spam.\n- Sell the data.", "possible send, possible sell"),
        (
            "You should:\n- Save it.\n- Do not reboot it.",
            "possible should save, possible should not reboot",
        ),
        ("Last week we:\n- fixed the roof\n- painted the door", "asserted fix, asserted paint"),
        (
            "The following events occurred:\n- The pump failed.\n- The cellar flooded.",
            "asserted occur, asserted fail, asserted flood",
        ),
        (
            "Tor must not:\n- Light fires. Fines apply.\n- Keep dogs.\n\nIda left.",
            "possible must not light, asserted apply, possible must not keep, asserted leave",
        ),
        (
            "1. Tor must not:\n  (a) sell the van;\n  (b) keep pets.\n"
            "2. Ida will:\n  (a) heat the flat;\n  (b) mend the roof.\n3. Bo signed it.",
            "possible must not sell, possible must not keep, "
            "possible will heat, possible will mend, asserted sign",
        ),
    ],
)
def test_what_an_item_takes_from_its_lead_in(parser, text, events):
    assert ", ".join(line.split(" (")[0] for line in told(parser.parse_text(text))) == events


@pytest.mark.parametrize(
    "text", ["Shopping:\n- eggs\n- milk", "Changes:\n- fixed the roof\n- moved the door"]
)
def test_a_list_under_a_heading_stays_apart(text):
    assert [graph.text for graph in text_graphs(text)] == text.split("\n")


def test_a_search_finds_every_item(parser):
    document = ncsdp.read(LAYOUTS[3][1].format(LEAD, *ITEMS), model=parser)
    assert [m.slots["do"].text for m in document.find("[who] must not [do:verb]")] == ITEMS


@pytest.mark.live_model
def test_a_list_beyond_the_limit_of_a_sentence_is_still_read(parser):
    text = "You must not:\n" + "- feed the old goats\n" * 900
    graphs = parser.parse_text(text)
    assert sum(len(graph.tokens) for graph in graphs) == 4 * len(graphs) + 5 * 900
    assert len(graphs[0].tokens) > 2000


@pytest.mark.live_model
@pytest.mark.parametrize("seed", range(4))
def test_any_marks_lose_no_token(parser, seed):
    pieces = "Tor must not|if|go|keep pets|:|;|,|.|or|(a)|(b)|(i)|(ii)|"
    pieces += "1.|2.|-|•|\n|\n|\n\n|\n  |do the following|\u2003"
    chance = random.Random(seed)
    for _ in range(100):
        text = " ".join(chance.choices(pieces.split("|"), k=chance.randint(1, 25)))
        text = text.replace("\n ", "\n")
        graphs = parser.parse_text(text)
        spans = [span for graph in graphs for span in graph.spans]
        assert "".join(text[start:end] for start, end in spans) == "".join(text.split())
        for graph in graphs:
            assert not is_cyclic(graph), json.dumps(text)
            assert not has_crossing_arcs(graph), json.dumps(text)
            graph.triples()


@pytest.mark.parametrize(
    "text",
    [
        "3.5 million people left the country.",
        "The bank said on Monday that the rate had risen to\n3.5 percent in the spring.",
        "They built the mill (phase I) and the dam (phase II) in May.",
        "The ratio fell: 1.1 in May; 1.2 in June.",
        "The old miller, who had lived alone there for years\n- or so they said - sold the mill.",
    ],
)
def test_numbers_and_dashes_of_running_text_are_no_marks(parser, text):
    (graph,) = parser.parse([text])
    assert graph.arcs == parser.parse([graph.words])[0].arcs
