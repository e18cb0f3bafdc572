"""Which words negate a predicate. Each rule answers with their positions."""

from ncsdp.data.words import word_set
from ncsdp.events.roles.coordination import conjunction, lender, shares_subject
from ncsdp.events.syntax.auxiliaries import is_base_form, verb_group
from ncsdp.events.syntax.clauses import stand_ins
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.labels import EXCLUSIONS
from ncsdp.events.syntax.lists import lead_in_end
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import AUXILIARIES, CORE_ROLES, NOT

_NO = word_set("no")
_NEITHER = word_set("neither nor")
_NEGATING = NOT | _NEITHER | word_set("no cannot without longer instead rather except")
_LIMITERS = word_set("only just merely simply solely")
_LEAVING_OUT = ("without", "instead of", "rather than")


@rule(
    "The tool is not only cheap but strong. => asserted: cheap",
    "Ida did not just watch the race. => asserted: watch",
)
def _idle_not(index: Index, predicate: int, negation: int) -> bool:
    """The "not" of "not only", "not just" and "whether or not" denies nothing."""
    if index.word_at(negation - 1) == "or" and "whether" in index.words[:negation]:
        return True
    # "You cannot just leave" does deny.
    is_after_modal = negation > 0 and index.is_modal_auxiliary(negation - 1)
    limiter = index.word_at(negation + 1)
    if index.words[negation] == "never" or limiter not in _LIMITERS:
        return index.words[negation] in _LIMITERS
    return limiter == "only" or not is_after_modal or "but" in index.words[negation:]


@rule(
    "Ida has not paid. => denied: not pay",
    "Tor never complains. => denied: not complain",
    "The mill no longer works. => denied: not work",
)
def _plain_negation(index: Index, predicate: int) -> list[int]:
    """A predicate is negated by "not", "never" or "no longer", on itself or on its modal."""
    words, group = index.words, verb_group(index, predicate)
    found = {at for at in group.tokens if words[at] == "cannot"}
    if group.words or predicate in index.verbs:
        found.update(at for at in group.tokens if words[at] in NOT)
    for token in stand_ins(index, predicate):
        if token != predicate and not index.is_modal(token):
            continue
        for label, head in index.incoming[token]:
            if label == "neg" or (label == "ARG1" and words[head] in NOT):
                found.add(head)
            elif words[head] == "longer" and index.word_at(head - 1) == "no":
                found.update((head - 1, head))
    return [at for at in sorted(found) if not _idle_not(index, predicate, at)]


@rule(
    "Nor did the mayor answer. => denied: not answer",
    "Tor neither called nor wrote. => denied: not call",
    "Tor neither called nor wrote. => denied: not write",
    "Neither Ida nor Tor came. => denied: not come",
)
def _neither_nor(index: Index, predicate: int) -> list[int]:
    """A clause is negated if "neither" or "nor" opens it, joins it, or joins its arguments."""
    places, group = index.places_of(_NEITHER), verb_group(index, predicate)
    opening = group.tokens[0] if group.is_inverted else predicate
    own = [at for at in places if at == opening - 1]
    own += [at for _, at in index.incoming[predicate] if at in places]
    if own or not places:
        return own[:1]
    if (link := index.previous_clause.get(predicate)) and link[0] == "_nor_c":
        return [at for at in places if link[1] < at < predicate][:1]
    if index.target(predicate, "_nor_c") is not None:
        return [at for at in places if at < predicate and index.words[at] == "neither"][-1:]
    for label, other in index.outgoing[predicate]:
        if (
            label in CORE_ROLES
            and index.is_noun(other)
            and index.target(other, "_nor_c") is not None
        ):
            return places[:1]
    return []


@rule("At no time did Tor lie. => denied: not lie")
def _fronted_no(index: Index, predicate: int) -> list[int]:
    """A clause is negated if it opens with a phrase such as "in no event" and its auxiliary."""
    for no in index.places_of(_NO):
        is_fronted = (
            no > 0 and index.is_preposition(no - 1) and index.word_at(no + 2) in AUXILIARIES
        )
        is_next = no < predicate and not any(no + 2 < at < predicate for at in index.verbs)
        if is_fronted and is_next and index.word_at(no - 2) in ("", ",", ";", "and", "but", "."):
            return [no]
    return []


@rule(
    "Ida left without paying. => denied: not pay",
    "Tor walked instead of driving. => denied: not drive",
)
def _left_out(index: Index, predicate: int) -> list[int]:
    """What follows "without", "instead of" or "rather than" is negated."""
    if (link := index.previous_clause.get(predicate)) and link[0] in EXCLUSIONS:
        name = EXCLUSIONS[link[0]].split()
        return [at for at in range(link[1], predicate) if index.words[at] in name][-len(name) :]
    for label, head in index.incoming[predicate]:
        if label == "ARG2" and index.name(head) in _LEAVING_OUT:
            return index.expression(head)
    return []


@rule(
    "The club never confirmed or rejected the offer. => denied: not reject",
    "Ida does not smoke, drink or gamble. => denied: not drink",
    "Tor did not stop and wait. => denied: not wait",
)
def _shared_negation(index: Index, predicate: int) -> list[int]:
    """A negation reaches over "or", and over "and" to a verb that shares the auxiliary."""
    if not (link := index.previous_clause.get(predicate)):
        return []
    if lead_in_end(index, predicate) is not None:
        return []
    label, previous = conjunction(index, predicate), link[1]
    borrows = lender(index, predicate) is not None
    if label == "_or_c":
        is_bare = not verb_group(index, predicate).words
        is_shared = borrows or (is_bare and shares_subject(index, previous, predicate))
    else:
        # "Don't worry, call us" and "not clean and noisy" deny only the first.
        is_close = predicate == previous + 2 and predicate in index.verbs
        is_parted = "," in index.words[previous:predicate]
        is_shared = label == "_and_c" and borrows and not is_parted
        is_shared = is_shared and (is_close or is_base_form(index, predicate))
    return list(negators(index, previous)) if is_shared else []


@rule("Guests must not: (a) smoke; (b) light fires; and (c) keep dogs. => possible: must not keep")
def _negated_lead_in(index: Index, predicate: int) -> list[int]:
    """A negation in a list's lead-in holds for every item, and one in an item for no other."""
    if (end := lead_in_end(index, predicate)) is None:
        return []
    first = index.first_clause(predicate)
    is_bare = not verb_group(index, predicate).words and shares_subject(index, first, predicate)
    if not is_bare and lender(index, predicate) is None:
        return []
    return [at for at in negators(index, first) if at < end]


@rule("Tor did not get paid. => denied: not pay")
def _negated_get(index: Index, predicate: int) -> list[int]:
    """The "get" of a passive hands its negation on."""
    is_passive = (
        predicate and index.lemma(predicate - 1) == "get" and index.tags[predicate] == "VBN"
    )
    is_linked = any(head == predicate - 1 for _, head in index.incoming[predicate])
    return list(negators(index, predicate - 1)) if is_passive and is_linked else []


@once(())
def negators(index: Index, predicate: int) -> tuple[int, ...]:
    """Empty unless the predicate is negated in its own clause."""
    if "neg" not in index.labels and not index.has_any(_NEGATING):
        return ()
    for find in (
        _plain_negation,
        _neither_nor,
        _fronted_no,
        _left_out,
        _negated_lead_in,
        _shared_negation,
        _negated_get,
    ):
        if found := find(index, predicate):
            return tuple(found)
    return ()
