"""The scores of the official SDP toolkit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from itertools import zip_longest

from ncsdp.data.errors import InputError
from ncsdp.data.graph import Graph, check_graph, check_several
from ncsdp.data.words import normalize_word

Pair = tuple[Graph, Graph]  # gold, system
LabeledArc = tuple[int, int, str]

REPRESENTATIONS = ("dm", "pas", "psd")
TOP_HEAD, TOP_LABEL = -1, "(top)"
_PUNCTUATION = frozenset(".,:()")
_PAS_CORE = frozenset(
    f"{kind}_{role}"
    for kind, roles in {
        "adj": "ARG1 ARG2 MOD",
        "coord": "ARG1 ARG2",
        "prep": "ARG1 ARG2 ARG3 MOD",
        "verb": "ARG1 ARG2 ARG3 ARG4 MOD",
    }.items()
    for role in roles.split()
)


@dataclass
class Tally:
    """Counts of items, from which micro-averages follow. An undefined ratio is 0."""

    gold: int = 0
    system: int = 0
    correct: int = 0
    sentences: int = 0
    exact: int = 0

    def add(self, gold: Set[object], system: Set[object]) -> None:
        self.gold += len(gold)
        self.system += len(system)
        self.correct += len(gold & system)
        self.sentences += 1
        self.exact += gold == system

    def figures(self, prefix: str, kinds: str = "PRF") -> dict[str, float]:
        ratios = {
            "P": (self.correct, self.system),
            "R": (self.correct, self.gold),
            "F": (2 * self.correct, self.gold + self.system),
            "M": (self.exact, self.sentences),
        }
        return {prefix + kind: ratios[kind][0] / max(ratios[kind][1], 1) for kind in kinds}


def _difference(gold: Graph, system: Graph, number: int) -> str | None:
    # A running number is what a sentence without an id gets in an SDP file.
    if gold.id != system.id and not {gold.id, system.id} & {None, str(number)}:
        return "the ids differ"
    if len(gold.tokens) != len(system.tokens):
        return f"it has {len(system.tokens)} tokens, not {len(gold.tokens)}"
    for position, (expected, found) in enumerate(zip(gold.words, system.words, strict=True), 1):
        if expected != found and normalize_word(expected) != normalize_word(found):
            return f"token {position} is {found[:40]!r}, not {expected[:40]!r}"
    return None


def align(gold: Iterable[Graph], system: Iterable[Graph]) -> Iterator[Pair]:
    """Pair the sentences, refusing the first that differ."""
    check_several(gold)
    check_several(system)
    advice = "both files must hold the same sentences in the same order"
    for number, (expected, found) in enumerate(zip_longest(gold, system), 1):
        for graph in filter(None, (expected, found)):
            check_graph(graph)
        if found is None:
            raise expected.error(f"is missing from the system's graphs; {advice}")
        if expected is None:
            raise found.error(f"is missing from the gold graphs; {advice}")
        if difference := _difference(expected, found, number):
            raise found.error(
                f"does not line up with gold {expected.describe()}, number {number}: "
                f"{difference}; {advice}"
            )
        yield expected, found


def labeled_arcs(
    graph: Graph, *, tops: bool = True, exclude_punctuation: bool = False
) -> set[LabeledArc]:
    """The items that LF counts. A top is an arc from outside the sentence."""
    arcs = {(arc.head, arc.dependent, arc.label) for arc in graph.arcs}
    if tops:
        arcs.update((TOP_HEAD, top, TOP_LABEL) for top in graph.tops)
    if exclude_punctuation:
        marks = {index for index, token in enumerate(graph.tokens) if token.pos in _PUNCTUATION}
        return {arc for arc in arcs if arc[0] not in marks and arc[1] not in marks}
    return arcs


def guess_representation(graphs: Iterable[Graph]) -> str:
    """Tell DM, PAS and PSD apart by their labels. Any other scheme is scored like DM."""
    labels = Counter(arc.label for graph in graphs for arc in graph.arcs)
    if not _PAS_CORE.isdisjoint(labels):
        return "pas"
    return "psd" if any(label.endswith("-arg") for label in labels) else "dm"


def _frames(graph: Graph, representation: str) -> set[tuple[int, frozenset[object], str | None]]:
    arguments: dict[int, set[object]] = {
        index: set() for index in graph.predicates if (graph.tokens[index].pos or "")[:1] == "V"
    }
    for head, dependent, label, _ in graph.arcs:
        is_core = {"dm": True, "pas": label in _PAS_CORE, "psd": label.endswith("-arg")}
        if head in arguments and is_core[representation]:
            arguments[head].add((dependent, label))
    return {(head, frozenset(core), graph.tokens[head].sense) for head, core in arguments.items()}


def evaluate(
    gold: Iterable[Graph],
    system: Iterable[Graph],
    *,
    representation: str | None = None,
    exclude_punctuation: bool = False,
) -> dict[str, dict[str, float]]:
    """{"with_tops": {"LP": …}, "without_tops": {…}}, each figure between 0 and 1."""
    if representation not in (None, *REPRESENTATIONS):
        raise InputError(f"unknown representation {representation!r}; choose dm, pas or psd")
    pairs = list(align(gold, system))
    representation = representation or guess_representation(graph for graph, _ in pairs)
    predications, frames = Tally(), Tally()
    for pair in pairs:
        both = [_frames(graph, representation) for graph in pair]
        frames.add(*both)
        predications.add(*({frame[:2] for frame in items} for items in both))
    result = {}
    for name, tops in (("with_tops", True), ("without_tops", False)):
        labeled, unlabeled = Tally(), Tally()
        for pair in pairs:
            arcs = [
                labeled_arcs(g, tops=tops, exclude_punctuation=exclude_punctuation) for g in pair
            ]
            labeled.add(*arcs)
            unlabeled.add(*({arc[:2] for arc in items} for items in arcs))
        result[name] = labeled.figures("L", "PRFM") | unlabeled.figures("U", "PRFM")
        result[name] |= predications.figures("P") | frames.figures("F")
    return result
