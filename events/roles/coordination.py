"""What conjuncts share, and what the graph does not repeat for each of them."""

from ncsdp.data.structure import Link
from ncsdp.data.words import word_set
from ncsdp.events.syntax.auxiliaries import is_base_form, is_passive, verb_group
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import lead_in_end
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import ADVERB_TAGS, CORE_ROLES, NAME_TAGS, TIME_NOUNS

_JOINERS = word_set(", and or & then")
_BEFORE_A_GAP = word_set("and but ;")
_INTRANSITIVE = word_set(
    "come go arrive leave return sit stand lie rise fall stop pause wait turn look smile laugh nod "
    "sigh shrug cry wake sleep live die work run walk hesitate listen try kneel bow"
)
_PERSON_TAGS = NAME_TAGS | {"PRP"}
_OPENS_AN_OBJECT = ("DT", "CD", "PRP$", "$")
_NOUN_PHRASE_TAGS = ("NN", "JJ", "PRP", *_OPENS_AN_OBJECT)


def shares_subject(index: Index, first: int, second: int) -> bool:
    """Whether the second of two coordinated predicates has no subject of its own."""
    return not any(first < other < second for _, other in index.core(second))


def conjunction(index: Index, conjunct: int) -> str:
    """The label that joins a conjunct. In a list, the last conjunction holds for all."""
    return index.joining_label(conjunct)


def lender(index: Index, predicate: int) -> int | None:
    """The conjunct before, if its auxiliaries serve this one too: "must eat and drink"."""
    if not (link := index.previous_clause.get(predicate)):
        return None
    previous, own = link[1], verb_group(index, predicate).words
    if not shares_subject(index, previous, predicate) or index.is_noun(previous):
        return None
    if own:
        return previous if own[0] in ("be", "been", "being") else None
    if predicate not in index.verbs:
        return None if previous in index.verbs and not is_passive(index, previous) else previous
    tag = index.tags[predicate]
    if is_base_form(index, predicate):
        agrees = is_base_form(index, previous) or "be" in verb_group(index, previous).words
    elif tag == "VBD":
        agrees = is_passive(index, predicate)
    else:
        agrees = tag in ("VBN", "VBG") and index.tags[previous] == tag
        agrees = agrees and is_passive(index, predicate) == is_passive(index, previous)
    return previous if agrees else None


@rule(
    "Ida washed and dried the cups in Oslo. => asserted: dry (ARG1: Ida; ARG2: the cups; in: Oslo)",
    "In May, Ida sold the farm and left. => asserted: leave (ARG1: Ida; in: May)",
)
def shared_phrases(index: Index, verb: int, own: list[Link], earlier: list[Link]) -> list[Link]:
    """What stands after two conjuncts, before their subject or in their lead-in belongs to both."""
    previous, roles = index.previous_clause[verb][1], dict(own)
    opening = min((at for _, at in index.core(previous) if at < previous), default=-1)
    opening = lead_in_end(index, verb) or opening
    return [
        (role, at)
        for role, at in earlier
        if (at > verb and role not in roles) or (at < opening and role not in CORE_ROLES)
    ]


def _bare_neighbour(index: Index, verb: int) -> int | None:
    """The next conjunct, if nothing but the conjunction and adverbs stand before it."""
    for second in index.next_conjuncts.get(verb, ()):
        between = range(verb + 1, second)
        if second in index.verbs and all(
            index.words[at] in _JOINERS or index.tags[at] in ADVERB_TAGS for at in between
        ):
            return second
    return None


@rule(
    "Tor sanded, primed and painted the fence. => asserted: sand (ARG1: Tor; ARG2: the fence)",
)
def shared_object(index: Index, verb: int) -> list[Link]:
    """In a run of bare verbs, those that can take an object share the last one's."""
    if index.target(verb, "ARG2") is not None or index.lemma(verb) in _INTRANSITIVE:
        return []
    run = [verb]
    while (following := _bare_neighbour(index, run[-1])) is not None:
        run.append(following)
    shared = index.target(run[-1], "ARG2")
    if shared is None or shared < run[-1] or not index.is_noun(shared):
        return []
    # Of two verbs, the first is as often intransitive: "she apologised and paid the bill".
    link = index.previous_conjunct.get(verb)
    is_list = len(run) > 2 or (link is not None and _bare_neighbour(index, link[1]) == verb)
    is_transitive = index.senses[verb].startswith(("v_cause", "v:e-i-p"))
    return [("ARG2", shared)] if is_list or is_transitive else []


@rule(
    "We did not fly to Oslo but to Rome. => denied: not fly (ARG1: We; to: Oslo; but to: Rome)",
    "We did not order tea but coffee. => denied: not order (ARG1: We; ARG2: tea; but: coffee)",
)
def correction(index: Index, predicate: int, links: list[Link]) -> list[Link]:
    """After "not … but", what holds instead has the role `but`, and escapes the negation."""
    heads = sorted(at for _, at in links if at > predicate)
    if not heads or "but" not in index.words[heads[0] : heads[-1] + 1]:
        return []
    turn = index.words.index("but", heads[0])
    roles_before = {role for role, at in links if predicate < at < turn}
    corrected = []
    for role, at in links:
        if at == turn and (inner := index.target(at, "ARG2")) is not None:
            corrected.append(("but", inner))
        elif at > turn and role in CORE_ROLES and role in roles_before:
            corrected.append(("but", at))
        elif at > turn and role not in CORE_ROLES and role != "loc" and "but" not in role:
            corrected.append((f"but {role}", at))
        else:
            corrected.append((role, at))
    return corrected if corrected != links else []


