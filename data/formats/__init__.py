"""Streaming readers and writers for every format, chosen by name, content or file ending."""

from ncsdp.data.formats.reading import INPUT_FORMATS, GraphReader, read_graphs
from ncsdp.data.formats.writing import (
    FORMATS_WITHOUT_ARCS,
    OUTPUT_FORMATS,
    output_format,
    write_graphs,
)

__all__ = [
    "FORMATS_WITHOUT_ARCS",
    "INPUT_FORMATS",
    "OUTPUT_FORMATS",
    "GraphReader",
    "output_format",
    "read_graphs",
    "write_graphs",
]
