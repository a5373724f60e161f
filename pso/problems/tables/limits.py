"""How large a table may be."""

from dataclasses import dataclass

from pso.errors import InputError
from pso.support import text
from pso.support.i18n import _

MARGIN = 30  # rows that a title, a header and footnotes may take
_BYTES_A_CELL = 100


@dataclass(frozen=True)
class Limits:
    rows: int = 100_000
    cells: int = 1_000_000
    glance: int | None = None  # rows after which to stop reading, where only the kind of table matters

    @property
    def size(self) -> int:
        """In bytes, of a file or of an unpacked workbook."""
        return _BYTES_A_CELL * max(self.cells, 10_000)

    def check(self, rows: int, columns: int = 0) -> None:
        if rows > self.rows:
            raise InputError(_("The table is over the limit of {limit} rows.").format(limit=text.whole(self.rows)))
        if rows * columns > self.cells:
            raise self.too_many_cells()

    def too_many_cells(self) -> InputError:
        return InputError(_("The table is over the limit of {limit} cells.").format(limit=text.whole(self.cells)))

    def check_size(self, size: int) -> None:
        if size > self.size:
            raise InputError(_("The table is over the limit of {limit} MB.").format(limit=self.size // 10**6))
