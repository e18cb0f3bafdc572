"""The dev sets of events, each read from its own file and parsed once."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from scorers import carb, propbank, statuses, treebank

import ncsdp

Figures = dict[str, float]
_FILES = {
    "propbank": "Universal PropBank's en_ewt-up-dev.conllu",
    "carb": "CaRB's data/gold/dev.tsv",
    "gum": "GUM's dev documents in one CoNLL-U file, or any treebank with enhanced dependencies",
    "ewt": "a second such treebank, such as en_ewt-ud-dev.conllu",
    "factuality": "a derived file of judged verbs; it needs --propbank",
    "veridicality": "a derived file of judged clauses",
}


def add_set_options(options: ArgumentParser) -> None:
    for name, meaning in _FILES.items():
        options.add_argument(f"--{name}", type=Path, metavar="FILE", help=meaning)


def set_paths(options: ArgumentParser, given: Namespace) -> dict[str, Path]:
    paths = {name: path for name in _FILES if (path := getattr(given, name))}
    if given.factuality and not given.propbank:
        options.error("--factuality needs --propbank, from which it takes its halves")
    if not paths:
        options.error("give a corpus, such as --gum FILE; docs/benchmarks.md says where they are")
    return paths


def records(events: list[list[ncsdp.Event]]) -> list[list[dict[str, Any]]]:
    return [[event.to_dict() for event in some] for some in events]


def role_figures(sentences: list[Any], found: list[Any]) -> Figures:
    scores = propbank.score(sentences, found)
    roles = {f"roles, {measure}": scores["roles"][measure] for measure in "PR"}
    roles["gold arguments"] = scores["roles"]["gold"]
    return roles | {f"{name}, F": figures["F"] for name, figures in scores.items()}


def statuses_of(events: list[list[ncsdp.Event]]) -> list[dict[int, str]]:
    return [{event.predicate.start: event.status for event in some} for some in events]


def status_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    return statuses.factuality(sentences, statuses_of(events))


def claim_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    scores = statuses.veridicality(sentences, statuses_of(events))
    return {
        f"{status}, {measure}": scores[status][measure] for status in scores for measure in "PR"
    }


def tuples_of(triples: list[list[ncsdp.Triple]]) -> list[list[tuple[str, ...]]]:
    return [[(t.subject, t.relation, t.object, *t.extra) for t in some] for some in triples]


def triple_figures(sentences: list[Any], triples: list[list[ncsdp.Triple]]) -> Figures:
    scores = carb.score(sentences, tuples_of(triples))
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


def whole_figures(sentences: list[Any], events: list[list[ncsdp.Event]]) -> Figures:
    scores = treebank.score(sentences, records(events))
    return {f"whole events, {measure}": scores[measure] for measure in "PRF"}


def dev_sets(
    paths: dict[str, Path],
    parser: ncsdp.Parser,
    *,
    crossing: bool = True,
    one_per_role: bool = True,
) -> dict[str, DevSet]:
    how = {"crossing": crossing, "one_per_role": one_per_role}

    def of_events(gold: list[Any], texts: list[str], seen: set[str], score: Any) -> DevSet:
        graphs = [some for _, some in parser.parse_documents(texts, **how)]
        return DevSet(gold, graphs, [text in seen for text in texts], ncsdp.Graph.events, score)

    sets = {}
    if "propbank" in paths:
        roles = propbank.read(paths["propbank"])
        texts = [sentence.text for sentence in roles]
        sets["PropBank"] = of_events(roles, texts, seen := set(texts[::2]), event_figures)
    if "factuality" in paths:
        # The two corpora from EWT share their sentences, and so their halves.
        judged = statuses.read(paths["factuality"])
        sets["Factuality"] = of_events(judged, [s["text"] for s in judged], seen, status_figures)
    if "veridicality" in paths:
        claims = statuses.read(paths["veridicality"])
        texts = [sentence["text"] for sentence in claims]
        sets["Veridicality"] = of_events(claims, texts, {*texts[::4], *texts[1::4]}, claim_figures)
    for name in filter(paths.get, ("gum", "ewt")):
        trees = treebank.read(paths[name])
        texts = [sentence.text for sentence in trees]
        # As for PropBank, whose sentences are those of EWT. No rule was written on GUM's trees.
        was_seen = seen if name == "ewt" and "propbank" in paths else set()
        sets[name.upper()] = of_events(trees, texts, was_seen, whole_figures)
    if "carb" in paths:
        tuples = carb.read(paths["carb"])
        graphs = parser.parse([sentence.text.split() for sentence in tuples], **how)
        sets["CaRB"] = DevSet(
            tuples,
            [[graph] for graph in graphs],
            [at % 2 == 0 for at in range(len(tuples))],
            ncsdp.Graph.triples,
            triple_figures,
        )
    return sets
