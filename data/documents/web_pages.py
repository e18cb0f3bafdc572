"""The text of HTML."""

import html
import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from ncsdp.data.documents.pieces import Piece, boundary, indent, replaced
from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, PART_CHARACTERS, Line
from ncsdp.data.words import word_set

_BLOCKS = word_set(
    "address article aside blockquote body button caption center dd details dialog div dl dt "
    "fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend "
    "li main menu nav ol option p pre section summary table tbody td tfoot th thead title tr ul"
)
_LISTS, _MAX_LISTS = ("ul", "ol", "menu"), 20
_LEFT_OUT = word_set("script style pre template noscript svg iframe textarea select datalist rt rp")
# These need no end tag, so there is no telling by tags alone where a hidden one ends.
_UNCLOSED = word_set(
    "area base br col embed hr img input link meta source track wbr "
    "body caption colgroup dd dt head html li optgroup option p tbody td tfoot th thead tr"
)
# The parser would decode entities without saying how long they were, so it is shown no "&".
_AMPERSAND = "\udcfe"
_ENTITY = r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|[A-Za-z][A-Za-z0-9]{1,31});?"
_ENTITIES = re.compile(_ENTITY)
_ENTITIES_AND_BLANKS = re.compile(rf"{_ENTITY}|[ \t\r\n\f]{{2,}}|[\t\r\n\f]")
_TAG_NAME = re.compile(r"[a-z][\w:-]*")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _seen(text: str) -> str:
    return html.unescape(text) if text[0] == "&" else " "


def _is_prose(tag: str, attributes: list[tuple[str, str | None]]) -> bool:
    """What only looks like a tag: "<ann@example.org>", or "x<y and z>w"."""
    is_bare = bool(attributes) and all(value is None for _, value in attributes)
    is_known = tag in _BLOCKS | _LEFT_OUT | _UNCLOSED or "hidden" in dict(attributes)
    return not _TAG_NAME.fullmatch(tag) or (is_bare and not is_known)


class HtmlText(HTMLParser):
    """Takes HTML in parts, and gives the pieces that a reader sees.

    Until the first block, line breaks are kept: so far, it may be plain text with a few tags.
    """

    def __init__(self, *, has_blocks: bool = False) -> None:
        super().__init__()
        self._pieces: list[Piece] = []
        self._line_starts, self._lines_passed, self._fed = [0], 0, 0
        self._has_blocks, self._is_raised = has_blocks, False
        self._left_out, self._depth = "", 0
        self._last = "\n"  # the last character seen
        self._lists, self._opens_item, self._opens_block = 0, False, False

    def _offset(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1 - self._lines_passed] + column

    def _add(self, piece: Piece) -> None:
        self._pieces.append(piece)
        self._last = piece.text[-1]

    def _end_block(self) -> None:
        if not self._pieces or self._pieces[-1].text != "\n\n":
            self._add(boundary(self._offset()))
        self._has_blocks = self._opens_block = True

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._depth:
            self._depth += tag == self._left_out
            return
        if not self._has_blocks and _is_prose(tag, attrs):
            self.handle_data(self.get_starttag_text() or "")
            return
        if tag in _BLOCKS:
            self._end_block()
            self._lists += tag in _LISTS
            self._opens_item = self._opens_item or tag == "li"
        elif tag == "br":
            self._add(Piece("\n", self._offset(), self._offset()))
        # "10<sup>3</sup>" is not 103.
        self._is_raised = tag == "sup" and self._last.isalnum()
        if tag in _LEFT_OUT or (tag not in _UNCLOSED and "hidden" in dict(attrs)):
            self._left_out, self._depth = tag, 1

    def handle_endtag(self, tag: str) -> None:
        self._is_raised = False
        if self._depth:
            self._depth -= tag == self._left_out
        elif tag in _BLOCKS:
            self._end_block()
            self._lists = max(self._lists - (tag in _LISTS), 0)
            self._opens_item = self._opens_item and tag != "li"

    def handle_data(self, data: str) -> None:
        if self._depth:
            return
        text, start = data.replace(_AMPERSAND, "&"), self._offset()
        if self._is_raised and text.isdecimal():
            text = text.translate(_RAISED)
        if self._has_blocks and self._last in " \n":
            bare = text.lstrip(" \t\r\n\f")
            text, start = bare, start + len(text) - len(bare)
        elif self._pieces and self._pieces[-1].start == self._pieces[-1].end:
            # The line break that follows <br> is not a second one.
            bare = text.removeprefix("\r").removeprefix("\n")
            text, start = bare, start + len(text) - len(bare)
        pattern = _ENTITIES_AND_BLANKS if self._has_blocks else _ENTITIES
        if text and self._opens_block:
            depth = min(self._lists, _MAX_LISTS) or self._opens_item
            if depth:
                self._add(indent(start, depth, opens_item=self._opens_item))
            self._opens_block = self._opens_item = False
        for piece in replaced(text, start, pattern, _seen):
            self._add(piece)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Browsers take "<![" for a comment. Some versions of Python raise an error."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def read(self, text: str, *, is_last: bool) -> list[Piece]:
        """The pieces that are certain once `text` has been added."""
        self._line_starts += [self._fed + match.end() for match in re.finditer("\n", text)]
        self._fed += len(text)
        self.feed(text.replace("&", _AMPERSAND))
        # What is left over and opens a tag or a comment was cut off, and browsers do not show it.
        if is_last and not re.match("<[A-Za-z/!?]", self.rawdata):
            self.close()
        elif is_last and not self._has_blocks:
            self.handle_data(self.rawdata)
        passed = self.getpos()[0] - 1 - self._lines_passed
        del self._line_starts[:passed]
        self._lines_passed += passed
        pieces, self._pieces = self._pieces, []
        return pieces


def html_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    parser, held, size = HtmlText(), list[str](), 0
    for _, line in lines:
        held.append(line)
        size += len(line)
        if size >= PART_CHARACTERS:
            text = "".join(held)
            # An entity must not be cut in two.
            cut = at if (at := text.rfind("&", -40)) >= 0 else len(text)
            yield from parser.read(text[:cut], is_last=False)
            held, size = [text[cut:]], 0
            if len(parser.rawdata) > MAX_LINE_CHARACTERS:
                problem = (
                    f"a tag, comment or script runs on for over {MAX_LINE_CHARACTERS:,} "
                    "characters; close it, or take it out"
                )
                raise InputError(problem, source, parser.getpos()[0])
    yield from parser.read("".join(held), is_last=True)
