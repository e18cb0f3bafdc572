"""Whether an event is given as a fact: its mood, and what the rest of the sentence makes of it."""

from ncsdp.events.status.scopes import Scope, scope, status

__all__ = ["Scope", "scope", "status"]
