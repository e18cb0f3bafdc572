"""Writes graphs, events, triples, mentions and matches, and draws pictures."""

from ncsdp.output.formats import FORMATS_WITHOUT_ARCS, OUTPUT_FORMATS, output_format, write_graphs

__all__ = ["FORMATS_WITHOUT_ARCS", "OUTPUT_FORMATS", "output_format", "write_graphs"]
