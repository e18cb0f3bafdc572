"""Where each stretch of a page's text is: in the source, and in the tree that a browser builds.

turbohtml places tokens in the source, but not the tree's text nodes, which it also merges. So the
tree is built from a copy of the page in which a number stands for each stretch of text.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import turbohtml
from turbohtml import Element, Node, Text, Token, TokenType

from ncsdp.data.words import TICKED, UNTICKED, word_set

BLANKS = " \t\r\n\f"
_BLOCKS = word_set(
    "address article aside blockquote body button caption center dd details dialog div dl dt "
    "fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend "
    "li main menu nav ol option p pre section summary table tbody td tfoot th thead title tr ul"
)
_LISTS, _MAX_LISTS = ("ul", "ol", "menu"), 20
_UNSEEN = word_set(
    "script style template noscript noframes noembed svg iframe textarea select datalist rt rp "
    "audio video canvas annotation annotation-xml"
)
# Without its end tag, each of these takes all the rest of the text with it.
_SWALLOWING = (_UNSEEN - {"rt", "rp"}) | {"title", "pre", "xmp", "plaintext"}
_STRUCK = word_set("s del strike")  # what is struck out no longer holds
_VOID = word_set("area base br col embed img input link meta source track wbr")
# The parts of a page that an element, or an element's role, begins.
_PARTS = {
    "main": "main",
    "article": "article",
    **dict.fromkeys(["nav", "aside", "footer", "dialog"], "furniture"),
}
_ROLES = {
    "main": "main",
    **dict.fromkeys(
        ["navigation", "complementary", "contentinfo", "dialog", "alertdialog"], "furniture"
    ),
}
_REMOVING = re.compile(
    r"(?i)(?<![\w-])(?:display\s*:\s*none|text-decoration(?:-line)?\s*:[^;]{0,100}line-through)"
)
_VISIBILITY = re.compile(r"(?i)(?<![\w-])visibility\s*:\s*(?:(hidden)|visible)")
_WHOLE_PAGE = re.compile(r"(?i)<(?:!doctype|html|head|body)[\s>]")
_CLOSES_ITSELF = re.compile(rf"(?i)<({'|'.join(_SWALLOWING - {'svg'})})(?:\s[^<>]*)?/>")
_BARE_TAG = re.compile(rf"(?i)<({'|'.join(_SWALLOWING | _STRUCK)})>")
_TAG_NAME = re.compile(r"[a-z][\w:-]*")
_CUT_TAG = re.compile(r"</?[A-Za-z]")
_MARK = "\x01"  # before each number in the copy, and nowhere else in it
_NUMBER_OR_BLANKS = re.compile(rf"{_MARK}(\d+);|\s+")


class Setting(NamedTuple):
    """What the elements around a text say about it."""

    is_main: bool = False
    article: int = 0  # the number of the outermost one that it is in, if there is one
    is_furniture: bool = False  # a menu, a sidebar, a footer or a dialog
    is_removed: bool = False
    is_invisible: bool = False  # unlike removal, an inner element can undo this
    is_link: bool = False
    is_preformatted: bool = False
    is_raised: bool = False
    lists: int = 0  # how many it is in
    item: int = 0  # the number of the innermost list item, if there is one

    @property
    def is_hidden(self) -> bool:
        return self.is_removed or self.is_invisible


@dataclass(slots=True)
class Stretch:
    """Text between two tags."""

    start: int
    end: int
    block: int = 0  # a number shared within a paragraph, heading or cell; 0 before the first
    gap: str = ""  # the blanks before it that stand apart from it, with a form feed for each <br>
    box: str = ""  # in place of the text, if this is the tag of a checkbox
    setting: Setting | None = None  # None if it is no text to a reader, as in a script


class Page(NamedTuple):
    stretches: list[Stretch]  # in the order of the source
    is_cut_off: bool


def _is_prose(tag: Token, source: str) -> bool:
    """What only looks like a tag: "<ann@example.org>", or "x<y and z>w"."""
    name, attributes = tag.tag or "", dict(tag.attrs or ())
    is_bare = bool(attributes) and "=" not in source[tag.col : source.find(">", tag.col)]
    is_known = name in _BLOCKS or name in _UNSEEN or name in _VOID or "hidden" in attributes
    return not _TAG_NAME.fullmatch(name) or (is_bare and not is_known)


def _for_tokenizer(source: str) -> str:
    """A copy of the same length on one line, so that a token's column is its offset."""
    flat = source.replace("\n", " ").replace("\r", " ").replace(_MARK, "_")
    # In HTML this is a comment. In MathML it is text, but one whose place is not given.
    flat = flat.replace("<![CDATA[", "<![_DATA[")
    # XHTML may write <script/>, which in HTML would never end.
    flat = _CLOSES_ITSELF.sub(lambda tag: "<wbr".ljust(len(tag[0]) - 1) + ">", flat)
    if _WHOLE_PAGE.search(flat) or not _BARE_TAG.search(flat):
        return flat
    # A text may name a tag: "the menu is a <select> element".
    closed = {end[1].lower(): end.start() for end in re.finditer(r"</(\w+)", flat)}
    return _BARE_TAG.sub(
        lambda tag: tag[0] if closed.get(tag[1].lower(), 0) > tag.start() else "_" * len(tag[0]),
        flat,
    )


def _box(tag: Token) -> str:
    attributes = {name: value or "" for name, value in tag.attrs or ()}
    is_hidden = "hidden" in attributes or _REMOVING.search(attributes.get("style", ""))
    if is_hidden or attributes.get("type", "").lower() not in ("checkbox", "radio"):
        return ""
    return TICKED if "checked" in attributes else UNTICKED


