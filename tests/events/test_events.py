"""Events, from model-labelled graphs written here, from stored ones and from gold files."""

import csv
import io
import json
import os
import re
import subprocess
import sys
from typing import get_args

import pytest
from helpers import NCSDP, ROOT, graph

import ncsdp
from ncsdp.data import Arc, Graph, InputError, Token, read_graphs
from ncsdp.data.event_types import Status
from ncsdp.parser.model_files import BUNDLED_MODEL, read_vocabulary

pytestmark = pytest.mark.usefixtures("stored_graphs")
EXAMPLE = "Nora Whitfield hasn't repaired the wooden bridge. The geese were fed by Omar and Lena."


def dm(tagged, arcs):
    """Words are form/POS/lemma, and arcs are head-label-dependent. The first head is the top."""
    cells = [[*word.split("/"), None] for word in tagged.split()]
    at = {row[0]: position for position, row in enumerate(cells)}
    links = [Arc(at[h], at[d], label) for h, label, d in (arc.split("-") for arc in arcs.split())]
    return Graph([Token(row[0], row[2], row[1]) for row in cells], links, [links[0].head])


@pytest.mark.parametrize(
    ("tagged", "arcs", "expected"),
    [
        (
            "Ida/NNP must/MD not/RB eat/VB or/CC drink/VB",
            "must-ARG1-not not-neg-eat eat-ARG1-Ida eat-_or_c-drink",
            ["must not eat (ARG1: Ida)", "must not drink (ARG1: Ida)"],
        ),
        (
            "Ida/NNP will/MD never/RB give/VB it/PRP up/RP",
            "give-ARG1-Ida give-ARG2-it never-ARG1-give",
            ["will not give up (ARG1: Ida; ARG2: it)"],
        ),
        (
            "Ida/NNP washed/VBD/wash and/CC dried/VBD/dry the/DT cups/NNS in/IN Oslo/NNP today/NN",
            "washed-ARG1-Ida washed-ARG2-cups washed-_and_c-dried dried-ARG2-cups the-BV-cups "
            "in-ARG1-washed in-ARG2-Oslo today-loc-washed",
            [
                f"{verb} (ARG1: Ida; ARG2: the cups; in: Oslo; loc: today)"
                for verb in ("wash", "dry")
            ],
        ),
        (
            "The/DT man/NN who/WP sold/VBD/sell it/PRP left/VBD/leave",
            "left-ARG1-man The-BV-man sold-ARG1-man sold-ARG2-it",
            ["sell (ARG1: The man; ARG2: it)", "leave (ARG1: The man who sold it)"],
        ),
        (
            "Ida/NNP asked/VBD/ask Tor/NNP to/TO sing/VB",
            "asked-ARG1-Ida asked-ARG2-Tor asked-ARG3-sing",
            ["ask (ARG1: Ida; ARG2: Tor; ARG3: to sing)", "sing (ARG1: Tor)"],
        ),
        (
            "Ida/NNP began/VBD/begin to/TO sing/VB",
            "began-ARG1-sing sing-ARG1-Ida",
            ["begin (ARG1: Ida; ARG2: to sing)", "sing (ARG1: Ida)"],
        ),
        (
            "Ida/NNP said/VBD/say that/IN Tor/NNP can/MD swim/VB",
            "said-ARG1-Ida said-ARG2-can can-ARG1-swim swim-ARG1-Tor",
            ["say (ARG1: Ida; ARG2: that Tor can swim)", "can swim (ARG1: Tor)"],
        ),
        (
            "Ida/NNP said/VBD/say Tor/NNP ca/MD n't/RB swim/VB",
            "said-ARG1-Ida said-ARG2-n't n't-neg-ca ca-ARG1-swim swim-ARG1-Tor",
            ["say (ARG1: Ida; ARG2: Tor ca n't swim)", "can not swim (ARG1: Tor)"],
        ),
        (
            "Ida/NNP thinks/VBZ/think they/PRP swim/VB",
            "thinks-ARG1-Ida thinks-ARG2-swim swim-ARG1-they",
            ["think (ARG1: Ida; ARG2: they swim)", "swim (ARG1: they)"],
        ),
        (
            "Having/VBG eaten/VBN/eat ,/, Ida/NNP left/VBD/leave",
            "left-ARG1-Ida eaten-subord-left",
            ["eat (ARG1: Ida)", "leave (ARG1: Ida)"],
        ),
        (
            "Ida/NNP drinks/VBZ/drink tea/NN instead/RB of/IN milk/NN or/CC beer/NN",
            "drinks-ARG1-Ida drinks-ARG2-tea tea-_instead+of_c-milk milk-_or_c-beer",
            ["drink (ARG1: Ida; ARG2: tea; instead of: milk; instead of: beer)"],
        ),
        (
            "Ida/NNP left/VBD/leave rather/RB than/IN pay/VB",
            "left-ARG1-Ida left-_rather+than_c-pay",
            ["leave (ARG1: Ida)", "not pay (ARG1: Ida)"],
        ),
        (
            "Ida/NNP left/VBD/leave without/IN paying/VBG/pay",
            "left-ARG1-Ida without-ARG1-left without-ARG2-paying",
            ["leave (ARG1: Ida; without: paying)", "not pay (ARG1: Ida)"],
        ),
        (
            "We/PRP 'll/RB go/VB",
            "go-ARG1-We",
            ["will go (ARG1: We)"],
        ),
        (
            "Ida/NNP never/RB sings/VBZ/sing and/CC often/RB hums/VB/hum",
            "sings-ARG1-Ida never-ARG1-sings sings-_and_c-hums",
            ["not sing (ARG1: Ida)", "hum (ARG1: Ida)"],
        ),
        (
            "Ida/NNP let/VBD us/PRP go/VBP",
            "let-ARG1-Ida let-ARG2-go go-ARG1-us",
            ["let (ARG1: Ida; ARG2: us; ARG3: go)", "go (ARG1: us)"],
        ),
        (
            "Ida/NNP is/VBZ not/RB here/RB",
            "not-neg-Ida here-loc-Ida",
            ["not be (ARG1: Ida; loc: here)"],
        ),
        (
            "Where/WRB is/VBZ Ida/NNP",
            "Where-loc-Ida",
            ["be (ARG1: Ida; loc: Where)"],
        ),
        (
            "According/VBG to/TO Ida/NNP we/PRP won/VBD/win",
            "won-ARG1-we to-mwe-According to-ARG1-won to-ARG2-Ida",
            ["win (ARG1: we; according to: Ida)"],
        ),
        (
            "Both/DT Ida/NNP and/CC Tor/NNP are/VBP older/JJR than/IN Liv/NNP",
            "older-ARG1-Ida Ida-_and_c-Tor older-than-Liv",
            ["older (ARG1: Ida; ARG1: Tor; than: Liv)"],
        ),
        (
            "Owls/NNS eat/VBP mice/NNS [2]/NN 🦉/NN",
            "eat-ARG1-Owls eat-ARG2-mice [2]-compound-mice eat-ARG2-🦉",
            ["eat (ARG1: Owls; ARG2: mice)"],
        ),
        (
            "We/PRP sell/VBP not/RB only/RB figs/NNS but/CC also/RB nuts/NNS",
            "sell-ARG1-We sell-ARG2-figs figs-_but+not_c-nuts",
            ["sell (ARG1: We; ARG2: figs; ARG2: nuts)"],
        ),
        (
            "The/DT old/JJ soup/NN is/VBZ not/RB hot/JJ",
            "not-neg-hot hot-ARG1-soup old-ARG1-soup The-BV-soup",
            ["not hot (ARG1: The old soup)"],
        ),
        (
            "Keys/NNS are/VBP under/IN mats/NNS",
            "under-ARG1-Keys under-ARG2-mats",
            ["be (ARG1: Keys; under: mats)"],
        ),
        (
            "Ida/NNP ,/, a/DT baker/NN ;/: is/VBZ/be our/PRP$ mayor/NN",
            "is-ARG1-Ida is-ARG2-mayor baker-appos-Ida a-BV-baker our-poss-mayor",
            ["be (ARG1: Ida; ARG2: our mayor)"],
        ),
    ],
)
def test_constructions(tagged, arcs, expected):
    assert list(map(str, dm(tagged, arcs).events())) == expected


