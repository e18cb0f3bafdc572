"""Lists that move to a temporary file once they are large, so that memory does not grow."""

import marshal
import tempfile
import weakref
from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ncsdp.data import Arc, Graph, Token

_BYTES_IN_MEMORY = 2**23


class Spool:
    """Records of plain values. The file has no name, and goes when the process ends."""

    def __init__(self, near: Path | None = None) -> None:
        """The file is put near the path `near`, since the temporary folder may be in memory."""
        places = (near, *near.absolute().parents) if near else ()
        folder = next((str(place) for place in places if place.is_dir()), None)
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY, dir=folder)  # noqa: SIM115
        self._ends = array("q", [0])
        self.close = weakref.finalize(self, self._file.close)

    def __len__(self) -> int:
        return len(self._ends) - 1

    def append(self, record: Any) -> None:
        if self._file.tell() != self._ends[-1]:
            self._file.seek(self._ends[-1])
        self._ends.append(self._ends[-1] + self._file.write(marshal.dumps(record)))

    def __getitem__(self, index: int) -> Any:
        start, end = self._ends[index : index + 2]
        self._file.seek(start)
        return marshal.loads(self._file.read(end - start))


class GraphSpool:
    """Keeps what training reads of a graph, and what an error says of it."""

    def __init__(self, graphs: Iterable[Graph] = (), near: Path | None = None) -> None:
        self._records = Spool(near)
        for graph in graphs:
            self.append(graph)

    def __len__(self) -> int:
        return len(self._records)

    def append(self, graph: Graph) -> None:
        rows = list(map(tuple, graph.tokens)), list(map(tuple, graph.arcs))
        self._records.append((*rows, graph.tops, graph.id, graph.source, graph.line))

    def __getitem__(self, index: int) -> Graph:
        tokens, arcs, tops, name, source, line = self._records[index]
        new: Any = tuple.__new__  # three times as fast as a named tuple's own constructor
        tokens, arcs = [new(Token, row) for row in tokens], [new(Arc, row) for row in arcs]
        return Graph(tokens, arcs, tops, name, source=source, line=line)

    def __iter__(self) -> Iterator[Graph]:
        return map(self.__getitem__, range(len(self)))

    def clear(self) -> None:
        self._records.close()
        self._records = Spool()
