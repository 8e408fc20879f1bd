"""--output and --plot: a result as a file."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ...formats.text import reason, user_path, write_atomically
from ...model.errors import InputError, quote
from ...views.export import json_file
from ...views.words import listing
from .request import Request
from .result import Result

_ENDINGS = {"output": ("csv", "json", "xlsx"), "plot": ("svg", "png", "pdf")}


class Target(NamedTuple):
    """`asked_by` is the option or the order, as messages name it."""

    option: str
    path: Path
    asked_by: str

    @property
    def form(self) -> str:
        return self.path.suffix.lower().removeprefix(".")


class Saved(NamedTuple):
    remarks: list[str]
    failed: bool


def option_for(path: Path) -> str | None:
    """The option that writes a file with this ending."""
    form = path.suffix.lower().removeprefix(".")
    return next((option for option, endings in _ENDINGS.items() if form in endings), None)


def chosen_targets(request: Request) -> list[Target]:
    """Call this before the work, so that a slip in a name wastes none of it."""
    options = request.arguments.options
    given = filter(request.has, _ENDINGS)
    targets = [Target(name, user_path(options[name]), f"--{name}") for name in given]
    for target in targets:
        endings = [f".{ending}" for ending in _ENDINGS[target.option]]
        if target.form not in _ENDINGS[target.option]:
            raise InputError(
                f"{target.asked_by}: the ending of {quote(options[target.option])} does not say "
                f"what to write. End the name with {listing(endings, 'or')}."
            )
        # READY learns of these only on saving, as a recording must not depend on the machine.
        if request.current is None:
            _check(target, request)
    return targets


def save(targets: list[Target], request: Request, result: Result) -> Saved:
    remarks: list[str] = []
    failed = False
    for target in targets:
        name = quote(target.path)
        if request.journal.is_replay:
            remarks.append(f"A replay writes no files, so {name} was not written.")
            continue
        try:
            _check(target, request)
            if data := _contents(target, result, remarks):
                _write(target, data)
                request.journal.ledger.note_written(target.path)
            remarks.append(f"Wrote {name}." if data else f"There is nothing to write to {name}.")
        except InputError as error:
            remarks.append(str(error))
            failed = True
    return Saved(remarks, failed)


def _contents(target: Target, result: Result, remarks: list[str]) -> bytes:
    if target.option == "output":
        if target.form == "json":
            return json_file(result.data)
        return result.xlsx if target.form == "xlsx" else result.csv
    if result.figure is None:
        return b""
    from ...views.plots.canvas import render

    return render(result.figure, target.form, remarks.append)


def _write(target: Target, data: bytes) -> None:
    try:
        write_atomically(target.path, data)
    except OSError as error:
        raise _unwritable(target, reason(error)) from None


def _unwritable(target: Target, cause: str) -> InputError:
    return InputError(
        f"Cannot write {quote(target.path)}: {cause}. Give {target.asked_by} another name."
    )


def _check(target: Target, request: Request) -> None:
    if target.option == "plot" and not find_spec("matplotlib"):
        raise InputError(
            f"{target.asked_by} needs matplotlib, the extra 'plot' of asp-console. "
            "Install it with: python -m pip install matplotlib"
        )
    path = target.path
    try:
        if not path.parent.is_dir():
            raise _unwritable(target, "there is no such folder")
        if not path.exists():
            return
        if not path.is_file():
            raise _unwritable(target, "it is not an ordinary file")
        if any(os.path.samestat(path.stat(), source) for source in _sources(request)):
            raise _unwritable(target, "it is this command's input, which is never replaced")
        if objection := request.journal.ledger.objection(path):
            raise _unwritable(target, objection)
        if not os.access(path, os.W_OK):
            raise _unwritable(target, "it is read-only")
    except OSError as error:
        raise _unwritable(target, reason(error)) from None


def _sources(request: Request) -> list[os.stat_result]:
    """Every file that the command may read, under whatever name. "-" is standard input."""
    options = request.arguments.options
    sources = []
    for word in (
        "-",
        request.operand,
        *(options[name] for name in options if name not in _ENDINGS),
    ):
        with suppress(OSError, ValueError):
            is_input = word == "-" and sys.stdin is not None
            named = user_path(word.strip().strip("'\""))
            sources.append(os.fstat(sys.stdin.fileno()) if is_input else named.stat())
    return sources
