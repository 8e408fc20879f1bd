"""What a command gives back, and its way into a file: for --output, --plot, SAVE and save()."""

import os
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError, quote
from ..files.text import Notify, reason, write_atomically
from ..views.blocks import Block, Grid
from ..views.export import csv_file, json_file, xlsx_file
from ..views.words import listing

if TYPE_CHECKING:
    from ..plots import Drawing

# The exit statuses. A command fails where it finds a difference, or no schedule.
DONE, FAILED, ERROR = 0, 1, 2
# The forms of a file, by the option that writes them.
FORMS = {"output": ("csv", "json", "xlsx"), "plot": ("svg", "png", "pdf")}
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
        figure: "Drawing | None" = None,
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

    def file(self, form: str, notify: Notify) -> bytes:
        """Empty if there is nothing to save."""
        match form:
            case "json":
                return json_file(self.data)
            case "csv":
                return self._csv() if self._csv else csv_file(self.sheet)
            case "xlsx":
                return self._xlsx() if self._xlsx else xlsx_file(self.sheet)
        if self.figure is None:
            return b""
        from ..plots.canvas import render

        return render(self.figure, form, notify)


class Target(NamedTuple):
    """`asked_by` is the option, order or method, as messages name it.

    `objection` says why a file that exists must stay, if it must.
    """

    path: Path
    asked_by: str
    objection: Callable[[Path], str | None]

    @property
    def form(self) -> str:
        return self.path.suffix.lower().removeprefix(".")

    def check_ending(self, name: object, forms: Sequence[str]) -> None:
        """`name` is the path as it was given."""
        if self.form not in forms:
            raise InputError(
                f"{self.asked_by}: the ending of {quote(name)} does not say what to write. "
                f"End the name with {listing([f'.{form}' for form in forms], 'or')}."
            )

    def check(self) -> None:
        if self.form in FORMS["plot"]:
            require_matplotlib(self.asked_by)
        try:
            cause = self._obstacle()
        except OSError as error:
            cause = reason(error)
        if cause:
            raise self._unwritable(cause)

    def _obstacle(self) -> str | None:
        path = self.path
        if not path.parent.is_dir():
            return "there is no such folder"
        if not path.exists():
            return None
        if not path.is_file():
            return "it is not an ordinary file"
        return self.objection(path) or (None if os.access(path, os.W_OK) else "it is read-only")

    def write(self, result: Result, notify: Notify) -> bool:
        """False if there is nothing to write."""
        self.check()
        if contents := result.file(self.form, notify):
            try:
                write_atomically(self.path, contents)
            except OSError as error:
                raise self._unwritable(reason(error)) from None
        return bool(contents)

    def _unwritable(self, cause: str) -> InputError:
        return InputError(
            f"Cannot write {quote(self.path)}: {cause}. Give {self.asked_by} another name."
        )


def require_matplotlib(asked_by: str) -> None:
    if not find_spec("matplotlib"):
        raise InputError(
            f"{asked_by} needs matplotlib, the extra 'plot' of asp-console. "
            "Install it with: python -m pip install matplotlib"
        )
