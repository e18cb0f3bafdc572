"""Events as subject, relation and object, with what appositions and titles imply."""

from ncsdp.events.triples.building import find_triples

__all__ = ["find_triples"]
