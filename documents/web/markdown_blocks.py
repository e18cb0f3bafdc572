"""Blocks that markdown-it would take for code, or drop: admonitions, and very deep ones."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

MAX_NESTING = 100  # at which markdown-it drops the rest of a block
_DEEP, _INDENT = MAX_NESTING - 10, 4
# MkDocs indents the content of its admonitions and tabs. Others fence it with colons.
_OPENS_INDENTED = re.compile(
    r"""(?:!!!|\?\?\?\+?) *[\w-]+(?: [\w -]*)?(?:".*")? *|===[!+]* ".*" *"""
)
_FENCE = re.compile(r":{3,} *(?:[\w{].*)?")
_MARKS = re.compile(r"(?:[> \t]|(?:[-+*]|\d{1,9}[.)])[ \t])*+")


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]]


def _admonition(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Its marks and its title vanish."""
    line, last = _line(state, start), start + 1
    is_indented = _OPENS_INDENTED.fullmatch(line) is not None
    if state.is_code_block(start) or not (is_indented or _FENCE.fullmatch(line)):
        return False
    if silent:
        return True
    if is_indented:
        state.blkIndent += _INDENT
        while last < end and (state.isEmpty(last) or state.sCount[last] >= state.blkIndent):
            last += 1
        state.push("admonition_open", "div", 1).map = [start, last]
        outer_end, state.lineMax = state.lineMax, last  # or a paragraph would run on
        state.md.block.tokenize(state, start + 1, last)
        state.lineMax = outer_end
        state.push("admonition_close", "div", -1)
        state.blkIndent -= _INDENT
    state.line = last
    return True


def _too_deep(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Near the limit, each line is a paragraph, without the marks of lists and quotations."""
    if state.level < _DEEP:
        return False
    token = state.push("inline", "", 0)
    token.content, token.map = _MARKS.sub("", _line(state, start), 1).strip(), [start, start + 1]
    state.line = start + 1
    return True


def add_block_rules(parser: MarkdownIt) -> None:
    parser.block.ruler.before("table", "too_deep", _too_deep)
    parser.block.ruler.before("fence", "admonition", _admonition, {"alt": ["paragraph"]})
