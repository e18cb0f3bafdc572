"""Makes one sentence of a lead-in and the items that continue it, on however many lines."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ncsdp.data.graph import MAX_TOKENS, Span
from ncsdp.data.text.lead_ins import STAND_IN, LeadIn, kind_of
from ncsdp.data.text.outlines import ITEM_INDENT, Item, Outlines, flat

# A first mark, or a line that may have any mark.
_SIGN_OF_A_LIST = re.compile(rf"[:\n]\s*(?:\S{{1,8}}\s|[^\w\s])|[aAiI1]\)|{ITEM_INDENT}")
_FIRST_LINE = re.compile(r"\s*([^\n]{0,300})")


class Joined(NamedTuple):
    spans: list[Span]
    gaps: tuple[int, ...]  # the tokens before which items of an earlier sentence are left out


def may_hold_list(text: str) -> bool:
    """A quick test, which most sentences fail."""
    is_marked = ":" in text or ")" in text or "\n" in text
    return is_marked and _SIGN_OF_A_LIST.search(text) is not None


def lead_in_kind(text: str, start: int, items: list[Item]) -> LeadIn:
    """Of the lead-in that runs from `start` to the first of `items`."""
    first, *later = flat(items)
    line = _FIRST_LINE.match(text, first.end, later[0].start if later else len(text))
    return kind_of(text[start : first.start], line[1] if line else "")


def _item_end(text: str, starts: list[int], item: Item) -> int:
    """The number of the sentence after the first one of its last part."""
    *_, mark = flat([item])
    # The item's first word may be a sentence further on than its number.
    word = _FIRST_LINE.match(text, mark.end)
    return bisect_right(starts, word.start(1) if word else mark.end)


def _with_lead_ins(
    spans: list[Span], items: list[Item], lead: list[range]
) -> Iterator[tuple[int, list[range]]]:
    """The first token of each item, with the tokens of all the lead-ins above it."""
    for mark, inner in items:
        yield (first := bisect_left(spans, (mark.start,))), lead
        if inner:
            own = range(first, bisect_left(spans, (inner[0].mark.start,)))
            yield from islice(_with_lead_ins(spans, inner, [*lead, own]), 1, None)


def _joined(spans: list[Span], parts: list[range]) -> Joined:
    kept, gaps = [spans[at] for at in parts[0]], []
    for before, part in pairwise(parts):
        gaps += [len(kept)] * (before.stop < part.start)
        kept += spans[part.start : part.stop]
    return Joined(kept, tuple(gaps))


def _within_limit(spans: list[Span], items: list[Item]) -> Iterator[Joined]:
    """A list that is too long for one sentence makes several, each with the lead-in."""
    outermost = [range(bisect_left(spans, (items[0].mark.start,)))]
    cuts = [*_with_lead_ins(spans, items, outermost), (len(spans), [])]
    start, lead = cuts[0]
    for (cut, its_lead), (end, _) in pairwise(cuts[1:]):
        is_full = sum(map(len, lead)) + end - start > MAX_TOKENS
        if is_full and sum(map(len, its_lead)) < MAX_TOKENS / 2:
            yield _joined(spans, [*lead, range(start, cut)])
            start, lead = cut, its_lead
    yield _joined(spans, [*lead, range(start, len(spans))])


def joined_lists(text: str, sentences: list[list[Span]]) -> list[Joined]:
    """`sentences` are the spans of each one's tokens in `text`."""
    if len(sentences) < 2 or not may_hold_list(text) or not (outlines := Outlines(text)).marks:
        return [Joined(spans, ()) for spans in sentences if spans]
    sentences = list(filter(None, sentences))
    starts, joined, at = [spans[0][0] for spans in sentences], list[Joined](), 0
    while at < len(sentences):
        end, following = at + 1, starts[min(at + 1, len(starts) - 1)]
        items = outlines.first_after(starts[at], max(following, sentences[at][-1][1]))
        is_finished = bool(items) and text[starts[at] : items[0].mark.start].rstrip()[-1] in ".?!"
        is_finished = is_finished and not STAND_IN.search(text, starts[at], items[0].mark.start)
        if items and not is_finished and lead_in_kind(text, starts[at], items) != "closed":
            end = max(end, _item_end(text, starts, items[-1]))
        spans = list(chain.from_iterable(sentences[at:end]))
        is_long = len(spans) > MAX_TOKENS and end > at + 1
        joined += _within_limit(spans, items) if is_long else [Joined(spans, ())]
        at = end
    return joined


def with_lists_joined(text: str, sentences: list[list[Span]]) -> list[list[Span]]:
    return [joined.spans for joined in joined_lists(text, sentences)]
