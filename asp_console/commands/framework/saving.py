"""--output and --plot: a result as a file."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ...formats.text import reason, user_path
from ...formats.writing import write_atomically
from ...model.errors import InputError, quote
from ...views.export import json_file
from ...views.words import listing
from .request import Request
from .result import Result

_ENDINGS = {"output": ("csv", "json"), "plot": ("svg", "png", "pdf")}


class Target(NamedTuple):
    option: str
    path: Path

    @property
    def form(self) -> str:
        return self.path.suffix.lower().removeprefix(".")


class Saved(NamedTuple):
    remarks: list[str]
    failed: bool


def option_for(path: Path) -> str | None:
    """The option that writes a file with this ending."""
    targets = (Target(option, path) for option in _ENDINGS)
    return next((each.option for each in targets if each.form in _ENDINGS[each.option]), None)


def chosen_targets(request: Request) -> list[Target]:
    """Call this before the work, so that a slip in a name wastes none of it."""
    options = request.arguments.options
    targets = [Target(name, user_path(options[name])) for name in _ENDINGS if name in options]
    for target in targets:
        endings = [f".{ending}" for ending in _ENDINGS[target.option]]
        if target.form not in _ENDINGS[target.option]:
            raise InputError(
                f"--{target.option}: the ending of {quote(options[target.option])} does not say "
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
        name = quote(request.arguments.options[target.option])
        if request.journal.is_replay:
            remarks.append(f"A replay writes no files, so {name} was not written.")
            continue
        try:
            _check(target, request)
            if data := _contents(target, result, remarks):
                _write(target, data)
            remarks.append(f"Wrote {name}." if data else f"There is nothing to write to {name}.")
        except InputError as error:
            remarks.append(str(error))
            failed = True
    return Saved(remarks, failed)


def _contents(target: Target, result: Result, remarks: list[str]) -> bytes:
    if target.option == "output":
        return json_file(result.data) if target.form == "json" else result.csv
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
        f"Cannot write {quote(target.path)}: {cause}. Give --{target.option} another name."
    )


def _check(target: Target, request: Request) -> None:
    if target.option == "plot" and not find_spec("matplotlib"):
        raise InputError(
            "--plot needs matplotlib, the extra 'plot' of asp-console. Install it with: "
            "python -m pip install matplotlib"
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
        if not os.access(path, os.W_OK):
            raise _unwritable(target, "it is read-only")
    except OSError as error:
        raise _unwritable(target, reason(error)) from None


def _sources(request: Request) -> list[os.stat_result]:
    """Every file that the command may read, under whatever name."""
    options = request.arguments.options
    sources = []
    for word in (request.operand, *(options[name] for name in options if name not in _ENDINGS)):
        with suppress(OSError, ValueError):
            is_input = word == "-" and sys.stdin is not None
            named = user_path(word.strip().strip("'\""))
            sources.append(os.fstat(sys.stdin.fileno()) if is_input else named.stat())
    return sources
