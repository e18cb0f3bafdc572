"""Decides, sentence by sentence, which entity each mention belongs to."""

from collections.abc import Iterator
from itertools import repeat
from operator import add, itemgetter
from typing import NamedTuple

from ncsdp.data.boundaries import Place
from ncsdp.data.event_types import Kind
from ncsdp.data.graph import Graph
from ncsdp.data.mention_types import Mention
from ncsdp.data.words import one_line
from ncsdp.entities.chains import ORGANIZATION, Chain, Node, Wording
from ncsdp.entities.constructions import apposed_name, linking_verb, predicate_noun, reflexive
from ncsdp.entities.features import Sentence
from ncsdp.entities.kinds import amount, likeliest
from ncsdp.entities.mentions import Phrase
from ncsdp.entities.name_register import NameRegister, title_gender
from ncsdp.entities.proper_names import proper_name
from ncsdp.entities.rules import rule
from ncsdp.entities.speakers import Speakers
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import BE

DEFAULT_THRESHOLD = 0.7
_SURE = 0.8  # from here, a link fixes its entity's gender, whatever the threshold
_SAFE_DESCRIPTION = 0.6
_MIN_SHARE = 0.02
_PLURAL_TAGS = ("NNS", "NNPS")
_PERSONAL = (Form.HE, Form.SHE, Form.SPEAKER, Form.PARTNER)
# An enumeration is slow to ask for its members.
IT, THEY, DESCRIPTION, NAME = Form.IT, Form.THEY, Form.DESCRIPTION, Form.NAME
GROUP, NUMBER, ADVERB = Form.GROUP, Form.NUMBER, Form.ADVERB


class Guess(NamedTuple):
    """What the model says of a mention."""

    kind: Kind | None
    kinds: list[float]  # the probability of each of KINDS
    feminine: float
    links: list[tuple[int, float]]  # how many linkable mentions back, and how likely


@rule("Mr. Berg called. She answered. => She = ?", "The twins called. He answered. => He = ?")
def _agreement(pronoun: Form, chain: Chain) -> bool:
    """A pronoun is never linked to an entity that is known to have another gender or number."""
    if pronoun != THEY and chain.namer and not chain.name and chain.namer.is_plural:
        return False
    # A firm or a team is both "it" and "they".
    return chain.pronoun in (None, pronoun) or (pronoun >= IT and (chain.pronoun or 0) >= IT)


def _mention(graph: Graph, phrase: Phrase, node: Node) -> Mention:
    chain, form, own = node.chain, node.form, node.wording
    namer, kind = chain.namer, own.kind
    if form < DESCRIPTION or form > ADVERB:
        kind = "person" if form in _PERSONAL else namer.kind if namer else None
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
    )


class Resolver:
    """The state of one document. It pickles, so that another process can go on with it."""

    def __init__(self, threshold: float) -> None:
        self._threshold, self._names, self._speakers = threshold, NameRegister(), Speakers()
        self.recent: list[Node] = []  # the linkable mentions
        self._sentence, self._has_be = 0, False

    def start_paragraph(self) -> None:
        self._speakers = Speakers()

    def _shares(self, links: list[tuple[int, float]]) -> dict[Chain, float]:
        """The probability of each entity, summed over its mentions and through earlier pronouns."""
        shares: dict[Chain, float] = {}
        for distance, probability in links:
            other = self.recent[-distance]
            for chain, share in other.shares.items() if other.shares else [(other.chain, 1.0)]:
                shares[chain] = shares.get(chain, 0.0) + probability * share
        return shares

    def _link_pronoun(self, node: Node, links: list[tuple[int, float]]) -> None:
        shares = {
            chain: share
            for chain, share in self._shares(links).items()
            if share > _MIN_SHARE and _agreement(node.form, chain)
        }
        likely = [item for item in shares.items() if item[1] >= self._threshold]
        if likely:
            node.chain, share = max(likely, key=lambda item: (bool(item[0].namer), item[1]))
            node.confidence = round(min(share, 1.0), 4)
            if share >= _SURE and node.chain.pronoun is None:
                node.chain.pronoun = node.form
        else:
            node.chain.pronoun = node.form
            shares[node.chain] = max(1 - sum(shares.values()), 0.0)
        node.shares = shares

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
        return found[0] if len(found) == 1 else None

    def _link_description(self, node: Node, links: list[tuple[int, float]]) -> None:
        if shares := self._shares(links):
            chain, share = max(shares.items(), key=itemgetter(1))
            needed = max(self._threshold, _SAFE_DESCRIPTION) if chain.name else self._threshold
            fits = not chain.name or node.wording.kind == likeliest(
                [p / chain.names for p in chain.kinds]
            )
            if share >= needed and fits and chain.namer:
                node.chain, node.confidence = (
                    chain,
                    round(min(share, 1.0), 4) if chain.name else 1.0,
                )

    def _link_name(self, node: Node, index: Index, phrase: Phrase, guess: Guess) -> bool:
        """Whether it has a proper name."""
        name = proper_name(index, phrase, node.wording.kind == "person")
        if name is None:
            return False
        if found := self._names.find(name, guess.kinds, guess.feminine, self._sentence):
            node.rule, node.chain = found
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
            node.wording.kind = likeliest([total / chain.names for total in chain.kinds])
        return True

    def _link_noun(
        self, index: Index, nodes: dict[int, Node], phrase: Phrase, guess: Guess
    ) -> None:
        node, head = nodes[phrase.head], phrase.head
        is_name = node.form == NAME and node.wording.kind != "time"
        is_name = is_name and self._link_name(node, index, phrase, guess)
        is_bare = phrase.last - phrase.first == 1 and index.words[phrase.first] == "the"
        if "appos" in index.labels and (other := apposed_name(index, nodes, head)):
            (other if is_name else node).join(node if is_name else other, "apposed-name")
        elif self._has_be and (verb := linking_verb(index, head)) is not None:
            if other := predicate_noun(index, nodes, verb):
                known, described = (node, other) if is_name else (other, node)
                if not described.chain.name and described is not known:
                    described.shares = known.shares or {known.chain: 1.0}
        elif is_bare and node.rule is None and (chain := self._title_alone(index, phrase)):
            node.chain, node.rule = chain, "title-alone"
        elif guess.links:
            self._link_description(node, guess.links)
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
                if (other := reflexive(index, nodes, head)) and _agreement(form, other.chain):
                    node.join(other, "reflexive")
                else:
                    self._link_pronoun(node, guess.links)
            elif form <= NUMBER and amount(index, phrase, guess.kind):
                wording.kind, node.rule, node.chain.namer = "amount", "amount", wording
            elif form < NUMBER:
                self._link_noun(index, nodes, phrase, guess)
            node.chain.last_seen = self._sentence
            if form < NUMBER:
                self.recent.append(node)
        self._speakers.quoted_speaker(sentence, nodes)
        return list(map(_mention, repeat(sentence.graph), sentence.phrases, nodes.values()))
