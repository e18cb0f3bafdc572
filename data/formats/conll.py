"""The ten-column formats: CoNLL-U with graphs in DEPS, and SemEval-2016's repeated rows.

The `conllu` package reads ids and comments. Other cells are kept as written, since its parsed
form drops bare comments, splits words at double spaces and rejects labels such as `ARG:1`.
"""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from urllib.parse import unquote

from conllu.exceptions import ParseException
from conllu.parser import parse_comment_line, parse_id_value

from ncsdp.data.files import Line
from ncsdp.data.formats.blocks import Block, format_rows, optional, read_blocks
from ncsdp.data.formats.offsets import (
    misc_entries,
    origin_comments,
    read_token_ranges,
    text_comment,
)
from ncsdp.data.graph import Arc, ConllRows, Graph, Token
from ncsdp.data.memo import WordMemo
from ncsdp.data.structure import spanning_forest

logger = logging.getLogger(__name__)
_NO_WORD = re.compile(r"\d+[-.]\d+")
UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(3, 10)
_TOP_LABELS = {"conllu": "root", "conll": "Root"}
_SENSE_KEY, _IDLE_PREDICATE = "Sense=", "Pred=Yes"
_COREFERENCE = ("Entity=", "Bridge=", "SplitAnte=")  # the latter two name entities
_MISC_ESCAPES = str.maketrans({"%": "%25", "|": "%7C", "=": "%3D", " ": "%20"})
_SENSE_ENTRIES = WordMemo[str, str](lambda sense: _SENSE_KEY + sense.translate(_MISC_ESCAPES))


def sentence_id(comment: str) -> str | None:
    return dict(parse_comment_line(comment)).get("sent_id")


def _start(block: Block, format_name: str) -> tuple[Graph, ConllRows]:
    graph = block.graph()
    graph.id = next(filter(None, map(sentence_id, graph.comments)), None)
    graph.rows = ConllRows(format_name)
    for index in range(len(block.rows)):
        block.check_width(index, 10, "a CoNLL row has")
    return graph, graph.rows


def _add_token(graph: Graph, rows: ConllRows, cells: list[str]) -> None:
    sense, misc = None, []
    for entry in cells[MISC].split("|") if cells[MISC] != "_" else ():
        if entry.startswith(_SENSE_KEY):
            sense = unquote(entry.removeprefix(_SENSE_KEY))
        elif entry == _IDLE_PREDICATE:
            graph.idle_predicates.append(len(graph.tokens))
        else:
            misc.append(entry)
    cells[MISC] = "|".join(misc) or "_"
    rows.words.append(cells)
    pos = optional(cells[XPOS]) or optional(cells[UPOS])
    graph.tokens.append(Token(cells[1], optional(cells[2]), pos, sense))


def _add_heads(
    graph: Graph, rows: ConllRows, block: Block, heads: list[tuple[int, int, str, str]]
) -> None:
    """Add (row, dependent, head id, label) entries as arcs, tops or other heads."""
    positions = {str(number): number - 1 for number in range(1, len(graph.tokens) + 1)}
    empty_nodes = {cells[0] for cells in block.rows if "." in cells[0]}
    usual = _TOP_LABELS[rows.format]
    unusual_tops = {token for _, token, head, label in heads if head == "0" and label != usual}
    for row, dependent, head, label in heads:
        if not label or not (head in positions or head in empty_nodes or head == "0"):
            problem = (
                f"{head[:20]!r} with the label {label[:20]!r} is no head in this sentence of "
                f"{len(positions)} tokens; give a token's id, or 0, and a label"
            )
            raise block.error(row, problem)
        if head in positions:
            graph.arcs.append(Arc(positions[head], dependent, label))
            continue
        if head == "0" and dependent not in graph.tops:
            graph.tops.append(dependent)
        if head != "0" or dependent in unusual_tops:
            rows.other_heads.setdefault(dependent, []).append((head, label))


