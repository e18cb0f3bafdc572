"""What markup within a line of Markdown does to the text between its two ends."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from markdown_it.token import Token

from ncsdp.data.words import TICKED, UNTICKED
from ncsdp.documents.signs import raised

_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)")
_CHECKBOX = re.compile(r"""(?i)<input\b[^>]*\btype\s*=\s*["']?(?:checkbox|radio)""")
_UNSEEN = ("s", "del", "strike", "rt", "rp", "script", "style", "template")
_HIDING = re.compile(
    r"(?i)\shidden[\s>=]|display\s*:\s*none|visibility\s*:\s*hidden|decoration[^;>]*line-through"
)
_ENDS_READING = ("rt", "rp", "rb", "/ruby")  # since <rt> and <rp> need no end tag


class Edit(NamedTuple):
    """A reader sees `seen` in place of the source from `start` to `end`."""

    start: int
    end: int
    seen: str = ""
    mark: Token | None = None  # of emphasis, which stays text unless it finds a partner
    tag: str = ""  # of HTML, as it is written


def checkbox(tag: str) -> str:
    """Its sign, if the tag is one."""
    if not _CHECKBOX.match(tag):
        return ""
    return TICKED if re.search(r"(?i)\schecked\b", tag) else UNTICKED


def _name(edit: Edit) -> str:
    """Of its tag, after a slash in an end tag. "" if it is none."""
    if edit.mark:
        return {"s_open": "s", "s_close": "/s"}.get(edit.mark.type, "")
    return "".join(tag.groups()).lower() if (tag := _TAG.match(edit.tag)) else ""


def _pairs(edits: list[Edit]) -> Iterator[tuple[str, Edit, Edit]]:
    """Each element's name and its two ends. A tag without a partner may be a word of the text."""
    opened = defaultdict[str, list[Edit]](list)
    for edit in edits:
        if (name := _name(edit)) in _ENDS_READING:
            for reading in filter(opened.get, ("rt", "rp")):
                yield reading, opened[reading].pop(), Edit(edit.start, edit.start)
        if name[:1] != "/":
            opened[name].append(edit)
        elif opened[name[1:]]:
            yield name[1:], opened[name[1:]].pop(), edit


def in_order(edits: list[Edit], content: str) -> list[Edit]:
    """With one more for each element that is struck out, hidden or raised, before those in it."""
    edits, whole = sorted(edits, key=lambda edit: edit.start), []
    for name, first, last in _pairs(edits):
        if name in _UNSEEN or _HIDING.search(first.tag):
            whole.append(Edit(first.start, last.end))
        elif name == "sup":
            text = content[first.end : last.start][:100]
            if (seen := raised(text, content[first.start - 1 : first.start])) != text:
                whole.append(Edit(first.start, last.end, seen))
    return sorted(whole + edits, key=lambda edit: (edit.start, -edit.end))


def without_struck_blocks(tokens: list[Token]) -> list[Token]:
    """Without the text between <del> and </del>, where each of those is a block of its own."""
    left_out, opened = set[int](), dict[str, int]()
    for at, token in enumerate(tokens):
        if token.type == "html_block" and (tag := _TAG.match(token.content.lstrip())):
            name = tag[2].lower()
            if name in _UNSEEN and not tag[1] and f"</{name}" not in token.content.lower():
                opened.setdefault(name, at)
            elif tag[1] and name in opened:
                left_out.update(range(opened.pop(name), at))
    return [one for at, one in enumerate(tokens) if at not in left_out or not one.content]
