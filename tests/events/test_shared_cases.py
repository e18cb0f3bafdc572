"""The files of cases and the dev sets of the shared folder, with the bundled model."""

import json
import sys

import pytest
from helpers import ROOT

import ncsdp


def fits(event, wanted):
    fields = {"lemma": event.predicate.lemma, "negated": event.negated, "modal": event.modal}
    texts = [argument.text for argument in event.arguments]
    return (
        all(wanted.get(name, value) == value for name, value in fields.items())
        and event.status in wanted.get("status", [event.status])
        and all(any(kept in text for text in texts) for kept in wanted.get("keeps", ()))
        and all(
            [argument.text for argument in event.arguments if argument.role == role] == phrases
            for role, phrases in wanted.get("roles", {}).items()
        )
    )


@pytest.mark.parametrize("name", ["event-cases.json", "fact-cases.json"])
def test_the_cases(shared, name):
    failed = []
    for case in json.loads((shared / name).read_text()):
        events = ncsdp.read(case["text"]).events
        is_found = all(any(fits(event, wanted) for event in events) for wanted in case["events"])
        if not is_found or any(e.predicate.lemma in case.get("absent", ()) for e in events):
            failed.append(case["text"])
    assert not failed


def test_figures_on_the_dev_sets(shared, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    from event_sets import dev_sets

    sets = dev_sets(shared, ncsdp.load())
    figures = {name: one.score(one.gold, one.found()) for name, one in sets.items()}
    claims, facts = figures["Veridicality"], figures["Factuality"]
    # Other hardware rounds the network's sums otherwise, and may move a few arcs.
    assert claims["asserted, P"] >= 85
    assert claims["asserted, R"] >= 30
    assert claims["denied, P"] >= 89
    assert claims["denied, R"] >= 29
    assert facts["facts that did not happen"] <= 5.5
    assert facts["real events kept"] >= 78
    assert figures["PropBank"]["roles, F"] >= 90.7
    assert figures["CaRB"]["F"] >= 57.8