def read_conllu(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    advice = "number the words from 1, or use --from conll if rows repeat"
    for block in read_blocks(lines, source):
        (graph, rows), heads = _start(block, "conllu"), []
        for index, cells in enumerate(block.rows):
            position = len(graph.tokens)
            try:
                is_word = cells[0].isdigit() or not isinstance(parse_id_value(cells[0]), tuple)
            except ParseException:
                is_word = True  # and so reported just below
            if not is_word:
                rows.others.setdefault(position, []).append(cells)
                continue
            block.check_id(index, position + 1, advice)
            _add_token(graph, rows, cells)
            for entry in cells[DEPS].split("|") if cells[DEPS] != "_" else ():
                head, _, label = entry.partition(":")
                heads.append((index, position, head, label))
        _add_heads(graph, rows, block, heads)
        read_token_ranges(graph, [cells[MISC] for cells in rows.words])
        yield graph


def read_conll(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    has_warned = False
    for block in read_blocks(lines, source):
        (graph, rows), heads = _start(block, "conll"), []
        for index, cells in enumerate(block.rows):
            if _NO_WORD.fullmatch(cells[0]):
                if not has_warned:
                    notice = "%s: multiword tokens and empty nodes are left out."
                    logger.warning(notice, source)
                has_warned = True
                continue
            if graph.tokens and cells[:2] == rows.words[-1][:2]:
                rows.others.setdefault(len(graph.tokens) - 1, []).append(cells)
            else:
                block.check_id(index, len(graph.tokens) + 1)
                _add_token(graph, rows, cells)
            if (cells[HEAD], cells[DEPREL]) != ("_", "_"):
                heads.append((index, len(graph.tokens) - 1, cells[HEAD], cells[DEPREL]))
        _add_heads(graph, rows, block, heads)
        yield graph


def without_graph(rows: ConllRows) -> ConllRows:
    """The rows with no trace of their old graph: empty nodes stay, and lose their heads."""
    if rows.format == "conll":
        return replace(rows, others={}, other_heads={})
    others = {
        position: [[*cells[:DEPS], "_", cells[MISC]] for cells in extra]
        for position, extra in rows.others.items()
    }
    return replace(rows, others=others, other_heads={})


def without_empty_nodes(rows: ConllRows) -> ConllRows:
    others = {at: [row for row in extra if "." not in row[0]] for at, extra in rows.others.items()}
    return replace(rows, others={at: extra for at, extra in others.items() if extra})


def _comments(graph: Graph) -> list[str]:
    if graph.id is None or graph.id in map(sentence_id, graph.comments):
        return graph.comments
    return [f"# sent_id = {graph.id}", *(c for c in graph.comments if not sentence_id(c))]


def _add_misc(cells: list[str], entry: str) -> None:
    cells[MISC] = entry if cells[MISC] == "_" else f"{cells[MISC]}|{entry}"


def _word_rows(graph: Graph, format_name: str) -> list[list[str]]:
    rows = []
    for index, token in enumerate(graph.tokens):
        cells = list(graph.rows.words[index]) if graph.rows else ["_"] * 10
        if graph.rows and graph.rows.format != format_name:
            cells[HEAD:MISC] = "_", "_", "_"
        cells[:3] = str(index + 1), token.form, token.lemma or "_"
        if token.pos != (optional(cells[XPOS]) or optional(cells[UPOS])):
            cells[XPOS] = token.pos or "_"
        if token.sense:
            _add_misc(cells, _SENSE_ENTRIES[token.sense])
        if index in graph.idle_predicates:
            _add_misc(cells, _IDLE_PREDICATE)
        rows.append(cells)
    return rows


def heads_of(graph: Graph, format_name: str) -> list[list[tuple[str, str]]]:
    """Each token's (head id, label) pairs, in the order of their heads."""
    heads: list[list[tuple[str, str]]] = [[] for _ in graph.tokens]
    for index, pairs in graph.rows.other_heads.items() if graph.rows else ():
        for head, label in pairs:
            if index in graph.tops if head == "0" else format_name == "conllu":
                heads[index].append((head, label))
    for top in graph.tops:
        if "0" not in dict(heads[top]):
            heads[top].append(("0", _TOP_LABELS[format_name]))
    for arc in graph.arcs:
        heads[arc.dependent].append((str(arc.head + 1), arc.label))
    for pairs in heads:
        if len(pairs) > 1:
            pairs.sort(key=lambda pair: [*map(int, pair[0].split("."))])
    return heads


def _other_rows(graph: Graph, format_name: str) -> dict[int, list[list[str]]]:
    return graph.rows.others if graph.rows and graph.rows.format == format_name else {}


def _add_placeholder_tree(graph: Graph, rows: list[list[str]]) -> None:
    """Many readers need a tree in HEAD. This one spans the graph, and claims no syntax."""
    parents, order = spanning_forest(graph)
    root = order[0] if order else 0
    for position, (cells, parent) in enumerate(zip(rows, parents, strict=True)):
        head = 0 if position == root else 1 + (parent if parent >= 0 else root)
        cells[HEAD], cells[DEPREL] = str(head), "dep" if head else "root"


def _document_comments(graph: Graph, comments: list[str], with_source: bool) -> list[str]:
    if any(comment.startswith("# newdoc") for comment in comments) or (
        graph.rows and not with_source
    ):
        return []
    known_as = graph.document or graph.source
    name = f" id = {' '.join(known_as.split())}" if known_as else ""
    return [f"# newdoc{name}"] * (graph.opens == "document") + ["# newpar"] * bool(
        graph.opens and not graph.rows
    )


def _set_entities(rows: list[list[str]], marks: Sequence[str]) -> None:
    for cells, mark in zip(rows, marks, strict=False):
        kept = [entry for entry in cells[MISC].split("|") if not entry.startswith(_COREFERENCE)]
        cells[MISC] = "|".join([f"Entity={mark}"] * bool(mark) + kept).removesuffix("|_") or "_"


def format_conllu(
    graph: Graph, number: int, *, with_source: bool = False, entities: Sequence[str] = ()
) -> str:
    """`entities` has CorefUD's brackets for each token. They replace any that were read."""
    if any("|" in arc.label for arc in graph.arcs):
        raise graph.error("has a label with |, which DEPS cannot hold; write jsonl or SDP instead")
    others, heads, rows = _other_rows(graph, "conllu"), heads_of(graph, "conllu"), []
    words, comments = _word_rows(graph, "conllu"), _comments(graph)
    if graph.spans and not graph.rows and graph.located() is graph:
        _add_placeholder_tree(graph, words)
        for cells, entry in zip(words, entries := misc_entries(graph), strict=True):
            cells[MISC] = entry if cells[MISC] == "_" else f"{entry}|{cells[MISC]}"
        comments = _comments(graph.changed(id=graph.id or str(number)))
        if not any(comment.startswith("# text =") for comment in comments):
            comments = [*comments, text_comment(graph, entries)]
        comments = comments + origin_comments(graph)
    _set_entities(words, entities)
    comments = _document_comments(graph, comments, with_source) + comments
    for index, cells in enumerate(words):
        cells[DEPS] = "|".join(map(":".join, heads[index])) or "_"
        rows += [*others.get(index, ()), cells]
    return format_rows(graph, comments, rows + others.get(len(graph.tokens), []))


def format_conll(graph: Graph, number: int) -> str:
    repeats, heads, rows = _other_rows(graph, "conll"), heads_of(graph, "conll"), []
    for index, cells in enumerate(_word_rows(graph, "conll")):
        # In the published files a token's tags can differ from row to row.
        tags = {repeat[HEAD]: repeat[UPOS:HEAD] for repeat in repeats.get(index, ())}
        for head, label in heads[index] or [("_", "_")]:
            rows.append(
                [*cells[:UPOS], *tags.get(head, cells[UPOS:HEAD]), head, label, *cells[DEPS:]]
            )
    return format_rows(graph, _comments(graph), rows)
