"""The SemEval formats: SDP 2014, SDP 2015 and the four-column test input."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import repeat

from ncsdp.data.files import Line
from ncsdp.data.formats.blocks import Block, format_rows, optional, read_blocks
from ncsdp.data.graph import Arc, Graph, Token

HEADER = "#SDP 2015"
_TOP, _PRED, _SENSE = 4, 5, 6
_SIGNS, _NO_VALUE = frozenset("+-"), {"_": None}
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


def _check_rows(block: Block, has_senses: bool) -> None:
    """Raise the error of the first faulty row."""
    first_argument = _SENSE + has_senses
    for index, cells in enumerate(block.rows):
        if len(cells) <= _PRED:
            block.check_width(index, first_argument, "an SDP row has at least")
        block.check_id(index, index + 1)
        for column, name in ((_TOP, "TOP"), (_PRED, "PRED")):
            if cells[column] not in _SIGNS:
                raise block.error(index, f"{name} is {cells[column][:20]!r}; write + or -")
    predicates = sum(cells[_PRED] == "+" for cells in block.rows)
    reason = f"SDP {2014 + has_senses} with {predicates} PRED + tokens needs"
    for index, cells in enumerate(block.rows):
        block.check_width(index, first_argument + predicates, reason)
        if has_senses and cells[_SENSE].startswith("_ "):
            raise block.error(
                index, f"the sense {cells[_SENSE][:20]!r} has text after _; remove it"
            )
        for label in cells[first_argument:]:
            if label != "_" and _is_stray(label):
                problem = f"{label[:20]!r} is neither _ nor a label; remove what follows _"
                raise block.error(index, problem)


def _is_stray(label: str) -> bool:
    return not label or (label[0] == "_" and not _UNDERSCORED_LABEL.fullmatch(label))


@lru_cache(256)
def _token_ids(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def _read_graph(block: Block, has_senses: bool) -> Graph:
    """Works a column at a time, which is twice as fast. Only a doubt sends it through the rows."""
    columns, first_argument = list(zip(*block.rows, strict=False)), _SENSE + has_senses
    if len(columns) < first_argument or max(map(len, block.rows)) > len(columns):
        _check_rows(block, has_senses)
    ids, forms, lemmas, tags, tops, marks = columns[:_SENSE]
    senses = columns[_SENSE] if has_senses else ("_",) * len(ids)
    predicates = [index for index, mark in enumerate(marks) if mark == "+"]
    found = sorted(
        [
            (dependent, head, label)
            for head, column in zip(predicates, columns[first_argument:], strict=False)
            for dependent, label in enumerate(column)
            if label != "_"
        ]
    )
    if (
        len(columns) != first_argument + len(predicates)
        or ids != _token_ids(len(ids))
        or not _SIGNS.issuperset(tops + marks)
        or not all(forms + lemmas + tags + senses)
        or "_ " in "\t".join(senses)
        or any(map(_is_stray, {label for _, _, label in found}))
    ):
        _check_rows(block, has_senses)
    graph = _start(block)
    known = (map(_NO_VALUE.get, column, column) for column in (lemmas, tags, senses))
    # This skips the named tuples' constructors, which are Python code.
    graph.tokens = list(map(tuple.__new__, repeat(Token), zip(forms, *known, strict=True)))
    graph.arcs = [tuple.__new__(Arc, (head, to, label, None)) for to, head, label in found]
    graph.tops = [index for index, mark in enumerate(tops) if mark == "+"]
    graph.idle_predicates = sorted(set(predicates) - {head for _, head, _ in found})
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
        [number, form, lemma or "_", pos or "_"]
        for number, (form, lemma, pos, _) in zip(
            _token_ids(len(graph.tokens)), graph.tokens, strict=True
        )
    ]


def format_tt(graph: Graph, number: int) -> str:
    return format_rows(graph, [f"#{graph.id or number}"], _token_rows(graph))


def format_sdp(graph: Graph, number: int, *, has_senses: bool) -> str:
    first_argument = _SENSE + has_senses
    columns = {head: column for column, head in enumerate(graph.predicates, first_argument)}
    blank = ["_"] * len(columns)
    numbered = zip(_token_ids(len(graph.tokens)), graph.tokens, strict=True)
    rows = [
        [at, form, lemma or "_", pos or "_", "-", "-", sense or "_", *blank]
        if has_senses
        else [at, form, lemma or "_", pos or "_", "-", "-", *blank]
        for at, (form, lemma, pos, sense) in numbered
    ]
    for top in graph.tops:
        rows[top][_TOP] = "+"
    for head in columns:
        rows[head][_PRED] = "+"
    for arc in reversed(graph.arcs):  # of two labels on one arc, the first stays
        if arc.label[:1] == "_" and _is_stray(arc.label):
            raise graph.error(
                f"has the label {arc.label:.20}, but _ means no arc in SDP; rename it"
            )
        rows[arc.dependent][columns[arc.head]] = arc.label
    # The official toolkit crashes on a second comment line.
    return format_rows(graph, [f"#{graph.id or number}"], rows)
