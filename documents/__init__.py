"""Users' files as sentences, with offsets and pages. Each kind of file has a subpackage."""

from ncsdp.documents.reading import INPUT_FORMATS, GraphReader, read_graphs

__all__ = ["INPUT_FORMATS", "GraphReader", "read_graphs"]
