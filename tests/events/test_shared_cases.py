"""The files of cases of the shared folder, with the bundled model."""

import json

import pytest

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


def test_the_cases_of_time(shared, cli, tmp_path):
    failed = []
    for case in json.loads((shared / "when-cases.json").read_text()):
        (path := tmp_path / case.get("file", "a.txt")).write_text(case["text"], encoding="utf-8")
        lines = cli("parse", path, "--to", "events", *case.get("options", ())).out.splitlines()
        found = {event["predicate"]["lemma"]: event["when"] for event in map(json.loads, lines)}
        for wanted in case["events"]:
            when, fields = found.get(wanted["lemma"], "absent"), wanted["when"]
            if when != fields and not (fields and isinstance(when, dict) and when | fields == when):
                failed.append((case["kind"], when))
    assert not failed


def test_the_cases_of_duty(shared, tmp_path):
    failed = []
    for case in json.loads((shared / "duty-cases.json").read_text()):
        (path := tmp_path / case.get("file", "a.txt")).write_text(case["text"], encoding="utf-8")
        events = {event.predicate.lemma: event for event in ncsdp.read(path).events}
        for wanted in case["events"]:
            event = events.get(wanted["lemma"])
            found = event and {"duty": event.duty, "party": event.party and event.party.text}
            if not (
                found
                and all(wanted.get(name, value) == value for name, value in found.items())
                and all(
                    any(part in condition.text for condition in event.conditions)
                    for part in wanted.get("conditions", ())
                )
            ):
                failed.append((case["kind"], found, event and event.conditions))
    assert not failed
