"""The torch modules, their storage, and their export for the int8 engine."""

from ncsdp.moved import forward

__getattr__ = forward(__name__)
