"""Sentences of a form, which hold only if their box is ticked."""

from ncsdp.data.words import TICKED, UNTICKED
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule

BOXES = frozenset([TICKED, UNTICKED, "☑"])


@rule("☐ Tor fed the hens. => possible: feed", "☒ Tor fed the hens. => asserted: feed")
def unticked(index: Index, clause: int) -> bool:
    """What follows an empty checkbox is no fact, nor is a sentence that ends in its only one."""
    boxes = index.places_of(BOXES)
    before = [at for at in boxes if at < clause] or boxes * (boxes == [index.size - 1])
    return bool(before) and index.words[before[-1]] == UNTICKED
