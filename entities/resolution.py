"""Decides, sentence by sentence, which entity each mention belongs to."""

from collections.abc import Iterator
from itertools import repeat, takewhile
from operator import add
from typing import NamedTuple

from ncsdp.data.boundaries import Place
from ncsdp.data.event_types import Kind
from ncsdp.data.graph import Graph
from ncsdp.data.mention_types import Mention
from ncsdp.data.words import one_line, word_set
from ncsdp.entities.antecedents import Antecedents, Links, agreement, bound_pronoun
from ncsdp.entities.chains import ORGANIZATION, Chain, Node, Wording
from ncsdp.entities.constructions import (
    apposed_name,
    co_argument,
    described,
    identity,
    linking_verb,
    predicate_noun,
    reflexive,
)
from ncsdp.entities.defined_terms import DefinedTerms
from ncsdp.entities.features import Sentence
from ncsdp.entities.kinds import amount, kind_of
from ncsdp.entities.mentions import Phrase
from ncsdp.entities.name_register import NameRegister, title_gender
from ncsdp.entities.proper_names import proper_name
from ncsdp.entities.rules import rule
from ncsdp.entities.speakers import Speakers
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import BE

_RIVALS = 40  # mentions
_NEARBY = 6  # sentences
_FIRMS = word_set("company firm corporation")
_NO_FIRMS = word_set(
    "agency army assembly authority board bureau church college commission committee congress "
    "council court department government institute ministry navy office parliament party police "
    "school senate union university"
)
_PLURAL_TAGS = ("NNS", "NNPS")
_PERSONAL = (Form.HE, Form.SHE, Form.SPEAKER, Form.PARTNER)
# An enumeration is slow to ask for its members.
DESCRIPTION, NAME = Form.DESCRIPTION, Form.NAME
GROUP, NUMBER, ADVERB = Form.GROUP, Form.NUMBER, Form.ADVERB


class Guess(NamedTuple):
    """What the model says of a mention."""

    kind: Kind | None
    kinds: list[float]  # the probability of each of KINDS
    feminine: float
    links: Links


def _describe(later: Node, earlier: Node) -> None:
    """Later pronouns are to take two mentions as one: as the one with a name, or the earlier."""
    known, other = (later, earlier) if later.chain.name else (earlier, later)
    if not other.chain.name and other.chain is not known.chain:
        other.shares = known.shares or {known.chain: 1.0}


def _may_be_called(chain: Chain, noun: str) -> bool:
    """A ministry or a court is never "the company"."""
    return noun not in _FIRMS or not chain.name or _NO_FIRMS.isdisjoint(chain.name.words)


def _mention(graph: Graph, phrase: Phrase, node: Node) -> Mention:
    chain, form, own = node.chain, node.form, node.wording
    namer, kind = chain.namer, own.kind
    if form < DESCRIPTION or form > ADVERB:
        kind = "person" if form in _PERSONAL else namer.kind if namer else None
        if namer and not chain.name and bound_pronoun(namer):
            namer = None
    elif not chain.name:
        namer = own
    name = chain.name.text if chain.name else one_line(namer.text) if namer else None
    return Mention(
        own.text,
        own.start,
        own.end,
        own.head,
        kind,
        chain.number,
        name,
        chain.name is not None,
        namer.as_referent() if namer and namer.number < own.number else None,
        None if name is None else node.confidence,
        (node.rule,) if node.rule else (),
        phrase.first,
        phrase.last,
        graph.id,
        graph.document,
        graph.source,
        graph.page,
    )


