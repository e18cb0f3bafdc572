"""Search by example. The sentences are so plain that any good model parses them alike."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest
from helpers import NCSDP, TRAIN

import ncsdp
from ncsdp.data.outputs import TextOutput
from ncsdp.events.search import Query
from ncsdp.pipeline import running, workers
from ncsdp.scripts.main import main

pytestmark = pytest.mark.usefixtures("stored_graphs")
BOUGHT = "[who] bought [what]"


@pytest.mark.parametrize(
    ("example", "text", "slots"),
    [
        (BOUGHT, "The boat was bought by Omar.", [["Omar", "The boat"]]),
        (BOUGHT, "The man who buys boats left.", [["The man", "boats"]]),
        (BOUGHT, "Omar bought apples and pears.", [["Omar", "apples"], ["Omar", "pears"]]),
        (BOUGHT, "Omar sold the boat. The boat was bought.", []),
        ("Who bought what?", "Omar bought a boat.", [["Omar", "a boat"]]),
        ("[what] was bought by [who]", "Omar bought a boat.", [["a boat", "Omar"]]),
        ("[who] bought|sold it", "Omar bought it. Ann sold it. Tom ate it.", [["Omar"], ["Ann"]]),
        ("[who] (gave up|sold) the car", "Omar gave up the car. Ann gave a car.", [["Omar"]]),
        ("[who] bought a red car", "Ann bought two red cars. Tom bought a car.", [["Ann"]]),
        ("[who] bought a car", "Ann bought a car company.", []),
        ("Acme bought [what]", "Acme Corp. bought it. Acme's rival bought them.", [["it"]]),
        ("the baker bought [what]", "Omar, the baker, bought flour.", [["flour"]]),
        ("[who] quickly left", "Ann quickly left. Tom left.", [["Ann"]]),
        ("[a] gave [b] to [c]", "Tom gave Ann a book.", [["Tom", "a book", "Ann"]]),
        ("[who] is the owner of [what]", "Ann is the owner of a shop.", [["Ann", "a shop"]]),
        ("Tom stole [whose]'s car", "Tom stole the old man's car.", [["the old man"]]),
        (
            "[who] wants to buy [what]",
            "Ann wants to buy it. Tom wants to sell it.",
            [["Ann", "it"]],
        ),
        ("[who] said [what]", "Tom said that Ann left.", [["Tom", "that Ann left"]]),
        ("[who] died in [where] in [when]", "He died in 1950 in Rome.", [["He", "Rome", "1950"]]),
    ],
)
def test_what_an_example_finds(english, example, text, slots):
    matches = list(ncsdp.find(example, english.parse_text(text, crossing=True), parser=english))
    assert [[slot.text for slot in match.slots.values()] for match in matches] == slots
    assert all(text[start:end] == seen for m in matches for seen, start, end in m.slots.values())


@pytest.mark.parametrize(
    ("example", "status", "buyers"),
    [
        (BOUGHT, None, "Ann"),
        (BOUGHT, "any", "Ann Tom Omar"),
        (BOUGHT, "denied, possible", "Tom Omar"),
        (BOUGHT, ["denied"], "Tom"),
        ("[who] did not buy [what]", None, "Tom"),
        ("[who] may buy [what]", None, "Omar"),
    ],
)
def test_statuses(english, example, status, buyers):
    graphs = english.parse_text("Ann bought it. Tom did not buy it. Omar may buy it.")
    matches = ncsdp.find(example, graphs, status=status, parser=english)
    assert [match.slots["who"].text for match in matches] == buyers.split()


@pytest.mark.parametrize(
    ("example", "hint"),
    [
        ("the red car", "gives no event; write a short sentence"),
        ("[who bought it", "square brackets"),
        ("[a]|[b] left", "a choice is between words"),
        (" ".join(["a|b"] * 7), "over 64 wordings"),
        ("[who] bought [what] (for [price])", "optional parts"),
        ("[who] bought [what]? in [when]", "does not know '\\?'"),
        ("[who] bought .* in [when]", "does not know '\\*'"),
        ("[who] bought [what]+", "does not know"),
        ("[who:dog] left", "choose one of person"),
        ("[a:person] saw [a:place]", "two types"),
        ("[a] left " + "(now)? " * 7, "over 64 wordings"),
        ("left " * 200, "500 characters"),
    ],
)
def test_examples_that_are_refused(english, example, hint):
    with pytest.raises(ncsdp.InputError, match=hint):
        ncsdp.find(example, [], parser=english)


PRICE = "[who] bought [what] (for|at [price:amount])?"


@pytest.mark.parametrize(
    ("example", "text", "slots"),
    [
        (PRICE, "Ann bought a van for $900.", [["Ann", "a van", "$900"]]),
        (PRICE, "Ann bought a van.", [["Ann", "a van", None]]),
        (PRICE, "A van was bought by Ann for her son.", [["Ann", "A van", None]]),
        ("[who] left (in [when])? (by [how])?", "Ann left by bus.", [["Ann", None, "bus"]]),
        ("[who] (quickly|soon)? left", "Ann soon left. Tom left.", [["Ann"], ["Tom"]]),
        ("[who:person] paid", "The baker paid. The company paid.", [["The baker"]]),
        ("[who:organization] paid", "The baker paid. The company paid.", [["The company"]]),
        ("[who] died in [x:time]", "Ann died in Rome. Tom died in 1950.", [["Tom", "1950"]]),
        ("[who] died in [x:place]", "Ann died in Rome. Tom died in 1950.", [["Ann", "Rome"]]),
        (
            "[who] must not [do:verb]",
            "Drivers must not wear a hat at night. Guests must pay. We must not give up.",
            [["Drivers", "wear a hat"], ["We", "give up"]],
        ),
        ("[who] wants to [do:verb]", "Ann wants to sell the van.", [["Ann", "sell the van"]]),
        ("Ann [did:verb]", "Ann sold the van. Tom left.", [["sold the van"]]),
        (
            "[a] resulted in [b]",
            "The storm resulted in a flood. The flood resulted from the storm.",
            [["The storm", "a flood"]],
        ),
        (
            BOUGHT,
            "Last year the young sailor bought the old red\nboat.",
            [["the young sailor", "the old red boat"]],
        ),
    ],
)
def test_optional_parts_types_and_prepositions(english, example, text, slots):
    matches = ncsdp.find(example, english.parse_text(text, crossing=True), parser=english)
    assert [[slot and slot.text for slot in match.slots.values()] for match in matches] == slots


def test_an_empty_slot_in_every_format(cli):
    def run(name):
        return cli("find", PRICE, "--to", name, stdin=b"Ann bought a van.").out

    assert json.loads(run("jsonl"))["slots"]["price"] is None
    (row,) = csv.DictReader(io.StringIO(run("csv")))
    assert (row["price"], row["price_start"], row["price_name"]) == ("", "", "")
    assert run("text").endswith(" [who: Ann] bought [what: a van].\n")


def test_a_kind_needs_names(english):
    with pytest.raises(ncsdp.InputError, match="needs names"):
        list(ncsdp.find(PRICE, english.parse_text("Ann bought a van."), names=False))


@pytest.mark.live_model
def test_the_sieve_loses_no_match(english):
    """Every lemma that the model gives is among its spellings, so every event is a candidate."""
    bare = [ncsdp.Graph([ncsdp.Token(w) for w in g.words]) for g in ncsdp.read_graphs(TRAIN)]
    bare += [ncsdp.Graph(list(map(ncsdp.Token, ["He", "BOU\u00adGHT", "it", "."])))]
    parsed = english.parse(bare, crossing=True)
    for token in {token for graph in parsed for token in graph.tokens if token.form.isalpha()}:
        assert token.form.lower() in english.spellings(token.lemma or token.form)
    query = Query("[who] bought|said|has|made|wants [what]", english, "any")
    found = [match.to_dict() for match in query.matches(bare, english)]
    assert sum(map(query.may_match, bare)) < len(bare) / 2
    query.may_match = lambda graph: True
    assert found == [match.to_dict() for match in query.matches(parsed, english)] != []


@pytest.mark.live_model
def test_only_candidates_are_parsed(english, monkeypatch):
    query, parsed, score = Query(BOUGHT, english), [], (engine := english._pipeline.engine).score
    monkeypatch.setattr(engine, "score", lambda *given: parsed.extend(given[1]) or score(*given))
    graphs = ncsdp.data.text.text_graphs("Hens sleep. " * 50 + "Ann buys it.")
    assert (len(list(query.matches(graphs, english))), len(parsed)) == (1, 1)


TABLE = b'id,text\nr1,Hens sleep.\nr2,"Hens sleep. Ann <b>bought</b> a\nboat."\n'


def test_a_match_is_its_event_with_slots(cli):
    for content in b"Hens sleep.\nAnn bought a boat.", TABLE:
        event = cli("parse", "--crossing", "--to", "events", stdin=content).out.splitlines()[-1]
        match = json.loads(cli("find", BOUGHT, stdin=content).out)
        assert json.loads(event).items() < match.items()
        assert match["slots"]["who"].items() > {"text": "Ann", "start": 12, "end": 15}.items()


def test_csv_and_the_terminal(cli, monkeypatch):
    out = cli("find", "[source] bought [what]", "--to", "csv", stdin=TABLE).out
    (row,) = csv.DictReader(io.StringIO(out))
    assert (row["document"], row["slot_source"], row["what"]) == ("r2", "Ann", "a boat")
    monkeypatch.setattr(TextOutput, "is_terminal", True)
    shown = cli("find", BOUGHT, stdin=TABLE).out
    assert shown == "standard input:3: r2: [who: Ann] bought [what: a boat].\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_our_colours_and_none_of_the_texts():
    ours, theirs = os.openpty()
    command = [*NCSDP, "find", BOUGHT, "--from", "text"]
    text, variables = b"Ann bought a boat. \x1b[2J", os.environ | {"NO_COLOR": ""}
    subprocess.run(command, input=text.replace(b".", b""), stdout=theirs, env=variables, check=True)
    os.close(theirs)
    shown = os.read(ours, 10_000)
    os.close(ours)
    assert (b"\x1b[1;31mAnn" in shown, b"\x1b[2J" in shown) == (True, False)


def test_stored_graphs_are_taken_as_they_are(cli):
    stored = cli("parse", "--to", "jsonl", stdin=b"Ann bought a boat.").out
    swapped = stored.replace("ARG1", "X").replace("ARG2", "ARG1").replace('"X"', '"ARG2"')
    assert json.loads(cli("find", BOUGHT, stdin=swapped.encode()).out)["slots"]["what"]["end"] == 3


def test_exit_codes_are_greps(tmp_path, capsys):
    (path := tmp_path / "a.txt").write_text("Tom did not buy it.")
    assert main(["find", BOUGHT, str(path)]) == 1
    assert "1 denied; --status any" in capsys.readouterr().err
    assert main(["find", BOUGHT, str(path), "--status", "denied"]) == 0
    assert main(["find", BOUGHT, str(path), "--status", "true"]) == 2


@pytest.mark.live_model
def test_workers_find_the_same(cli, monkeypatch):
    monkeypatch.setattr(running, "_LARGEST_JOB", 200)
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")
    text = b"Hens sleep. Ann bought it. Tom did not buy it.\n\n" * 30
    alone = cli("find", BOUGHT, "--workers", 1, stdin=text)
    assert (cli("find", BOUGHT, "--workers", 2, stdin=text), alone.out.count("\n")) == (alone, 30)