@pytest.mark.parametrize(
    ("tagged", "arcs", "phrase"),
    [
        (
            "Tor/NNP paid/VBD between/IN 80/CD euros/NNS and/CC 95/CD francs/NNS",
            "paid-ARG1-Tor paid-ARG2-and and-ARG1-euros and-ARG2-francs 80-ARG1-euros "
            "95-ARG1-francs",
            "ARG2: between 80 euros and 95 francs",
        ),
        (
            "Fees/NNS rose/VBD to/TO between/IN €/$ 8/CD and/CC £/$ 9/CD",
            "rose-ARG1-Fees to-ARG1-rose to-ARG2-and and-ARG1-€ and-ARG2-£ 8-ARG1-€ 9-ARG1-£",
            "to: between € 8 and £ 9",
        ),
        (
            "Tor/NNP sailed/VBD between/IN 1950/CD and/CC 1960/CD",
            "sailed-ARG1-Tor between-ARG1-sailed between-ARG2-1950 1950-_and_c-1960",
            "between: 1950 and 1960",
        ),
        (
            "Tor/NNP paid/VBD between/IN $/$ 2bn/CD and/CC €/$ 4bn/NN",
            "paid-ARG1-Tor between-ARG1-paid between-ARG2-$ 2bn-ARG1-$ $-_and_c-€ 4bn-ARG1-€",
            "between: $ 2bn and € 4bn",
        ),
        (
            "Tor/NNP sailed/VBD between/IN Oslo/NNP and/CC Kiel/NNP",
            "sailed-ARG1-Tor between-ARG1-sailed between-ARG2-Oslo Oslo-_and_c-Kiel",
            "between: Oslo; between: Kiel",
        ),
    ],
)
def test_a_range_of_amounts_is_one_argument(tagged, arcs, phrase):
    (event,) = dm(tagged, arcs).events()
    assert "; ".join(f"{one.role}: {one.text}" for one in event.arguments[1:]) == phrase