class Resolver:
    """The state of one document. It pickles, so that another process can go on with it."""

    def __init__(self, threshold: float) -> None:
        self.antecedents = Antecedents(threshold)
        self._names, self._speakers = NameRegister(), Speakers()
        self._terms = DefinedTerms()
        self._sentence, self._has_be = 0, False
        self._pair: tuple[Node, int] | None = None  # the last subject of names, and its sentence

    def start_paragraph(self) -> None:
        self._speakers = Speakers()

    @rule(
        "Mayor Lena Strand spoke first. Later the mayor left. => the mayor = Lena Strand",
        "The Coastal Rescue Board met. Later the board voted. => the board = Coastal Rescue Board",
    )
    def _title_alone(self, index: Index, phrase: Phrase) -> Chain | None:
        """A bare "the mayor" or "the board" is the one entity that was just called so."""
        noun = index.words[phrase.head]
        found = [
            chain
            for chain in self._names.called(noun, self._sentence)
            if noun in chain.titles
            or (
                chain.name
                and chain.name.words[1:][-1:] == (noun,)
                and chain.likelihood(ORGANIZATION) > 0.5
            )
        ]
        if len(found) != 1:
            return None
        # After "a bank in Lagos", that is the bank, and not the World Bank.
        rivals = (
            other for other in self.antecedents.recent[-_RIVALS:] if other.chain is not found[0]
        )
        is_contested = any(
            other.wording.head.text.lower() == noun and other.form != NAME for other in rivals
        )
        return None if is_contested else found[0]

    @rule(
        "Omar read the Norvik report. He liked the charts. His sister thinks that the company is "
        "sound. => the company = Norvik",
        "Omar works for the Senate. He likes the sea. Then the firm closed. => the firm = the firm",
    )
    def _only_organization(self, index: Index, nodes: dict[int, Node], head: int) -> Chain | None:
        """A bare "the company" or "the firm" is the one organization that was named nearby."""
        if index.words[head] not in _FIRMS:
            return None
        recent = self.antecedents.recent[-_RIVALS:]
        near = [one for one in recent if self._sentence - one.chain.last_seen <= _NEARBY]
        firms = {
            one.chain
            for one in near
            if one.chain.name and kind_of(one.chain) in ("organization", None)
        }
        # After "a company in Lagos", that is the company.
        has_rival = any(one.wording.head.lemma in _FIRMS and one.chain not in firms for one in near)
        if len(firms) != 1 or has_rival:
            return None
        (chain,) = firms
        if chain in co_argument(index, nodes, head):
            return None
        return chain if kind_of(chain) and _may_be_called(chain, index.words[head]) else None

    @rule(
        "Lena and Omar moved to Oslo. They bought a farm. => They = Lena and Omar",
        "Lena and Omar hired two cooks. They left. => They = ?",
    )
    def _named_pair(self, node: Node) -> Node | None:
        """After a subject of names that "and" joins, "they" means it, if no other plural came."""
        if not self._pair or self._sentence - self._pair[1] > 1 or node.chain.namer:
            return None
        pair = self._pair[0]
        later = takewhile(lambda other: other is not pair, reversed(self.antecedents.recent))
        return None if any(other.wording.is_plural for other in later) else pair

    def _note_pair(self, index: Index, nodes: dict[int, Node], phrase: Phrase) -> None:
        """`phrase` is a group, and `nodes` has all of its sentence."""
        heads = [at for at in index.next_conjuncts if phrase.first <= at < phrase.head]
        members = [at for _, at in index.conjuncts("", min(heads, default=phrase.head))]
        is_subject = any(
            label == "ARG1" and verb in index.verbs and verb > phrase.last
            for label, verb in index.incoming[members[0]]
        )
        if is_subject and all(at in nodes and nodes[at].chain.name for at in members):
            self._pair = nodes[phrase.head], self._sentence

    def _link_name(self, node: Node, index: Index, phrase: Phrase, guess: Guess) -> bool:
        """Whether it has a proper name."""
        name = proper_name(index, phrase, node.wording.kind == "person")
        if name is None:
            return False
        if found := self._names.find(name, guess.kinds, guess.feminine, self._sentence):
            node.rule, node.chain = found
            if node.rule == "abbreviation":
                node.chain.abbreviation = name.words[0]
        chain = node.chain
        size = len(name.words), len(name.text)
        if not chain.name or size > (len(chain.name.words), len(chain.name.text)):
            chain.name, chain.namer = name, node.wording
        chain.kinds = tuple(map(add, chain.kinds, guess.kinds) if chain.names else guess.kinds)
        chain.names, chain.feminine = chain.names + 1, chain.feminine + guess.feminine
        if name.titles:
            chain.titles = tuple(dict.fromkeys(chain.titles + name.titles))
            chain.pronoun = title_gender(name) if chain.pronoun is None else chain.pronoun
        if chain.namer is node.wording or name.titles:
            self._names.add(chain, name, self._sentence)
        if chain.names > 1:
            node.wording.kind = kind_of(chain)
        return True

    def _link_noun(
        self, index: Index, nodes: dict[int, Node], phrase: Phrase, guess: Guess
    ) -> None:
        node, head = nodes[phrase.head], phrase.head
        if chain := self._terms.defined_term(index, phrase):
            node.chain, node.rule = chain, "defined-term"
            node.wording.kind = kind_of(chain)
            return
        is_name = node.form == NAME and node.wording.kind != "time"
        is_name = is_name and self._link_name(node, index, phrase, guess)
        is_bare = phrase.last - phrase.first == 1 and index.words[phrase.first] == "the"
        if "appos" in index.labels and (other := apposed_name(index, nodes, head)):
            (other if is_name else node).join(node if is_name else other, "apposed-name")
        elif self._has_be and (verb := linking_verb(index, head)) is not None:
            if other := predicate_noun(index, nodes, verb):
                _describe(node, other)
                if identity(index, phrase, verb, node, other):
                    node.join(other, "identity")
        elif node.rule is None and (is_bare or guess.links):
            titled = self._title_alone(index, phrase) if is_bare else None
            found = (titled, 1.0) if titled else self.antecedents.described(node, guess.links)
            fits = found and _may_be_called(found[0], index.words[head])
            if found and fits and found[0] not in co_argument(index, nodes, head):
                node.chain, node.confidence = found
                node.rule = "title-alone" if titled else None
            elif is_bare and (firm := self._only_organization(index, nodes, head)):
                node.chain, node.rule = firm, "only-organization"
        if "appos" in index.labels and (other := described(index, nodes, head)):
            _describe(node, other)
        if not node.chain.name:
            node.chain.namer = node.wording

    def resolve(self, sentence: Sentence, place: Place, guesses: Iterator[Guess]) -> list[Mention]:
        """The mentions of the document's next sentence. It takes a guess for each."""
        index, nodes = sentence.layout, dict[int, Node]()
        spans, excerpt, before = index.spans, index.graph.excerpt, place.token + 1
        self._sentence, self._has_be = place.sentence, index.has_any(BE)
        for phrase, guess in zip(sentence.phrases, guesses, strict=False):
            head, first, last, form = phrase
            start, end, word = spans[first][0], spans[last][1], index.word(head)
            is_plural = form is GROUP or index.tags[head] in _PLURAL_TAGS
            wording = Wording(
                before + head, excerpt(start, end), start, end, word, is_plural, guess.kind
            )
            nodes[head] = node = Node(form, wording)
            if form < DESCRIPTION:
                if (other := reflexive(index, nodes, head)) and agreement(form, other.chain):
                    node.join(other, "reflexive")
                else:
                    self.antecedents.link_pronoun(
                        node, guess.links, co_argument(index, nodes, head)
                    )
                    if form is Form.THEY and (pair := self._named_pair(node)):
                        node.join(pair, "named-pair")
            elif form <= NUMBER and amount(index, phrase, guess.kind):
                wording.kind, node.rule, node.chain.namer = "amount", "amount", wording
            elif form < NUMBER:
                self._link_noun(index, nodes, phrase, guess)
            node.chain.last_seen = self._sentence
            if form < NUMBER:
                self.antecedents.recent.append(node)
        self.antecedents.finish_sentence()
        self._terms.learn(index, nodes)
        for phrase in sentence.phrases if index.next_conjuncts else ():
            if phrase.form is GROUP:
                self._note_pair(index, nodes, phrase)
        self._speakers.quoted_speaker(sentence, nodes)
        return list(map(_mention, repeat(sentence.graph), sentence.phrases, nodes.values()))