@rule(
    "Tor bought not apples but pears. => asserted: buy (ARG1: Tor; ARG2: pears; not: apples)",
    "Not the cook but the maid stole it. => "
    "asserted: steal (ARG1: the maid; ARG2: it; not: the cook)",
)
def rejected_conjunct(index: Index, predicate: int, links: list[Link]) -> list[Link]:
    """In "not X but Y" beside a verb that is not negated, X has the role `not`."""
    for at in (0, *range(predicate + 1, min(predicate + 3, index.size))):
        if index.words[at] != "not" or index.word_at(at + 1) in ("only", "just", "merely"):
            continue
        turn = index.words.index("but", at) if "but" in index.words[at:] else at
        if at < predicate < turn:
            continue
        if any(head > turn for _, head in links) and any(at < head < turn for _, head in links):
            return [
                (
                    ("not" if role in CORE_ROLES else f"not {role}") if at < head < turn else role,
                    head,
                )
                for role, head in links
            ]
    return []


def _noun_phrase(index: Index, start: int) -> int:
    """The end of a simple noun phrase, which is `start` if none begins there."""
    end, has_noun = start, False
    while end < index.size and index.tags[end].startswith(_NOUN_PHRASE_TAGS):
        if end in index.verbs or (has_noun and index.tags[end].startswith(_OPENS_AN_OBJECT)):
            break
        has_noun = has_noun or index.tags[end].startswith("NN") or index.tags[end] == "PRP"
        end += 1
    return end if has_noun else start


def _is_remnant(index: Index, start: int, end: int) -> bool:
    """Whether a phrase can be what is left of a clause, and is no time and no new subject."""
    if end == start or index.lemma(end - 1) in TIME_NOUNS:
        return False
    is_subject = any(head >= end and head in index.verbs for _, head in index.incoming[end - 1])
    return not is_subject and (end == index.size or not index.tags[end].startswith(("V", "MD")))


def _remnants(index: Index, verb: int, joiner: int) -> tuple[str, int, int, int] | None:
    """The second phrase's role, the first one's end, and the second one's start and end."""
    middle, word = _noun_phrase(index, joiner + 1), index.word_at(verb + 1)
    is_named = index.tags[index.target(verb, "ARG1") or 0] in _PERSON_TAGS
    if middle == joiner + 1:
        return None
    if index.word_at(middle) == word != "of" and index.tags[verb + 1] in ("IN", "TO"):
        # "Ann lives in Paris and Rome in May" is no gap, so names must answer names.
        end = _noun_phrase(index, middle + 1)
        is_parallel = is_named and {index.tags[middle - 1], index.tags[end - 1]} <= _PERSON_TAGS
        return (word, middle, middle + 1, end) if is_parallel else None
    if not verb < (index.target(verb, "ARG2") or 0) < joiner:
        return None
    if middle < index.size and index.tags[middle].startswith(_OPENS_AN_OBJECT):
        return "ARG2", middle, middle, _noun_phrase(index, middle)
    # Only its comma tells "Ann drinks tea, and Bob coffee" from a list of two drinks.
    is_pair = index.tags[joiner + 1 : middle] in (["NNP", "NN"], ["NNP", "NNS"])
    if is_pair and is_named and index.words[verb:joiner].count(",") == 1:
        return ("ARG2", middle - 1, middle - 1, middle) if index.words[joiner - 1] == "," else None
    return None


@rule(
    "Tor ordered a salad and Ida a steak. => asserted: order (ARG1: Ida; ARG2: a steak)",
    "Tor ordered a salad and Ida a steak. => asserted: order (ARG1: Tor; ARG2: a salad)",
    "Tor moved to Oslo and Ida to Bergen. => asserted: move (ARG1: Ida; to: Bergen)",
    "Tor grows beans, and Ida potatoes. => asserted: grow (ARG1: Ida; ARG2: potatoes)",
)
def _gapping(index: Index, verb: int, joiner: int) -> list[Link]:
    """Two phrases after "and" with no verb between them are a second event of the verb before.

    Their arcs to the first clause are cut, and their roles are returned.
    """
    before = {role: at for role, at in index.core(verb) if at < joiner}
    if before.get("ARG1", verb) >= verb or not (found := _remnants(index, verb, joiner)):
        return []
    role, middle, start, end = found
    if not _is_remnant(index, start, end):
        return []
    links = [("ARG1", middle - 1), (role, end - 1)]
    if verb < before.get("ARG3", -1) < before.get("ARG2", -1):  # "gave Tor a van and Ida a bike"
        links = [("ARG1", before["ARG1"]), (role, end - 1), ("ARG3", middle - 1)]

    def part(token: int) -> int:
        return (token > joiner) + (token >= middle) + (token >= start)

    kept = [
        arc
        for arc in index.graph.arcs
        if part(arc.head) == part(arc.dependent) or not any(joiner < at < end for at in arc[:2])
    ]
    index.redraw(kept, tops=[*index.graph.tops, middle - 1, end - 1])
    return links


def find_gaps(index: Index) -> dict[int, list[list[Link]]]:
    """For each verb that later clauses leave out, the arguments of each of those."""
    gaps: dict[int, list[list[Link]]] = {}
    for joiner in index.places_of(_BEFORE_A_GAP):
        verb = max((at for at in index.verbs if at < joiner), default=None)
        if verb is not None and (links := _gapping(index, verb, joiner)):
            gaps.setdefault(verb, []).append(links)
    return gaps
