"""The text of Markdown: CommonMark, with GitHub's tables, struck text, tasks and footnotes.

markdown-it gives the lines of each block, but no places within them. So its inline rules are
wrapped, to note what each of them consumed.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, islice
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, Line
from ncsdp.data.words import UNTICKED
from ncsdp.documents.pieces import Piece, boundary, copied, indent, placed_lines
from ncsdp.documents.web.markdown_blocks import MAX_NESTING, add_block_rules
from ncsdp.documents.web.markdown_tags import Edit, checkbox, in_order, without_struck_blocks

_Placed = tuple[int, str]  # a line after its offset
_Rule = Callable[[StateInline, bool], bool]
# A file is parsed so much at a time. A link finds its definition only up to the end of its batch.
_BATCH_CHARACTERS = 1_000_000
_MAX_FRONT_LINES = 200
_SETTING = re.compile(r"""["']?[\w.-]+["']?\s*[:=]""")
_TASK_OR_ALERT = re.compile(r"\[[ xX]\] |\[![A-Z]+\]")
_FOOTNOTE = re.compile(r"\[\^[^\]\s]{1,100}\]:?")
_BREAK = re.compile(r"(?i)</?(?:br|hr|p|div|li|[ou]l|t[dhr]|d[dt]|h[1-6]|summary)\b")


def _edits(name: str, state: StateInline, start: int, added: list[Token]) -> list[Edit]:
    """What a reader sees in place of the text that the rule `name` has just consumed."""
    end, last = state.pos, added[-1]
    if name in ("emphasis", "strikethrough"):
        edits = []
        for token in reversed(added):
            if end > start:
                edits.append(Edit(end - len(token.content), end, mark=token))
                end -= len(token.content)
        return edits
    if name == "link":
        label_end = state.md.helpers.parseLinkLabel(state, start, True)
        return [Edit(start, start + 1), Edit(label_end, end)]
    if name == "autolink" or last.type == "code_inline":
        width = 1 if name == "autolink" else len(last.markup)
        return [Edit(start, start + width), Edit(end - width, end)]
    if last.type == "hardbreak" or (name == "html_inline" and _BREAK.match(last.content)):
        return [Edit(start, end, "\n")]
    if name == "html_inline":
        return [Edit(start, end, checkbox(last.content), tag=last.content)]
    if name == "newline":
        return [Edit(start, end, " ")]
    return [Edit(start, end, last.content if name in ("escape", "entity") else "")]


def _noting(name: str, rule: _Rule) -> _Rule:
    def noted(state: StateInline, silent: bool) -> bool:
        start, count = state.pos, len(state.tokens)
        matches = rule(state, silent)
        # An image's description is parsed apart, into other tokens.
        if matches and state.tokens is state.env["tokens"] and len(state.tokens) > count:
            state.env["edits"] += _edits(name, state, start, state.tokens[count:])
        return matches

    return noted


def _footnote(state: StateInline, silent: bool) -> bool:
    if match := _FOOTNOTE.match(state.src, state.pos, state.posMax):
        if not silent:
            state.push("footnote", "", 0)
        state.pos = match.end()
    return match is not None


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING})
    add_block_rules(parser.enable(["table", "strikethrough"]))
    parser.core.ruler.disable(["inline", "text_join"])
    parser.inline.ruler2.disable("fragments_join")
    # No link is followed or shown, so one with any scheme is a link.
    vars(parser)["validateLink"] = lambda url: True
    rules: dict[str, _Rule] = {
        "newline": rules_inline.newline,
        "escape": rules_inline.escape,
        "backticks": rules_inline.backtick,
        "strikethrough": rules_inline.strikethrough.tokenize,
        "emphasis": rules_inline.emphasis.tokenize,
        "link": rules_inline.link,
        "image": rules_inline.image,
        "autolink": rules_inline.autolink,
        "html_inline": rules_inline.html_inline,
        "entity": rules_inline.entity,
    }
    for name, rule in rules.items():
        parser.inline.ruler.at(name, _noting(name, rule))
    parser.inline.ruler.before("link", "footnote", _noting("footnote", _footnote))
    return parser


