"""Scores events, statuses and triples: python benchmarks/events.py SHARED [--model M] [--spacy]

SHARED holds the scorers `propbank.py`, `factuality.py` and `carb.py`, and their corpora. The rules
were written with every other sentence in view, so each figure is given for both halves too.
Every run parses afresh.
"""

import argparse
import sys
import time
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import ncsdp

FACTS = ("asserted", "reported", "modifier")
Figures = dict[str, float]


def report(title: str, score: Callable[..., Figures], seen: list[bool], *data: list[Any]) -> None:
    """`score` takes the lists in `data`, each of which has an entry for each sentence."""
    columns = [
        score(*([x for x, half in zip(part, seen, strict=True) if half in halves] for part in data))
        for halves in ((True, False), (True,), (False,))
    ]
    print(f"\n{title:<36}    all   seen unseen")
    for name in columns[0]:
        print(f"  {name:<34}", *(f"{column[name]:6.1f}" for column in columns))


def report_quarters(
    title: str, found: Sequence[Sequence[Any]], precision: Callable[[list[list[Any]]], float]
) -> None:
    """The precision of each quarter of the events or triples, from the most confident down."""
    ranked = sorted((item for some in found for item in some), key=lambda item: -item.confidence)
    print(f"\n{title}")
    for quarter in range(4):
        part = ranked[quarter * len(ranked) // 4 : (quarter + 1) * len(ranked) // 4]
        chosen = set(map(id, part))
        figure = precision([[item for item in some if id(item) in chosen] for some in found])
        print(f"  {part[0].confidence:.3f} to {part[-1].confidence:.3f}  {figure:5.1f}")


def records(events: list[list[ncsdp.Event]]) -> list[list[dict[str, Any]]]:
    return [[event.to_dict() for event in some] for some in events]


def role_figures(sentences: list[Any], found: list[Any]) -> Figures:
    scores = import_module("propbank").score_events(sentences, found)
    roles = {f"roles, {measure}": scores["roles"][measure] for measure in "PR"}
    return roles | {f"{name}, F": figures["F"] for name, figures in scores.items()}


def status_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    verdicts = [{e.predicate.start: e.status in FACTS for e in some} for some in events]
    return dict(import_module("factuality").score(sentences, verdicts))


def triple_figures(gold: list[Any], triples: list[list[Any]]) -> Figures:
    system = {
        sentence: [(t.subject, t.relation, t.object, *t.extra) for t in some]
        for (sentence, _), some in zip(gold, triples, strict=True)
    }
    scores = import_module("carb").score(dict(gold), system)
    return {measure: scores[measure] for measure in "PRF"}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("shared", type=Path)
    options.add_argument("--model", help="a bundled model's name, or a folder")
    options.add_argument("--threads", type=int, default=1)
    options.add_argument("--noncrossing", action="store_true", help="add no crossing arcs")
    options.add_argument("--spacy", action="store_true", help="score spaCy with rules too")
    given = options.parse_args()
    sys.path.insert(0, str(given.shared))
    corpora, crossing = given.shared / "corpora", not given.noncrossing
    roles = list(import_module("propbank").read(corpora / "propbank-ewt/dev.conllu.gz"))
    judged = import_module("factuality").read(corpora / "factuality-ewt/dev.jsonl.gz")
    tuples = list(import_module("carb").read(corpora / "carb/dev.tsv.gz").items())
    parser = ncsdp.load(given.model, threads=given.threads)

    # The two corpora from EWT share their sentences, and so their halves.
    role_texts, judged_texts = [s[0] for s in roles], [s["text"] for s in judged]
    seen = set(role_texts[::2])
    events = {
        text: [e for graph in parser.parse_text(text, crossing=crossing) for e in graph.events()]
        for text in {*role_texts, *judged_texts}
    }
    found, halves = [events[text] for text in role_texts], [text in seen for text in role_texts]
    report("PropBank", role_figures, halves, roles, records(found))
    if given.spacy:
        rival = import_module("spacy_events").spacy_records(role_texts)
        report("PropBank, spaCy with rules", role_figures, halves, roles, rival)
    report_quarters(
        "Precision of roles, by the events' confidence",
        found,
        lambda part: role_figures(roles, records(part))["roles, P"],
    )
    found, halves = [events[text] for text in judged_texts], [t in seen for t in judged_texts]
    report("Factuality", status_figures, halves, judged, found)

    started = time.process_time()
    graphs = parser.parse([sentence.split() for sentence, _ in tuples], crossing=crossing)
    parsed = time.process_time()
    count = sum(len(graph.events()) for graph in graphs)
    share = (time.process_time() - parsed) / (parsed - started)
    triples = [graph.triples() for graph in graphs]
    report("CaRB", triple_figures, [at % 2 == 0 for at in range(len(tuples))], tuples, triples)
    report_quarters(
        "Precision on CaRB, by the triples' confidence",
        triples,
        lambda part: triple_figures(tuples, part)["P"],
    )
    print(f"\nCaRB's {count:,} events took {share:.0%} of the CPU time of parsing.")


if __name__ == "__main__":
    main()
