"""Which of a table's columns hold the text and the id."""

import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ncsdp.data.errors import InputError

logger = logging.getLogger(__name__)
Fields = Mapping[str, Any]
Chosen = tuple[str, str | None]  # the columns of the text and of the id
_FLAGS = "--text-column", "--id-column", "--date-column"
_MAX_LISTED = 30
_PROSE_WORDS = 3  # the least that a cell of prose has, on average
_WORD = re.compile(r"(?<!\S)[\"'“‘(]?[^\W\d_]")
# The columns by which our own outputs are known.
_OUTPUTS = {
    "events": [
        {"sentence", "predicate", "negated", "role"},
        {"predicate.lemma", "arguments"},
        {"lemma", "who", "to_whom", "status", "sentence"},
    ],
    "triples": [{"sentence", "subject", "relation", "object", "status"}],
    "matches": [
        {"sentence", "predicate", "lemma", "status", "sentence_text"},
        {"sentence", "lemma", "events", "likeness"},
    ],
    "mentions": [{"sentence", "text", "head.text", "entity", "has_proper_name"}],
    "times": [{"sentence", "text", "start", "end", "value", "to"}],
}


class Columns(NamedTuple):
    """What the user has said about a table. None leaves a choice to the reader."""

    text: str | None = None
    id: str | None = None
    markup: str | None = None
    date: str | None = None
    is_mixed: bool = False  # among several files, `text` does not say that this one is a table
    in_folder: bool = False  # then not even `text` has our own output read


def is_prose(values: Iterable[Any]) -> bool:
    texts = [value[:500] for value in values if isinstance(value, str) and value.strip()]
    words = sum(len(_WORD.findall(text)) for text in texts)
    sentences = sum(" " in text and text.rstrip().endswith((".", "!", "?")) for text in texts)
    return bool(texts) and (words >= _PROSE_WORDS * len(texts) or 2 * sentences > len(texts))


def prose_columns(names: Iterable[str], sample: Sequence[Fields]) -> list[str]:
    return [name for name in names if is_prose(row.get(name) for row in sample)]


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(f"{name!r:.60}" for name in names[:_MAX_LISTED])
    return shown + (", …" if len(names) > _MAX_LISTED else "")


def named(wanted: str, names: Sequence[str]) -> str | None:
    alike = (name for name in names if name.strip().lower() == wanted.strip().lower())
    return wanted if wanted in names else next(alike, None)


def refuse_own_output(names: Iterable[str], source: str) -> None:
    present = set(names)
    for output, signs in _OUTPUTS.items():
        if any(sign <= present for sign in signs):
            problem = (
                f"these are {output} that ncsdp wrote, and they hold no graphs; give the text "
                "that they came from, or graphs as --to jsonl writes them"
            )
            raise InputError(problem, source)


def choose_columns(
    names: list[str], sample: Sequence[Fields], columns: Columns, source: str
) -> Chosen:
    if columns.text is None or columns.in_folder:
        refuse_own_output(names, source)
    for flag, given in zip(_FLAGS, (columns.text, columns.id, columns.date), strict=True):
        if given is not None and named(given, names) is None:
            problem = f"there is no column {given!r}; give {flag} one of {listed(names)}"
            raise InputError(problem, source)
    text = named("text" if columns.text is None else columns.text, names)
    key = named("id" if columns.id is None else columns.id, names)
    if text is None:
        date = columns.date and named(columns.date, names)
        prose = prose_columns((name for name in names if name not in (key, date)), sample)
        if len(prose) != 1:
            problem = (
                f"{'several columns hold' if prose else 'no column holds'} prose, and none is "
                f"named text; give --text-column one of {listed(names)}"
            )
            raise InputError(problem, source)
        text = prose[0]
        notice = "%s: the text is taken from the column %r; --text-column overrides that."
        logger.info(notice, source, text)
    elif (
        columns.text is None
        and not prose_columns([text], sample)
        and (prose := prose_columns(names, sample))
    ):
        notice = "%s: the column %r holds little text; --text-column takes another, such as %r."
        logger.warning(notice, source, text, prose[0])
    if key is None and (keys := [name for name in names if re.search(r"(?i:[\W_]id)$|Id$", name)]):
        notice = "%s: rows are numbered from 1; --id-column takes ids from a column, such as %r."
        logger.info(notice, source, keys[0])
    return text, key


def unique(names: Iterable[str]) -> list[str]:
    """As pandas names them: a second "text" is "text.1"."""
    counts: dict[str, int] = {}
    found = []
    for name in names:
        counts[name] = counts.get(name, -1) + 1
        found.append(f"{name}.{counts[name]}" if counts[name] else name)
    return found
