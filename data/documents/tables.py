"""Tables: which columns hold the text and the id, and each row as a document."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, dropwhile, islice
from typing import Any, NamedTuple

from ncsdp.data.documents.delimited import Header, find_header, lacks_header, read_rows
from ncsdp.data.documents.markup import document_graphs, markup_in_cell
from ncsdp.data.documents.records import read_objects
from ncsdp.data.errors import InputError
from ncsdp.data.files import CrlfLine, Line, whole_lines
from ncsdp.data.graph import Graph

logger = logging.getLogger(__name__)
TABLE_ENDINGS = ("csv", "tsv", "tab")
_Fields = Mapping[str, Any]
_Chosen = tuple[str, str | None]  # the columns of the text and of the id
_SAMPLE_ROWS, _SAMPLE_CHARACTERS, _MAX_LISTED = 200, 1_000_000, 30
_PROSE_WORDS = 3  # the least that a cell of prose has, on average
_WORD = re.compile(r"(?<!\S)[\"'“‘(]?[^\W\d_]")
_JSON_START = re.compile(r"\s*(?:\[\s*)?\{|\s*\[\s*\]\s*$")
_GRAPH_KEY = re.compile(r'"(?:tokens|nodes)"\s*:')
_SURROGATE = re.compile("[\ud800-\udfff]")
# The columns by which our own outputs are known.
_OUTPUTS = {
    "events": [{"sentence", "predicate", "negated", "role"}, {"predicate.lemma", "arguments"}],
    "triples": [{"sentence", "subject", "relation", "object", "status"}],
}


class Columns(NamedTuple):
    """What the user has said about a table. None leaves a choice to the reader."""

    text: str | None = None
    id: str | None = None
    markup: str | None = None


class Row(NamedTuple):
    text: str
    document: str
    source: str
    line: int
    markup: str | None

    @property
    def size(self) -> int:
        return len(self.text)

    def graphs(self) -> list[Graph]:
        markup = self.markup or markup_in_cell(self.text)
        graphs = list(document_graphs(self.text, markup, self.source))
        # Formats that have no field for a document still have one for a sentence's id.
        prefix = "_".join(self.document.split())
        for number, graph in enumerate(graphs, 1):
            graph.id, graph.document, graph.line = f"{prefix}:{number}", self.document, self.line
        return graphs


def _is_prose(values: Iterable[Any]) -> bool:
    texts = [value[:500] for value in values if isinstance(value, str) and value.strip()]
    words = sum(len(_WORD.findall(text)) for text in texts)
    sentences = sum(" " in text and text.rstrip().endswith((".", "!", "?")) for text in texts)
    return bool(texts) and (words >= _PROSE_WORDS * len(texts) or 2 * sentences > len(texts))


def _prose_columns(names: Iterable[str], sample: Sequence[_Fields]) -> list[str]:
    return [name for name in names if _is_prose(row.get(name) for row in sample)]


def _listed(names: Sequence[str]) -> str:
    shown = ", ".join(f"{name!r:.60}" for name in names[:_MAX_LISTED])
    return shown + (", …" if len(names) > _MAX_LISTED else "")


def _named(wanted: str, names: Sequence[str]) -> str | None:
    alike = (name for name in names if name.strip().lower() == wanted.strip().lower())
    return wanted if wanted in names else next(alike, None)


def _choose(names: list[str], sample: Sequence[_Fields], columns: Columns, source: str) -> _Chosen:
    for flag, given in ("--text-column", columns.text), ("--id-column", columns.id):
        if given is not None and _named(given, names) is None:
            problem = f"there is no column {given!r}; give {flag} one of {_listed(names)}"
            raise InputError(problem, source)
    for output, signs in _OUTPUTS.items():
        if columns.text is None and any(sign <= set(names) for sign in signs):
            problem = (
                f"these are {output} that ncsdp wrote, and they hold no graphs; give the text "
                "that they came from, or graphs as --to jsonl writes them"
            )
            raise InputError(problem, source)
    text = _named("text" if columns.text is None else columns.text, names)
    key = _named("id" if columns.id is None else columns.id, names)
    if text is None:
        prose = _prose_columns((name for name in names if name != key), sample)
        if len(prose) != 1:
            problem = (
                f"{'several columns hold' if prose else 'no column holds'} prose, and none is "
                f"named text; give --text-column one of {_listed(names)}"
            )
            raise InputError(problem, source)
        text = prose[0]
        notice = "%s: the text is taken from the column %r; --text-column overrides that."
        logger.info(notice, source, text)
    if key is None and (keys := [name for name in names if re.search(r"(?i:[\W_]id)$|Id$", name)]):
        notice = "%s: rows are numbered from 1; --id-column takes ids from a column, such as %r."
        logger.info(notice, source, keys[0])
    return text, key


def _unique(names: Iterable[str]) -> list[str]:
    """As pandas names them: a second "text" is "text.1"."""
    counts: dict[str, int] = {}
    found = []
    for name in names:
        counts[name] = counts.get(name, -1) + 1
        found.append(f"{name}.{counts[name]}" if counts[name] else name)
    return found


def _delimited(lines: Iterable[Line], header: Header, source: str) -> Iterator[tuple[int, _Fields]]:
    names, delimiter = _unique(header.names), header.delimiter
    from_header = dropwhile(lambda line: line[0] < header.line, lines)
    for number, cells in islice(read_rows(from_header, delimiter, source, header), 1, None):
        if len(names) == 1:
            cells = [delimiter.join(cells)]
        if any(map(str.strip, cells[len(names) :])):
            problem = (
                f"{len(cells)} cells, but the header has {len(names)}; put a cell that holds "
                f"{delimiter!r} in double quotes"
            )
            raise InputError(problem, source, number)
        # Files joined with cat repeat their header.
        if [cell.strip("\ufeff ") for cell in cells] != header.names:
            yield number, dict(zip(names, cells, strict=False))


def _header(head: list[Line], columns: Columns, source: str, *, is_expected: bool) -> Header | None:
    wanted = {(columns.text or "text").strip().lower(), (columns.id or "id").strip().lower()}
    return find_header(list(whole_lines(head, source)), wanted, is_expected=is_expected)


def _no_header(source: str) -> InputError:
    problem = "a table needs a header; add a line such as id,text, or --from text if it is prose"
    return InputError(problem, source)


def is_table(head: list[Line], source: str, columns: Columns, *, is_named: bool) -> bool:
    """Whether a file starts with rows under a header. `is_named`: its ending says so."""
    header = _header(head, columns, source, is_expected=is_named or columns.text is not None)
    if header is None or header.is_certain:
        return header is not None
    sample: list[_Fields] = []
    with suppress(InputError):  # the head may end within a row
        rows = _delimited(whole_lines(head, source), header, source)
        sample.extend(fields for _, fields in islice(rows, _SAMPLE_ROWS))
    is_wide = header.delimiter != "\t" and len(header.names) > 2 and len(sample) > 1
    return is_wide or bool(_prose_columns(header.names, sample))


def has_text_records(head: list[Line], columns: Columns) -> bool:
    """Whether JSON objects are rows of a table, and not graphs."""
    try:
        _, first = next(read_objects(head, ""), (0, {}))
    except InputError:  # it may be longer than the head
        return not any(_GRAPH_KEY.search(line) for _, line in head)
    has_mrp_keys = not first.keys().isdisjoint(("flavor", "framework", "targets"))
    is_mrp = isinstance(first.get("nodes"), list) or (has_mrp_keys and "text" not in first)
    # A text's record may count its tokens.
    has_tokens = "tokens" in first and not str(first["tokens"]).isdecimal()
    return columns.text in first or not (is_mrp or has_tokens)


def refuse_bare_rows(head: list[Line], source: str, *, is_named: bool) -> None:
    """Read as prose, a table without a header would have its ids made into arguments."""
    if lacks_header(head, is_expected=is_named):
        raise _no_header(source)


def _as_text(value: Any, name: str, source: str, line: int) -> str:
    if isinstance(value, list | dict):
        raise InputError(f"{name!r} must be a string; choose another column", source, line)
    text = "" if value is None else str(value).replace("\0", " ")
    # JSON can spell half a surrogate pair, as in a message cut within an emoji.
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def _row(
    fields: _Fields, chosen: _Chosen, number: int, source: str, line: int, markup: str | None
) -> Row:
    text, key = chosen
    document = str(number)
    if key is not None:
        document = _as_text(fields.get(key), key, source, line).strip() or f"row {number}"
    return Row(_as_text(fields.get(text), text, source, line), document, source, line, markup)


def _as_written(lines: Iterable[Line]) -> Iterator[Line]:
    """Offsets count within a cell as other programs read it, so its CRLF stays."""
    for number, line in lines:
        yield number, line[:-1] + "\r\n" if type(line) is CrlfLine else line


def table_rows(
    head: list[Line], rest: Iterable[Line], source: str, columns: Columns
) -> Iterator[Row]:
    """The rows that have any text. `head` and `rest` are the exact lines of a file."""
    names: list[str] = []
    records: Iterator[tuple[int, _Fields]]
    start = "".join(line for _, line in head if line[:1] != "#")
    if _JSON_START.match(start):
        records = read_objects(chain(head, rest), source)
    elif header := _header(head, columns, source, is_expected=True):
        names = _unique(header.names)
        if any(line.strip(f" \n{header.delimiter}") for at, line in head if at < header.line):
            logger.info("%s: the table's header is taken to be line %d.", source, header.line)
        records = _delimited(whole_lines(_as_written(chain(head, rest)), source), header, source)
    elif start.strip():
        raise _no_header(source)
    else:
        return
    first, size = [], 0
    for line, fields in records:
        first.append((line, fields))
        size += sum(len(value) for value in fields.values() if isinstance(value, str))
        if len(first) >= _SAMPLE_ROWS or size > _SAMPLE_CHARACTERS:
            break
    sample = [fields for _, fields in first]
    if not (names := names or list(dict.fromkeys(chain.from_iterable(sample)))):
        return
    chosen, lacking, is_empty = _choose(names, sample, columns, source), 0, True
    for number, (line, fields) in enumerate(chain(first, records), 1):
        lacking += chosen[0] not in fields
        if (row := _row(fields, chosen, number, source, line, columns.markup)).text.strip():
            is_empty = False
            yield row
    if is_empty:
        logger.warning("%s: the column %r holds no text; see --text-column.", source, chosen[0])
    if lacking:
        notice = "%s: rows without the column %r are left out (%d)."
        logger.warning(notice, source, chosen[0], lacking)


def rows_by_line(lines: Iterable[Line], source: str, columns: Columns) -> Iterator[list[Row]]:
    """The JSON records of each line, without waiting for the next."""
    chosen, rows = None, list[Row]()
    for number, line in lines:
        for _, fields in read_objects([(number, line)], source):
            chosen = chosen or _choose(list(fields), [fields], columns, source)
            rows.append(_row(fields, chosen, number, source, number, columns.markup))
        yield rows
        rows = []
