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


def bound_before(index: Index, first: int) -> int:
    """How many words before `first` bound the amount that starts there."""
    start, is_amount = first, first < index.size and _opens_amount(index, first)
    while start > 0:
        word, is_degree = index.words[start - 1], index.senses[start - 1][:1] == "x"
        if index.target(start - 1, "ARG2") is not None:
            break
        is_free = is_degree or word != "to"  # in "walked up to two men", it is a preposition
        if is_amount and is_free and (index.word_at(start - 2), word) in _PAIRS:
            start -= 2
        elif is_amount and (word in _ALWAYS or (is_degree and word in _BY_SENSE)):
            start -= 1
        elif word in _ALWAYS and index.is_loose[start - 1] and index.word_at(start - 2) != "not":
            start -= 1  # "only Ida", "almost a year"
        elif (
            is_amount
            and start < first
            and word in ("no", "not")
            and index.words[start + 1] == "than"
        ):
            start -= 1
        else:
            break
    return first - start


def is_bound(index: Index, word: int) -> bool:
    """Whether a word belongs to the amount after it, and so says nothing of the verb."""
    return (
        word + 1 < index.size
        and _opens_amount(index, word + 1)
        and bool(bound_before(index, word + 1))
    )