def _numbered(source: str, *, has_blocks: bool) -> tuple[str, Page]:
    """The copy with numbers for its text, and the stretches that they stand for."""
    flat, parts, stretches = _for_tokenizer(source), [], list[Stretch]()
    reached, text_start, last_tag, ends_in_comment = 0, -1, None, False

    def end_text(end: int) -> None:
        nonlocal reached
        parts.append(flat[reached:text_start])
        if (text := source[text_start:end]).strip(BLANKS):
            text = f"{_MARK}{len(stretches)};"
            stretches.append(Stretch(text_start, end))
        parts.append(text)
        reached = end

    for token in turbohtml.tokenize(flat):
        is_text, ends_in_comment = token.type is TokenType.TEXT, token.type is TokenType.COMMENT
        if not is_text:
            last_tag = token.tag if token.type is TokenType.START_TAG else None
            if last_tag and not has_blocks:
                is_text, has_blocks = _is_prose(token, flat), last_tag in _BLOCKS
        if is_text and text_start < 0:
            text_start = token.col
        elif not is_text and text_start >= 0:
            end_text(token.col)
            text_start = -1
        if last_tag == "input" and not is_text and (box := _box(token)):
            parts += flat[reached : token.col], f"{_MARK}{len(stretches)};"
            stretches.append(Stretch(reached := token.col, token.col + len("<input"), box=box))
    # The tokenizer drops a tag that the end cuts off. Without blocks, it may be prose: "a<b".
    tail = text_start if text_start >= 0 else flat.rfind(">") + 1
    cut_tag = _CUT_TAG.search(flat, tail) if has_blocks else None
    if text_start >= 0:
        end_text(cut_tag.start() if cut_tag else len(source))
    in_comment = flat.rfind("<!--") > flat.rfind("-->") and ends_in_comment
    is_cut_off = cut_tag is not None or last_tag in _SWALLOWING or in_comment
    return "".join(parts), Page(stretches, is_cut_off)


def _with_hiding(element: Element, setting: Setting) -> Setting:
    style = element.attr("style") or ""
    # React sends the late parts of a page hidden, under such ids, and a script then shows them.
    # Their place is unknown, so together they count as an article.
    if (element.attr("id") or "").startswith("S:"):
        return setting._replace(article=setting.article or -1)
    is_hidden = element.attrs.get("hidden", "until-found") != "until-found"
    if is_hidden or _REMOVING.search(style):
        return setting._replace(is_removed=True)
    visibility = _VISIBILITY.search(style)
    return setting._replace(is_invisible=bool(visibility[1])) if visibility else setting


def _within(element: Element, outer: Setting, numbers: Iterator[int]) -> Setting:
    tag, setting = element.tag, outer
    part = _PARTS.get(tag)
    if attributes := element.attrs:
        if role := element.attr("role"):
            part = next((_ROLES[name] for name in role.lower().split() if name in _ROLES), part)
        # A page may hide all of itself until its scripts have run.
        if tag not in ("html", "body"):
            setting = _with_hiding(element, setting)
    if part == "main":  # even within a menu, whose end tag is then missing
        setting = setting._replace(is_main=True, is_furniture=False)
    elif part == "article":
        setting = setting._replace(article=setting.article or next(numbers))
    elif part == "furniture":
        setting = setting._replace(is_furniture=True)
    if tag in _STRUCK:
        return setting._replace(is_removed=True)
    if tag == "a" and "href" in attributes:
        return setting._replace(is_link=True)
    if tag == "li":
        return setting._replace(item=next(numbers), lists=setting.lists or 1)
    if tag in _LISTS:
        return setting._replace(lists=min(setting.lists + 1, _MAX_LISTS))
    if tag == "pre":
        return setting._replace(is_preformatted=True)
    return setting._replace(is_raised=True) if tag == "sup" else setting


def read_page(source: str, *, has_blocks: bool = False) -> Page:
    """Until its first block, unless it `has_blocks`, a source may be plain text with a few tags."""
    has_blocks = has_blocks or _WHOLE_PAGE.search(source) is not None
    skeleton, page = _numbered(source, has_blocks=has_blocks)
    root = turbohtml.parse(
        skeleton, positions=False, scripting=True, allow_declarative_shadow_roots=False
    )
    numbers, block, gap = count(1), int(has_blocks), ""
    # For each open element: its children that are still to come, their setting, and its kind.
    opened: list[tuple[Iterator[Node], Setting, bool]] = [(iter(root.children), Setting(), False)]
    while opened:
        children, setting, is_block = opened[-1]
        node = next(children, None)
        if node is None:
            opened.pop()
            block += is_block
        elif isinstance(node, Text):
            for match in _NUMBER_OR_BLANKS.finditer(node.data):
                if match[1]:
                    stretch = page.stretches[int(match[1])]
                    stretch.block, stretch.gap, stretch.setting, gap = block, gap, setting, ""
                else:
                    gap += match[0].replace("\f", " ")
        elif isinstance(node, Element) and (tag := node.tag) not in _UNSEEN:
            inner = _within(node, setting, numbers)
            gap += "\f" * (tag == "br" and not inner.is_hidden)
            # The parser adds these three to any text.
            is_block = tag in _BLOCKS and tag not in ("html", "head", "body")
            block += is_block
            opened.append((iter(node.children), inner, is_block))
    return page