def _inline_pieces(content: str, known: dict[str, Any]) -> Iterator[Piece]:
    """With offsets into `content`."""
    notes: dict[str, Any] = known | {"tokens": [], "edits": []}
    _parser().inline.parse(content, _parser(), notes, notes["tokens"])
    reached = match.end() if (match := _TASK_OR_ALERT.match(content)) else 0
    if content.startswith("[ ] "):  # a task that is not done
        yield Piece(f"{UNTICKED} ", 0, reached)
    edits = in_order(notes["edits"], content)
    for start, end, seen, mark, _ in [*edits, Edit(len(content), len(content))]:
        if start >= reached and not (mark and mark.type == "text" and mark.content):
            yield copied(content[reached:start].replace("\t", " "), reached)
            yield Piece(seen, start, end)
            reached = end


class _Lines:
    """Finds a block's content, which has lost its marks and indents, in the lines of the file."""

    def __init__(self, lines: list[_Placed]) -> None:
        self._lines = lines
        self._cell_end = 0

    def _place(self, text: str, number: int, kind: str) -> int:
        offset, line = self._lines[number]
        bare = text.lstrip(" ")  # an indent of tabs has become spaces
        if kind == "cell":
            at = line.find(bare, max(self._cell_end - offset, 0))
            self._cell_end = offset + at + len(bare)
        else:
            at = line.rfind(bare)
        return offset + max(at, 0) - (len(text) - len(bare))

    def in_file(
        self, pieces: Iterable[Piece], content: str, first: int, kind: str
    ) -> Iterator[Piece]:
        texts = content.split("\n")
        row, row_start, place = 0, 0, self._place(texts[0], first, kind)
        for text, start, end in pieces:
            is_exact = len(text) == end - start
            while text:
                while start > row_start + len(texts[row]):
                    row, row_start = row + 1, row_start + len(texts[row]) + 1
                    place = self._place(texts[row], min(first + row, len(self._lines) - 1), kind)
                room = row_start + len(texts[row]) + 1 - start
                part = text[:room] if is_exact else text
                at = place + start - row_start
                yield Piece(part, at, at + min(end - start, room))
                text, start = text[len(part) :], start + room


def _block_pieces(
    tokens: list[Token], lines: list[_Placed], known: dict[str, Any]
) -> Iterator[Piece]:
    finder, kind, depth, opens_item = _Lines(lines), "", 0, False
    for token in without_struck_blocks(tokens):
        if token.tag == "li":
            depth, opens_item = depth + token.nesting, token.nesting > 0
        if token.type in ("inline", "html_block") and token.map and token.content:
            content = token.content.replace("|", "\\|") if kind == "cell" else token.content
            if token.type == "inline":
                pieces: Iterable[Piece] = _inline_pieces(content, known)
            else:
                from ncsdp.documents.web.web_pages import visible_pieces

                pieces = visible_pieces(content, has_blocks=True)
            yield boundary(start := lines[token.map[0]][0])
            yield indent(start, depth, opens_item=opens_item)
            opens_item = False
            yield from finder.in_file(pieces, content, token.map[0], kind)
        kind = "cell" if token.type in ("th_open", "td_open") else ""


def _without_front_matter(lines: Iterator[_Placed]) -> Iterator[_Placed]:
    head = list(islice(lines, _MAX_FRONT_LINES))
    texts = [line.rstrip() for _, line in head]
    is_fenced = len(texts) > 2 and texts[0] in ("---", "+++") and texts[0] in texts[2:]
    if is_fenced and _SETTING.match(texts[1]):
        del head[: texts.index(texts[0], 2) + 1]
    return chain(head, lines)


def markdown_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    known: dict[str, Any] = {}  # the definitions of links
    held: list[_Placed] = []
    size, due = 0, _BATCH_CHARACTERS
    for offset, line in _without_front_matter(placed_lines(lines, source)):
        held.append((offset, line.replace("\0", "\ufffd")))
        size += len(line)
        if size < due:
            continue
        tokens = _parser().parse("".join(line for _, line in held), known)
        # The last block may go on, so it waits.
        starts = [(at, t.map[0]) for at, t in enumerate(tokens) if not t.level and t.map]
        count, waits_from = starts[-1] if starts else (0, len(held))
        yield from _block_pieces(tokens[:count], held, known)
        held = held[waits_from:]
        size = sum(len(line) for _, line in held)
        due = max(_BATCH_CHARACTERS, 2 * size)
        if size > MAX_LINE_CHARACTERS / 2:
            problem = (
                f"a paragraph, list or table has over {MAX_LINE_CHARACTERS // 2:,} characters; "
                "split it, or use --from text"
            )
            raise InputError(problem, source)
    tokens = _parser().parse("".join(line for _, line in held), known)
    yield from _block_pieces(tokens, held, known)
