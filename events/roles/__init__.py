"""An event's own clause: its predicate, particle, arguments, negation and modals."""
