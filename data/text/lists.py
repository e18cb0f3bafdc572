"""Makes one sentence of a lead-in and the items that continue it, on however many lines."""

import re
from bisect import bisect_right
from itertools import chain

from ncsdp.data.graph import MAX_TOKENS, Span
from ncsdp.data.text.lead_ins import STAND_IN, LeadIn, kind_of
from ncsdp.data.text.outlines import ITEM_INDENT, Item, Outlines, flat

# A first mark, or a line that may have any mark.
_SIGN_OF_A_LIST = re.compile(rf"[:\n]\s*(?:\S{{1,8}}\s|[^\w\s])|[aAiI1]\)|{ITEM_INDENT}")
_FIRST_LINE = re.compile(r"\s*([^\n]{0,300})")


def may_hold_list(text: str) -> bool:
    """A quick test, which most sentences fail."""
    is_marked = ":" in text or ")" in text or "\n" in text
    return is_marked and _SIGN_OF_A_LIST.search(text) is not None


def lead_in_kind(text: str, start: int, items: list[Item]) -> LeadIn:
    """Of the lead-in that runs from `start` to the first of `items`."""
    first, *later = flat(items)
    line = _FIRST_LINE.match(text, first.end, later[0].start if later else len(text))
    return kind_of(text[start : first.start], line[1] if line else "")


def with_lists_joined(text: str, sentences: list[list[Span]]) -> list[list[Span]]:
    """`sentences` are the spans of each one's tokens in `text`."""
    if len(sentences) < 2 or not may_hold_list(text):
        return sentences
    sentences, outlines = list(filter(None, sentences)), Outlines(text)
    if not outlines.marks:
        return sentences
    starts, joined, at = [spans[0][0] for spans in sentences], [], 0
    while at < len(sentences):
        end, following = at + 1, starts[min(at + 1, len(starts) - 1)]
        items = outlines.first_after(starts[at], max(following, sentences[at][-1][1]))
        is_finished = bool(items) and text[starts[at] : items[0].mark.start].rstrip()[-1] in ".?!"
        is_finished = is_finished and not STAND_IN.search(text, starts[at], items[0].mark.start)
        if items and not is_finished and lead_in_kind(text, starts[at], items) != "closed":
            for mark in flat(items):
                # The item's first word may be a sentence further on than its number.
                word = _FIRST_LINE.match(text, mark.end)
                further = bisect_right(starts, word.start(1) if word else mark.end)
                if sum(map(len, sentences[at:further])) > MAX_TOKENS:
                    break
                end = max(end, further)
        joined.append(list(chain.from_iterable(sentences[at:end])))
        at = end
    return joined
