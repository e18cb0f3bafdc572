"""Whether an event is given as a fact.

A clause stands in layers: the statuses that apply to it, from the outermost in. "May refuse to
sign" has (possible, denied), and the outermost decides. A denial reaches no further than the word
that it denies: what that word's clause then is, its signature says.
"""

from ncsdp.data.event_types import Status
from ncsdp.events.roles.modals import modal_name, modals
from ncsdp.events.roles.negation import negators
from ncsdp.events.status.checkboxes import BOXES, unticked
from ncsdp.events.status.effects import Effect, Layer, Layers
from ncsdp.events.status.embedding import embedding
from ncsdp.events.status.moods import mood
from ncsdp.events.status.own_clause import attributive, has_negative_subject, own_layers
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once

Scope = tuple[Status, ...]


def _under_denial(index: Index, clause: int, effect: Effect, predicate: int) -> Status:
    """The status of a clause whose governing `predicate` is denied."""
    names = {modal_name(index, modal) for modal in modals(index, predicate)}
    if not negators(index, predicate) and has_negative_subject(index, clause):
        # "Nobody avoided paying" does not say that nobody paid.
        return "denied" if effect.when_denied == "denied" else "possible"
    if effect.is_aside:
        # In "did not leave without paying", the two denials are no sum.
        return "possible" if names - {"could"} or negators(index, clause) else effect.status
    # "Cannot stop laughing" tells of laughing, but "will not fail to come" of the future.
    is_to_come = effect.when_denied == "asserted" and not names <= {"can", "could"}
    return "possible" if is_to_come else effect.when_denied


def _outer_layers(index: Index, clause: int, effect: Effect) -> Layers:
    if effect.if_unreal is not None:
        unreal = [one for one in _layers(index, effect.if_unreal) if one.status in effect.unreal]
        if not unreal:
            return (Layer("asserted", effect.word),)
        return (Layer(effect.status, unreal[0].word if effect.word is None else effect.word),)
    if effect.within is None:
        return (Layer(effect.status, effect.word),)
    around = tuple(one for one in _layers(index, effect.within) if one.status != "asserted")
    last = around[-1].status if around else None
    if negators(index, clause) == negators(index, effect.within) != ():
        return around[:-1]  # one "not" for both verbs, which `own_layers` counts
    if last == "denied":
        return *around[:-1], Layer(_under_denial(index, clause, effect, effect.within), effect.word)
    if effect.is_softened and last == "possible":
        around = around[:-1]
    return *around, Layer(effect.status, effect.word)


@once(())
def _layers(index: Index, clause: int) -> Layers:
    """Only the last may be a denial."""
    effect = embedding(index, clause)
    found = list(_outer_layers(index, clause, effect)) if effect else []
    if spoken := mood(index, clause):
        found.append(Layer(spoken))
    elif index.has_any(BOXES) and unticked(index, clause):
        found.append(Layer("possible"))
    # Who "did not manage not to laugh" laughed, as did who "almost did not laugh".
    may_cancel = not effect or effect.when_denied != "possible"
    for layer in own_layers(index, clause):
        if not found or found[-1].status != "denied":
            found.append(layer)
        elif layer.status != "asserted":
            cancels = may_cancel and layer.status == "denied"
            found[-1] = Layer("asserted" if cancels else "possible", found[-1].word)
    return tuple(found)


def scope(index: Index, clause: int) -> Scope:
    """The statuses that apply to a clause, without `asserted`, which changes nothing."""
    return tuple(layer.status for layer in _layers(index, clause) if layer.status != "asserted")


def verdict(index: Index, clause: int) -> Layer:
    """An event's status, and the word that gave it."""
    if attributive(index, clause):
        return Layer("modifier")
    decisive = Layer("asserted")
    for layer in _layers(index, clause):
        if layer.status not in ("asserted", "reported"):
            return layer
        if layer.status == "reported" or decisive.status == "asserted":
            decisive = layer
    return decisive


def status(index: Index, clause: int) -> Status:
    return verdict(index, clause).status
