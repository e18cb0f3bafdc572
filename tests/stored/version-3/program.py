"""A program written against release 0.3.0. It must keep working as it is."""

import csv
import json
import pickle
from importlib.util import find_spec
from pathlib import Path

import ncsdp
from ncsdp.configs import PRESETS, load_config
from ncsdp.data import draw
from ncsdp.events import RULES
from ncsdp.parser import distill
from ncsdp.scripts.main import main

HERE = Path(__file__).parent
TEXT = "The old boat was bought by Omar in 2019. If it rains, Ida will sell the horse."


def command(*arguments, status=0):
    assert main(list(map(str, arguments))) == status


def records(path):
    return [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]


def header(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return ",".join(next(csv.reader(file)))


parser = ncsdp.load(threads=1)
first, second = graphs = parser.parse_text(TEXT, crossing=True, source="a.txt")

(event,) = first.events()
predicate, negated, modal, arguments = event
assert (event.status, event.source, event.document) == ("asserted", "a.txt", None)
assert (event.sentence_text, event.sentence) == (first.text, first.id)
assert 0 < event.confidence <= 1
assert all(name in RULES and ncsdp.explain(name) for name in event.rules)
assert [(argument.role, argument.is_pronoun) for argument in arguments] == [
    ("ARG1", False),
    ("ARG2", False),
    ("in", False),
]
assert event.to_dict()["predicate"]["lemma"] == "buy"
assert pickle.loads(pickle.dumps(event)).status == "asserted"
rain, sale = second.events()
assert rain.status == "condition"
assert sale.status != "asserted"
as_a_fact = ncsdp.Event(*rain)
assert (as_a_fact == rain, as_a_fact.status) == (True, "asserted")

(triple,) = parser.parse(["Omar fed the geese."])[0].triples()
assert isinstance(triple, ncsdp.Triple)
assert (triple.subject, triple.relation, triple.object) == ("Omar", "fed", "the geese")
assert (triple.subject_span, triple.relation_spans, triple.extra) == ((0, 4), [(5, 8)], [])
assert (triple.status, triple.object_is_pronoun) == ("asserted", False)
assert str(triple) == "Omar / fed / the geese"

(match,) = ncsdp.find("[who] bought|sold [what]", graphs, parser=parser)
assert isinstance(match, ncsdp.Match)
text, start, end = match.slots["what"]
assert (text, TEXT[start:end], match.event) == ("The old boat", "The old boat", event)
assert len(list(ncsdp.find("[who] bought|sold [what]", graphs, status="any"))) == 2

page = "<p>Omar <b>fed</b> the geese.</p>"
(graph,) = parser.parse_text(page, markup="html")
assert page[slice(*graph.spans[1])] == "fed"
keyed = dict(parser.parse_documents([("a", "Hens sleep. Ida left."), ("b", "")], crossing=True))
assert [graph.document for graph in keyed["a"]] == ["a", "a"]
assert keyed["b"] == []
assert "bought" in parser.spellings("buy")
assert "<svg" in draw([first], "svg", events=True)
if find_spec("networkx"):
    assert first.to_networkx().number_of_edges() == len(first.arcs)
if find_spec("spacy"):
    import spacy

    nlp = spacy.blank("en")
    nlp.add_pipe("ncsdp", config={"model": "english", "crossing": True, "threads": 1})
    doc = nlp("The geese were fed by Omar.")
    (found,) = doc._.ncsdp_events
    _, lemma, _, _, ((role, span, _), _) = found
    assert (lemma, role, span.text, found.status) == ("feed", "ARG1", "Omar", "asserted")
    assert len(doc._.ncsdp_graphs) == len(doc._.ncsdp_triples) == 1

Path("rows.csv").write_text("key,note\nr1,Omar <i>bought</i> a boat.\nr2,Ida left.\n", "utf-8")
rows = ncsdp.read_graphs("rows.csv", text_column="note", id_column="key", cell_markup="html")
assert [graph.document for graph in rows] == ["r1", "r2"]
table = "rows.csv", "--text-column", "note", "--id-column", "key", "--cell-markup", "html"
command("parse", *table, "--workers", 1, "--crossing", "--to", "triples", "--output", "t.jsonl")
assert set(triple.to_dict()) <= set(records("t.jsonl")[0])
assert records("t.jsonl")[0]["document"] == "r1"
command("parse", *table, "--to", "triples-csv", "--output", "t.csv")
assert header("t.csv").startswith(
    "sentence,document,source,subject,relation,object,extra,status,confidence,subject_start,"
    "subject_end,object_start,object_end,subject_is_pronoun,object_is_pronoun,sentence_text"
)
command("parse", *table, "--to", "csv", "--output", "e.csv")
assert header("e.csv").startswith(
    "sentence,source,event,predicate,lemma,predicate_start,predicate_end,negated,modal,role,"
    "text,start,end,head,head_start,head_end,status,confidence,is_pronoun,document,"
    "sentence_text"
)
command("find", "[who] bought [what]", *table, "--status", "asserted", "--output", "m.jsonl")
(record,) = records("m.jsonl")
assert {"line", "status", "confidence", "document", "sentence_text", "rules"} <= set(record)
assert record["slots"]["who"].items() >= {"text": "Omar", "start": 0, "end": 4}.items()
command("find", "[who] bought [what]", *table, "--output", "m.csv")
assert header("m.csv").startswith(
    "sentence,document,source,line,predicate,lemma,status,confidence,who,what,who_start,"
    "who_end,what_start,what_end,sentence_text"
)
command("find", "[who] sold [what]", *table, "--output", "none.jsonl", status=1)
command("parse", *table, "--output", "graphs.jsonl", "--traceback")
command("draw", "graphs.jsonl", "--events", "--output", "events.html")

assert {"adapt", "adapters", "english-large", "english-student"} <= set(PRESETS)
assert load_config("english-large").model.adapter_rank == 32
assert load_config(HERE / "settings.toml").training.careless_copies == 0.2
Path("raw.txt").write_text(TEXT + "".join(f" Ida sold {n} hens." for n in range(99)), "utf-8")
options = {"config": HERE / "settings.toml", "overrides": ["max_steps=2"], "init": HERE}
assert 0 <= distill(HERE, ["raw.txt"], output="student", **options) <= 1
print("done")
