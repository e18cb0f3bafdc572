"""Writes CoNLL-U with mentions as CorefUD has them: brackets under `Entity=` in MISC."""

from ncsdp.data.boundaries import document_key, opens_document
from ncsdp.data.formats.conll import format_conllu
from ncsdp.data.graph import Graph
from ncsdp.data.mention_types import Mention

_REMEMBERED = 20_000  # entities, which is far more than a link reaches over
_DECLARATION = "# global.Entity = eid-etype-head-other"


def _nested(mentions: list[Mention]) -> list[Mention]:
    """Outermost first. Brackets cannot show a span twice, or two of one entity that cross."""
    kept: list[Mention] = []
    distinct = {(one.first, -one.last): one for one in mentions}
    for _, one in sorted(distinct.items()):
        if not any(k.entity == one.entity and one.first <= k.last < one.last for k in kept):
            kept.append(one)
    return kept


def _marks(graph: Graph, document: int, kinds: dict[int, str]) -> list[str]:
    openings, singles, closings = ([""] * len(graph.tokens) for _ in range(3))
    for mention in _nested(graph.mentions or []):
        name = f"d{document}e{mention.entity}"  # it must be unique in the file
        # An entity has one type throughout, so its first mention decides.
        kinds[mention.entity] = kind = kinds.pop(mention.entity, mention.kind or "")
        opening = f"({name}-{kind}-{mention.head.token - mention.first + 1}"
        if mention.first == mention.last:
            singles[mention.first] = f"{opening})"
        else:
            openings[mention.first] += opening
            closings[mention.last] = f"{name}){closings[mention.last]}"
    return [
        closing + opening + single if opening else single + closing
        for opening, single, closing in zip(openings, singles, closings, strict=True)
    ]


class ConlluFormatter:
    """It numbers the documents, so one formatter must see the whole file."""

    def __init__(self, *, with_source: bool = False) -> None:
        self._with_source, self.documents = with_source, 0
        self._key: object = None
        self._kinds: dict[int, str] = {}  # by entity, the last mentioned last

    def __call__(self, graph: Graph, number: int) -> str:
        if graph.mentions is None or not graph.tokens:
            return format_conllu(graph, number, with_source=self._with_source)
        is_opening, self._key = opens_document(graph, self._key), document_key(graph)
        comments = [line for line in graph.comments if not line.startswith("# global.Entity")]
        if is_opening:
            self.documents += 1
            self._kinds.clear()
            known_as = " ".join((graph.document or graph.source or "").split())
            opening = [line for line in comments if line.startswith("# newdoc")]
            others = [line for line in comments if line not in opening]
            opening = opening or ["# newdoc" + f" id = {known_as}" * bool(known_as)]
            is_new = not graph.rows and "# newpar" not in others
            comments = [*opening, _DECLARATION, *["# newpar"] * is_new, *others]
        marks = _marks(graph, self.documents, self._kinds)
        if len(self._kinds) > 2 * _REMEMBERED:
            self._kinds = dict(list(self._kinds.items())[-_REMEMBERED:])
        return format_conllu(
            graph.changed(comments=comments), number, with_source=self._with_source, entities=marks
        )
