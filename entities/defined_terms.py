"""The terms that a contract defines: Norvik Ltd. (the "Seller")."""

from ncsdp.data.words import word_set
from ncsdp.entities.chains import Chain, Node
from ncsdp.entities.mentions import ENDINGS, Phrase
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index

_OPENING = word_set("(")
_BEFORE_THE_TERM = word_set("the hereinafter hereafter herein referred to as called ,")
_BEFORE_A_PARTY = word_set(") between among :")
_MAX_TERM_WORDS, _MAX_TERMS = 4, 500
_Term = tuple[str, ...]


def _definition(index: Index, bracket: int) -> tuple[_Term, int] | None:
    """The quoted term in the brackets that open here, and where it ends."""
    quote = bracket + 1
    while index.word_at(quote) in _BEFORE_THE_TERM:
        quote += 1
    after = index.words[quote + 1 : quote + 2 + _MAX_TERM_WORDS]
    if index.word_at(quote) != '"' or '"' not in after[1:]:
        return None
    size = after.index('"', 1)
    has_capital = index.graph.tokens[quote + 1].form[0].isupper()
    return (tuple(after[:size]), quote + size) if has_capital else None


def _bearer(index: Index, nodes: dict[int, Node], bracket: int) -> Chain | None:
    """The name just before the bracket, or the one that ", a firm of Oslo" describes."""
    start = max((at for at in range(bracket) if index.words[at] in _BEFORE_A_PARTY), default=-1)
    named = [
        (at, node.chain)
        for at, node in nodes.items()
        if start < at < bracket and node.chain.name and node.form == Form.NAME
    ]
    descriptions = (
        at
        for at in range(start + 1, bracket)
        if index.words[at : at + 2] in ([",", "a"], [",", "an"])
    )
    end = next(descriptions, bracket)
    named = [(at, chain) for at, chain in named if at < end]
    if not named:
        return None
    head, chain = named[-1]
    assert chain.name
    # A name after "of" or "at" may be the address of the party, or its owner.
    is_apart = index.words[max(head - len(chain.name.words), 0)] in ("of", "at", "in", ",")
    is_last = all(
        word.rstrip(".") in ENDINGS or word == "," for word in index.words[head + 1 : end]
    )
    is_last = is_last or chain.name.text.endswith(index.graph.tokens[end - 1].form)
    return chain if is_last and not (is_apart and len(named) > 1) else None


class DefinedTerms:
    """Unlike a name, a term is kept to the end of its document."""

    def __init__(self) -> None:
        self._meanings: dict[_Term, Chain] = {}

    def learn(self, index: Index, nodes: dict[int, Node]) -> None:
        """From a whole sentence. The term in its brackets gets the name too."""
        for bracket in index.places_of(_OPENING):
            if not (found := _definition(index, bracket)):
                continue
            term, last = found
            chain = _bearer(index, nodes, bracket)
            if chain is None:
                self._meanings.pop(term, None)
            elif len(self._meanings) < _MAX_TERMS:
                self._meanings[term] = chain
                if last in nodes:
                    nodes[last].chain, nodes[last].rule = chain, "defined-term"

    @rule(
        'Norvik Ltd. (the "Seller") owns a mill. The Seller shall insure it. => '
        "The Seller = Norvik Ltd.",
        'Norvik Ltd., a firm of Oslo ("Seller"), signed. Seller paid. => Seller = Norvik Ltd.',
        'Norvik Ltd. (the "Seller") signed. Tor met the seller. => the seller = the seller',
    )
    def defined_term(self, index: Index, phrase: Phrase) -> Chain | None:
        """A term in quotes and brackets after a name means that name, wherever it has a capital."""
        if not self._meanings:
            return None
        first = phrase.first + (index.words[phrase.first] == "the" and phrase.first < phrase.head)
        chain = self._meanings.get(tuple(index.words[first : phrase.head + 1]))
        return chain if chain and index.graph.tokens[first].form[0].isupper() else None
