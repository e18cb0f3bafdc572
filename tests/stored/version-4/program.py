"""A program written against release 0.4.0. It must keep working as it is."""

import csv
import json
from pathlib import Path

import ncsdp
from ncsdp.entities import RULES, entities_of
from ncsdp.scripts.main import main

TEXT = "Maria Okafor moved to Lagos. She failed to open a bank or a shop."


def command(*arguments):
    assert main(list(map(str, arguments))) == 0


def records(path):
    return [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


document = ncsdp.read(TEXT, model="english", link_threshold=0.5, threads=1)
assert isinstance(document, ncsdp.Document)
assert (document.text, len(document.graphs)) == (TEXT, 2)
move, _, opening = document.events
assert (move.governor, move.page, opening.governor.text) == (None, None, "failed")
she, bank, _ = opening.arguments
assert (she.text, she.name, she.kind) == ("She", "Maria Okafor", "person")
assert (she.entity, bank.is_alternative) == (move.arguments[0].entity, True)
triple = document.triples[0]
assert (triple.subject_name, triple.object_name) == ("Maria Okafor", "Lagos")
assert (triple.object_kind, triple.subject_entity) == ("place", she.entity)

maria = document.entities[0]
assert isinstance(maria, ncsdp.Entity)
assert (maria.name, maria.kind) == ("Maria Okafor", "person")
_, pronoun = maria.mentions
assert isinstance(pronoun, ncsdp.Mention)
assert pronoun in document.mentions
assert (TEXT[pronoun.start : pronoun.end], pronoun.referent.text) == ("She", "Maria Okafor")
assert all(ncsdp.explain(name) for name in RULES)

(match,) = document.find("[who:person] moved to [where:place] (in [when:time])?")
assert (match.slots["when"], set(match.filled)) == (None, {"who", "where"})
assert match.slots["who"].name == "Maria Okafor"
(match,) = ncsdp.read("Ida must not sell boats.").find("[who] must not [do:verb]")
assert match.slots["do"].text == "sell boats"

graphs = ncsdp.load().parse_text(TEXT, crossing=True)
assert graphs[0].mentions is None
assert entities_of(list(ncsdp.link(graphs, threshold=0.5)))[0].name == "Maria Okafor"
assert ncsdp.read(TEXT, names=False, crossing=False).events[0].arguments[0].name is None

Path("folder").mkdir()
Path("folder/a.txt").write_text(TEXT, "utf-8")
Path("folder/b.html").write_text("<nav>Tor left.</nav><main>Ida sold the boat.</main>", "utf-8")
many = list(ncsdp.read_many([("key", TEXT), Path("folder")], workers=1))
assert [one.key for one in many] == ["key", Path("folder/a.txt"), Path("folder/b.html")]
assert len(many[-1].graphs) == 1
assert len(list(ncsdp.read_graphs("folder/b.html", whole_page=True))) == 2

command("parse", "folder", "--whole-page", "--link-threshold", 0.5, "--output", "events.csv")
assert {"name", "kind", "entity", "governor", "is_alternative"} <= set(rows("events.csv")[0])
command("parse", "folder", "--no-names", "--no-crossing", "--no-csv-guard", "--output", "e.csv")
assert not any(row["name"] for row in rows("e.csv"))
command("parse", "folder/a.txt", "--names", "--output", "graphs.jsonl")
command("convert", "graphs.jsonl", "--to", "mentions", "--output", "mentions.jsonl")
keys = "sentence document source text start end head kind entity name referent confidence"
assert set(keys.split()) <= set(records("mentions.jsonl")[0])
command("convert", "graphs.jsonl", "--names", "--output", "graphs.conllu")
assert "Entity=(" in Path("graphs.conllu").read_text("utf-8")
command("find", "[who:person] sold [what]", "folder", "--output", "matches.csv")
assert rows("matches.csv")[0]["who_name"] == "Ida"
print("done")