def test_a_range_keeps_its_from():
    parsed = dm(
        "Bonds/NNS yield/VBP from/IN 2/CD cents/NNS to/TO 3/CD dollars/NNS",
        "yield-ARG1-Bonds yield-ARG2-to to-ARG1-cents to-ARG2-dollars 2-ARG1-cents 3-ARG1-dollars",
    )
    parsed.tokens[5] = parsed.tokens[5]._replace(sense="c")
    (event,) = parsed.events()
    assert str(event) == "yield (ARG1: Bonds; ARG2: from 2 cents to 3 dollars)"
    assert event.arguments[1].head.text == "cents"


@pytest.mark.parametrize(
    ("arcs", "lemmas"),
    [
        ("swimming-compound-gear swimming-_and_c-diving", ["sell"]),
        ("diving-compound-gear swimming-_and_c-diving", ["sell"]),
        ("swimming-ARG1-gear diving-ARG1-gear swimming-_and_c-diving", ["sell", "swim", "dive"]),
    ],
)
def test_a_gerund_in_a_compound_is_no_event_but_a_participle_is(arcs, lemmas):
    tagged = "We/PRP sell/VBP swimming/VBG/swim and/CC diving/VBG/dive gear/NN"
    events = dm(tagged, f"sell-ARG1-We sell-ARG2-gear {arcs}").events()
    assert [event.predicate.lemma for event in events] == lemmas


def test_an_abbreviation_keeps_the_sentences_dot(english):
    graphs = english.parse_text("We sued Brill Inc. We sued Brill.")
    assert [g.events()[0].arguments[1].text for g in graphs] == ["Brill Inc.", "Brill"]


