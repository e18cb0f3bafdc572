"""Words that bound an amount: "up to", "almost", "only". Models often leave them unlinked."""

from ncsdp.data.words import word_set
from ncsdp.events.syntax.index import Index

_ALWAYS = word_set("almost nearly only approximately roughly barely exactly just precisely merely")
# These are prepositions or particles too, so the sense must show a word of degree.
_BY_SENSE = word_set("about around over under above below some circa")
_PAIRS = {
    ("at", "least"),
    ("at", "most"),
    *((word, "to") for word in ("up", "close")),
    *((word, "than") for word in ("more", "less", "fewer")),
    ("upwards", "of"),
}
_AMOUNTS = word_set("half all every dozens hundreds thousands millions billions twice no none")


def _opens_amount(index: Index, token: int) -> bool:
    is_number = index.tags[token] in ("CD", "$") or index.senses[token] == "card"
    return is_number or index.words[token] in _AMOUNTS


def _bound_of_amount(index: Index, last: int) -> int:
    """How many words a bound has that ends at `last`."""
    word, is_degree = index.words[last], index.senses[last][:1] == "x"
    if (index.word_at(last - 1), word) in _PAIRS:
        if word == "than":
            return 2 + (index.word_at(last - 2) in ("no", "not"))
        return 2 * (is_degree or word != "to")  # in "walked up to two men", it is a preposition
    if word == "between":
        return int(index.is_loose[last])
    return int(word in _ALWAYS or (is_degree and word in _BY_SENSE))


def bound_before(index: Index, first: int) -> int:
    """How many words before `first` bound the phrase that starts there."""
    start, is_amount = first, first < index.size and _opens_amount(index, first)
    while start > 0 and index.target(last := start - 1, "ARG2") is None:
        if is_amount:
            count = _bound_of_amount(index, last)
        else:  # "only Ida", "almost a year"
            is_free = index.is_loose[last] and index.word_at(last - 1) != "not"
            count = int(is_free and index.words[last] in _ALWAYS)
        if not count:
            break
        start -= count
    return first - start


def is_bound(index: Index, word: int) -> bool:
    """Whether a word belongs to the amount after it, and so says nothing of the verb."""
    return (
        word + 1 < index.size
        and _opens_amount(index, word + 1)
        and bool(bound_before(index, word + 1))
    )
