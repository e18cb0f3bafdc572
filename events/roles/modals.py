"""A predicate's modals."""

from ncsdp.events.roles.coordination import lender
from ncsdp.events.syntax.auxiliaries import verb_group
from ncsdp.events.syntax.clauses import stand_ins
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import lead_in_end
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import NOT

_MAX_DISTANCE = 12
_NAMES = {
    form: name
    for name, forms in {
        "can": "ca cannot",
        "will": "wo 'll",
        "shall": "sha",
        "would": "'d",
        "need to": "need needs needed needing",
        "have to": "have has had having got gotta",
        "be going to": "going gonna",
        "used to": "used use",
        "ought to": "ought",
        "had better": "better",
    }.items()
    for form in forms.split()
}


def _distant_modal(index: Index, predicate: int) -> list[int]:
    """That of "shall not in any way sell", which has no arc and no verb of its own before."""
    if index.tags[predicate] != "VB" or verb_group(index, predicate).words:
        return []
    for at in range(predicate - 1, max(predicate - _MAX_DISTANCE, -1), -1):
        if index.is_modal_auxiliary(at):
            is_before_phrase = index.is_preposition(at + 1 + (index.words[at + 1] in NOT))
            return [at] if index.is_loose[at] and is_before_phrase else []
        if at in index.verbs:
            break
    return []


@rule(
    "Ida can swim. => possible: can swim",
    "The shop will close. => possible: will close",
    "Tor may have to move. => possible: may have to move",
)
def _own_modal(index: Index, predicate: int) -> list[int]:
    """The modals are those that the graph puts above a predicate, and those among its auxiliaries.

    The future's "will" has no arcs.
    """
    found = {at for at in stand_ins(index, predicate)[1:] if index.is_modal(at)}
    for token in (predicate, *found):
        found.update(filter(index.is_modal_auxiliary, verb_group(index, token).tokens))
    return sorted(found) or _distant_modal(index, predicate)


@rule("Guests must register and pay. => possible: must pay")
def _shared_modal(index: Index, predicate: int) -> tuple[int, ...]:
    """A conjunct without a subject or an auxiliary of its own shares the modal before it."""
    previous = lender(index, predicate)
    if previous is None:
        return ()
    if (end := lead_in_end(index, predicate)) is None:
        return modals(index, previous)
    return tuple(at for at in modals(index, index.first_clause(predicate)) if at < end)


@once(())
def modals(index: Index, predicate: int) -> tuple[int, ...]:
    """Outermost first."""
    if not index.has_modals:
        return ()
    return tuple(_own_modal(index, predicate) or _shared_modal(index, predicate))


def modal_name(index: Index, modal: int) -> str:
    return _NAMES.get(index.words[modal], index.words[modal])
