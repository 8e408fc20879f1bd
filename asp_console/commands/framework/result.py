"""What a command gives back."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ...views.blocks import Block, Grid
from ...views.export import csv_file, xlsx_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure


# The exit statuses. A command fails where it finds a difference, or no schedule.
DONE, FAILED, ERROR = 0, 1, 2
_NO_SHEET = Grid((), ())


class Result:
    """The same result for people, for JSON and for CSV, and the exit status.

    A view that is slow to build may be given as a function, which is called only if it is wanted.
    `caveat` is what the blocks and the data say, but a sheet has no place for. `postscript` holds
    notices that follow the result, where they stay on the screen. `figure` draws for --plot, and
    `csv` and `xlsx` make the file for --output where that is more than the sheet.
    """

    def __init__(
        self,
        blocks: Sequence[Block] | Callable[[], Sequence[Block]] = (),
        data: Any = None,
        sheet: Grid | Callable[[], Grid] = _NO_SHEET,
        status: int = DONE,
        caveat: str = "",
        *,
        postscript: Sequence[str] = (),
        figure: Callable[["Figure"], None] | None = None,
        csv: Callable[[], bytes] | None = None,
        xlsx: Callable[[], bytes] | None = None,
    ) -> None:
        self._blocks, self._data, self._sheet = blocks, data, sheet
        self._csv, self._xlsx = csv, xlsx
        self.status, self.caveat, self.postscript, self.figure = status, caveat, postscript, figure

    @property
    def blocks(self) -> Sequence[Block]:
        return self._blocks() if callable(self._blocks) else self._blocks

    @property
    def data(self) -> Any:
        return self._data() if callable(self._data) else self._data

    @property
    def sheet(self) -> Grid:
        return self._sheet() if callable(self._sheet) else self._sheet

    @property
    def csv(self) -> bytes:
        """Empty if there is nothing to save."""
        return self._csv() if self._csv else csv_file(self.sheet)

    @property
    def xlsx(self) -> bytes:
        return self._xlsx() if self._xlsx else xlsx_file(self.sheet)
