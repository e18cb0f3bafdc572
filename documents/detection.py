"""Recognises a format from the first lines of a file."""

import logging
import re
from itertools import pairwise

from ncsdp.data.errors import InputError
from ncsdp.data.file_kinds import refuse_foreign_markup
from ncsdp.data.files import Line, trimmed, whole_lines
from ncsdp.data.formats.blocks import Block, read_blocks
from ncsdp.data.formats.conll import DEPREL, DEPS, HEAD
from ncsdp.data.formats.sdp import is_header
from ncsdp.data.text import tokenize
from ncsdp.data.text.documents import split_id
from ncsdp.data.text.layout import is_list_mark
from ncsdp.documents import markup
from ncsdp.documents.tables import table_rows
from ncsdp.documents.tables.columns import Columns
from ncsdp.documents.tables.records import is_array_of_texts

logger = logging.getLogger(__name__)
HEAD_LINES = 2000
_LOOSE_PER_CLINGING = 5
_WORD_LIST = re.compile(r"""\s*\[[\s\[]*(["']).*["']\s*\][\],\s]*|\[\]""")
_ROW = re.compile(r"\s*\d+(?:[-.]\d+)? *\t.*\t")
_SEPARATED_OTHERWISE = re.compile(r"\s*\"?(\d+)(?:[-.]\d+)?\"?([ ,;\t])")
_JSON = re.compile(r'^[\s\[]*\{\s*("[^"]*"\s*:|$)')
_SENTENCE_END = re.compile(r""" .*\w[.?!]["”)]?$""")
_LOOSE_MARKS = frozenset([",", ".", ";", "?", "!", "'s", "’s", "n't", "n’t", "，", "。"])


def _is_sdp_row(cells: list[str]) -> bool:
    return len(cells) >= 6 and cells[4] in ("+", "-") and cells[5] in ("+", "-")


