"""The result of a command, and how it is saved to a file.

The options --output and --plot, the order SAVE in LIVE and the Python method `save` all save
through this module. A form is a file format, named by its ending, such as "csv".
"""

import errno
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError, quote, shell_word
from ..files.text import Notify, reason, write_atomically
from ..views.assumptions import Assumptions
from ..views.blocks import Block, Grid
from ..views.export import csv_file, json_file, xlsx_file
from ..views.words import listing

if TYPE_CHECKING:
    from ..plots import Drawing

# The exit statuses. FAILED means that a check found a difference, or that no schedule was found.
DONE = 0
FAILED = 1
ERROR = 2

# The forms of a file, by the option that writes them.
FORMS = {"output": ("csv", "json", "xlsx"), "plot": ("svg", "png", "pdf")}
_NO_SHEET = Grid((), ())
# The number of Windows's error for a file that another program has open.
_SHARING_VIOLATION = 32


class Result:
    """The outcome of a command, in every form in which it can be shown or saved.

    `blocks`, `data` and `sheet` may each be given as a function, which is called only when
    that form is needed.

    Args:
        blocks: The output for people.
        data: The output as JSON data.
        sheet: The output as a table, for CSV files and workbooks.
        status: The exit status.
        caveat: A reservation that the blocks and the data state, but the sheet has no place for.
        postscript: Notes that are printed after the result, so that they stay on the screen.
        refusal: The error message, if the input was refused and the output only helps to correct
            it. No file is saved then.
        is_paged: Whether a terminal pauses after each screenful of the blocks.
        figure: The function that draws the result for --plot.
        csv: The function that builds the CSV file, if the file holds more than the sheet.
        xlsx: The same for a workbook. It is given a function that receives its notes, and the sheet
            of settings if there is one.
        assumptions: The settings behind the result. They are added to the data as `settings`, to a
            workbook as a second sheet, and to the figure as a caption.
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
        refusal: str = "",
        is_paged: bool = False,
        figure: "Drawing | None" = None,
        csv: Callable[[], bytes] | None = None,
        xlsx: Callable[[Notify, Grid | None], bytes] | None = None,
        assumptions: Assumptions | None = None,
    ) -> None:
        self._blocks = blocks
        self._data = data
        self._sheet = sheet
        self._csv = csv
        self._xlsx = xlsx
        self._assumptions = assumptions
        self.status = status
        self.caveat = caveat
        self.postscript = postscript
        self.refusal = refusal
        self._figure = figure
        self.is_paged = is_paged

    @property
    def blocks(self) -> Sequence[Block]:
        return self._blocks() if callable(self._blocks) else self._blocks

    @property
    def data(self) -> Any:
        data = self._data() if callable(self._data) else self._data
        return {"settings": self._assumptions.settings} | data if self._assumptions else data

    @property
    def figure(self) -> "Drawing | None":
        if self._figure is None or self._assumptions is None:
            return self._figure
        from ..plots import draw_with_caption

        return partial(draw_with_caption, self._figure, self._assumptions.caption)

    @property
    def sheet(self) -> Grid:
        return self._sheet() if callable(self._sheet) else self._sheet

    def file(self, form: str, notify: Notify) -> bytes:
        """Return the bytes of a file in the given form, or b"" if there is nothing to save."""
        match form:
            case "json":
                return json_file(self.data)
            case "csv":
                return self._csv() if self._csv else csv_file(self.sheet)
            case "xlsx":
                settings = self._assumptions.sheet() if self._assumptions else None
                if self._xlsx:
                    return self._xlsx(notify, settings)
                return xlsx_file(self.sheet, notify, settings=settings)
        if self.figure is None:
            return b""
        from ..plots.canvas import render

        return render(self.figure, form, notify)


class Target(NamedTuple):
    """A file that a result is to be saved in.

    Attributes:
        path: The file.
        asked_by: The option, order or method that saves the file, as messages name it.
        reason_not_to_overwrite: Says why an existing file must stay, or returns None.
    """

    path: Path
    asked_by: str
    reason_not_to_overwrite: Callable[[Path], str | None]

    @property
    def form(self) -> str:
        """The ending of the name, in lower case and without its dot."""
        return self.path.suffix.lower().removeprefix(".")

    def check_ending(self, name: object, forms: Sequence[str]) -> None:
        """Raise InputError unless the file has one of the `forms`. `name` is the path as typed."""
        if self.form not in forms:
            raise InputError(
                f"{self.asked_by}: the ending of {quote(name)} does not say what to write. "
                f"End the name with {listing([f'.{form}' for form in forms], 'or')}."
            )

    def check(self) -> None:
        """Raise InputError if the file cannot be written, so that no work is wasted on it."""
        if self.form in FORMS["plot"]:
            require_matplotlib(self.asked_by)
        try:
            cause = self._obstacle()
        except OSError as error:
            cause = reason(error)
        if cause:
            raise self._unwritable(cause)
        if is_in_use(self.path):
            raise self.in_use_error()

    def _obstacle(self) -> str | None:
        """Return the reason why the file cannot be written, or None."""
        path = self.path
        if not path.parent.is_dir():
            return "there is no such folder"
        if not path.exists():
            return None
        if not path.is_file():
            return "it is not an ordinary file"
        if reason_not_to_overwrite := self.reason_not_to_overwrite(path):
            return reason_not_to_overwrite
        return None if os.access(path, os.W_OK) else "it is read-only"

    def write(self, result: Result, notify: Notify) -> bool:
        """Save the result. Return whether there was anything to write."""
        self.check()
        try:
            contents = result.file(self.form, notify)
        except OSError as error:
            # A workbook is put together in temporary files.
            raise InputError(
                f"Cannot write {quote(self.path)}, because a temporary file failed: "
                f"{reason(error)}. Free space in the temporary folder, or save as .csv or .json."
            ) from None
        except MemoryError:
            raise InputError(
                f"Cannot write {quote(self.path)}: there is not enough memory. Save as .csv."
            ) from None
        if contents:
            self.write_bytes(contents)
        return bool(contents)

    def write_bytes(self, contents: bytes) -> None:
        """Replace the file with these contents, or raise InputError and leave it as it was."""
        self.check()
        try:
            write_atomically(self.path, contents)
        except OSError as error:
            if error.errno == errno.ENOSPC:
                raise InputError(
                    f"Cannot write {quote(self.path)}: {reason(error)}. Free some space, or save "
                    "on another disk."
                ) from None
            raise self._unwritable(reason(error)) from None

    def in_use_error(self) -> InputError:
        """Return the error for a file that another program has open."""
        return InputError(
            f"Cannot write {quote(self.path)}: it is open in another program, such as Excel. "
            "Close it there, and try again."
        )

    def _unwritable(self, cause: str) -> InputError:
        return InputError(
            f"Cannot write {quote(self.path)}: {cause}. Give {self.asked_by} another name."
        )


def is_in_use(path: Path) -> bool:
    """Return whether a file cannot be replaced because a program has it open.

    Only Windows forbids that. It then also refuses to rename the file, even to its own name.
    """
    try:
        path.rename(path)
    except OSError as error:
        return getattr(error, "winerror", None) == _SHARING_VIOLATION
    return False


def require_matplotlib(asked_by: str) -> None:
    """Raise InputError, with the command that installs matplotlib, if it is missing."""
    if not find_spec("matplotlib"):
        raise InputError(
            f"{asked_by} needs matplotlib, the extra 'plot' of asp-console. "
            f"Install it with: {_install_command('matplotlib')}"
        )


def _install_command(package: str) -> str:
    """Return the command that adds a package to the environment that this program runs in.

    The user's own `python` may be another one, and pipx and uv make environments without pip.
    """
    environment = Path(sys.prefix)
    # With forward slashes a path seldom needs quotation marks, which PowerShell would not run.
    python = shell_word(Path(sys.executable).as_posix())
    if (environment / "pipx_metadata.json").exists():
        return f"pipx inject {shell_word(environment.name)} {package}"
    if find_spec("pip"):
        return f"{python} -m pip install {package}"
    return f"uv pip install {package} --python {python}"
