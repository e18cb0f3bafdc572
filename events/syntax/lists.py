"""Where the items of a list begin. They are conjuncts, and their marks have no arcs."""

from ncsdp.data.text.outlines import ITEM_INDENT, MARK_TAG
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once


def _is_mark(index: Index, token: int) -> bool:
    return index.is_loose[token] and (index.tags[token] == MARK_TAG or index.words[token] == ":")


def opens_item(index: Index, token: int) -> bool:
    """Whether a mark, a colon or the indent that stands for a mark comes just before `token`."""
    if not token or _is_mark(index, token):
        return False
    return _is_mark(index, token - 1) or (
        ITEM_INDENT in (index.graph.text or "")
        and ITEM_INDENT in index.graph.excerpt(index.spans[token - 1][1], index.spans[token][1])
    )


@once(None)
def item_start(index: Index, token: int) -> int | None:
    """The first token of the item in which `token` stands."""
    if not index.may_have_list:
        return None
    return next((at for at in range(token, 0, -1) if opens_item(index, at)), None)


def lead_in_end(index: Index, clause: int) -> int | None:
    """If `clause` heads a later item than the conjunct before it, where the first item starts."""
    link = index.previous_clause.get(clause)
    if not link or (start := item_start(index, clause)) is None:
        return None
    # CoNLL-U drops the line breaks, and leaves items of HTML with nothing between them.
    is_bare = link[0] == "conj" and "," not in index.words[link[1] : clause]
    if start <= link[1] and not is_bare:
        return None
    return item_start(index, index.first_clause(clause))
