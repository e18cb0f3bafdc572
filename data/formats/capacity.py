"""What each format cannot hold."""

from collections.abc import Callable, Iterator
from functools import cache
from operator import itemgetter

from ncsdp.data.formats.conll import DEPS, FEATS, HEAD, MISC, UPOS, XPOS, sentence_id
from ncsdp.data.formats.mrp import node_positions
from ncsdp.data.graph import Graph
from ncsdp.data.words import is_formula

Test = Callable[[Graph], object]

_CONLL = {"conllu", "conll"}
_RICH = _CONLL | {"jsonl"}
_GRAPHS = _RICH | {"sdp2014", "sdp2015", "mrp"}
_TAGGED = _GRAPHS | {"tt"}
_PLAIN = {"tokens", "text", "lines"}
PROBABILITIES, NO_TOKENS = "arc probabilities", "sentences without tokens"
TAGS_OUTSIDE_NODES = "tags of words without arcs"
GUARDED_IDS = "ids that start like a formula"


def _words(graph: Graph, format_name: str | None = None) -> list[list[str]]:
    return graph.rows.words if graph.rows and format_name in (None, graph.rows.format) else []


def _other_rows(graph: Graph, format_name: str) -> Iterator[tuple[int, list[str]]]:
    if graph.rows and graph.rows.format == format_name:
        for position, rows in graph.rows.others.items():
            yield from ((position, cells) for cells in rows)


def _has_top_labels(graph: Graph) -> bool:
    return bool(graph.rows) and any(
        "0" in dict(pairs) for pairs in (graph.rows.other_heads.values() if graph.rows else ())
    )


def _has_tags_outside_nodes(graph: Graph) -> bool:
    nodes = set(node_positions(graph))
    return any(any(token[1:]) for at, token in enumerate(graph.tokens) if at not in nodes)


def _has_mrp_properties(graph: Graph) -> bool:
    kept = [*graph.mrp.nodes.values(), *graph.mrp.edges.values()] if graph.mrp else []
    names = {
        name
        for entry in kept
        for key in ("properties", "attributes")
        for name in entry.get(key) or ()
    }
    return bool(names - {"pos", "frame"})


# (what may be lost, the formats that keep it, whether a graph has it)
_CONTENTS: list[tuple[str, set[str], Test]] = [
    ("arcs", _GRAPHS, lambda graph: graph.arcs),
    ("tops", _GRAPHS, lambda graph: graph.tops),
    ("ids", _TAGGED, lambda graph: graph.id),
    ("lemmas", _TAGGED, lambda graph: any(token.lemma for token in graph.tokens)),
    ("POS tags", _TAGGED, lambda graph: any(token.pos for token in graph.tokens)),
    (
        "senses",
        _RICH | {"sdp2015", "mrp"},
        lambda graph: any(token.sense for token in graph.tokens),
    ),
    ("spaces inside words", _TAGGED, lambda graph: " " in "".join(graph.words)),
    (NO_TOKENS, {"jsonl"}, lambda graph: not graph.tokens),
    ("comments", _RICH, lambda graph: not all(map(sentence_id, graph.comments))),
    (PROBABILITIES, {"jsonl"}, lambda graph: any(a.probability is not None for a in graph.arcs)),
    (
        "second labels of an arc",
        _RICH | {"mrp"},
        lambda g: len(set(map(itemgetter(0, 1), g.arcs))) < len(g.arcs),
    ),
    (TAGS_OUTSIDE_NODES, _TAGGED - {"mrp"} | _PLAIN, _has_tags_outside_nodes),
    ("mentions", {"jsonl", "conllu"}, lambda graph: graph.mentions),
    ("MRP properties", {"mrp"}, _has_mrp_properties),
]
# These concern only graphs that were read from CoNLL rows.
_ROW_CONTENTS: list[tuple[str, set[str], Test]] = [
    ("labels of tops", _CONLL, _has_top_labels),
    ("UPOS tags", _CONLL, lambda g: any(c[XPOS] != "_" != c[UPOS] != c[XPOS] for c in _words(g))),
    ("features", _CONLL, lambda graph: any(cells[FEATS] != "_" for cells in _words(graph))),
    ("MISC", _CONLL, lambda graph: any(cells[MISC] != "_" for cells in _words(graph))),
    ("basic trees", {"conllu"}, lambda g: any(c[HEAD] != "_" for c in _words(g, "conllu"))),
    ("column 9", {"conll"}, lambda g: any(c[DEPS] != "_" for c in _words(g, "conll"))),
    (
        "multiword tokens",
        {"conllu"},
        lambda graph: any("-" in cells[0] for _, cells in _other_rows(graph, "conllu")),
    ),
    (
        "empty nodes and their arcs",
        {"conllu"},
        lambda graph: any("." in cells[0] for _, cells in _other_rows(graph, "conllu")),
    ),
    (
        "tags that differ between a token's rows",
        {"conll"},
        lambda graph: any(
            cells[:HEAD] != _words(graph)[position][:HEAD]
            for position, cells in _other_rows(graph, "conll")
        ),
    ),
]


@cache
def _tests(format_name: str, has_rows: bool) -> list[tuple[str, Test]]:
    contents = _CONTENTS + _ROW_CONTENTS * has_rows
    return [(name, has) for name, kept_by, has in contents if format_name not in kept_by]


def lost_in(graph: Graph, format_name: str) -> list[str]:
    """What of `graph` a file of this format leaves out."""
    return [name for name, has in _tests(format_name, graph.rows is not None) if has(graph)]


def has_guarded_id(graph: Graph) -> bool:
    """Whether CSV's guard against formulas changes the id of the sentence or of its document."""
    return is_formula(graph.id or "") or is_formula(graph.document or "")
