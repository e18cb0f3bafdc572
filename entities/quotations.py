"""Which words of a sentence are quoted."""

from ncsdp.events.syntax.index import Index

MARKS = frozenset(['"', "'"])
_CLOSED_AFTER = frozenset(",.!?")


def _opens(index: Index, mark: int) -> bool:
    """By its shape, or else by the word that it touches, or else by its tag."""
    form, spans = index.graph.tokens[mark].form, index.spans
    if form in ("“", "‘", "``", "`", "«") or form in ("”", "’", "''", "»"):
        return form in ("“", "‘", "``", "`", "«")
    touches_left = mark > 0 and spans[mark - 1][1] == spans[mark][0]
    touches_right = mark + 1 < index.size and spans[mark][1] == spans[mark + 1][0]
    return touches_right if touches_left != touches_right else not mark or index.tags[mark] == "``"


def quotations(index: Index) -> list[tuple[int, int]]:
    """The opening and the closing mark of each outermost one.

    A quotation from an earlier sentence opens at -1, and one that goes on closes at the sentence's
    length. A sentence that lies wholly within a quotation does not show it.
    """
    found: list[tuple[int, int]] = []
    opening = None
    for mark in index.places_of(MARKS):
        word = index.words[mark]
        # "The miners' union" has an apostrophe.
        is_apostrophe = word == "'" and index.word_at(mark - 1) not in _CLOSED_AFTER
        if opening is None and _opens(index, mark):
            opening = mark
        elif opening is not None:
            is_owner = is_apostrophe and index.tags[mark] == "POS"
            if word == index.words[opening] and not is_owner and not _opens(index, mark):
                found.append((opening, mark))
                opening = None
        elif not found and not is_apostrophe:
            found.append((-1, mark))
    return found if opening is None else [*found, (opening, index.size)]
