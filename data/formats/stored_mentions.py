"""Mentions within a graph's JSON record. Tokens are numbered from 1, as elsewhere in it."""

from typing import Any, get_args

from ncsdp.data.event_types import Kind, Record, Word
from ncsdp.data.graph import Graph
from ncsdp.data.mention_types import Excerpt, Mention, Referent
from ncsdp.data.words import normalize_word

_NOTHING = type(None)
_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(("head", "first", "last", "entity"), (int,)),
    **dict.fromkeys(("kind", "name"), (str, _NOTHING)),
    "has_proper_name": (bool, _NOTHING),
    "referent": (dict, _NOTHING),
    "confidence": (int, float, _NOTHING),
    "rules": (list, _NOTHING),
}
_FIX = 'correct it, or leave out "mentions" to have them found again'


def mention_record(mention: Mention) -> Record:
    """Without what the graph itself says, and without what is empty."""
    record = {"head": mention.head.token + 1, "first": mention.first + 1, "last": mention.last + 1}
    known = {
        "entity": mention.entity,
        "kind": mention.kind,
        "name": mention.name,
        "has_proper_name": mention.has_proper_name or None,
        "referent": mention.referent and mention.referent.to_dict(),
        "confidence": mention.confidence,
        "rules": mention.rules or None,
    }
    return record | {key: value for key, value in known.items() if value is not None}


def _excerpt(record: Any) -> Excerpt:
    values = [record.get(key) for key in Excerpt._fields] if isinstance(record, dict) else []
    if list(map(type, values)) != [str, int, int]:
        raise ValueError(f'a referent and its head need "text", "start" and "end"; {_FIX}')
    return Excerpt(values[0].encode().decode(), *values[1:])  # type: ignore[arg-type,union-attr]


def _check(record: Any, size: int) -> None:
    if not isinstance(record, dict):
        raise ValueError(f"a mention must be an object; {_FIX}")
    wrong = [key for key, types in _TYPES.items() if type(record.get(key)) not in types]
    wrong += ["kind"] * (record.get("kind") not in (None, *get_args(Kind)))
    if wrong:
        raise ValueError(f'a mention has {record.get(wrong[0])!r:.40} as its "{wrong[0]}"; {_FIX}')
    if not 1 <= record["first"] <= record["head"] <= record["last"] <= size:
        raise ValueError(f"a mention needs 1 <= first <= head <= last <= {size}; {_FIX}")


def read_mention(record: Any, graph: Graph) -> Mention:
    """`graph` is located."""
    _check(record, len(graph.tokens))
    head, first, last = (record[key] - 1 for key in ("head", "first", "last"))
    spans, (form, lemma, *_), referent = (
        graph.spans or [],
        graph.tokens[head],
        record.get("referent"),
    )
    start, end = spans[first][0], spans[last][1]
    return Mention(
        graph.excerpt(start, end),
        start,
        end,
        Word(form, lemma or normalize_word(form).lower(), spans[head][0], spans[head][1], head),
        record.get("kind"),
        record["entity"],
        record.get("name") and record["name"].encode().decode(),
        bool(record.get("has_proper_name")),
        None if referent is None else Referent(*_excerpt(referent), _excerpt(referent.get("head"))),
        record.get("confidence"),
        tuple(map(str, record.get("rules") or ())),
        first,
        last,
        graph.id,
        graph.document,
        graph.source,
        graph.page,
    )
