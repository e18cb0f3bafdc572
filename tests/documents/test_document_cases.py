"""The shared cases of documents, through the command."""

import json

from ncsdp.scripts.main import main


def fits(event, wanted):
    found = event | {"lemma": event["predicate"]["lemma"]}
    roles = {
        role: [one["text"] for one in event["arguments"] if one["role"] == role]
        for role in wanted.get("roles", ())
    }
    return all((roles if key == "roles" else found[key]) == wanted[key] for key in wanted)


def passes(case, events):
    return (
        all(any(fits(event, wanted) for event in events) for wanted in case["events"])
        and not any(event["predicate"]["lemma"] in case.get("absent", ()) for event in events)
        and case.get("count") in (None, len(events))
        and case.get("documents") in (None, len({event["document"] for event in events}))
        and not any(case.get("no_text", "\0") in event["sentence_text"] for event in events)
    )


def test_the_cases(shared, tmp_path, capfd):
    failed = []
    for case in json.loads((shared / "document-cases.json").read_text()):
        path = tmp_path / case["file"]
        path.write_bytes(case["content"].encode(case.get("encoding", "utf-8")))
        status = main(["parse", str(path), "--to", "events", *case.get("options", ())])
        out, err = capfd.readouterr()
        events = list(map(json.loads, out.splitlines()))
        if not (case.get("or_message", "\0") in err if status else passes(case, events)):
            failed.append(case["kind"])
    assert not failed
