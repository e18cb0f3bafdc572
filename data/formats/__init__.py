"""The corpus formats, a module each. `ncsdp.documents` and `ncsdp.output` choose among them."""

from ncsdp.moved import forward_modules

# The choice of a format was released here.
__all__ = [
    "FORMATS_WITHOUT_ARCS",
    "INPUT_FORMATS",
    "OUTPUT_FORMATS",
    "GraphReader",
    "output_format",
    "read_graphs",
    "write_graphs",
]
__getattr__ = forward_modules(__name__)