def _table_format(blocks: list[Block]) -> str:
    first = blocks[0]
    rows = [cells for block in blocks for cells in block.rows]
    if 2 * sum(map(_is_sdp_row, rows)) >= len(rows):
        # A 2015 row is one column wider than its predicates need. The sentences vote, so that
        # one damaged row gets the error, and not all the others.
        votes = [
            len(block.rows[0]) - sum(cells[5:6] == ["+"] for cells in block.rows) - 6
            for block in blocks
        ]
        if any(map(is_header, first.comments)):
            return "sdp2015"
        if any(is_header(comment) for block in blocks for comment in block.comments):
            votes = votes[:1]
        return "sdp2015" if votes.count(1) > votes.count(0) else "sdp2014"
    width = sorted(map(len, rows))[len(rows) // 2]
    if width == 4:
        return "tt"
    if width != 10:
        problem = (
            f"{width} columns fit no format: .tt has 4, CoNLL has 10, and SDP has + or - in "
            "columns 5 and 6; repair the file, or name its format with --from"
        )
        raise first.error(0, problem)
    rows = [cells for cells in rows if len(cells) == 10]
    if any(cells[DEPS] != "_" or not cells[0].isdigit() for cells in rows):
        return "conllu"
    repeats = any(a[:2] == b[:2] for block in blocks for a, b in pairwise(block.rows))
    has_top = any((cells[HEAD], cells[DEPREL]) == ("0", "Root") for cells in rows)
    return "conll" if repeats or has_top else "conllu"


def _refuse_other_separators(content: list[Line], source: str) -> None:
    """Rows numbered 1, 2, … that have no tabs are a damaged table, and not prose."""
    rows = []
    for number, line in content[:40]:
        if match := _SEPARATED_OTHERWISE.match(line):
            cells = line.replace(match[2], " ").split()
            rows.append((number, match[1], match[2], cells))
    if len(rows) < 0.8 * len(content[:40]) or not rows:
        return
    marked = sum(_is_sdp_row(cells) or cells.count("_") >= 2 for *_, cells in rows)
    tagged = sum(len(cells) == 4 and not cells[3].islower() for *_, cells in rows)
    if 2 * marked > len(rows) or (
        len(rows) > 1 and tagged >= 0.8 * len(rows) and rows[0][1] == "1"
    ):
        separator = {",": "commas", ";": "semicolons"}.get(rows[0][2], "spaces")
        problem = f"columns are separated by {separator}; use tabs, or --from text if it is prose"
        raise InputError(problem, source, rows[0][0])


def _is_json_words(line: str) -> bool:
    """A list of words, in JSON or nearly so. Prose can start with a bracket and a quote too."""
    return _WORD_LIST.fullmatch(line[:2000] + '"]' * (len(line) > 2000)) is not None


# The shared tasks' input for parsers has no graphs, but names the frameworks that are wanted.
_MRP_KEYS = re.compile(
    r'"(flavor|framework|nodes)"\s*:|"targets"\s*:\s*\[\s*"(dm|psd|eds|ptg|ucca|amr|drg)"'
)


def _json_format(first: str) -> str:
    is_mrp = _MRP_KEYS.search(first) and not re.search(r'"tokens"\s*:', first)
    return "mrp" if is_mrp else "jsonl"


def _is_table_row(line: str) -> bool:
    """Prose has tabs too: between sentences, and after the mark of a list's item."""
    first, tab, _ = line.strip().partition("\t")
    is_prose = is_list_mark(first) or first.count(" ") > 1 or first.endswith(tuple(".?!:"))
    return bool(tab) and not is_prose


def _plain_format(content: list[Line], source: str, marked: str | None) -> str:
    """Weigh punctuation that stands alone against punctuation that clings to a word."""
    if marked in ("paged", "terminal"):
        return marked
    lines = [split_id(line)[1][:2000].replace(". . .", "…") for _, line in content[:200]]
    chunks = [chunk for line in lines for chunk in line.split()]
    tokens = [token for line in lines for token in tokenize(line)]
    loose, every = (sum(word in _LOOSE_MARKS for word in words) for words in (chunks, tokens))
    # Tokenised text may keep the dot of an abbreviation that we do not know.
    if loose and loose >= _LOOSE_PER_CLINGING * (every - loose):
        if every > loose or loose == 1:
            notice = "%s: taken as tokens, a sentence a line; --from text overrides that."
            logger.info(notice, source)
        return "tokens"
    if marked:
        logger.info("%s: taken as %s; --from text keeps every character.", source, marked)
        return marked
    if _LOOSE_PER_CLINGING * loose > every or (tokens == chunks and len(lines) > 1):
        notice = "%s: taken as running text; --from lines or --from tokens overrides that."
        logger.info(notice, source)
    return "text"


def detect_format(head: list[Line], source: str, marked: str | None = None) -> str:
    """For trimmed lines. `marked` is the markup that they show, if they turn out to be prose."""
    content = [(number, line) for number, line in head if line and line.lstrip()[:1] != "#"]
    if not content:
        comments = [line for _, line in head if line]
        is_table = not comments or any(is_header(c) or c[1:].isdigit() for c in comments)
        return "sdp2015" if is_table or len(head) >= HEAD_LINES else "text"
    # JSON that is not quite JSON lines should get the reader's error, not be parsed as prose.
    if any(_JSON.search(line) for _, line in content[:3]) or _is_json_words(content[0][1]):
        return _json_format(content[0][1])
    if 2 * sum(_ROW.match(line) is not None for _, line in content) >= len(content):
        return _table_format(list(read_blocks(head, source)))
    _refuse_other_separators(content, source)
    # A line or two that end like sentences are too little evidence of a table.
    is_prose = len(content) <= 2 and all(_SENTENCE_END.search(line[-200:]) for _, line in content)
    is_table = not is_prose and all(_is_table_row(line) for _, line in content)
    if is_table and not split_id(content[0][1])[0]:
        problem = (
            "these columns fit no format; start rows with a token id, or use --from tokens, or "
            "--from text if it is prose"
        )
        raise InputError(problem, source, content[0][0])
    numbered = [split_id(line) for _, line in content[:40]]
    if len(numbered) > 1 and all(number and " " not in text for number, text in numbered):
        problem = "2 columns fit no format; add LEMMA and POS columns, with _ for no value"
        raise InputError(problem, source, content[0][0])
    return _plain_format(content, source, marked)


def recognise(head: list[Line], source: str, ending: str, columns: Columns) -> str:
    """The format of a file, from its exact first lines. Its `ending` counts where they cannot."""
    text = "".join([line for _, line in head])
    if name := markup.BY_ENDING.get(ending) or markup.declared_markup(text):
        return name
    refuse_foreign_markup(text, source, ending)
    lines = list(trimmed(whole_lines(head, source)))
    first = next((line for _, line in lines if line and line[0] != "#"), "")
    if first.lstrip()[:1] == "[" and is_array_of_texts(text):
        return "table"
    if first.lstrip()[:1] in ("[", "{") and _JSON.match(text[text.find(first) :]):
        if table_rows.has_text_records(head, columns, source):
            return "table"
    elif table_rows.is_table(head, source, columns, is_named=ending in table_rows.TABLE_ENDINGS):
        return "table"
    name = detect_format(lines, source, markup.markup_in_prose(text))
    if name in ("text", "tokens"):
        table_rows.refuse_bare_rows(head, source, is_named=ending == "csv")
    return name


def detect_line_format(first: str, columns: Columns | None = None) -> str:
    """From one line alone, for input that is answered line by line."""
    if _JSON.search(first) and table_rows.has_text_records([(1, first)], columns or Columns()):
        return "table"
    return _json_format(first) if _JSON.search(first) or _is_json_words(first) else "lines"
