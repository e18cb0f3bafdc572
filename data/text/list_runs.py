"""Keeps a lead-in and its items in one run, though lines and paragraphs part them."""

import logging
from bisect import bisect_left
from collections.abc import Iterable, Iterator

from ncsdp.data.errors import InputError
from ncsdp.data.text.lead_ins import may_lead
from ncsdp.data.text.lists import may_hold_list, with_lists_joined
from ncsdp.data.text.outlines import BLOCK_INDENT, starts_with_mark
from ncsdp.data.text.runs import Run

logger = logging.getLogger(__name__)
_MAX_CHARACTERS = 500_000  # that wait
_MAX_GAP = 200
_Held = list[tuple[str, Run]]  # each run after the blanks before it


def _may_lead(run: Run) -> bool:
    """The first items may be in the lead-in's own run."""
    is_open = not run.is_sentence and run.sentences is None
    return is_open and (may_lead(run.text) or may_hold_list(run.text))


def _may_go_on(held: _Held, gap: str, run: Run) -> bool:
    last = held[-1][1]
    if run.offset != last.offset + last.size + len(gap) or run.is_sentence:
        return False
    is_within = run.text.startswith((" ", "\t", BLOCK_INDENT)) or run.text.strip() in ("and", "or")
    return starts_with_mark(run.text) or (is_within and len(held) > 1)


def _is_beyond_limit(held: _Held, run: Run) -> bool:
    """A number of four digits is no mark, since it is more often a year."""
    is_large = run.offset + run.size - held[0][1].offset > _MAX_CHARACTERS
    return is_large or (held[-1][1].text.startswith("999") and run.text.startswith("1000"))


def _as_one(held: _Held) -> Run:
    first = held[0][1]
    sentences = [
        [
            (start + run.offset - first.offset, end + run.offset - first.offset)
            for start, end in spans
        ]
        for _, run in held
        for spans in run.split()
    ]
    text = first.text + "".join([gap + run.text for gap, run in held[1:]])
    return first._replace(text=text, sentences=sentences)


def _regrouped(held: _Held) -> Iterator[Run]:
    """Runs stay apart unless a sentence goes on from one to the next."""
    if len(held) < 2:
        yield from (run for _, run in held)
        return
    held = [(gap, run._replace(sentences=run.split())) for gap, run in held]  # split only once
    whole = _as_one(held)
    starts = [run.offset - whole.offset for _, run in held]
    continued = {
        number
        for spans in filter(None, with_lists_joined(whole.text, whole.split()))
        for number in range(bisect_left(starts, spans[0][0] + 1), bisect_left(starts, spans[-1][1]))
    }
    first = 0
    for end in range(1, len(held) + 1):
        if end not in continued:
            yield _as_one(held[first:end]) if end - first > 1 else held[first][1]
            first = end


def with_lists_gathered(parts: Iterable[Run | str]) -> Iterator[Run]:
    """`parts` are runs, and the empty lines between them."""
    held: _Held = []
    gap = ""
    for part in parts:
        if isinstance(part, str):
            gap = (gap + part)[:_MAX_GAP]
            continue
        if held and (_is_beyond_limit(held, part) or not _may_go_on(held, gap, part)):
            yield from (runs := list(_regrouped(held)))
            if runs[-1].offset < held[-1][1].offset and _is_beyond_limit(held, part):
                problem = (
                    f"a list has over {_MAX_CHARACTERS:,} characters or 999 numbered items, so "
                    "from here on its items are read without their lead-in; repeat that."
                )
                logger.warning("%s", InputError(problem, part.source, part.line))
            held = []
        if held or _may_lead(part):
            held.append((gap, part))
        else:
            yield part
        gap = ""
    yield from _regrouped(held)
