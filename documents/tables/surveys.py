"""The rows of questions and settings that survey tools write under a table's header."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, islice

from ncsdp.documents.tables.columns import is_prose
from ncsdp.documents.tables.delimited import Cells

logger = logging.getLogger(__name__)
_MAX_EXTRA_ROWS = 2


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()


def _has_import_ids(cells: list[str]) -> bool:
    """Qualtrics: the last row of its header."""
    return any(re.match(r"""\{["']ImportId["']""", cell) for cell in cells)


def _spells_out(names: list[str], cells: list[str]) -> bool:
    """Qualtrics: "Start Date" under "StartDate", and the questions beside it."""
    pairs = zip(map(_letters, names), map(_letters, cells), strict=False)
    same = [at for at, (name, cell) in enumerate(pairs) if name == cell != ""]
    is_spaced = same == [0] and " " in cells[0].strip() and " " not in names[0]
    return cells != names and (len(same) > 1 or is_spaced)


def _has_answer_kinds(cells: list[str]) -> bool:
    """SurveyMonkey: the kind of each question, and nothing under the respondent's id."""
    return "Open-Ended Response" in cells or (
        "Response" in cells and not cells[0].strip() and not any(is_prose([one]) for one in cells)
    )


def without_extra_headers(names: list[str], rows: Iterator[Cells], source: str) -> Iterator[Cells]:
    """`rows` are those under the header, which has these `names`."""
    first, extra = list(islice(rows, _MAX_EXTRA_ROWS)), 0
    for at, (_, cells) in enumerate(first):
        is_second_header = not at and (_spells_out(names, cells) or _has_answer_kinds(cells))
        if is_second_header or _has_import_ids(cells):
            extra = at + 1
    if extra:
        notice = "%s: a survey's header is taken to go on to the row on line %d."
        logger.info(notice, source, first[extra - 1][0])
    return chain(first[extra:], rows)
