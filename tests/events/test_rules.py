"""Every rule's examples, on the graphs that `rule_graphs.py` stored and on the bundled model's."""

import re

import pytest
from helpers import ROOT
from rules import readings, rule_functions, turned_off

import ncsdp
from ncsdp.events import RULES

EXAMPLES = [(rule.name, *example) for rule in RULES.values() for example in rule.examples]


@pytest.fixture(scope="module", params=["stored", "live"])
def graphs(request):
    if request.param == "live":
        sentences = [sentence for _, sentence, _ in EXAMPLES]
        return dict(zip(sentences, ncsdp.load().parse(sentences, crossing=True), strict=True))
    return {g.text: g for g in ncsdp.read_graphs(ROOT / "tests" / "events" / "rule_graphs.jsonl")}


@pytest.mark.parametrize(("name", "sentence", "result"), EXAMPLES)
def test_example(graphs, name, sentence, result):
    if " / " in result:
        assert result in map(str, graphs[sentence].triples())
    else:
        found = [f"{event.status}: {event}" for event in graphs[sentence].events()]
        assert any(re.match(re.escape(result) + r"( \(|;|\)|$)", line) for line in found), found


@pytest.mark.parametrize("name", RULES)
def test_a_rule_is_explained_and_applies_to_its_first_example(graphs, name):
    assert re.fullmatch(r"[A-Z].+[.\"]", ncsdp.explain(name))
    graph = graphs[RULES[name].examples[0].sentence]
    assert any(name in item.rules for item in [*graph.events(), *graph.triples()])


def test_every_rule_changes_one_of_its_examples_with_the_bundled_model():
    parser, functions, idle = ncsdp.load(), rule_functions(), []
    for name, rule in RULES.items():
        examples = parser.parse([example.sentence for example in rule.examples], crossing=True)
        shown = readings(examples)
        with turned_off(functions[name]):
            idle += [name] * (readings(examples) == shown)
    assert not idle


@pytest.mark.parametrize("name", ["verb-after-do", "active-conjunct"])
def test_a_retired_rule_is_still_explained(name):
    assert name not in RULES
    assert re.fullmatch(r"[A-Z].+\.", ncsdp.explain(name))
