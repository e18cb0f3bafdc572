"""The text of HTML, as a reader sees it."""

import html
import logging
import re
from collections.abc import Iterable, Iterator

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.documents.pieces import Piece, boundary, indent, replaced, text_of
from ncsdp.documents.signs import raised
from ncsdp.documents.web.html_tree import BLANKS, Stretch, read_page
from ncsdp.documents.web.main_content import count_words, main_content, visible, without_code

logger = logging.getLogger(__name__)
MAX_PAGE_CHARACTERS, MAX_TAGS = 50_000_000, 1_000_000
_ALMOST_NONE = 0.1  # of the words in a page's elements
_ENTITY = r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|[A-Za-z][A-Za-z0-9]{1,31});?"
_ENTITIES = re.compile(_ENTITY)
_ENTITIES_AND_BLANKS = re.compile(rf"{_ENTITY}|[{BLANKS}]{{2,}}|[\t\r\n\f]")
_LINE_BREAK = re.compile(r"\f\r?\n?")  # the line break that follows <br> is not a second one


def _seen(text: str) -> str:
    return html.unescape(text) if text[0] == "&" else " "


def _stretch_pieces(source: str, stretch: Stretch, last: str) -> Iterator[Piece]:
    """`last` is the character that was seen before it."""
    setting, start, gap = stretch.setting, stretch.start, stretch.gap
    assert setting
    text = source[start : stretch.end]
    keeps_lines = setting.is_preformatted or not stretch.block
    if keeps_lines:
        bare = text.removeprefix("\r").removeprefix("\n") if gap.endswith("\f") else text
        gap = _LINE_BREAK.sub("\n", gap)
    else:
        gap = "\n" * gap.count("\f") or " " * (bool(gap) and last not in " \n")
        bare = text.lstrip(BLANKS) if (gap or last)[-1] in " \n" else text
    if gap:
        yield Piece(gap, start, start)
    is_raised = setting.is_raised and not gap
    if is_raised and (seen := raised(plain := html.unescape(bare), last)) != plain:
        yield Piece(seen, stretch.end - len(bare), stretch.end)
    elif stretch.box:
        yield Piece(stretch.box, start, stretch.end)
    else:
        pattern = _ENTITIES if keeps_lines else _ENTITIES_AND_BLANKS
        yield from replaced(bare, stretch.end - len(bare), pattern, _seen)


def _pieces(source: str, stretches: Iterable[Stretch]) -> Iterator[Piece]:
    block, last, items = 0, "\n", {0}
    for stretch in stretches:
        if stretch.block != block and (setting := stretch.setting):
            yield boundary(stretch.start)
            yield indent(stretch.start, setting.lists, opens_item=setting.item not in items)
            block, last, stretch.gap = stretch.block, "\n", ""
            items.add(setting.item)
        for piece in _stretch_pieces(source, stretch, last):
            last = piece.text[-1]
            yield piece


def visible_pieces(source: str, *, has_blocks: bool = False) -> Iterator[Piece]:
    """Until the first block, line breaks are kept: so far, it may be plain text with a few tags."""
    stretches = visible(read_page(source, has_blocks=has_blocks).stretches)
    return _pieces(source, without_code(source, stretches))


def visible_text(source: str) -> str:
    """Without offsets into the source, and with every <pre>: mail programs quote text in those."""
    stretches = visible(read_page(source, has_blocks=True).stretches)
    return text_of(_pieces(source, stretches)).strip("\n")


def _whole(lines: Iterable[Line], source: str) -> str:
    parts, size, tags = [], 0, 0
    for _, line in lines:
        parts.append(line)
        size, tags = size + len(line), tags + line.count("<")
        if size > MAX_PAGE_CHARACTERS or tags > MAX_TAGS:
            limits = f"{MAX_PAGE_CHARACTERS:,} characters and {MAX_TAGS:,} tags"
            raise InputError(f"a web page must be under {limits}; split it", source)
    return "".join(parts)


def html_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    """All that is visible."""
    yield from visible_pieces(_whole(lines, source))


def page_pieces(lines: Iterable[Line], source: str, *, is_whole: bool) -> Iterator[Piece]:
    """The main content of a file, or if it `is_whole` all that is visible, with notices."""
    text = _whole(lines, source)
    page = read_page(text)
    shown = visible(page.stretches)
    chosen = shown if is_whole else main_content(text, shown)
    if page.is_cut_off:
        logger.warning(
            "%s: the page ends within a tag, comment or script: it may be cut off.", source
        )
    total = count_words(text, shown)
    if left_out := total - count_words(text, chosen):
        notice = (
            "%s: only the main content is read, which leaves out %s of %s words; "
            "--whole-page keeps all."
        )
        logger.info(notice, source, f"{left_out:,}", f"{total:,}")
    read = without_code(text, chosen)
    in_elements = count_words(text, [one for one in page.stretches if one.setting])
    if page.stretches and count_words(text, read) + left_out <= _ALMOST_NONE * in_elements:
        notice = (
            "%s: the page gives almost no text; the rest is hidden, or code, or made by scripts. "
            "Save it from a browser as PDF or as text."
        )
        logger.warning(notice, source)
    yield from _pieces(text, read)


class HtmlText:
    """Takes HTML in parts, and gives the pieces that a reader sees."""

    def __init__(self, *, has_blocks: bool = False) -> None:
        self._has_blocks, self._parts = has_blocks, list[str]()

    def read(self, text: str, *, is_last: bool) -> list[Piece]:
        """The pieces that are certain once `text` has been added: none before the last part."""
        self._parts.append(text)
        source = "".join(self._parts) if is_last else ""
        return list(visible_pieces(source, has_blocks=self._has_blocks))
