"""Turns the model's probabilities for single antecedents into links to entities."""

from operator import itemgetter

from ncsdp.data.words import word_set
from ncsdp.entities.chains import Chain, Node, Wording
from ncsdp.entities.kinds import kind_of
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import Form

DEFAULT_THRESHOLD = 0.8
# For each candidate: how many linkable mentions back it is, or below 0 ahead; its probability
# among all candidates; and its probability among the nouns alone.
Links = list[tuple[int, float, float]]
Shares = dict[Chain, float]
_SURE = 0.8  # from here, a link fixes its entity's gender, whatever the threshold
_MIN_DESCRIPTION, _SURE_DESCRIPTION, _DESCRIPTION_MARGIN = 0.6, 0.9, 0.2
_MIN_SHARE = 0.01
_SECOND_OPINION = 10.0  # how strongly a pronoun's own choice of noun corrects an earlier pronoun's
_MAX_RAISE = 3.0  # of the other shares, when some are ruled out
_QUANTIFIERS = word_set("each every no any neither nobody those")
_IT, _THEY, _DESCRIPTION = Form.IT, Form.THEY, Form.DESCRIPTION


@rule("Mr. Berg called. She answered. => She = ?", "The twins called. He answered. => He = ?")
def agreement(pronoun: Form, chain: Chain) -> bool:
    """A pronoun is never linked to an entity that is known to have another gender or number."""
    if pronoun != _THEY and chain.namer and not chain.name and chain.namer.is_plural:
        return False
    if pronoun < _IT and chain.name and chain.namer and chain.namer.kind not in ("person", None):
        return False
    # A firm or a team is both "it" and "they".
    return chain.pronoun in (None, pronoun) or (pronoun >= _IT and (chain.pronoun or 0) >= _IT)


@rule(
    "Every sailor said that he was tired. => he = ?", "No firm said that it lost money. => it = ?"
)
def bound_pronoun(antecedent: Wording) -> bool:
    """A phrase with "every" or "no" gives a pronoun no name, which would claim something else."""
    return antecedent.text.partition(" ")[0].lower() in _QUANTIFIERS


def _add(shares: Shares, node: Node, probability: float) -> None:
    for chain, share in node.shares.items() if node.shares else [(node.chain, 1.0)]:
        shares[chain] = shares.get(chain, 0.0) + probability * share


def _fitting(pronoun: Form, shares: Shares) -> Shares:
    """Without the entities that clash. Of several with one noun, the likeliest gets all."""
    kept: Shares = {}
    likeliest_of: dict[object, Chain] = {}
    lost = 0.0
    for chain, share in sorted(shares.items(), key=itemgetter(1), reverse=True):
        if share > _MIN_SHARE and agreement(pronoun, chain):
            namer = None if chain.name else chain.namer
            first = likeliest_of.setdefault(
                (namer.head.lemma, namer.is_plural) if namer else chain, chain
            )
            kept[first] = kept.get(first, 0.0) + share
        else:
            lost += share
    rest = max(1 - lost, 1 / _MAX_RAISE)
    return {chain: share / rest for chain, share in kept.items()}


class Antecedents:
    def __init__(self, threshold: float) -> None:
        self._threshold = threshold
        self.recent: list[Node] = []  # the linkable mentions so far
        self._waiting: list[tuple[Node, Shares, int, float]] = []

    def _among_nouns(self, links: Links) -> Shares:
        shares: Shares = {}
        for distance, _, probability in links:
            if distance > 0 and probability:
                _add(shares, self.recent[-distance], probability)
        return shares

    def _among_all(self, links: Links) -> Shares:
        """The probability of each entity, summed over its mentions and through earlier pronouns."""
        shares: Shares = {}
        nouns = self._among_nouns(links)
        for distance, probability, _ in links:
            if distance < 0:
                continue
            other = self.recent[-distance]
            if other.form >= _DESCRIPTION or not other.shares:
                _add(shares, other, probability)
                continue
            # If two pronouns mean the same, what speaks for a noun here does so there too.
            weights = {
                c: p * (1 + _SECOND_OPINION * nouns.get(c, 0)) for c, p in other.shares.items()
            }
            scale = probability * sum(other.shares.values()) / sum(weights.values())
            for chain, weight in weights.items():
                shares[chain] = shares.get(chain, 0.0) + scale * weight
        return shares

    def _decide(self, node: Node, shares: Shares) -> None:
        node.shares = shares = _fitting(node.form, shares)
        if likely := [item for item in shares.items() if min(item[1], 1) > self._threshold]:
            node.chain, share = max(likely, key=lambda item: (bool(item[0].namer), item[1]))
            node.confidence = round(min(share, 1.0), 4)
            if share >= _SURE and node.chain.pronoun is None:
                node.chain.pronoun = node.form
        else:
            node.chain = Chain(node.wording.number)
            node.chain.pronoun = node.form
            shares[node.chain] = max(1 - sum(shares.values()), _MIN_SHARE)

    def link_pronoun(self, node: Node, links: Links, barred: list[Chain]) -> None:
        shares = {c: p for c, p in self._among_all(links).items() if c not in barred}
        self._decide(node, shares)
        if links and links[0][0] < 0:
            self._waiting.append((node, shares, len(self.recent) - links[0][0], links[0][1]))

    def finish_sentence(self) -> None:
        """Decide anew on the pronouns that may stand for a later subject, now that it is known."""
        for node, shares, subject, probability in self._waiting:
            _add(shares, self.recent[subject], probability)
            self._decide(node, shares)
        self._waiting.clear()

    def described(self, node: Node, links: Links) -> tuple[Chain, float] | None:
        """The entity of a description, and the confidence in the name that this gives it."""
        if not (shares := self._among_nouns(links)):
            return None
        chain, share = max(shares.items(), key=itemgetter(1))
        if not chain.name:
            return (chain, 1.0) if share > self._threshold and chain.namer else None
        # No earlier pronoun adds to a description's share, so the bar is a little lower.
        is_likely = min(share, 1) > max(self._threshold - _DESCRIPTION_MARGIN, _MIN_DESCRIPTION)
        if not is_likely or node.wording.kind is None or node.wording.kind != kind_of(chain):
            return None
        # What was "the city" may not be "the country" too.
        noun = node.wording.head.lemma.lower()
        if chain.noun not in ("", noun) and share < _SURE_DESCRIPTION:
            return None
        chain.noun = noun
        return chain, round(min(share, 1.0), 4)
