"""A mention's kind. The model knows four, and a rule knows amounts."""

from ncsdp.data.event_types import Kind
from ncsdp.entities.chains import KINDS, MIN_KIND, Chain
from ncsdp.entities.mentions import Phrase
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import UNITS, Form
from ncsdp.events.syntax.index import Index

_NUMBER = Form.NUMBER


def kind_of(chain: Chain) -> Kind | None:
    """By the mean over its proper names."""
    best = max(chain.kinds)
    return KINDS[chain.kinds.index(best)] if best >= MIN_KIND * chain.names else None


@rule("The roof cost $4,000. => $4,000 = $4,000")
def amount(index: Index, phrase: Phrase, kind: Kind | None) -> bool:
    """A number with a unit or a currency is an amount, as is one that stands for nothing else."""
    head, first, last, form = phrase
    if form is _NUMBER:
        is_label = (
            head > 0 and index.tags[head - 1].startswith("NN") and first < head
        )  # "Apollo 11"
        return kind is None and not is_label and index.words[head] not in ("one", "ones")
    is_unit = index.tags[head] == "$" or index.lemma(head) in UNITS
    return is_unit and any(
        tag in ("CD", "NUM") for tag in index.tags[max(first, head - 2) : min(last, head + 1) + 1]
    )
