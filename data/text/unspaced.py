"""Notices raw text in a script without spaces between its words, which we cannot segment."""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from unicodedata import category

from ncsdp.data.graph import Graph

logger = logging.getLogger(__name__)
# Thai and Lao, Burmese, Khmer, kana, and Han characters. It is compiled only when it is needed.
_UNSPACED = (
    "[\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff\u3041-\u30ff\u3400-\u4dbf\u4e00-\u9fff"
    "\U00020000-\U000323af]"
)
# In characters. A shorter run may well be a word, and a longer one seldom is.
_SHORTEST_CLAUSE, _LONGEST_WORD = 3, 11
_ADVICE = (
    "has no spaces between its words, so its tokens are not words. Such text needs segmenting: "
    "use a segmenter for its language, then --from tokens, and a model trained on that language."
)


def needs_segmenting(graph: Graph) -> bool:
    if graph.spans and graph.text and graph.text.isascii():
        return False
    if (whole := "".join(words := graph.words)).isascii() or max(whole) < "\u0e01":
        return False
    if graph.text and any(category(word[0]) in ("Mn", "Mc") for word in words if word):
        words = graph.text.split()  # the English tokenizer has cut them at their vowel signs
    sizes = [len(re.findall(_UNSPACED, word)) for word in words]
    runs = list(filter(None, sizes))
    if 2 * sum(runs) <= sum(map(str.isalpha, whole)):  # a name or a quotation in other text
        return False
    if sum(runs) > _LONGEST_WORD * len(runs):
        return True
    has_neighbours = any(map(all, pairwise(sizes)))
    return bool(graph.spans) and not has_neighbours and max(runs) >= _SHORTEST_CLAUSE


def with_notice(graphs: Iterable[Graph], told: set[str | None]) -> Iterator[Graph]:
    """One notice for each source, which is then added to `told`."""
    for graph in graphs:
        if graph.source not in told and needs_segmenting(graph):
            told.add(graph.source)
            logger.warning("%s", graph.error(_ADVICE))
        yield graph