def test_text_must_be_parsed_first(cli):
    text = b"Ida left."
    assert "ncsdp parse" in cli("convert", "-", "--to", "events", stdin=text, fails=True).err
    assert "leave" in cli("parse", "-", "--to", "events", stdin=text).out


def test_a_verb_with_a_nouns_sense():
    tokens = [Token("We", "we", "PRP", "n"), Token("picnic", "picnic", "VBP", "n_of")]
    assert list(map(str, Graph(tokens, [Arc(1, 0, "ARG1")], [1]).events())) == ["picnic (ARG1: We)"]


def test_apposition_and_offsets_without_a_text():
    sentence = dm(
        "Ida/NNP ,/, a/DT baker/NN ;/: left/VBD", "left-ARG1-Ida baker-appos-Ida a-BV-baker"
    )
    ((argument,),) = (event.arguments for event in sentence.events())
    assert [(a.text, a.start, a.end, a.head.text) for a in argument.appositions] == [
        ("a baker", 6, 13, "baker")
    ]


def test_the_example(english):
    events = [event for graph in english.parse_text(EXAMPLE) for event in graph.events()]
    assert list(map(str, events)) == [
        "not repair (ARG1: Nora Whitfield; ARG2: the wooden bridge)",
        "feed (ARG1: Omar; ARG1: Lena; ARG2: The geese)",
    ]
    for event in events:
        for part in [event.predicate, *event.arguments, *(a.head for a in event.arguments)]:
            assert EXAMPLE[part.start : part.end] == part.text


def test_a_negation_below_its_modal(english):
    (parsed,) = english.parse(["You must not smoke here."])
    assert list(map(str, parsed.events())) == ["must not smoke (ARG1: You; loc: here)"]


def test_json_lines_and_csv(cli):
    first, second = map(
        json.loads, cli("parse", "--to", "events", stdin=EXAMPLE.encode()).out.splitlines()
    )
    assert first["predicate"] == {"text": "repaired", "lemma": "repair", "start": 22, "end": 30}
    assert (first["negated"], second["sentence"], second["source"]) == (True, "2", "standard input")
    assert first["arguments"][0]["head"].items() >= {"start": 5, "end": 14}.items()
    rows = list(
        csv.DictReader(io.StringIO(cli("parse", "--to", "csv", stdin=EXAMPLE.encode()).out))
    )
    assert [(row["lemma"], row["text"]) for row in rows[2:4]] == [
        ("feed", "Omar"),
        ("feed", "Lena"),
    ]


@pytest.mark.parametrize("word", ["=SUM(A1)", "+1", "-1+1", "@cmd", "\u200b=1"])
def test_text_cannot_become_a_formula(tmp_path, word):
    sentence = Graph(
        [Token(word, word, "NN"), Token(word, word, "VB")], [Arc(1, 0, "ARG1")], [1], word
    )
    ncsdp.write_graphs([sentence], tmp_path / "out.csv")
    (row,) = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text()))
    assert {row[name] for name in ("sentence", "predicate", "text", "head")} == {"'" + word}
    assert row["lemma"][0] == "'"


def on_a_terminal(*arguments):
    ours, theirs = pytest.importorskip("pty").openpty()
    subprocess.run([*NCSDP, *map(str, arguments)], stdout=theirs, stderr=theirs, check=False)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as screen:
        return screen.read(65536).decode()


def test_a_terminal_gets_a_table_and_no_escapes(tmp_path):
    (tmp_path / "a").write_text(EXAMPLE)
    assert "  not repair  ARG1  Nora Whitfield" in on_a_terminal(
        "parse", tmp_path / "a", "--to", "events"
    )
    (tmp_path / "b").write_text('{"id": "\\u001b[2J", "tokens": ["\\u009b"]}')
    assert on_a_terminal("convert", tmp_path / "b", "--to", "tt").count("\ufffd") == 2


@pytest.mark.parametrize("label", ["nsubj", "ACT-arg", "verb_ARG1", "Agt"])
def test_other_schemes_are_refused(label):
    with pytest.raises(InputError, match="no DM graph"):
        graph("Hens sleep", [(1, 0, label)]).events()


