"""The dev sets of events, parsed once, with the scorers that the shared folder has for them."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import ncsdp

FACTS = ("asserted", "reported", "modifier")
Figures = dict[str, float]


def records(events: list[list[ncsdp.Event]]) -> list[list[dict[str, Any]]]:
    return [[event.to_dict() for event in some] for some in events]


def role_figures(sentences: list[Any], found: list[Any]) -> Figures:
    scores = import_module("propbank").score_events(sentences, found)
    roles = {f"roles, {measure}": scores["roles"][measure] for measure in "PR"}
    return roles | {f"{name}, F": figures["F"] for name, figures in scores.items()}


def status_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    verdicts = [{e.predicate.start: e.status in FACTS for e in some} for some in events]
    return dict(import_module("factuality").score(sentences, verdicts))


def claim_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    statuses = [
        next((event.status for event in some if event.predicate.start == sentence["verb"]), None)
        for sentence, some in zip(sentences, events, strict=True)
    ]
    scores = import_module("veridicality").score(sentences, statuses)
    return {
        f"{status}, {measure}": scores[status][measure] for status in scores for measure in "PR"
    }


def triple_figures(gold: list[Any], triples: list[list[Any]]) -> Figures:
    system = {
        sentence: [(t.subject, t.relation, t.object, *t.extra) for t in some]
        for (sentence, _), some in zip(gold, triples, strict=True)
    }
    scores = import_module("carb").score(dict(gold), system)
    return {measure: scores[measure] for measure in "PRF"}


class DevSet(NamedTuple):
    """Each list has an entry for each sentence."""

    gold: list[Any]
    graphs: list[list[ncsdp.Graph]]
    seen: list[bool]  # whether the rules were written with it in view
    read: Callable[[ncsdp.Graph], list[Any]]
    score: Callable[[list[Any], list[Any]], Figures]

    def found(self) -> list[list[Any]]:
        return [[item for graph in some for item in self.read(graph)] for some in self.graphs]


def event_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    return role_figures(sentences, records(events))


def dev_sets(shared: Path, parser: ncsdp.Parser, *, crossing: bool = True) -> dict[str, DevSet]:
    sys.path.insert(0, str(shared))

    def read(scorer: str, path: str) -> Any:
        return import_module(scorer).read(shared / "corpora" / path)

    def of_events(gold: list[Any], texts: list[str], seen: set[str], score: Any) -> DevSet:
        graphs = [some for _, some in parser.parse_documents(texts, crossing=crossing)]
        return DevSet(gold, graphs, [text in seen for text in texts], ncsdp.Graph.events, score)

    roles = list(read("propbank", "propbank-ewt/dev.conllu.gz"))
    judged = read("factuality", "factuality-ewt/dev.jsonl.gz")
    claims = read("veridicality", "veridicality/dev.jsonl.gz")
    tuples = list(read("carb", "carb/dev.tsv.gz").items())
    # The two corpora from EWT share their sentences, and so their halves.
    role_texts, claim_texts = [s[0] for s in roles], [s["text"] for s in claims]
    seen = set(role_texts[::2])
    graphs = parser.parse([sentence.split() for sentence, _ in tuples], crossing=crossing)
    return {
        "PropBank": of_events(roles, role_texts, seen, event_figures),
        "Factuality": of_events(judged, [s["text"] for s in judged], seen, status_figures),
        "Veridicality": of_events(
            claims, claim_texts, set(claim_texts[::4] + claim_texts[1::4]), claim_figures
        ),
        "CaRB": DevSet(
            tuples,
            [[graph] for graph in graphs],
            [at % 2 == 0 for at in range(len(tuples))],
            ncsdp.Graph.triples,
            triple_figures,
        ),
    }
