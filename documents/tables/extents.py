"""How large a sheet is, and whether that is too large.

calamine holds a sheet as a full rectangle, with a copy of each cell's text, and ends the process if
that does not fit in memory. A small file can span a large one. Only cells with content count:
formatting can reach any corner.
"""

from dataclasses import dataclass

MAX_CELLS = 30_000_000
MAX_SPARSE_CELLS, _LEAST_FILLED = 5_000_000, 0.01
MAX_REPEATED_BYTES = 250_000_000


@dataclass
class Extent:
    height: int = 0
    width: int = 0
    cells: int = 0  # that have content
    repeated: int = 0  # bytes of text that the file stores once, and the sheet shows again
    unsaved: int = 0  # formulas without a stored value

    def problem(self, name: str) -> str | None:
        span = self.height * self.width
        if span > MAX_CELLS or (span > MAX_SPARSE_CELLS and self.cells < _LEAST_FILLED * span):
            return (
                f"the sheet {name!r} spans {self.height:,} rows and {self.width:,} columns, and "
                f"the limit is {MAX_CELLS:,} cells, or {MAX_SPARSE_CELLS:,} if nearly all are "
                "empty; delete any stray cell, or save the sheet as CSV"
            )
        if self.repeated > MAX_REPEATED_BYTES:
            return (
                f"the cells of the sheet {name!r} repeat {self.repeated // 10**6:,} MB of text, "
                f"and the limit is {MAX_REPEATED_BYTES // 10**6:,} MB; split it, or save it as CSV"
            )
        return None
