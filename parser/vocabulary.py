"""What a model learns from its corpus before training: features, labels, tags and tops."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ncsdp.configs import Config
from ncsdp.data import Graph
from ncsdp.parser.features import WHOLE_WORD_PREFIXES, column_features, form_features

UNKNOWN = ""  # entry 0 of the features and of each kind of tag
# An affix seen only in one or two words would merely repeat them.
_AFFIX_COUNT_FACTOR = 2.5
_MIN_ROLE_COUNT = 20


@dataclass
class Vocabulary:
    features: list[str] = field(default_factory=lambda: [UNKNOWN])
    labels: list[str] = field(default_factory=list)
    # The classes of each tagger: "pos", "sense", and "role", which only helps training.
    tags: dict[str, list[str]] = field(default_factory=dict)
    tops: Literal["none", "one", "several"] = "one"


def token_tags(graph: Graph, kind: str) -> list[str]:
    """Each token's tag. Its role is the set of its outgoing labels with their directions."""
    if kind != "role":
        return [getattr(token, kind) or UNKNOWN for token in graph.tokens]
    roles: list[set[str]] = [set() for _ in graph.tokens]
    for arc in graph.arcs:
        roles[arc.head].add(arc.label + (">" if arc.dependent > arc.head else "<"))
    return [" ".join(sorted(role)) or "none" for role in roles]


def _extended(known: list[str], found: Iterable[str]) -> list[str]:
    return known + sorted(set(found).difference(known))


def _features(graphs: Sequence[Graph], config: Config) -> list[str]:
    counts = Counter[str]()
    for form, count in Counter(word for graph in graphs for word in graph.words).items():
        counts.update(dict.fromkeys(form_features(form), count))
    for graph in graphs:
        for column in column_features(graph, config.model):
            counts.update(column)
    minimum = config.training.min_count
    return [
        feature
        for feature, count in counts.items()
        if count
        >= minimum * (1 if feature.startswith(WHOLE_WORD_PREFIXES) else _AFFIX_COUNT_FACTOR)
    ]


def _top_habit(graphs: Sequence[Graph]) -> Literal["none", "one", "several"]:
    if not any(graph.tops for graph in graphs):
        return "none"
    # A stray second top here and there does not make a scheme with several.
    return "several" if sum(len(graph.tops) > 1 for graph in graphs) > len(graphs) / 100 else "one"


def build_vocabulary(
    graphs: Sequence[Graph], config: Config, known: Vocabulary | None = None
) -> Vocabulary:
    """The vocabulary of `graphs`. Entries of `known` keep their numbers."""
    known = known or Vocabulary()
    tags = dict(known.tags)
    for kind in ("sense", "role") if config.model.use_pos else ("pos", "sense", "role"):
        counts = Counter(tag for graph in graphs for tag in token_tags(graph, kind))
        minimum = _MIN_ROLE_COUNT if kind == "role" else 1
        if found := [tag for tag, count in counts.items() if count >= minimum and tag != UNKNOWN]:
            tags[kind] = _extended(tags.get(kind, [UNKNOWN]), found)
    return Vocabulary(
        _extended(known.features, _features(graphs, config)),
        _extended(known.labels, (arc.label for graph in graphs for arc in graph.arcs)),
        tags,
        _top_habit(graphs),
    )