def test_a_graph_without_tags_is_refused():
    with pytest.raises(InputError, match="neither POS tags nor senses"):
        graph("Hens sleep", [(1, 0, "ARG1")]).events()


def test_the_official_graphs(shared):
    folder = shared / "corpora" / "sdp-samples"
    for name in ("2014-dm.sdp", "2015-dm.sdp", "2019-dm.mrp"):
        for gold in read_graphs(folder / name):
            found = {event.predicate.token for event in gold.events()}
            verbs = {
                h for h, _, label, _ in gold.arcs if label == "ARG2" and gold.tokens[h].pos == "VBD"
            }
            assert verbs <= found
    for name in ("2014-pas.sdp", "2015-psd.sdp"):
        for gold in read_graphs(folder / name):
            with pytest.raises(InputError, match="no DM graph"):
                gold.events()


@pytest.mark.live_model
def test_roles_and_statuses_on_web_text(english, shared, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(shared), *sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    import factuality
    import propbank

    sentences = list(propbank.read(shared / "corpora/propbank-ewt/dev.conllu.gz"))
    judged = factuality.read(shared / "corpora/factuality-ewt/dev.jsonl.gz")
    events = {
        text: [e for parsed in english.parse_text(text, crossing=True) for e in parsed.events()]
        for text in {*(sentence[0] for sentence in sentences), *(s["text"] for s in judged)}
    }
    records = [[event.to_dict() for event in events[sentence[0]]] for sentence in sentences]
    scores = propbank.score_events(sentences, records)
    assert scores["roles"]["F"] >= 89.5
    assert min(scores["negation"]["F"], scores["modal"]["F"]) >= 92
    facts = ("asserted", "reported", "modifier")
    verdicts = [{e.predicate.start: e.status in facts for e in events[s["text"]]} for s in judged]
    scores = factuality.score(judged, verdicts)
    assert scores["accuracy"] >= 81
    assert scores["facts that did not happen"] <= 11


def test_every_label_is_explained_and_has_an_example_that_parses(english):
    page = (ROOT / "docs" / "labels.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\S+)` \|.*\| ([^|]+) \| (\S+) → (\S+) \|$", page, re.MULTILINE)
    for label, sentence, head, dependent in rows:
        (parsed,) = english.parse([sentence], crossing=True)
        arcs = [(parsed.words[h], parsed.words[d], name) for h, d, name, _ in parsed.arcs]
        assert (head, dependent, label) in arcs, sentence
    shown = {label for label, *_ in rows}
    for label in read_vocabulary(BUNDLED_MODEL).labels:
        assert ncsdp.explain(label)
        assert label in shown or (label.endswith("_c") and f"`{label}`" in page), label
    with pytest.raises(InputError, match="did you mean poss"):
        ncsdp.explain("pos")


def test_the_table_of_constructions(english):
    page = (ROOT / "docs" / "events.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([A-Z][^|]+\.) \| `(.+)` \|$", page, re.MULTILINE)
    assert len(rows) > 5
    for sentence, events in rows:
        (parsed,) = english.parse([sentence], crossing=True)
        assert list(map(str, parsed.events())) == events.split("`, `")


def test_the_table_of_statuses(english):
    page = (ROOT / "docs" / "events.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| [^|]+ \| ([A-Z][^|]+) \|$", page, re.MULTILINE)
    assert [status for status, _ in rows] == list(get_args(Status))
    for status, text in rows:
        for parsed in english.parse_text(text, crossing=True):
            found = [event.status for event in parsed.events() if event.predicate.lemma == "buy"]
            assert found == [status], parsed.text


def test_a_pronoun_with_the_sense_of_its_fixed_expression_is_no_verb():
    tokens = [Token("Thank", "thank", "VB", sense="v_for"), Token("you", "you", "PRP", sense="v")]
    assert [event.predicate.text for event in Graph(tokens, [], [1]).events()] == ["Thank"]
