"""Finds a table's header among its first rows.

Each of the first rows is tried with each delimiter. A row is accepted if one of these holds:

1. It has the name that the user gave with --text-column. That row wins at once.
2. A table is expected, as in a .csv file or a sheet, and the row could be a header: it is no
   row of data, and it has the name `id` or `text`, or its cells are delimited as in no prose.
3. A table is expected, and its first row is a short name or a question.
   Under a title, so is a row that names the only column.
4. Nothing is expected, but the row has short names, delimited as in no prose, and nearly all the
   rows below fit it.

Rows after the first row of data are not tried. Of those accepted, the best has the most known
names, then fits the rows below, then is widest, and then comes first.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.documents.tables.columns import is_prose, named
from ncsdp.documents.tables.delimited import Cells, Header, read_rows

SAMPLE_ROWS = 60
_DELIMITERS = ",\t;|"
_MAX_TITLE_ROWS, _COMPARED_ROWS = 6, 5
_MAX_NAME_WORDS, _MAX_NAME = 4, 200
_MOST, _NEARLY_ALL = 0.5, 0.9
_DIGITS = re.compile(r"\d+")
_USUAL_NAME = re.compile(
    r"(?i)(?:\w+[ _])?(?:comment|review|feedback|response|answer|note|description|message|remark"
    r"|text|body|content|sentence|summary|complaint)s?:?"
)
_QUOTED = re.compile(r'"[^"]*"')
_PROMPT = re.compile(r"(?i)\?|\bplease\b|^(?:describe|explain|list|rate|tell)\b.*\byour?\b")
# Prose has a space after a comma, unless that is within a number or before a closing quote.
_TIGHT_DELIMITER = re.compile(r"""[,;](?!\s|\d{3}\b|["”’']\s)""")
_KEYED_ROW = re.compile(rf'"?[\w-]*\d"?{_TIGHT_DELIMITER.pattern}(?!\d+ )')


def _filled(cells: list[str]) -> int:
    """The width without empty cells at the end."""
    return max(at for at, cell in enumerate(cells, 1) if cell.strip())


def _is_short(name: str) -> bool:
    return len(name.split()) <= _MAX_NAME_WORDS


def _is_like(cell: str, below: list[str]) -> bool:
    """Whether it has digits, and differs from a cell below only in those."""
    shapes = {_DIGITS.sub("0", other) for other in below}
    return _DIGITS.search(cell) is not None and _DIGITS.sub("0", cell) in shapes


def _is_statement(cell: str) -> bool:
    is_sentence = cell.endswith((".", "!")) and len(cell.split()) > 2
    return (is_sentence or len(cell) > _MAX_NAME) and not _PROMPT.search(cell)


def _is_label(cell: str, below: list[str]) -> bool:
    """A few words over numbers, or over prose."""
    if not cell or not below or not _is_short(cell) or cell.endswith((".", "!")):
        return False
    is_over_numbers = not _DIGITS.search(cell) and all(map(_DIGITS.search, below))
    return is_over_numbers or (is_prose(below) and not is_prose([cell]))


class _Candidate:
    """A row that may be the header. `written` is its line, or "" in a sheet."""

    def __init__(
        self, rows: list[Cells], at: int, delimiter: str, written: str, wanted: set[str]
    ) -> None:
        self.line, self._cells = rows[at]
        self.is_first, self.delimiter = at == 0, delimiter
        self._above = rows[:at]
        self.names = [cell.strip() for cell in self._cells]
        self.known = len(wanted & {name.lower() for name in self.names})
        self.width = sum(map(bool, self.names))
        self._below = [cells for _, cells in rows[at + 1 :]]
        self._written = _QUOTED.sub('""', written).rstrip()

    def fits(self, share: float) -> bool:
        """Whether this share of the rows below is as wide as it is."""
        least, most = _filled(self._cells), len(self._cells)
        fitting = sum(len(row) >= least and _filled(row) <= most for row in self._below)
        return fitting >= share * len(self._below)

    @property
    def has_rows(self) -> bool:
        return bool(self._below)

    @property
    def is_padded(self) -> bool:
        return self._written.count(f"{self.delimiter} ") >= len(self.names) - 1 > 0

    @property
    def has_stop(self) -> bool:
        return self._written.endswith(tuple(".?!,:"))

    @property
    def is_divided(self) -> bool:
        """pandas leaves the first name empty, but a tab before a line is only an indent."""
        return self.width > 1 or (_filled(self._cells) > 1 and self.delimiter != "\t")

    @property
    def is_tight(self) -> bool:
        """Prose has a space after each comma, or at least after one in a sentence."""
        has_space = f"{self.delimiter} " in self._written and self.delimiter != "\t"
        is_sentence = self.has_stop and has_space and not self.known
        return self.is_divided and not self.is_padded and not is_sentence

    @property
    def is_terse(self) -> bool:
        return all(map(_is_short, self.names))

    @property
    def is_data(self) -> bool:
        """It starts with an id, or has a number or a statement while no cell is a label."""
        if self.known > 1:
            return False
        rows = self._below[:_COMPARED_ROWS]
        columns = [
            (name, [row[at].strip() for row in rows if at < len(row) and row[at].strip()])
            for at, name in enumerate(self.names)
        ]
        if _is_like(*columns[0]) or not any(map(str.isalpha, "".join(self.names))):
            return True
        has_value = any(_is_like(name, below) or _is_statement(name) for name, below in columns)
        return has_value and not any(_is_label(name, below) for name, below in columns)

    @property
    def names_the_only_column(self) -> bool:
        """Under a title. A short answer, such as "Great", must not pass for such a name."""
        if self.is_first or self.width > 1 or not self.fits(_MOST):
            return False
        name, titles = "".join(self.names), [cell.strip() for _, row in self._above for cell in row]
        below = [self.delimiter.join(row).strip() for row in self._below[:_COMPARED_ROWS]]
        if any(_USUAL_NAME.fullmatch(title) or _PROMPT.search(title) for title in titles):
            return False
        is_apart = self.line > self._above[-1][0] + 1
        is_name = _is_label(name, below) or (_PROMPT.search(name) and is_prose(below))
        is_usual = _USUAL_NAME.fullmatch(name) and len(" ".join(titles).split()) > 1
        return bool(is_usual or (is_apart and is_name))

    def header(self, *, is_certain: bool) -> Header:
        return Header(self.delimiter, self.line, self.names, is_certain, self.is_padded)


def _if_expected(row: _Candidate) -> Header | None:
    """Rules 2 and 3."""
    if row.known or (row.is_tight and row.fits(_MOST)):
        return row.header(is_certain=True)
    if row.names_the_only_column:
        return row.header(is_certain=False)
    is_alone = len(row.names) == 1  # so the commas in the rows below need no quotes
    is_name = (is_alone and _PROMPT.search(row.names[0])) or (row.is_terse and not row.has_stop)
    is_accepted = row.is_first and is_name and (is_alone or row.fits(_NEARLY_ALL))
    return row.header(is_certain=False) if is_accepted else None


def _if_unexpected(row: _Candidate) -> Header | None:
    """Rule 4. Known names make up for some of what it asks."""
    if row.known > 1:
        looks_right = row.is_terse or row.is_tight
    else:
        looks_right = row.is_terse and row.is_tight and row.has_rows
    is_accepted = looks_right and row.fits(_MOST if row.known else _NEARLY_ALL)
    return row.header(is_certain=row.known > 0) if is_accepted else None


def _above_data(rows: list[_Candidate]) -> Iterator[_Candidate]:
    for row in rows[: _MAX_TITLE_ROWS + 1]:
        if not row.is_data:
            yield row
        elif row.is_tight and row.fits(_NEARLY_ALL):
            return


def _best(
    readings: list[list[_Candidate]], asked: str | None, *, is_expected: bool
) -> Header | None:
    """`readings` has the first rows as each delimiter divides them."""
    accept = _if_expected if is_expected else _if_unexpected
    if asked is not None:
        having = [row for rows in readings for row in rows if named(asked, row.names) is not None]
        # A title may be the same word, but it is narrower.
        if row := max(having, key=lambda row: (row.is_divided, -row.line), default=None):
            return row.header(is_certain=True)
    accepted = [
        (row, found) for rows in readings for row in _above_data(rows) if (found := accept(row))
    ]

    def rank(row: _Candidate) -> tuple[int, ...]:
        under_title = row.line * row.names_the_only_column  # a title may have a subtitle
        return row.known, row.width > 1, under_title, row.fits(_NEARLY_ALL), row.width, -row.line

    return max(accepted, key=lambda pair: rank(pair[0]))[1] if accepted else None


def _divided(head: list[Line], delimiter: str, wanted: set[str]) -> list[_Candidate]:
    rows, texts = list[Cells](), dict(reversed(head))
    # The head may end within a cell, and a real fault is reported when it is read.
    with suppress(InputError):
        rows.extend(islice(read_rows(head, delimiter, ""), SAMPLE_ROWS))
    return [_Candidate(rows, at, delimiter, texts[row[0]], wanted) for at, row in enumerate(rows)]


def find_header(
    head: list[Line], wanted: set[str], *, is_expected: bool, asked: str | None = None
) -> Header | None:
    """The header among a file's first lines, if they make a table.

    `wanted` are the known names, in lower case, and `asked` is the user's name for the text. A
    table `is_expected` if the user, or the file's ending, has said so.
    """
    present = [
        one for one in _DELIMITERS if one == "," or any(one in line for _, line in head[:50])
    ]
    readings = [_divided(head, delimiter, wanted) for delimiter in present]
    return _best(readings, asked, is_expected=is_expected)


def header_among(rows: list[Cells], wanted: set[str], *, asked: str | None) -> Header | None:
    """As `find_header`, for the first rows of a sheet."""
    candidates = [_Candidate(rows, at, "\t", "", wanted) for at in range(len(rows))]
    return _best([candidates], asked, is_expected=True)


def lacks_header(head: list[Line], *, is_expected: bool) -> bool:
    """Whether the lines start with ids, or, if a table `is_expected`, are delimited at all."""
    lines = [line[:1000] for _, line in head[:SAMPLE_ROWS] if line.strip()]
    matches = _TIGHT_DELIMITER.search if is_expected else _KEYED_ROW.match
    count = sum(matches(line) is not None for line in lines)
    return count > (not is_expected) and count >= 0.8 * len(lines)
