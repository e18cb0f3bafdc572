"""A program written against release 0.2.0. It must keep working as it is."""

import copy
import csv
import json
import pickle
from pathlib import Path

import ncsdp
from ncsdp.configs import PRESETS
from ncsdp.data import draw
from ncsdp.data.event_types import Word
from ncsdp.parser import distill, export, train
from ncsdp.scripts.main import main

HERE = Path(__file__).parent
CORPUS = HERE / "corpus.sdp"
TEXT = "Notice\n\nThe dog chased the cat."


def command(*arguments):
    assert not main(list(map(str, arguments)))


def records(path):
    return [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]


parser = ncsdp.load("english", device="cpu", precision="int8", threads=1)
assert isinstance(parser, ncsdp.Parser)
assert ncsdp.load().precision == "int8"
_, graph = parser.parse_text(
    TEXT, family="acyclic", crossing=True, long_sentences="split", source="a.txt"
)
assert (graph.text, graph.offset, graph.spans[1]) == ("The dog chased the cat.", 8, (12, 15))
assert (graph.source, graph.line, graph.opens) == ("a.txt", 3, "paragraph")
assert graph.tokens[2].lemma == "chase"
assert "ARG1" in str(graph)
assert not parser.parse([["a"] * 2049], long_sentences="skip")[0].arcs

(event,) = graph.events()
predicate, negated, modal, (chaser, chased) = event
form, lemma, start, end, position = predicate
assert (form, lemma, TEXT[start:end], position) == ("chased", "chase", "chased", 2)
role, phrase, start, end, head, appositions = chaser
assert (role, phrase, start, end, head.text, appositions) == ("ARG1", "The dog", 8, 15, "dog", ())
assert (event.summary, str(event)) == ("chase", "chase (ARG1: The dog; ARG2: the cat)")
assert event == (predicate, False, None, [chaser, chased])
assert event == ncsdp.Event(Word(*predicate), negated, modal, [ncsdp.Argument(*chaser[:5]), chased])
assert event._replace(negated=True).summary == "not chase"
assert tuple(event._asdict()) == event._fields == ("predicate", "negated", "modal", "arguments")
assert pickle.loads(pickle.dumps(event)) == event
assert ncsdp.explain("ARG1")
assert draw([graph], "html").count("<svg") == 1
assert callable(ncsdp.data.metrics.align)
assert ncsdp.data.events.find_events(graph) == [event]

try:
    parser.parse_text(["A list."])
except TypeError as error:
    refusal = error
assert isinstance(refusal, ncsdp.InputError)

mine = ncsdp.Parser.load(HERE, threads=1)
gold = list(ncsdp.read_graphs(CORPUS))
for other in pickle.loads(pickle.dumps(mine)), copy.deepcopy(mine):
    assert other.parse(gold) == mine.parse(gold)
assert ncsdp.evaluate(gold, mine.parse(gold))["with_tops"]["LF"] > 0.9
assert ncsdp.Parser(mine.network, precision="int8", threads=1).precision == "int8"
ncsdp.write_graphs(gold, "gold.mrp")
assert ncsdp.evaluate(gold, ncsdp.read_graphs("gold.mrp"))["with_tops"]["LF"] == 1

Path("a.txt").write_text(TEXT, encoding="utf-8")
Path("b.txt").write_text("The farmer sold a horse.\n", encoding="utf-8")
flags = "--model", "english", "--crossing", "--long-sentences", "skip", "--threads", 1
command("parse", "a.txt", "b.txt", *flags, "--to", "events", "--output", "events.jsonl")
first, second = records("events.jsonl")
assert {"sentence", "source", "predicate", "negated", "modal", "arguments"} <= set(first)
assert (second["source"], second["predicate"]["lemma"]) == ("b.txt", "sell")
assert {"role", "text", "start", "end", "head"} <= set(second["arguments"][0])
command("parse", "b.txt", "--from", "lines", "--precision", "int8", "--output", "b.jsonl")
command("convert", "b.jsonl", "--output", "events.csv")
with open("events.csv", encoding="utf-8-sig", newline="") as file:
    columns, *rows = csv.reader(file)
assert ",".join(columns).startswith(
    "sentence,source,event,predicate,lemma,predicate_start,predicate_end,negated,modal,"
    "role,text,start,end,head,head_start,head_end"
)
assert len(rows) == 2
command("draw", "b.jsonl", "--gold", "b.jsonl", "--sentence", 1, "--limit", 5, "--output", "b.svg")

assert {"english-again", "frozen", "large-gpu", "student"} <= set(PRESETS)
options = {"config": HERE / "settings.toml", "overrides": ["max_steps=2"], "init": HERE}
assert 0 <= train(CORPUS, CORPUS, "model", cache="cache", **options) <= 1
Path("model/engine.safetensors").unlink()
export("model")
assert ncsdp.load("model").precision == "int8"
score = distill(HERE, ["b.txt"], CORPUS, CORPUS, "student", exclude=[CORPUS], words=50, **options)
assert 0 <= score <= 1
print("done")
