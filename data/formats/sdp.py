"""The SemEval formats: SDP 2014, SDP 2015 and the four-column test input."""

import re
from collections.abc import Iterable, Iterator

from ncsdp.data.files import Line
from ncsdp.data.formats.blocks import Block, format_rows, optional, read_blocks
from ncsdp.data.graph import Arc, Graph, Token

HEADER = "#SDP 2015"
_TOP, _PRED, _SENSE = 4, 5, 6
# DM has labels such as _and_c. Anything else after _ is stray text.
_UNDERSCORED_LABEL = re.compile(r"_[^\W_]\S*_[^\W_]+")


def is_header(comment: str) -> bool:
    return comment[1:].upper().split() == ["SDP", "2015"]


def _start(block: Block) -> Graph:
    """A graph with its id: of several comments, the last number, else the last without a gap."""
    graph = block.graph()
    graph.comments = [comment for comment in block.comments if not is_header(comment)]
    candidates = [c for c in graph.comments if c[1:].strip().isdigit()] or [
        c for c in graph.comments if c[1:2].strip()
    ]
    if candidates:
        graph.comments.remove(candidates[-1])
        graph.id = candidates[-1][1:].strip()
    return graph


def _read_graph(block: Block, has_senses: bool) -> Graph:
    graph, predicates = _start(block), list[int]()
    first_argument = _SENSE + has_senses
    for index, cells in enumerate(block.rows):
        if len(cells) <= _PRED:
            block.check_width(index, first_argument, "an SDP row has at least")
        block.check_id(index, index + 1)
        for column, name, marked in ((_TOP, "TOP", graph.tops), (_PRED, "PRED", predicates)):
            if cells[column] == "+":
                marked.append(index)
            elif cells[column] != "-":
                raise block.error(index, f"{name} is {cells[column][:20]!r}; write + or -")
    width, blank = first_argument + len(predicates), ["_"] * len(predicates)
    for index, cells in enumerate(block.rows):
        if len(cells) != width or "" in cells:
            reason = f"SDP {2014 + has_senses} with {len(predicates)} PRED + tokens needs"
            block.check_width(index, width, reason)
        sense = optional(cells[_SENSE]) if has_senses else None
        if sense and sense.startswith("_ "):
            raise block.error(index, f"the sense {sense[:20]!r} has text after _; remove it")
        graph.tokens.append(Token(cells[1], optional(cells[2]), optional(cells[3]), sense))
        if (labels := cells[first_argument:]) != blank:
            for predicate, label in zip(predicates, labels, strict=True):
                if label != "_":
                    if label[0] == "_" and not _UNDERSCORED_LABEL.fullmatch(label):
                        problem = f"{label[:20]!r} is neither _ nor a label; remove what follows _"
                        raise block.error(index, problem)
                    graph.arcs.append(Arc(predicate, index, label))
    graph.idle_predicates = sorted(set(predicates) - {arc.head for arc in graph.arcs})
    return graph


def read_sdp(lines: Iterable[Line], source: str, *, has_senses: bool) -> Iterator[Graph]:
    for index, block in enumerate(read_blocks(lines, source)):
        # Only a header changes the version: a row with a column too many or few is an error.
        has_senses |= index > 0 and any(map(is_header, block.comments))
        yield _read_graph(block, has_senses)


def read_tt(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    for block in read_blocks(lines, source):
        graph = _start(block)
        for index, cells in enumerate(block.rows):
            block.check_width(index, 4, "a .tt row has")
            block.check_id(index, index + 1)
            graph.tokens.append(Token(cells[1], optional(cells[2]), optional(cells[3])))
        yield graph


def _token_rows(graph: Graph) -> list[list[str]]:
    return [
        [str(number), token.form, token.lemma or "_", token.pos or "_"]
        for number, token in enumerate(graph.tokens, 1)
    ]


def format_tt(graph: Graph, number: int) -> str:
    return format_rows(graph, [f"#{graph.id or number}"], _token_rows(graph))


def format_sdp(graph: Graph, number: int, *, has_senses: bool) -> str:
    first_argument = _SENSE + has_senses
    columns = {head: column for column, head in enumerate(graph.predicates, first_argument)}
    rows, blank = _token_rows(graph), ["-", "-"] + ["_"] * (has_senses + len(columns))
    for row, token in zip(rows, graph.tokens, strict=True):
        row += blank
        if has_senses and token.sense:
            row[_SENSE] = token.sense
    for top in graph.tops:
        rows[top][_TOP] = "+"
    for head in columns:
        rows[head][_PRED] = "+"
    for arc in reversed(graph.arcs):  # of two labels on one arc, the first stays
        if arc.label[:1] == "_" and not _UNDERSCORED_LABEL.fullmatch(arc.label):
            raise graph.error(
                f"has the label {arc.label:.20}, but _ means no arc in SDP; rename it"
            )
        rows[arc.dependent][columns[arc.head]] = arc.label
    # The official toolkit crashes on a second comment line.
    return format_rows(graph, [f"#{graph.id or number}"], rows)
